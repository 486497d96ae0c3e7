package rfc9603

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// blame is Blame for a fault in an SRv6 route. A receiver without SRv6 owes nothing,
// and may know no more than that the object is malformed.
func blame(v *judge.Verdict, r *track.SRv6Routed, owed judge.Codes, at dissect.Span, what string) {
	route := "ERO"
	if r.Recorded {
		route = "RRO"
	}
	if len(owed) > 0 && r.Receiver.ReadsSRv6Hops() != track.Yes {
		owed = owed.Or(10, 11)
	}
	v.BlameOwing(owed, at, "The %s of %s %s.", route, r.Subject(), what).OwedIf(r.Receiver.ReadsSRv6Hops)
}

// blameHops is blame for what the hops say. The RFC names a PCErr for an ERO that a
// PCC receives and for an RRO, but not for the ERO of a report.
func blameHops(v *judge.Verdict, r *track.SRv6Routed, owed judge.Codes, at dissect.Span, what string) {
	if r.Kind == track.Report && !r.Recorded {
		owed = nil
	}
	blame(v, r, owed, at, what)
}

// forbidMixture blames a route that has other hops beside its SRv6 hops. An SRLG subobject is no hop.
// asMPLS is the value of Error-Type 10 by which RFC 8664 tells of the same mixture.
func forbidMixture(v *judge.Verdict, r *track.SRv6Routed, asMPLS uint8) {
	i := slices.IndexFunc(r.Hops, func(hop dissect.Subobject) bool {
		switch hop.(type) {
		case *dissect.SRv6Hop, *dissect.SRLGHop:
			return false
		}
		return true
	})
	if !v.Breaks(i >= 0) {
		return
	}
	owed, other := v.Rule().Owes, r.Hops[i]
	if track.HasHop[*dissect.SRHop](r.Hops) {
		if r.Setup != dissect.SetupSRv6 {
			v.Excuse() // sr-ero-mixed or sr-rro-mixed
			return
		}
		owed = owed.Or(10, asMPLS)
	}
	blameHops(v, r, owed, other.Header().Span, fmt.Sprintf("mixes SRv6 hops with a subobject of type %d (%s)", other.Header().SubobjectType, other))
}

var eroMixed = &judge.Rule{
	ID: "srv6-ero-mixed", Section: "5.2.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 43),
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "An ERO that mixes SRv6 hops with others",
	Meaning:    "The ERO of an SRv6 path must have only SRv6 subobjects.",
	Why:        "The PCC must refuse the whole path.",
	UsualCause: "The destination is appended as an IP hop.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SRv6Routed) {
		if !r.Recorded {
			forbidMixture(v, r, 5)
		}
	}),
}

var rroMixed = &judge.Rule{
	ID: "srv6-rro-mixed", Section: "5.3", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 36),
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed, EchoOf: eroMixed,
	Summary:    "An RRO that mixes SRv6 hops with others",
	Meaning:    "The RRO of an SRv6 path must have only SRv6 subobjects.",
	Why:        "The PCE must refuse the report.",
	UsualCause: "The next hop's address is recorded before the SIDs.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SRv6Routed) {
		if r.Recorded {
			forbidMixture(v, r, 10)
		}
	}),
}

var emptyHopInERO, emptyHopInRRO = judge.PCErr(10, 42), judge.PCErr(10, 35)

var sidAndNAIAbsent = &judge.Rule{
	ID: "srv6-sid-and-nai-absent", Section: "5.2.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 42).Or(10, 35),
	Allows: judge.PCErr(10, 11), Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "An SRv6 hop with neither a SID nor an NAI",
	Meaning:    "The S and F flags must not both be set. The answer is PCErr 10/42 (Both SID and NAI are absent in the SRv6-ERO subobject) for an ERO and 10/35 (Both SID and NAI are absent in SRv6-RRO subobject) for an RRO.",
	Why:        "The hop identifies no segment.",
	UsualCause: "The flags are read as \"present\" where they mean \"absent\".",
	Judge: judge.On(func(v *judge.Verdict, r *track.SRv6Routed) {
		owed := emptyHopInERO
		if r.Recorded {
			owed = emptyHopInRRO
		}
		if hop := r.FirstSRv6Hop(func(hop *dissect.SRv6Hop) bool { return hop.NoSID && hop.NoNAI }); v.Breaks(hop != nil) {
			blameHops(v, r, owed, hop.Span, "has an SRv6 hop with neither a SID nor an NAI")
		}
	}),
}

var flagsInvalid = &judge.Rule{
	ID: "srv6-flags-invalid", Section: "5.2.1", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(10, 11).Or(10, 41), Repeat: judge.OncePerSide, Unless: judge.Idle | judge.Echoed,
	Summary: "An SRv6 hop whose flags announce a part that it says is absent",
	Meaning: "T must be clear without a SID, and the NAI type 0 without an NAI. The RFC tells a receiver both to ignore these (§4.3.1) " +
		"and to answer PCErr 10/11 (Malformed object; §5.2.1), so either is correct. A length that does not match the flags is flagged as message-malformed.",
	Why:        "A strict receiver refuses the whole route.",
	UsualCause: "T or the NAI type is the same on every hop.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SRv6Routed) {
		hop := r.FirstSRv6Hop(func(hop *dissect.SRv6Hop) bool {
			return hop.NoSID && !hop.NoNAI && hop.HasStructure || hop.NoNAI && !hop.NoSID && hop.NAIType != 0
		})
		switch {
		case !v.Breaks(hop != nil):
		case hop.NoSID:
			blameHops(v, r, nil, hop.Span, fmt.Sprintf("has the T flag, for a SID's structure, on the hop %s, which has no SID", hop))
		default:
			blameHops(v, r, nil, hop.Span, fmt.Sprintf("has NAI type %d on the hop with %s, whose F flag says that it has no NAI", uint8(hop.NAIType), hop))
		}
	}),
}

var naiTypeInvalid = &judge.Rule{
	ID: "srv6-nai-type-invalid", Section: "5.2.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 41),
	Allows: judge.PCErr(10, 11), Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "An SRv6 hop with an NAI of a type that SRv6 does not have",
	Meaning:    "The NAI must be an IPv6 node, adjacency or link-local adjacency: type 2, 4 or 6. A receiver may answer PCErr 10/41 (Unsupported NAI Type in the SRv6-ERO/SRv6-RRO subobject) to those too, if it does not support them.",
	Why:        "The receiver must refuse the whole route.",
	UsualCause: "The node is named by its IPv4 router ID, as for SR-MPLS.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SRv6Routed) {
		// The decoder gives no address for a type that is not in the registry.
		if hop := r.FirstSRv6Hop(func(hop *dissect.SRv6Hop) bool { return !hop.NoNAI && !hop.Local.IsValid() }); v.Breaks(hop != nil) {
			blameHops(v, r, v.Rule().Owes, hop.Span, fmt.Sprintf("has an SRv6 hop with NAI type %d; those of SRv6 are 2, 4 and 6", uint8(hop.NAIType)))
		} else if r.FirstSRv6Hop(func(hop *dissect.SRv6Hop) bool { return !hop.NoNAI }) != nil {
			v.Allow()
		}
	}),
}

var structureInvalid = &judge.Rule{
	ID: "srv6-structure-invalid", Section: "4.3.1.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 37),
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "The parts of an SRv6 SID add up to more than 128 bits",
	Meaning:    "The lengths of the locator block, locator node, function and argument must fit in the SID.",
	Why:        "The receiver must take the SID for invalid.",
	UsualCause: "The node's length is given as that of the whole locator, block included.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SRv6Routed) {
		const sidBits = 128
		if hop := r.FirstSRv6Hop(func(hop *dissect.SRv6Hop) bool { return bitsOf(hop.Structure) > sidBits }); v.Breaks(hop != nil) {
			s := hop.Structure
			blameHops(v, r, v.Rule().Owes, hop.Span, fmt.Sprintf("gives %s a structure of %d bits: block %d, node %d, function %d and argument %d",
				hop, bitsOf(s), s.Block, s.Node, s.Function, s.Argument))
		}
	}),
}

func bitsOf(s dissect.SIDStructure) int {
	return int(s.Block) + int(s.Node) + int(s.Function) + int(s.Argument)
}

var naiNotResolvable = &judge.Rule{
	ID: "srv6-nai-not-resolvable", Section: "5.2.1", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(4, 4).Or(10, 14).Or(10, 15), Repeat: judge.OncePerSide, Unless: judge.Idle | judge.Echoed,
	Summary:    "An SRv6 hop with no SID, to a PCC that does not resolve NAIs",
	Meaning:    "A PCE may leave the SID out only if the PCC's SRv6 capability has the N flag. A reverse path is exempt.",
	Why:        "A PCC that really cannot resolve it answers PCErr 4/4 (Unsupported parameter).",
	UsualCause: "The PCE ignores the flag, or takes that of SR-MPLS for it.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SRv6Routed) {
		hop := r.FirstSRv6Hop(func(hop *dissect.SRv6Hop) bool { return hop.NoSID && hop.Local.IsValid() })
		if hop == nil || !r.IsToBeSetUp() {
			return
		}
		v.Allow() // a PCC that resolves NAIs may not find this one
		if pcc := r.Receiver.Announced(); v.Knows(pcc != nil && pcc.SRv6 != nil) && v.Breaks(!pcc.SRv6.ResolvesNAI) {
			v.Blame(hop.Span, "The path has the hop %s with no SID, and the PCC's SRv6 capability lacks the N flag.", hop).Beside("Open", r.Receiver.Opening.Mark)
		}
	}),
}
