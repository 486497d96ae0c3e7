package rfc8408

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// onRequestForPath returns the same check of each request that may have a setup type.
func onRequestForPath(check func(*judge.Verdict, *track.PathEntry)) judge.Checks {
	return slices.Concat(
		judge.On(func(v *judge.Verdict, r *track.UpdateRequested) { check(v, &r.PathEntry) }),
		judge.On(func(v *judge.Verdict, r *track.CreationRequested) { check(v, &r.PathEntry) }),
		judge.On(func(v *judge.Verdict, r *track.PathRequested) { check(v, r.PathEntry) }),
	)
}

var unsupported = &judge.Rule{
	ID: "pst-unsupported", Section: "5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(21, 1),
	Summary: "A request for a setup type that the receiver did not list",
	Meaning: "A request without a PATH-SETUP-TYPE TLV is for RSVP-TE. Deletions and empty updates are exempt. " +
		"When the receiver's Open has no list, its peer may infer more than RSVP-TE, and the rule cannot be decided.",
	Why:        "The receiver must refuse it and close the session.",
	UsualCause: "The TLV is left out of an SR request, or the sender does not read the peer's Open.",
	Judge: onRequestForPath(func(v *judge.Verdict, e *track.PathEntry) {
		if !e.IntendsSetup || !v.Refutes(e.Receiver.Supports(e.Setup)) {
			return
		}
		finding := v.Blame(e.Start(), "%s is for %s, and the %s supports only %s.", e.Title(), e.Setup, e.Receiver, listed(e.Receiver)).Beside("Open", e.Receiver.Opening.Mark)
		if !e.StatesSetup {
			finding.Adding("It has no PATH-SETUP-TYPE TLV, which means RSVP-TE.")
		}
	}),
}

var reportUnsupported = &judge.Rule{
	ID: "pst-report-unsupported", Section: "5", Level: judge.Advisory, Severity: judge.Warning,
	Allows: judge.PCErr(21, 1), Repeat: judge.OncePerSide,
	Summary:    "A report of a setup type that the PCE did not list",
	Meaning:    "A PCC must assume that the PCE supports only the listed types. The RFC names no PCErr for a report; PCErr 21/1 (Unsupported path setup type) is accepted.",
	Why:        "The PCE may drop the LSP, or the session.",
	UsualCause: "A router reports its RSVP-TE LSPs to a PCE that only does SR.",
	Judge: judge.On(func(v *judge.Verdict, r *track.FirstReported) {
		if setup := r.ApparentSetup(); r.IntendsSetup && r.Answers == nil && v.Refutes(r.Receiver.Supports(setup)) && !mayBeAskedFor(v, r.Reported) {
			v.Blame(r.Start(), "%s is for an LSP set up by %s, and the PCE supports only %s.", r.Title(), setup, listed(r.Receiver)).Beside("Open", r.Receiver.Opening.Mark)
		}
	}),
}

// mayBeAskedFor reports that the PCE initiated the LSP, and so chose its setup type, or may have in a gap.
func mayBeAskedFor(v *judge.Verdict, r *track.Reported) bool {
	return r.AwaitedCreation() != nil || r.LSP.Create && r.LSP.Delegate && !r.LSP.Sync && !v.Knows(r.Receiver.SinceOpen)
}

var mismatch = &judge.Rule{
	ID: "pst-mismatch", Section: "5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(21, 2),
	Summary:    "An answer with another setup type than its request",
	Meaning:    "A report or reply must have the setup type of the request that it answers. Deletions and empty updates are exempt.",
	Why:        "The requester must close the session.",
	UsualCause: "The PATH-SETUP-TYPE TLV is not echoed, which means RSVP-TE.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Confirmed) {
		if r.IntendsSetup {
			requireSetupAsked(v, &r.PathEntry)
		}
	}).And(judge.On(func(v *judge.Verdict, r *track.Replied) {
		if r.Asked() != nil && (r.StatesSetup || len(r.Paths) > 0) {
			requireSetupAsked(v, r.PathEntry)
		}
	})),
}

func requireSetupAsked(v *judge.Verdict, e *track.PathEntry) {
	x := e.Answers
	if !x.IntendsSetup || !v.Breaks(e.Setup != x.Setup) {
		return
	}
	if request := answers.OwedFor(x); request.Broke(unsupported) || request.Excused.Has(missing) {
		v.Excuse() // the request was at fault
		return
	}
	if own := e.Sender.Announced(); mayIgnoreTLV(e) && (!v.Knows(own != nil) || len(own.SetupTypes) == 0) {
		v.Allow() // the requester must refuse it all the same
		return
	}
	finding := v.Blame(e.Start(), "The %s has setup type %s, and %s had %s.", e.Message.Type, e.Setup, x.Title(), x.Setup).Beside("Request", x.Mark)
	if x.Setup == dissect.SetupRSVP {
		// A requester that does not know the TLV ignores it, and sees no mismatch (§4).
		finding.OwedIfAnnounced(func(c *track.Capabilities) bool { return len(c.SetupTypes) > 0 })
	}
}

// mayIgnoreTLV reports that the answer is that of a speaker which does not know the TLV, and so uses RSVP-TE (§4).
func mayIgnoreTLV(e *track.PathEntry) bool {
	return !e.StatesSetup && !e.Sender.SentSRHops() && hasRSVPHop(dissect.FindObject[*dissect.ERO](e.Objects).Hops())
}

func hasRSVPHop(hops []dissect.Subobject) bool {
	return track.HasHop[*dissect.PrefixHop](hops) || track.HasHop[*dissect.UnnumberedHop](hops)
}

var missing = &judge.Rule{
	ID: "pst-missing", Section: "5", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(21, 0).Or(6, 11).Or(10, 0), Repeat: judge.OncePerSide,
	Summary:    "An SR path without its setup type",
	Meaning:    "A report or request of any path but RSVP-TE must have a PATH-SETUP-TYPE TLV in its SRP, even when the SRP-ID is 0.",
	Why:        "The receiver takes the LSP for an RSVP-TE one.",
	UsualCause: "The SRP object is left out of unsolicited reports.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SegmentRouted) {
		// The RRO speaks for a report that has no intended path.
		if r.Recorded && (r.StatesSetup || r.Kind != track.Report || len(dissect.FindObject[*dissect.ERO](r.Objects).Hops()) > 0) {
			return
		}
		if r.IntendsSetup && r.Kind != track.PathRequest && !v.OwesError() && v.Breaks(!r.StatesSetup) {
			v.Blame(r.Span, "%s has SR hops and no PATH-SETUP-TYPE TLV.", r.Title())
		}
	}),
}

var notAnnounced = &judge.Rule{
	ID: "pst-not-announced", Section: "3", Level: judge.Should, Severity: judge.Note,
	Repeat: judge.OncePerSide, Secondary: true,
	Summary:    "A side uses a setup type that its own Open does not list",
	Meaning:    "A speaker that supports anything but RSVP-TE should list it in PATH-SETUP-TYPE-CAPABILITY (also RFC 8664 §4.1.2).",
	Why:        "The peer may assume that it supports only RSVP-TE, and a PCE does not learn its SID depth.",
	UsualCause: "Both ends are configured for SR, and the capability is left out.",
	Judge:      onRequestForPath(requireAnnounced).And(judge.On(func(v *judge.Verdict, r *track.FirstReported) { requireAnnounced(v, &r.PathEntry) })),
}

func requireAnnounced(v *judge.Verdict, e *track.PathEntry) {
	if e.Setup == dissect.SetupSRv6 && e.Receiver.Supports(e.Setup) != track.No && track.HasHop[*dissect.SRv6Hop](dissect.FindObject[*dissect.ERO](e.Objects).Hops()) {
		return // srv6-not-negotiated
	}
	if e.Setup != dissect.SetupRSVP && v.Knows(e.Sender.Announced() != nil) && v.Breaks(e.Sender.Supports(e.Setup) != track.Yes) {
		v.Blame(e.Start(), "%s is for %s, which the %s's own Open does not list.", e.Title(), e.Setup, e.Sender).Beside("Open", e.Sender.Opening.Mark)
	}
}

var eroMismatch = &judge.Rule{
	ID: "pst-ero-mismatch", Section: "5", Level: judge.Must, Severity: judge.Note,
	Allows: judge.PCErr(10, 0).Or(21, 0), Repeat: judge.OncePerSide, Secondary: true,
	Summary:    "A path from the PCE is not in the format of its setup type",
	Meaning:    "An SR path must be made of SR hops (RFC 8664 §4.3), and an RSVP-TE path must not. A reply without the TLV is for RSVP-TE.",
	Why:        "The PCC cannot set the path up.",
	UsualCause: "The setup type is copied from the request, whatever was computed.",
	Judge: onRequestForPath(func(v *judge.Verdict, e *track.PathEntry) {
		if e.StatesSetup && e.Kind != track.PathRequest { // without the TLV, SR hops are pst-missing
			requireMatchingHops(v, e)
		}
	}).And(judge.On(func(v *judge.Verdict, r *track.Replied) { requireMatchingHops(v, r.PathEntry) })),
}

func requireMatchingHops(v *judge.Verdict, e *track.PathEntry) {
	ero := dissect.FindObject[*dissect.ERO](e.Objects)
	hops := ero.Hops()
	isSR, isRSVP := track.HasHop[*dissect.SRHop](hops), hasRSVPHop(hops)
	if e.Setup <= dissect.SetupSR && isSR != isRSVP && v.Breaks(isSR != (e.Setup == dissect.SetupSR)) {
		v.Blame(ero.Span, "The %s has setup type %s, and the hops of its ERO are of another kind.", e.Message.Type, e.Setup)
	}
}
