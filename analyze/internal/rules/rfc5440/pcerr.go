package rfc5440

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// swappedCode points out an unassigned code that is a known one with its two bytes swapped.
// It does not repeat the name of a code that the finding has named already.
func swappedCode(sent dissect.ErrorCode, named ...dissect.ErrorCode) string {
	if swapped := judge.Code(sent.Value, sent.Type); !sent.Assigned() && swapped.Assigned() {
		meant := phrase.Codes(swapped)
		if slices.Contains(named, swapped) {
			meant = swapped.String()
		}
		return fmt.Sprintf("With its type and value swapped, %s is %s.", sent, meant)
	}
	return ""
}

var errorCodeUnassigned = &judge.Rule{
	ID: "error-code-unassigned", Section: "9.12", Level: judge.Advisory, Severity: judge.Warning,
	Summary:    "A PCErr code that is not in the registry",
	Meaning:    "Error-Types and their values are assigned by IANA.",
	Why:        "The receiver cannot tell what went wrong.",
	UsualCause: "A number from a draft, or type and value in each other's place.",
	Judge: judge.On(func(v *judge.Verdict, e *track.ErrorSent) {
		for _, sent := range e.Error.Codes {
			if byDraft := sent == draftNameMissing; v.Breaks(!sent.Assigned() && (!byDraft || !v.Draft)) {
				v.Blame(e.Error.Span, "The %s sent PCErr %s, a code that is not in the IANA registry.", e.Sender, phrase.Codes(sent)).Observing(sent).
					Adding(swappedCode(sent)).Adding(phrase.DraftHint(byDraft, "It is the early drafts' code for a missing name"))
				v.SpellsOut()
			}
		}
	}),
}

// namingClass returns the object that names the request which a code can only be
// about, or 0. Codes that answer a fault are left to error-id-missing.
func namingClass(sent dissect.ErrorCode) dissect.ObjectClass {
	switch {
	case judge.PCErr(8, 0).Cover(sent):
		return dissect.ClassRP
	case judge.PCErr(24, 0).Or(19, 6).Or(19, 10).Cover(sent):
		return dissect.ClassSRP
	}
	return 0
}

var errorRequestUnnamed = &judge.Rule{
	ID: "error-request-unnamed", Section: "7.15", Level: judge.Must, Severity: judge.Note,
	Repeat:  judge.OncePerSide,
	Summary: "A PCC's PCErr about one request does not say which",
	Meaning: "Error-Type 8 must carry the RP object of the unknown reply. " +
		"Error-Type 24 and PCErr 19/6 (PCE-initiated LSP limit reached) and 19/10 (PCE-initiated operation-frequency limit reached) must carry the SRP object of the PCInitiate (RFC 8281 §5.1).",
	Why:        "With several requests open, the PCE cannot tell which one failed.",
	UsualCause: "Errors are sent by code that no longer has the request.",
	Judge: judge.On(func(v *judge.Verdict, e *track.ErrorSent) {
		i := slices.IndexFunc(e.Error.Codes, func(sent dissect.ErrorCode) bool { return namingClass(sent) != 0 })
		if i < 0 || !e.Sender.IsPCC() || !e.Session.RolesShown() {
			return
		}
		if sent := e.Error.Codes[i]; v.Breaks(!e.Message.Has(namingClass(sent))) {
			v.Blame(e.Error.Span, "PCErr %s has no %s object to say which message it answers.", phrase.Codes(sent), namingClass(sent))
		}
	}),
}
