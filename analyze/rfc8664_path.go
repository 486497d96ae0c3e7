package analyze

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var srPathRules = []*Rule{
	srMSDExceeded, srEROMixed, srRROMixed, srSIDAndNAIAbsent, srSIDsInconsistent, srFlagsInvalid,
	srNAITypeUnassigned, srLabelImplicitNull, srNAINotResolvable,
}

// blameRoute is blame for a fault in an SR route. The RFC names a PCErr for an
// ERO that a PCC receives and for an RRO, but not for the ERO of a report.
func (c *check) blameRoute(owed dissect.ErrorCode, at dissect.Span, what string) {
	if x := c.exchange; c.isReport() && x != nil && x.blamedFor(c.rule) {
		c.excuse() // it repeats what the PCE asked for
		return
	}
	route, owing := "ERO", codes(owed)
	if c.segments.recorded {
		route = "RRO"
	} else if c.isReport() {
		owing = nil
	}
	whose := "the " + c.message.Type.String()
	if c.entry != nil {
		whose = c.what().String()
	}
	c.blameOwing(owing, at, "The %s of %s %s.", route, whose, what)
}

// firstSRHop returns the first SR hop of the route that is faulty, or nil.
func (c *check) firstSRHop(faulty func(*dissect.SRHop) bool) *dissect.SRHop {
	for _, hop := range c.segments.hops {
		if sr, ok := hop.(*dissect.SRHop); ok && faulty(sr) {
			return sr
		}
	}
	return nil
}

// fromPCE reports whether the route is one that the receiver is to set up.
func (c *check) fromPCE() bool { return !c.segments.recorded && !c.isReport() && c.request == nil }

func countSIDs(hops []dissect.Subobject) (count int) {
	for _, hop := range hops {
		if _, ok := hop.(*dissect.SRHop); ok {
			count++
		}
	}
	return count
}

var srMSDExceeded = &Rule{
	ID: "sr-msd-exceeded", Citation: rfc("8664", "5.1"), Level: Must, Severity: Error, Errors: codes(code(10, 3)),
	Summary:    "A path with more SIDs than the PCC can push",
	Meaning:    "An ERO from the PCE may have at most as many SR hops as the maximum SID depth in the PCC's Open.",
	Why:        "The router cannot forward on the path.",
	UsualCause: "The PCE takes the depth from the IGP or from a default.",
	on:         onSegments,
	judge: func(c *check) {
		pcc := c.receiver.announced()
		if !c.fromPCE() || !c.knows(pcc != nil) || maxSIDs(pcc) == 0 {
			return
		}
		if count := countSIDs(c.segments.hops); c.breaks(count > maxSIDs(pcc)) {
			c.blame(c.segments.span, "The path has %d SIDs, and the PCC's maximum SID depth is %d.", count, maxSIDs(pcc)).
				because("Open", c.receiver.opening.mark, "")
		}
	},
}

// judgeMixture blames a route that has other hops beside its SR hops. An SRLG
// subobject is no hop.
func (c *check) judgeMixture() {
	other := slices.IndexFunc(c.segments.hops, func(hop dissect.Subobject) bool {
		switch hop.(type) {
		case *dissect.SRHop, *dissect.SRLGHop:
			return false
		}
		return true
	})
	if c.breaks(other >= 0) {
		hop := c.segments.hops[other].Header()
		c.blameRoute(c.rule.Errors[0], hop.Span, fmt.Sprintf("mixes SR hops with a subobject of type %d", hop.SubobjectType))
	}
}

var srEROMixed = &Rule{
	ID: "sr-ero-mixed", Citation: rfc("8664", "5.2.1"), Level: Must, Severity: Error, Errors: codes(code(10, 5)),
	Summary:    "An ERO that mixes SR hops with others",
	Meaning:    "The ERO of an SR path must have only SR subobjects.",
	Why:        "The PCC must refuse the whole path.",
	UsualCause: "The destination is appended as an IP hop.",
	on:         onSegments, repeat: whileWrong,
	judge: func(c *check) {
		if !c.segments.recorded {
			c.judgeMixture()
		}
	},
}

var srRROMixed = &Rule{
	ID: "sr-rro-mixed", Citation: rfc("8664", "5.3"), Level: Must, Severity: Error, Errors: codes(code(10, 10)),
	Summary:    "An RRO that mixes SR hops with others",
	Meaning:    "The RRO of an SR path must have only SR subobjects.",
	Why:        "The PCE must refuse the report.",
	UsualCause: "The next hop's address is recorded before the labels.",
	on:         onSegments, repeat: whileWrong,
	judge: func(c *check) {
		if c.segments.recorded {
			c.judgeMixture()
		}
	},
}

// judgeHops blames the first SR hop that is faulty. A report's ERO and RRO are
// one subject, so a sound route does not clear a fault that the other has.
func (c *check) judgeHops(owed dissect.ErrorCode, what string, faulty func(*dissect.SRHop) bool) {
	if hop := c.firstSRHop(faulty); hop != nil {
		c.breaks(true)
		c.blameRoute(owed, hop.Span, what)
	} else {
		c.result().Checked++
	}
}

var srSIDAndNAIAbsent = &Rule{
	ID: "sr-sid-and-nai-absent", Citation: rfc("8664", "5.2.1"), Level: Must, Severity: Error, Errors: codes(code(10, 6), code(10, 7)),
	Summary:    "An SR hop with neither a SID nor an NAI",
	Meaning:    "The S and F flags must not both be set. The answer is 10/6 for an ERO and 10/7 for an RRO.",
	Why:        "The hop names nothing.",
	UsualCause: "The flags are read as \"present\" where they mean \"absent\".",
	on:         onSegments, repeat: whileWrong, allows: codes(code(10, 11)),
	judge: func(c *check) {
		owed := code(10, 6)
		if c.segments.recorded {
			owed = code(10, 7)
		}
		c.judgeHops(owed, "has an SR hop with neither a SID nor an NAI", func(hop *dissect.SRHop) bool { return hop.NoSID && hop.NoNAI })
	},
}

var srSIDsInconsistent = &Rule{
	ID: "sr-sids-inconsistent", Citation: rfc("8664", "5.2.1"), Level: Must, Severity: Error, Errors: codes(code(10, 20)),
	Summary:    "A route that mixes labels, SID indexes and hops with no SID",
	Meaning:    "All SR hops of a route must be of one of those three kinds.",
	Why:        "The receiver must refuse the whole route.",
	UsualCause: "Node SIDs are sent as indexes and adjacency SIDs as labels.",
	on:         onSegments, repeat: whileWrong,
	judge: func(c *check) {
		named := func(hop *dissect.SRHop) bool { return !hop.NoSID || !hop.NoNAI }
		first := c.firstSRHop(named)
		c.judgeHops(code(10, 20), "mixes labels, SID indexes or hops with no SID", func(hop *dissect.SRHop) bool {
			return named(hop) && (hop.NoSID != first.NoSID || !hop.NoSID && hop.MPLS != first.MPLS)
		})
	},
}

var srFlagsInvalid = &Rule{
	ID: "sr-flags-invalid", Citation: rfc("8664", "5.2.1"), Level: Must, Severity: Error, Errors: codes(code(10, 11)),
	Summary:    "An SR hop whose flags contradict each other",
	Meaning:    "M and C describe a SID, so they must be clear without one; C needs M; and an adjacency's index cannot be loose.",
	Why:        "The receiver must refuse the whole route.",
	UsualCause: "M is set on every hop.",
	on:         onSegments, repeat: whileWrong,
	judge: func(c *check) {
		c.judgeHops(code(10, 11), "has an SR hop whose S, C, M and L flags contradict each other", func(hop *dissect.SRHop) bool {
			if hop.NoSID {
				return !hop.NoNAI && (hop.MPLS || hop.FullLabelEntry)
			}
			return !hop.MPLS && (hop.FullLabelEntry || hop.Loose && hop.Remote.IsValid())
		})
	},
}

var srNAITypeUnassigned = &Rule{
	ID: "sr-nai-type-unassigned", Citation: rfc("8664", "5.2.1"), Level: Must, Severity: Error, Errors: codes(code(10, 13)),
	Summary:    "An SR hop with an NAI of a type that is not in the registry",
	Meaning:    "The NT field says how to read the NAI. It is ignored when the F flag says that there is none.",
	Why:        "The receiver must refuse the whole route.",
	UsualCause: "The field is written in the wrong half of its byte.",
	on:         onSegments, repeat: whileWrong,
	judge: func(c *check) {
		c.judgeHops(code(10, 13), "has an SR hop with an unassigned NAI type", func(hop *dissect.SRHop) bool {
			return !hop.NoNAI && !hop.NAIType.Assigned()
		})
	},
}

var srLabelImplicitNull = &Rule{
	ID: "sr-label-implicit-null", Citation: rfc("8664", "5.2.1"), Level: Must, Severity: Error, Errors: codes(code(10, 2)),
	Summary:    "A path from the PCE with label 3",
	Meaning:    "A PCC must not accept the implicit null label in an ERO.",
	Why:        "The label never appears in a packet, so it cannot be pushed.",
	UsualCause: "A neighbour's advertised label is copied into the path.",
	on:         onSegments,
	judge: func(c *check) {
		const implicitNull = 3
		if c.fromPCE() {
			c.judgeHops(code(10, 2), "has label 3, implicit null", func(hop *dissect.SRHop) bool {
				return hop.MPLS && !hop.NoSID && hop.Label() == implicitNull
			})
		}
	},
}

var srNAINotResolvable = &Rule{
	ID: "sr-nai-not-resolvable", Citation: rfc("8664", "5.1"), Level: Must, Severity: Warning,
	Summary:    "A hop with no SID, to a PCC that does not resolve NAIs",
	Meaning:    "A PCE may leave the SID out only if the PCC's SR capability has the N flag.",
	Why:        "A PCC that really cannot resolve it answers 4/4.",
	UsualCause: "The PCC predates the flag, or the PCE ignores it.",
	on:         onSegments, repeat: habit, allows: codes(code(4, 4), code(10, 15)),
	judge: func(c *check) {
		pcc := c.receiver.announced()
		hop := c.firstSRHop(func(hop *dissect.SRHop) bool { return hop.NoSID && !hop.NoNAI })
		if hop != nil && c.fromPCE() && c.knows(pcc != nil && pcc.SR != nil) && !c.receiver.opening.earlySR && c.breaks(!pcc.SR.ResolvesNAI) {
			c.blame(hop.Span, "The path has the hop %s with no SID, and the PCC's Open lacks the N flag.", hop).because("Open", c.receiver.opening.mark, "")
		}
	},
}
