package pcepext

import (
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// decoded lists the flags that are set in an object, and its other fields that are not zero.
func decoded(t *testing.T, object pcep.Object) string {
	t.Helper()
	m, fields := new(dissect.Decoder).DecodeFields(pcep.Report(object))
	if len(m.Faults) > 0 {
		t.Errorf("%x: %v", object, m.Faults)
	}
	var parts []string
	for _, f := range fields {
		value, _, _ := strings.Cut(string(f.AppendValue(nil)), " (")
		switch {
		case f.Offset < 8 || f.Kind <= dissect.GroupField || slices.Contains([]string{"0", "0 s", "0x0", "not set"}, value):
		case f.Kind == dissect.FlagField:
			parts = append(parts, string(f.AppendKey(nil)))
		default:
			parts = append(parts, string(f.AppendKey(nil))+"="+value)
		}
	}
	return strings.Join(parts, " ")
}

func TestTheDecoderReadsWhatWasBuilt(t *testing.T) {
	const a, b = "192.0.2.1", "192.0.2.2"
	const path = "protocol_origin=10 originator_as=5 originator=192.0.2.2 discriminator=7"
	id := CandidatePath(FromPCEP, 5, b, 7)
	lsp := func(tlvs ...pcep.TLV) pcep.Object { return pcep.LSP(0, 0, tlvs...) }
	open := func(tlvs ...pcep.TLV) pcep.Object { return pcep.OpenObject(0, 0, 0, tlvs...) }
	for _, c := range []struct {
		object pcep.Object
		want   string
	}{
		{Policy(a, 100, b, PolicyName("p"), id, CandidatePathName("c"), Preference(200)),
			`association_type=6 association_id=1 source=192.0.2.1 color=100 endpoint=192.0.2.2 name="p" ` + path + ` name="c" preference=200`},
		{JuniperPolicy(a, 100, b, id, 200), "association_type=65505 source=192.0.2.1 color=100 endpoint=192.0.2.2 " + path + " preference=200"},
		{FRRPolicy(a, 100, b, "p", id, 200), `association_type=65535 association_id=1 source=192.0.2.1 color=100 endpoint=192.0.2.2 name="p" ` + path + " preference=200"},
		{CiscoPolicy(100, "p", 200), `enterprise=9 color=100 name="p" preference=200`},
		{lsp(Color(1), ComputationPriority(2), ExplicitNull(3), Invalidation(false, true)), "color=1 priority=2 policy=3 drop_enabled"},
		{lsp(Unbind(BindingLabel(16)), BindingLabelEntry(17), EmptyBinding(2), EarlyBinding(60, 18)), "remove label=16 binding_type=1 label=17 ttl=255 binding_type=2 label=18"},
		{lsp(BindingSID("::1"), BindingStructuredSID("::2", 14, Structure{32, 16})),
			"binding_type=2 sid=::1 binding_type=3 sid=::2 endpoint_behavior=14 block_length=32 node_length=16"},
		{open(pcep.Stateful(CanP2MP|CanUpdateP2MP|CanInstantiateP2MP|CanColor|CanRelax), P2MPCapable()), "version=1 relax color p2mp_instantiation p2mp_update p2mp"},
		{open(PolicyCapability(PolicyPriority | PolicyExplicitNull | PolicyInvalidation | PolicyStateless)), "version=1 stateless invalidation explicit_null computation_priority"},
		{open(MultipathCapability(4, MultipathWeight|MultipathOpposite|MultipathForwardClass|MultipathComposite)), "version=1 maximum_paths=4 composite forward_class opposite_path weight"},
		{open(pcep.SetupTypes([]uint8{3}, SRv6Capability(ResolvesNAI|Algorithms, 41, 8))), "version=1 count=1 setup_type=3 sr_algorithm resolves_nai msd_type=41 value=8"},
		{pcep.ERO(WithAlgorithm(SIDs("::1")[0], 128), WithAlgorithm(pcep.Labels(16)[0], 129)),
			"has_algorithm no_nai algorithm=128 endpoint_behavior=1 sid=::1 has_algorithm no_nai mpls label=16 algorithm=129"},
		{pcep.ERO(SRv6{SID: "::1", Local: "::2", Structure: Structure{32}, Verify: true}.Hop(), SRv6{Local: "::1", Remote: "::2"}.Hop()),
			"nai_type=2 verify has_structure sid=::1 node=::2 block_length=32 nai_type=4 no_sid local_address=::1 remote_address=::2"},
		{pcep.ERO(SRv6{Local: "::1", Remote: "::2", LocalInterface: 3, RemoteInterface: 4}.Hop(), WithFlags(SIDs("::1")[0], 2, 1)),
			"nai_type=6 no_sid local_node=::1 local_interface=3 remote_node=::2 remote_interface=4 nai_type=2 no_sid endpoint_behavior=1 node=::1"},
		{pcep.LSPA(0, 0, Algorithm(128, true)), "strict algorithm=128"},
		{PathAttrib(1, pcep.Up, Weight(3), Backup(true, 2), ForwardClass(5)), "operational=1 path_id=1 weight=3 count=1 pure_backup backup_path_id=2 forward_class=5"},
		{ReversePathAttrib(2, 0, Opposite(1, 2)), "reverse path_id=2 link_co_routed opposite_path_id=1"},
		{SingleSided(1, a, Direction(Reverse)), "association_type=4 association_id=1 source=192.0.2.1 reverse"},
		{DoubleSided(1, a, Direction(CoRouted)), "association_type=5 association_id=1 source=192.0.2.1 co_routed"},
		{pcep.LSP(0, P2MP|Fragmented|PCEAllocation, P2MPIdentifiers(a, 9, 3, 2)),
			"pce_allocation fragmented p2mp sender=192.0.2.1 lsp_id=2 tunnel_id=3 extended_tunnel_id=192.0.2.1 p2mp_id=9"},
		{Leaves(UnchangedLeaves, "::1", "::2", "::3"), "leaf_type=4 source=::1 destination=::2 destination=::3"},
		{S2LS(pcep.Active), "operational=2"},
		{SERO(pcep.Hops(a)...), "address=192.0.2.1 prefix_length=32"},
		{SRRO(pcep.Hops(a)...), "address=192.0.2.1 prefix_length=32"},
	} {
		if got := decoded(t, c.object); got != c.want {
			t.Errorf("\n got %s\nwant %s", got, c.want)
		}
	}
}
