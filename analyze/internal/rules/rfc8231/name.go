package rfc8231

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var nameNotPrintable = &judge.Rule{
	ID: "name-not-printable", Section: "7.3.2", Level: judge.Should, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "A symbolic name that is not printable ASCII",
	Meaning:    "A name should be printable ASCII with no terminating zero.",
	Why:        "Peers may cut or re-encode it, and then disagree on which LSP it names.",
	UsualCause: "The length counts a C string's terminator or the padding.",
	Judge: judge.On(func(v *judge.Verdict, r *track.FirstReported) { requirePrintable(v, r.Name) }).
		And(judge.On(func(v *judge.Verdict, r *track.CreationRequested) { requirePrintable(v, r.Name) })),
}

func requirePrintable(v *judge.Verdict, tlv *dissect.SymbolicPathName) {
	if tlv != nil && v.Breaks(slices.ContainsFunc(tlv.Name, func(b byte) bool { return b < ' ' || b > '~' })) {
		v.Blame(tlv.Span, "The name %s is not printable ASCII.", track.Quoted(string(tlv.Name)))
	}
}

var nameMissing = &judge.Rule{
	ID: "report-name-missing", Section: "7.3.2", Level: judge.Must, Severity: judge.Error,
	Allows:     judge.PCErr(10, 8).Or(6, 14).Or(20, 1),
	Summary:    "An LSP's first report has no SYMBOLIC-PATH-NAME",
	Meaning:    "The first report of an LSP in each session must have a name that is not empty. Later reports may leave it out. No PCErr is defined.",
	Why:        "The name is the only identity of an LSP that lasts across sessions.",
	UsualCause: "The PCC remembers that it sent the name in an earlier session, or expects the PCE to know the names that it gave.",
	Judge: judge.On(func(v *judge.Verdict, r *track.FirstReported) {
		if r.IsNew == track.No || r.LSP.Remove || r.LSP.Fragmented && !r.HasName() || !v.Breaks(!r.HasName()) || !v.Sure(r.IsNew) {
			return
		}
		switch x := r.Answers; {
		case x != nil && x.Kind == track.Instantiation && x.Label.Name == "":
			v.Excuse() // the PCC cannot repeat a name that it was not given
		case r.Name != nil:
			v.Blame(r.Name.Span, "The first report of %s has an empty SYMBOLIC-PATH-NAME.", r.Label)
		default:
			v.Blame(r.LSP.Span, "The first report of %s has no SYMBOLIC-PATH-NAME.", r.Label)
		}
	}),
}

var nameChanged = &judge.Rule{
	ID: "name-changed", Section: "7.3.2", Level: judge.Must, Severity: judge.Error,
	Allows:     judge.PCErr(20, 1),
	Summary:    "An existing LSP is reported under another name",
	Meaning:    "An LSP keeps its name for life.",
	Why:        "The PCE now has two LSPs, or one under the wrong name.",
	UsualCause: "A PLSP-ID is reused without a report that removes its old LSP.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Named) {
		if l := r.Known; l.Name != "" && r.HasName() && v.Knows(r.Alive && l.NameKnown) && v.Breaks(r.Label.Name != l.Name) {
			v.Blame(r.Name.Span, "PLSP-ID %d is reported with the name %s, and was named %s before.", l.ID, r.Label, l.Label()).Beside("Earlier report", l.Last)
		}
	}),
}

var nameDuplicate = &judge.Rule{
	ID: "name-duplicate", Section: "7.3.2", Level: judge.Must, Severity: judge.Error,
	Allows: judge.PCErr(23, 1).Or(20, 1), Repeat: judge.OnceWhileWrong,
	Summary:    "Two LSPs have the same name",
	Meaning:    "A name must be unique in the PCC. If the PCE asked for the name, the finding is initiate-name-in-use. The name of an orphaned LSP (PCE-initiated, and delegated to no PCE) may be reused, and that LSP must then be removed within the answer window (--answer-window).",
	Why:        "A PCE that keys on names overwrites one LSP with the other.",
	UsualCause: "The paths of one tunnel or policy are all given its name.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Named) {
		if r.Label.Name == "" || r.Label.Name == r.Known.Name || r.LSP.Remove {
			return
		}
		switch other := r.Table.Named(r.Label.Name); {
		case other == nil:
			if v.Knows(r.Table.Whole()) {
				v.Pass()
			}
		case other.Orphan() || r.Table.BeingDeleted(other) || r.RemovedLater(other):
		case other.Created && !v.Knows(r.Table.AllRequestsSeenFor(other)): // its deletion may be under way
		case answers.OwedFor(r.Answers).CallsFor(judge.Code(23, 1)):
			v.Excuse() // the PCE has been blamed for asking
		default:
			v.Blame(r.Name.Span, "PLSP-ID %d has the name %s, which PLSP-ID %d has too.", r.Label.ID, r.Label, other.ID).Beside("Other LSP", other.Last)
		}
	}).And(judge.On(func(v *judge.Verdict, r *track.OrphanLingers) {
		if other := r.Table.Named(r.Label.Name); other != nil && other != r.Known && v.Breaks(r.At.Time.Since(r.Since) > v.AnswerWindow) {
			v.Blame(r.LSP.Span, "PLSP-ID %d is still reported under the name %s, which PLSP-ID %d has taken.", r.Label.ID, r.Label, other.ID).Beside("Other LSP", other.Last)
		}
	})),
}
