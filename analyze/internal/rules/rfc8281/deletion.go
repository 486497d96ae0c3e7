package rfc8281

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var deleteUnknownLSP = &judge.Rule{
	ID: "delete-unknown-lsp", Section: "5.4", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(19, 3),
	Summary:    "A deletion of an LSP that does not exist",
	Meaning:    "The PLSP-ID must be that of an existing LSP, or 0 for all that this PCE controls. A deletion that was in flight when the LSP was removed is not a fault.",
	Why:        "The PCE's database is wrong.",
	UsualCause: "A PLSP-ID from an earlier session, or a deletion that is sent twice.",
	Judge: judge.On(func(v *judge.Verdict, d *track.DeletionRequested) {
		if d.Label.ID != 0 && v.Refutes(d.Exists()) {
			v.Given(answers.StaysAway(v, d.Requested)).Blame(d.LSP.Span, "The deletion is for PLSP-ID %d, which is not on the PCC.", d.Label.ID).Because(phrase.WhyAbsent(d.Requested))
		}
	}),
}

var deleteNotDelegated = &judge.Rule{
	ID: "delete-not-delegated", Section: "5.4", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(19, 1),
	Summary:    "A deletion of an LSP that is not delegated to this PCE",
	Meaning:    "Only what the PCC has reported counts, whatever D flag the request has. An orphaned LSP must be taken over first.",
	Why:        "The LSP may be another PCE's.",
	UsualCause: "A PCE cleans up LSPs that it no longer controls.",
	Judge: judge.On(func(v *judge.Verdict, d *track.DeletionRequested) {
		if d.Label.ID != 0 && d.MayExist() && v.Refutes(d.IsDelegated()) {
			v.Blame(d.LSP.Span, "The deletion is for %s, which is not delegated to this PCE.", d.Label).Because("Latest report", d.Known.Last, "Its D flag is clear.")
		}
	}),
}

var deleteNotInitiated = &judge.Rule{
	ID: "delete-not-initiated", Section: "5.4", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(19, 9),
	Summary:    "A deletion of an LSP that no PCE created",
	Meaning:    "Only an LSP that is reported with the C flag may be deleted by a PCE.",
	Why:        "The LSP belongs to the router's configuration.",
	UsualCause: "The PCE takes every delegated LSP for its own.",
	Judge: judge.On(func(v *judge.Verdict, d *track.DeletionRequested) {
		if d.Label.ID != 0 && d.MayExist() && v.Knows(d.Alive) && v.Breaks(!d.Known.Created) && v.Sure(d.SenderKnewWhich()) {
			v.Blame(d.LSP.Span, "The deletion is for %s, which is not PCE-initiated.", d.Label).Because("Latest report", d.Known.Last, "Its C flag is clear.")
		}
	}),
}

var deleteReportFlag = &judge.Rule{
	ID: "delete-report-flag", Section: "5.4", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "The report of a deletion lacks the SRP's R flag",
	Meaning:    "The report that removes a deleted LSP must echo the deletion's SRP-ID, with the R flag.",
	Why:        "A PCE that looks for the flag goes on waiting.",
	UsualCause: "Only the LSP object's R flag is set.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Removed) {
		x, l := r.Answers, r.Known
		echoesDeletion := x != nil && x.Kind == track.Deletion && !x.Ambiguous || l.Deleting && l.DeletionID == r.SRPID() && r.SRPID() != 0
		if echoesDeletion && v.Breaks(!r.SRP.Remove) {
			v.Blame(r.SRP.Span, "The report that removes %s lacks the R flag in its SRP object.", r.Label)
		}
	}),
}
