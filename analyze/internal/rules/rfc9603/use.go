package rfc9603

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

func hasCapability(c *track.Capabilities) bool { return c.SRv6 != nil }

// needsSetupType reports the first SRv6 route of an entry that is about a path. Real
// peers leave the TLV out of removals and deletions.
func needsSetupType(r *track.SRv6Routed) bool {
	return r.First && (r.IntendsSetup || r.Message.Type == dissect.MessagePCRep)
}

// setupTypeIsExplained reports that a wrong setup type is only that of the request, or
// that a rule of RFC 8408 or RFC 8664 has told of it.
func setupTypeIsExplained(v *judge.Verdict, r *track.SRv6Routed) bool {
	repeats := r.Kind == track.Report && answers.OwedFor(r.Answers).ExpectsError && r.Answers.Setup == r.Setup
	return repeats || v.OwesError() || track.HasHop[*dissect.SRHop](r.Hops)
}

var setupTypeWrong = &judge.Rule{
	ID: "srv6-setup-type-wrong", Section: "5.2.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(19, 19),
	Allows: judge.PCErr(21, 0), Repeat: judge.OnceWhileWrong, Unless: judge.Idle,
	Summary: "SRv6 hops under another setup type",
	Meaning: "A report, request or reply with SRv6 hops must have setup type 3 in its SRP or RP. A request or reply without the TLV is for RSVP-TE. " +
		"Removals and deletions are exempt.",
	Why:        "The receiver must refuse the path.",
	UsualCause: "Setup type 1 is sent for every kind of segment routing.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SRv6Routed) {
		switch {
		case r.Setup == dissect.SetupSRv6:
			v.Pass()
		case !needsSetupType(r), r.Kind == track.Report && !r.StatesSetup:
			v.Allow()
		case setupTypeIsExplained(v, r):
			v.Excuse()
		case r.StatesSetup:
			blame(v, r, v.Rule().Owes, r.Span, "has SRv6 hops, and the setup type is "+r.Setup.String())
		default:
			blame(v, r, v.Rule().Owes, r.Span, "has SRv6 hops, and there is no PATH-SETUP-TYPE TLV, which means RSVP-TE")
		}
	}),
}

var setupTypeMissing = &judge.Rule{
	ID: "srv6-setup-type-missing", Section: "4.2", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(19, 19).Or(21, 0).Or(6, 11), Repeat: judge.OncePerSide,
	Summary:    "The report of an SRv6 path has no setup type",
	Meaning:    "It must have an SRP with a PATH-SETUP-TYPE TLV, even when the SRP-ID is 0. Removals are exempt.",
	Why:        "The PCE takes the LSP for an RSVP-TE one, or refuses the report.",
	UsualCause: "The SRP object is left out of unsolicited reports.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SRv6Routed) {
		if r.Kind != track.Report || !needsSetupType(r) || !v.Breaks(!r.StatesSetup) {
			return
		}
		if setupTypeIsExplained(v, r) {
			v.Excuse()
		} else {
			v.Blame(r.Span, "%s has SRv6 hops and no PATH-SETUP-TYPE TLV.", r.Title())
		}
	}),
}

var notNegotiated = &judge.Rule{
	ID: "srv6-not-negotiated", Section: "5.2.1", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(19, 19).Or(10, 11), Repeat: judge.OncePerSide, Unless: judge.Echoed,
	Summary:    "SRv6 hops in a session that did not agree on SRv6",
	Meaning:    "Both Opens must list setup type 3 with the SRv6-PCE-CAPABILITY sub-TLV. PCErr 19/19 (SRv6 capability not advertised) is a correct answer, and is not required.",
	Why:        "A strict peer refuses the path, and one without SRv6 takes it for malformed.",
	UsualCause: "Both ends are configured for SRv6, and the capability is left out.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SRv6Routed) {
		if !r.First {
			return
		}
		agreed := r.Session.InBothOpens(hasCapability)
		if agreed == track.Unsure {
			v.Allow()
		}
		if !v.Refutes(agreed) {
			return
		}
		// Another finding tells of an Open that lists the type without the sub-TLV, and of a receiver that lists only others.
		lacking := r.Lacking(hasCapability)
		if lacking.Supports(dissect.SetupSRv6) == track.Yes || r.Receiver.Supports(dissect.SetupSRv6) == track.No || answersSRv6Request(r) {
			v.Excuse()
			return
		}
		v.Blame(r.Span, "%s has SRv6 hops, and the %s's Open lacks the SRv6 capability.", r.Subject(), lacking).Beside("Open", lacking.Opening.Mark)
	}),
}

func answersSRv6Request(r *track.SRv6Routed) bool {
	return r.Answers != nil && r.Answers.Setup == dissect.SetupSRv6
}

// notAdvertised disproves 19/19 for a request of setup type 3 between two sides that announced it.
func notAdvertised(c *answers.Complaint) answers.Ground {
	x, agreed := c.Named(), c.Session.InBothOpens(hasCapability)
	if x != nil && x.Setup == dissect.SetupSRv6 && agreed == track.Yes {
		return answers.Ground{Disproof: "both Opens have the SRv6 capability, and the request has setup type 3"}
	}
	return answers.Ground{Unknown: agreed == track.Unsure}
}
