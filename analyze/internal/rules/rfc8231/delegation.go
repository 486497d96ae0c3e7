package rfc8231

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var delegationWithoutPath = &judge.Rule{
	ID: "delegation-without-path", Section: "5.8.2", Level: judge.Must, Severity: judge.Note,
	Repeat: judge.OncePerSide, StrictOnly: true,
	Summary: "An LSP with no path is delegated, and no path was asked for",
	Meaning: "A PCC must ask for the first path with a PCReq before it delegates. So many do not that this is judged only under --strict. " +
		"SR and SRv6 paths are exempt (RFC 9862 §5.3).",
	Why:        "A PCE that waits for the request never computes the path.",
	UsualCause: "The PCC uses the delegation as its request.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		if !r.LSP.Delegate || r.Alive && r.Known.Delegated || r.LSP.Create || r.LSP.Remove || r.ERO == nil || track.IsPolicySetup(r.ApparentSetup()) {
			return
		}
		if v.Breaks(!r.HasHops() && !r.Sender.HasSent(dissect.MessagePCReq)) && v.Knows(r.Table.Whole()) {
			v.Blame(r.ERO.Span, "%s is delegated with an empty ERO, and the PCC has asked for no path.", r.Label)
		}
	}),
}

var requestWhileDelegated = &judge.Rule{
	ID: "request-while-delegated", Section: "5.8.3", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "A path request for an LSP that is delegated",
	Meaning:    "A PCC must take a delegation back before it asks for a path for that LSP.",
	Why:        "The reply and the PCE's own updates can overwrite each other.",
	UsualCause: "A reoptimization timer that runs while the LSP is delegated.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if r.Label.ID == 0 || !v.Knows(r.Alive && !r.Known.MayBeRevoked) {
			return
		}
		if other, there := r.Table.HeldElsewhere(r.Known, r.At.Time); other != nil && !r.Known.Delegated {
			v.Given(v.Witnessed(v.Grace, stillDelegated(other, there))).
				Blame(r.LSP.Span, "A path is requested for %s, which is delegated to %s.", r.Label, pceOf(other)).Beside("Other session", there.Last)
		} else if v.Breaks(r.Known.Delegated && !r.Known.Returned) {
			v.Blame(r.LSP.Span, "A path is requested for %s, which is delegated.", r.Label).Beside("Latest report", r.Known.Last)
		}
	}),
}

var returnWithPath = &judge.Rule{
	ID: "delegation-return-with-path", Section: "5.7.3", Level: judge.Should, Severity: judge.Note,
	Repeat: judge.OncePerSide, Secondary: true,
	Summary:    "An update with a path has the D flag clear",
	Meaning:    "A clear flag gives the delegation back, whatever else the update says. A PCE that means to do so should send an empty update.",
	Why:        "A PCE that only meant to change the path loses control of the LSP.",
	UsualCause: "The PCE does not know that it must set the flag in every update.",
	Judge: judge.On(func(v *judge.Verdict, u *track.UpdateRequested) {
		if !u.LSP.Delegate && v.Breaks(u.HasPath()) {
			v.Blame(u.LSP.Span, "%s has a path and no D flag, so it returns the delegation.", u.Title())
		}
	}),
}

var returnIgnored = &judge.Rule{
	ID: "delegation-return-ignored", Section: "5.7.3", Level: judge.Must, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "The answer to a returned delegation still has the D flag",
	Meaning:    "A PCC must take an update without the flag as the return of the delegation. It may delegate again in a later report.",
	Why:        "The PCC waits for a PCE that has given the LSP up.",
	UsualCause: "The PCC does not read the flag in updates.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Confirmed) {
		if x := r.Answers; x.Returns && x.Kind == track.Update && !answers.OwedFor(x).Blamed && !r.LSP.Remove && v.Breaks(r.LSP.Delegate) {
			v.Blame(r.LSP.Span, "%s answers an update that returned the delegation, and has the D flag.", r.Title()).Beside("Request", x.Mark)
		}
	}),
}
