package cases

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

const srv6 = dissect.SetupSRv6

var (
	someSID = netip.MustParseAddr("2001:db8:901::")

	// The lengths of a SID's parts, of which the second add up to more than 128 bits.
	usualStructure    = dissect.SIDStructure{Block: 32, Node: 16, Function: 16}
	overlongStructure = dissect.SIDStructure{Block: 64, Node: 64, Function: 16}
)

var rfc9603 = document{"rfc9603", []*test{{
	Name: "4.3/sids", Title: "A new SRv6 path",
	Run: func(t *trial.Trial) { t.Provoke(t.NewOf(srv6)) },
}, {
	Name: "4.3.1.1/structure", Title: "An SRv6 hop with the structure of its SID",
	Run: func(t *trial.Trial) { t.Provoke(flawed(t, srv6).Via(structured(t, usualStructure))) },
}, {
	Name: "4.3.1.1/structure-too-long", Title: "An SRv6 SID whose parts add up to 144 bits", Breaks: "srv6-structure-invalid",
	Run: func(t *trial.Trial) { spoilSRv6(t, structured(t, overlongStructure)) },
}, {
	Name: "5.1/msd-exceeded", Title: "A path with more SIDs than the router can push", Only: pcc, Breaks: "srv6-msd-exceeded",
	Run: func(t *trial.Trial) {
		t.Need(trial.SetupOf(srv6))
		depth, announced := t.Device().EncapsulationDepth()
		t.SkipUnless(announced, "The router announces no maximum SID depth for H.Encaps.")
		// One more would fit in a reduced header.
		t.Provoke(flawed(t, srv6).Via(slices.Repeat(t.Route(srv6)[:1], max(depth, 1)+2)...))
	},
}, {
	Name: "5.2.1/setup-type-wrong", Title: "SRv6 hops under the setup type of SR-MPLS", Breaks: "srv6-setup-type-wrong",
	Run: func(t *trial.Trial) {
		t.Establish(t.NewOf(srv6))
		t.Provoke(t.NewOf(sr).Via(t.Route(srv6)...))
	},
}, {
	Name: "5.2.1/mixed-hops", Title: "An ERO with an SRv6 SID and an address", Only: pcc, Breaks: "srv6-ero-mixed",
	Run: func(t *trial.Trial) { spoilSRv6(t, trial.SID(someSID), trial.Node(t.Destination())) },
}, {
	Name: "5.2.1/sid-and-nai-absent", Title: "An SRv6 hop with neither a SID nor an NAI", Breaks: "srv6-sid-and-nai-absent",
	Run: func(t *trial.Trial) { spoilSRv6(t, &dissect.SRv6Hop{NoNAI: true, NoSID: true}) },
}, {
	Name: "5.2.1/ipv4-nai", Title: "An SRv6 hop that names its node by an IPv4 address", Breaks: "srv6-nai-type-invalid",
	Run: func(t *trial.Trial) {
		const srv6Hop, ipv4Node, behaviorEnd = 40, 0x10, 1
		body := slices.Concat([]byte{ipv4Node, 0, 0, 0, 0, behaviorEnd}, someSID.AsSlice(), []byte{203, 0, 113, 9})
		spoilSRv6(t, &dissect.RawSubobject{SubobjectHeader: dissect.SubobjectHeader{SubobjectType: srv6Hop}, Undecoded: raw(body...)})
	},
}, {
	Name: "5.3/mixed-hops", Title: "An RRO with an SRv6 SID and an address", Only: pce, Breaks: "srv6-rro-mixed",
	Run: func(t *trial.Trial) { spoilSRv6(t, trial.SID(someSID), trial.Node(t.Destination())) },
}}}

func spoilSRv6(t *trial.Trial, hops ...dissect.Subobject) {
	t.Provoke(withRoute(flawed(t, srv6), hops...))
}

// structured returns the first hop of an SRv6 route, with the lengths of its parts.
func structured(t *trial.Trial, structure dissect.SIDStructure) dissect.Subobject {
	hop := t.Route(srv6)[0].(*dissect.SRv6Hop)
	hop.HasStructure, hop.Structure = true, structure
	return hop
}
