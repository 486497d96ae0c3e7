// Package recvsrlg judges the request for a path's SRLGs, of draft-dhody-pce-recv-srlg.
package recvsrlg

import (
	"math/bits"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Document is its rules.
var Document = judge.Document{Name: "draft-dhody-pce-recv-srlg-04", Rules: []*judge.Rule{flagUnknown, notReturned, unrequested, flagMismatch}}

var flagUnknown = &judge.Rule{
	ID: "srlg-flag-unknown", Section: "5.1", Level: judge.Advisory, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "An unassigned RP flag, which may be the request for SRLGs",
	Meaning:    "The draft's flag never got a bit number. Give the one in use with --srlg-flag-bit, and the SRLG rules are judged.",
	Why:        "Without that option the SRLG rules are not judged.",
	UsualCause: "An implementation of the draft.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) { pointToOption(v, r.RP) }).
		And(judge.On(func(v *judge.Verdict, r *track.Replied) { pointToOption(v, r.RP) })),
}

func pointToOption(v *judge.Verdict, rp *dissect.RP) {
	if rp != nil && v.SRLGFlag == 0 && v.Breaks(v.UnknownRPFlags(rp) != 0) {
		bit := bits.LeadingZeros32(v.UnknownRPFlags(rp))
		v.Blame(rp.Span, "The unassigned RP flag at bit %d is set. If it asks for SRLGs, judge them with --srlg-flag-bit %d.", bit, bit)
	}
}

// A reply is one with a path, and what it says about SRLGs.
type reply struct {
	*track.Replied
	asked   track.Certainty
	flagged bool
	// srlgs is its first such subobject, or nil.
	srlgs *dissect.SRLGHop
}

// onReply returns a check that runs once the user has named the flag.
func onReply(check func(*judge.Verdict, reply)) judge.Checks {
	return judge.On(func(v *judge.Verdict, replied *track.Replied) {
		if v.SRLGFlag == 0 || replied.RP == nil || len(replied.Paths) == 0 {
			return
		}
		r := reply{Replied: replied, flagged: replied.RP.Flags&v.SRLGFlag != 0}
		if query := r.Asked(); query != nil {
			r.asked = track.Surely(query.Flags&v.SRLGFlag != 0)
		}
		for _, p := range r.Paths {
			for _, hop := range p.ERO.Hops() {
				if srlgs, ok := hop.(*dissect.SRLGHop); ok && r.srlgs == nil {
					r.srlgs = srlgs
				}
			}
		}
		check(v, r)
	})
}

var notReturned = &judge.Rule{
	ID: "srlg-not-returned", Section: "5.1", Level: judge.Should, Severity: judge.Note,
	Summary:    "SRLGs were asked for, and the reply says nothing of them",
	Meaning:    "The reply has neither the flag nor a subobject, which the draft allows of a PCE that does not know the flag (§6.1). An empty subobject is an answer. It needs --srlg-flag-bit.",
	Why:        "The PCC cannot ask for a second path that avoids them.",
	UsualCause: "The PCE does not know the flag, or uses another bit.",
	Judge: onReply(func(v *judge.Verdict, r reply) {
		if r.asked != track.No && v.Sure(r.asked) && v.Breaks(!r.flagged && r.srlgs == nil) {
			v.Blame(r.RP.Span, "Request %d asked for SRLGs, and the reply has none.", r.RP.RequestID).Beside("Request", r.Answers.Mark)
		}
	}),
}

var unrequested = &judge.Rule{
	ID: "srlg-unrequested", Section: "5.1", Level: judge.Should, Severity: judge.Warning,
	Summary:    "SRLGs in the reply to a request that did not ask for them",
	Meaning:    "With the flag clear in the request, the ERO should have no SRLG subobject. It needs --srlg-flag-bit.",
	Why:        "A PCC that does not know the subobject refuses the path.",
	UsualCause: "The PCE always adds them.",
	Judge: onReply(func(v *judge.Verdict, r reply) {
		if v.Sure(r.asked) && v.Breaks(r.asked == track.No && r.srlgs != nil) {
			v.Blame(r.srlgs.Span, "The reply has SRLGs, which request %d did not ask for.", r.RP.RequestID).Beside("Request", r.Answers.Mark)
		}
	}),
}

var flagMismatch = &judge.Rule{
	ID: "srlg-flag-mismatch", Section: "5.1", Level: judge.Advisory, Severity: judge.Warning,
	Summary:    "A reply's SRLG flag and its ERO disagree",
	Meaning:    "The flag says that the ERO has an SRLG subobject, which may be empty. It needs --srlg-flag-bit.",
	Why:        "The PCC may take a path with unknown risks for one with none.",
	UsualCause: "The request's RP flags are sent back as they are.",
	Judge: onReply(func(v *judge.Verdict, r reply) {
		switch {
		case r.asked == track.No && r.srlgs != nil, !v.Breaks(r.flagged != (r.srlgs != nil)):
		case r.flagged:
			v.Blame(r.RP.Span, "The reply to request %d has the SRLG flag, and its ERO has no SRLG subobject.", r.RP.RequestID)
		default:
			v.Blame(r.srlgs.Span, "The reply to request %d has an SRLG subobject, and not the SRLG flag.", r.RP.RequestID)
		}
	}),
}
