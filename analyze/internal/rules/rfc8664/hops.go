package rfc8664

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// blameRoute is Blame for a fault in an SR route. The RFC names a PCErr for an ERO
// that a PCC receives and for an RRO, but not for the ERO of a report.
func blameRoute(v *judge.Verdict, r *track.SegmentRouted, owed judge.Codes, at dissect.Span, what string) {
	route := "ERO"
	if r.Recorded {
		route = "RRO"
	} else if r.Kind == track.Report {
		owed = nil
	}
	if len(owed) > 0 && !owed.Cover(judge.Code(10, 11)) && r.Receiver.ReadsSRHops() != track.Yes {
		owed = owed.Or(10, 11) // it may know no more than that the object is malformed
	}
	v.BlameOwing(owed, at, "The %s of %s %s.", route, r.Subject(), what).OwedIf(r.Receiver.ReadsSRHops)
}

// forbidHop blames the faulty hop, if there is one.
func forbidHop(v *judge.Verdict, r *track.SegmentRouted, owed judge.Codes, what string, faulty *dissect.SRHop) {
	if v.Breaks(faulty != nil) {
		blameRoute(v, r, owed, faulty.Span, what)
	}
}

// forbidMixture blames a route that has other hops beside its SR hops. An SRLG subobject is no hop.
func forbidMixture(v *judge.Verdict, r *track.SegmentRouted) {
	for _, hop := range r.Hops {
		switch hop.(type) {
		case *dissect.SRHop, *dissect.SRLGHop:
		default:
			blameRoute(v, r, v.Rule().Owes, hop.Header().Span, fmt.Sprintf("mixes SR hops with a subobject of type %d", hop.Header().SubobjectType))
			return
		}
	}
	v.Pass()
}

var eroMixed = &judge.Rule{
	ID: "sr-ero-mixed", Section: "5.2.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 5),
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "An ERO that mixes SR hops with others",
	Meaning:    "The ERO of an SR path must have only SR subobjects.",
	Why:        "The PCC must refuse the whole path.",
	UsualCause: "The destination is appended as an IP hop.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SegmentRouted) {
		if !r.Recorded {
			forbidMixture(v, r)
		}
	}),
}

var rroMixed = &judge.Rule{
	ID: "sr-rro-mixed", Section: "5.3", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 10),
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed, EchoOf: eroMixed,
	Summary:    "An RRO that mixes SR hops with others",
	Meaning:    "The RRO of an SR path must have only SR subobjects.",
	Why:        "The PCE must refuse the report.",
	UsualCause: "The next hop's address is recorded before the labels.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SegmentRouted) {
		if r.Recorded {
			forbidMixture(v, r)
		}
	}),
}

var emptyHopInERO, emptyHopInRRO = judge.PCErr(10, 6), judge.PCErr(10, 7)

var sidAndNAIAbsent = &judge.Rule{
	ID: "sr-sid-and-nai-absent", Section: "5.2.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 6).Or(10, 7),
	Allows: judge.PCErr(10, 11), Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "An SR hop with neither a SID nor an NAI",
	Meaning:    "The S and F flags must not both be set. The answer is PCErr 10/6 (Both SID and NAI are absent in the SR-ERO subobject) for an ERO and 10/7 (Both SID and NAI are absent in the SR-RRO subobject) for an RRO.",
	Why:        "The hop identifies no segment.",
	UsualCause: "The flags are read as \"present\" where they mean \"absent\".",
	Judge: judge.On(func(v *judge.Verdict, r *track.SegmentRouted) {
		owed := emptyHopInERO
		if r.Recorded {
			owed = emptyHopInRRO
		}
		forbidHop(v, r, owed, "has an SR hop with neither a SID nor an NAI", r.FirstSRHop(func(hop *dissect.SRHop) bool { return hop.NoSID && hop.NoNAI }))
	}),
}

var sidsInconsistent = &judge.Rule{
	ID: "sr-sids-inconsistent", Section: "5.2.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 20),
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "A route that mixes labels, SID indexes and hops with no SID",
	Meaning:    "All SR hops of a route must be of one of those three kinds. The ERO of a report is exempt: it may show a path as it was configured.",
	Why:        "The receiver must refuse the whole route.",
	UsualCause: "Node SIDs are sent as indexes and adjacency SIDs as labels.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SegmentRouted) {
		named := func(hop *dissect.SRHop) bool { return !hop.NoSID || !hop.NoNAI }
		first := r.FirstSRHop(named)
		other := r.FirstSRHop(func(hop *dissect.SRHop) bool {
			return named(hop) && (hop.NoSID != first.NoSID || !hop.NoSID && hop.MPLS != first.MPLS)
		})
		if r.Kind != track.Report || r.Recorded {
			forbidHop(v, r, v.Rule().Owes, "mixes labels, SID indexes or hops with no SID", other)
		} else if other != nil {
			v.Allow() // a PCE may apply the PCC's check all the same
		}
	}),
}

var flagsInvalid = &judge.Rule{
	ID: "sr-flags-invalid", Section: "5.2.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 11),
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "An SR hop whose flags contradict each other",
	Meaning:    "M and C describe a SID, so they must be clear without one; C needs M; and an adjacency's index cannot be loose.",
	Why:        "The receiver must refuse the whole route.",
	UsualCause: "M is set on every hop.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SegmentRouted) {
		forbidHop(v, r, v.Rule().Owes, "has an SR hop whose S, C, M and L flags contradict each other", r.FirstSRHop(func(hop *dissect.SRHop) bool {
			if hop.NoSID {
				return !hop.NoNAI && (hop.MPLS || hop.FullLabelEntry)
			}
			return !hop.MPLS && (hop.FullLabelEntry || hop.Loose && hop.Remote.IsValid())
		}))
	}),
}

var naiTypeUnassigned = &judge.Rule{
	ID: "sr-nai-type-unassigned", Section: "5.2.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 13),
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "An SR hop with an NAI of a type that is not in the registry",
	Meaning:    "The NT field says how to read the NAI. It is ignored when the F flag says that there is none.",
	Why:        "The receiver must refuse the whole route.",
	UsualCause: "The field is written in the wrong half of its byte.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SegmentRouted) {
		forbidHop(v, r, v.Rule().Owes, "has an SR hop with an unassigned NAI type", r.FirstSRHop(func(hop *dissect.SRHop) bool {
			return !hop.NoNAI && !hop.NAIType.Assigned()
		}))
	}),
}

var labelImplicitNull = &judge.Rule{
	ID: "sr-label-implicit-null", Section: "5.2.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 2),
	Unless:     judge.Idle | judge.Echoed,
	Summary:    "A path from the PCE with label 3",
	Meaning:    "A PCC must not accept the implicit null label in an ERO.",
	Why:        "The label never appears in a packet, so it cannot be pushed.",
	UsualCause: "A neighbour's advertised label is copied into the path.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SegmentRouted) {
		const implicitNull = 3
		if r.IsToBeSetUp() {
			forbidHop(v, r, v.Rule().Owes, "has label 3, implicit null", r.FirstSRHop(func(hop *dissect.SRHop) bool {
				return hop.MPLS && !hop.NoSID && hop.Label() == implicitNull
			}))
		}
	}),
}

var naiNotResolvable = &judge.Rule{
	ID: "sr-nai-not-resolvable", Section: "5.1", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(4, 4).Or(10, 15), Repeat: judge.OncePerSide, Unless: judge.Idle | judge.Echoed,
	Summary:    "A hop with no SID, to a PCC that does not resolve NAIs",
	Meaning:    "A PCE may leave the SID out only if the PCC's SR capability has the N flag.",
	Why:        "A PCC that really cannot resolve it answers PCErr 4/4 (Unsupported parameter).",
	UsualCause: "The PCC predates the flag, or the PCE ignores it.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SegmentRouted) {
		pcc := r.Receiver.Announced()
		hop := r.FirstSRHop(func(hop *dissect.SRHop) bool { return hop.NoSID && !hop.NoNAI })
		if hop != nil && r.IsToBeSetUp() && v.Knows(pcc != nil && pcc.SR != nil) && !pcc.EarlySR && v.Breaks(!pcc.SR.ResolvesNAI) {
			v.Blame(hop.Span, "The path has the hop %s with no SID, and the PCC's Open lacks the N flag.", hop).Beside("Open", r.Receiver.Opening.Mark)
		}
	}),
}
