package analyze

import (
	"math/bits"

	"github.com/pcepdump/pcepdump/dissect"
)

var srlgRules = []*Rule{srlgFlagUnknown, srlgNotReturned, srlgUnrequested, srlgFlagMismatch}

// srlgFlagText is where the draft defines the flag.
var srlgFlagText = Citation{"draft-dhody-pce-recv-srlg-04", "5.1"}

// unassignedRPFlags is bits 0 to 14 of the RP object's flags.
const unassignedRPFlags uint32 = 0xfffe0000

func (c *check) unknownFlags(rp *dissect.RP) uint32 {
	return rp.Flags & unassignedRPFlags &^ c.options.SRLGFlag
}

func (c *check) rpWithUnknownFlag() *dissect.RP {
	if t := c.message.Type; t != dissect.MessagePCReq && t != dissect.MessagePCRep {
		return nil
	}
	for _, object := range c.message.Objects {
		if rp, ok := object.(*dissect.RP); ok && c.unknownFlags(rp) != 0 {
			return rp
		}
	}
	return nil
}

var srlgFlagUnknown = &Rule{
	ID: "srlg-flag-unknown", Citation: srlgFlagText, Level: Advisory, Severity: Note,
	Summary:    "An unassigned RP flag, which may be the request for SRLGs",
	Meaning:    "The draft's flag never got a bit number. Give the one in use with --srlg-flag-bit, and the SRLG rules are judged.",
	Why:        "Without it they are not.",
	UsualCause: "An implementation of the draft.",
	on:         onRequest | onReply, repeat: habit,
	judge: func(c *check) {
		rp := dissect.FindObject[*dissect.RP](c.objects())
		if rp != nil && c.options.SRLGFlag == 0 && c.breaks(c.unknownFlags(rp) != 0) {
			bit := bits.LeadingZeros32(c.unknownFlags(rp))
			c.blame(rp.Span, "The unassigned RP flag at bit %d is set. If it asks for SRLGs, judge them with --srlg-flag-bit %d.", bit, bit)
		}
	},
}

// srlgReply is what a reply with a path says about SRLGs.
type srlgReply struct {
	asked     certainty
	flagged   bool
	subobject *dissect.SRLGHop
}

func (c *check) srlgReply() (reply srlgReply, judged bool) {
	flag, rp := c.options.SRLGFlag, c.reply.RP
	if flag == 0 || rp == nil || len(c.reply.Paths) == 0 {
		return reply, false
	}
	reply.flagged = rp.Flags&flag != 0
	if query := c.asked(); query != nil && query.flags&flag != 0 {
		reply.asked = yes
	} else if query != nil {
		reply.asked = no
	}
	for _, p := range c.reply.Paths {
		if p.ERO == nil {
			continue
		}
		for _, hop := range p.ERO.Subobjects {
			if srlgs, ok := hop.(*dissect.SRLGHop); ok && reply.subobject == nil {
				reply.subobject = srlgs
			}
		}
	}
	return reply, true
}

var srlgNotReturned = &Rule{
	ID: "srlg-not-returned", Citation: srlgFlagText, Level: Should, Severity: Note,
	Summary:    "SRLGs were asked for, and the reply says nothing of them",
	Meaning:    "The reply has neither the flag nor a subobject, which the draft allows of a PCE that does not know the flag (§6.1). An empty subobject is an answer. It needs --srlg-flag-bit.",
	Why:        "The PCC cannot ask for a second path that avoids them.",
	UsualCause: "The PCE does not know the flag, or uses another bit.",
	on:         onReply,
	judge: func(c *check) {
		if r, judged := c.srlgReply(); judged && r.asked != no && c.knows(r.asked == yes) && c.breaks(!r.flagged && r.subobject == nil) {
			c.blame(c.reply.RP.Span, "Request %d asked for SRLGs, and the reply has none.", c.reply.RP.RequestID).because("Request", c.exchange.mark, "")
		}
	},
}

var srlgUnrequested = &Rule{
	ID: "srlg-unrequested", Citation: srlgFlagText, Level: Should, Severity: Warning,
	Summary:    "SRLGs in the reply to a request that did not ask for them",
	Meaning:    "With the flag clear in the request, the ERO should have no SRLG subobject. It needs --srlg-flag-bit.",
	Why:        "A PCC that does not know the subobject refuses the path.",
	UsualCause: "The PCE always adds them.",
	on:         onReply,
	judge: func(c *check) {
		if r, judged := c.srlgReply(); judged && c.knows(r.asked != unsure) && c.breaks(r.asked == no && r.subobject != nil) {
			c.blame(r.subobject.Span, "The reply has SRLGs, which request %d did not ask for.", c.reply.RP.RequestID).because("Request", c.exchange.mark, "")
		}
	},
}

var srlgFlagMismatch = &Rule{
	ID: "srlg-flag-mismatch", Citation: srlgFlagText, Level: Advisory, Severity: Warning,
	Summary:    "A reply's SRLG flag and its ERO disagree",
	Meaning:    "The flag says that the ERO has an SRLG subobject, which may be empty. It needs --srlg-flag-bit.",
	Why:        "The PCC may take a path with unknown risks for one with none.",
	UsualCause: "The request's RP flags are sent back as they are.",
	on:         onReply,
	judge: func(c *check) {
		r, judged := c.srlgReply()
		switch {
		case !judged, r.asked == no && r.subobject != nil, !c.breaks(r.flagged != (r.subobject != nil)):
		case r.flagged:
			c.blame(c.reply.RP.Span, "The reply to request %d has the SRLG flag, and its ERO has no SRLG subobject.", c.reply.RP.RequestID)
		default:
			c.blame(r.subobject.Span, "The reply to request %d has an SRLG subobject, and not the SRLG flag.", c.reply.RP.RequestID)
		}
	},
}
