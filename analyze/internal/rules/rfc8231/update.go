package rfc8231

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var updateUnknownLSP = &judge.Rule{
	ID: "update-unknown-lsp", Section: "5.8.3", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(19, 3),
	Summary:    "An update of an LSP that does not exist",
	Meaning:    "The PLSP-ID must be one that the PCC has reported and not removed. An update that was in flight when the LSP was removed is not a fault.",
	Why:        "The PCE's database is wrong, and some PCCs crash on it.",
	UsualCause: "A PLSP-ID from an earlier session, or a removal that the PCE missed.",
	Judge: judge.On(func(v *judge.Verdict, u *track.UpdateRequested) {
		if v.Refutes(u.Exists()) {
			v.Given(answers.StaysAway(v, u.Requested)).Blame(u.LSP.Span, "The update is for PLSP-ID %d, which is not on the PCC.", u.Label.ID).Because(phrase.WhyAbsent(u.Requested))
		}
	}),
}

var updateNotDelegated = &judge.Rule{
	ID: "update-not-delegated", Section: "5.7.2.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(19, 1),
	Summary:    "An update of an LSP that is not delegated to this PCE",
	Meaning:    "A PCE may update only an LSP whose latest report has the D flag. An update that was in flight when the delegation was revoked is not a fault.",
	Why:        "The PCE believes that it steers an LSP which it does not.",
	UsualCause: "A standby PCE that acts, or a revocation that was missed.",
	Judge: judge.On(func(v *judge.Verdict, u *track.UpdateRequested) {
		if u.Session.Agreed.Update != track.No && u.MayExist() && v.Refutes(u.IsDelegated()) {
			v.Blame(u.LSP.Span, "The update is for %s, which is not delegated to this PCE.", u.Label).Because("Latest report", u.Known.Last, "Its D flag is clear.")
		}
	}),
}

var replyLSPUnrequested = &judge.Rule{
	ID: "reply-lsp-unrequested", Section: "6.5", Level: judge.Advisory, Severity: judge.Note,
	Repeat: judge.OncePerSide, Secondary: true,
	Summary:    "A path reply has an LSP object, and its request had none",
	Meaning:    "The RFC allows the object in a reply only if the request had it.",
	Why:        "The PLSP-ID in it is the PCE's guess.",
	UsualCause: "The PCE builds replies as it builds updates.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Replied) {
		if r.LSP != nil && v.Knows(r.Asked() != nil) && v.Breaks(!r.Asked().Has(dissect.ClassLSP)) {
			v.Blame(r.LSP.Span, "The reply has an LSP object, and request %d had none.", r.RP.RequestID).Beside("Request", r.Answers.Mark)
		}
	}),
}
