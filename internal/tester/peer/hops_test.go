package peer_test

import (
	"testing"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

var segmentOpen = pcep.Open(pcep.Stateful(active),
	pcep.SetupTypes([]uint8{0, 1, 3}, pcep.SRCapability(pcepext.Algorithms, 4), pcepext.SRv6Capability(pcepext.Algorithms)))

func over(setup uint8, hops ...pcep.Subobject) pcep.Tunnel {
	return changed(tunnel.Via(hops...).Without(pcep.Up), func(l *pcep.Tunnel) { l.SetupType = setup })
}

func TestHops(t *testing.T) {
	const m, c, s, f, a = 1, 2, 4, 8, 0x10
	label, sid := pcep.Labels(16001)[0], pcepext.SIDs("2001:db8::1")[0]
	index := pcepext.WithFlags(label, 0, f)
	adjacency := pcepext.WithFlags(pcep.AdjacencySegment(24001, "192.0.2.1", "192.0.2.2"), 3, 0)
	structured := func(argument uint8) pcep.Subobject {
		return pcepext.SRv6{SID: "2001:db8::1", Behavior: 1, Structure: pcepext.Structure{64, 32, 32, argument}}.Hop()
	}
	config := peer.Config{SRv6: true, Algorithms: true}
	pcc, pce := opened(false, config, segmentOpen), opened(true, config, segmentOpen)
	for _, x := range []struct {
		name                    string
		lsp                     pcep.Tunnel
		request, reportERO, rro string
	}{
		{"a label", over(1, label), "", "", ""},
		{"an adjacency's index", over(1, adjacency), "", "", ""},
		{"mixed", over(1, label, tunnel.Route[0]), "10/5", "10/5", "10/10"},
		{"empty", over(1, pcep.RawSubobject(36, []byte{0, s | f})), "10/6", "10/6", "10/7"},
		{"a label and an index", over(1, label, index), "10/20", "", "10/20"},
		{"only an NAI", over(1, pcepext.WithFlags(label, 1, s)), "4/4", "", ""},
		{"M without a SID", over(1, pcepext.WithFlags(label, 1, s|m)), "10/11", "10/11", "10/11"},
		{"C without M", over(1, pcepext.WithFlags(label, 0, f|c)), "10/11", "10/11", "10/11"},
		{"too short for its NAI", over(1, pcepext.WithFlags(label, 1, m)), "10/11", "10/11", "10/11"},
		{"NAI type 9", over(1, pcepext.WithFlags(pcep.NodeSegment(16001, "192.0.2.2"), 9, m)), "10/13", "10/13", "10/13"},
		{"implicit null", over(1, pcep.Labels(3)...), "10/2", "", ""},
		{"an algorithm", over(1, pcepext.WithAlgorithm(label, 128)), "", "", ""},
		{"its flag alone", over(1, pcepext.WithFlags(label, 0, a|f|m)), "10/11", "10/11", "10/11"},
		{"128 bits", over(3, structured(0)), "", "", ""},
		{"129 bits", over(3, structured(1)), "10/37", "10/37", "10/37"},
		{"SRv6 mixed", over(3, sid, tunnel.Route[0]), "10/43", "10/43", "10/36"},
		{"SRv6 empty", over(3, pcep.RawSubobject(40, []byte{0, 3, 0, 0, 0, 1})), "10/42", "10/42", "10/35"},
		{"an IPv4 NAI", over(3, pcepext.WithFlags(pcepext.SRv6{SID: "2001:db8::1", Local: "192.0.2.2"}.Hop(), 1, 0)), "10/41", "10/41", "10/41"},
		{"SRv6 as type 1", over(1, sid), "19/19", "19/19", "19/19"},
	} {
		refusal := func(prefix, code, otherwise string) string {
			if code == "" {
				return otherwise
			}
			return prefix + code
		}
		pcc.expect(t, exchange{x.name + " in a request", x.lsp.Initiate(7), refusal("PCErr #7 ", x.request, "PCRpt #7")})
		pce.expect(t,
			exchange{x.name + " in a report's ERO", x.lsp.Report(0), refusal("PCErr ", x.reportERO, "")},
			exchange{x.name + " in an RRO", followedBy(x.lsp.Via(), pcep.RRO(x.lsp.Route...)).Report(0), refusal("PCErr ", x.rro, "")})
	}
	atBoth(t, config, segmentOpen, nil, verdict{"a loose adjacency", over(1, adjacency.Loose()), "10/11"})
	atBoth(t, peer.Config{}, segmentOpen, nil, verdict{"an algorithm that is not agreed", over(1, pcepext.WithAlgorithm(label, 128)), "19/33"})
}

func TestAnAlgorithmIsRepeatedIfAgreed(t *testing.T) {
	request := followedBy(over(1, pcep.Labels(16001)...), pcep.LSPA(7, 7, pcepext.Algorithm(128, true))).Initiate(7)
	for _, agreed := range []bool{false, true} {
		lspa := opened(false, peer.Config{Algorithms: agreed}, segmentOpen).answer(t, request).Reports[0].Intended.LSPA
		if tlv := dissect.FindTLV[*dissect.SRAlgorithm](lspa.TLVs); (tlv != nil && tlv.Algorithm == 128 && tlv.Strict) != agreed {
			t.Errorf("agreed is %v, and the report has %+v", agreed, tlv)
		}
	}
}

func TestBindings(t *testing.T) {
	const sid = "2001:db8::b"
	structured := func(behavior uint16, argument uint8) pcep.TLV {
		return pcepext.BindingStructuredSID(sid, behavior, pcepext.Structure{64, 32, 32, argument})
	}
	atBoth(t, peer.Config{}, srOpen, nil,
		verdict{"128 bits", withTLVs(tunnel, structured(14, 0)), ""},
		verdict{"129 bits", withTLVs(tunnel, structured(14, 1)), "10/37"},
		verdict{"no behaviour", withTLVs(tunnel, structured(0, 0)), "10/37"},
		verdict{"two labels", withTLVs(tunnel, pcepext.BindingLabel(15000), pcepext.BindingLabelEntry(15001)), ""},
		verdict{"one label twice", withTLVs(tunnel, pcepext.BindingLabel(15000), pcepext.BindingLabelEntry(15000)), "32/5"},
		verdict{"one SID twice", withTLVs(tunnel, pcepext.BindingSID(sid), structured(14, 0)), "32/5"})
}

func TestAPolicyNeedsItsCapability(t *testing.T) {
	open := pcep.Open(pcep.Stateful(active), pcep.SetupTypes([]uint8{0, 1}, pcep.SRCapability(0, 4)), pcep.AssociationTypes(6))
	atBoth(t, peer.Config{Policies: true}, open, nil, verdict{"the type alone", candidate("a", 100, 1), "10/44 Close 1 end"})
}
