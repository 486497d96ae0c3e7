package peer_test

import (
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

var modernOpen = pcep.Open(pcep.Stateful(active),
	pcep.SetupTypes([]uint8{0, 1, 3}, pcep.SRCapability(0, 4), pcepext.SRv6Capability(0)),
	pcep.AssociationTypes(6), pcepext.PolicyCapability(0), pcepext.MultipathCapability(2, pcepext.MultipathWeight))

func modern(config peer.Config) peer.Config {
	config.Stateful, config.SR, config.SRv6, config.Policies, config.MaxLists = active, true, true, true, 2
	return config
}

func policy(color, discriminator uint32) pcep.Object {
	return pcepext.Policy(tunnel.Source, color, tunnel.Destination, pcepext.CandidatePath(pcepext.FromPCEP, 0, "192.0.2.101", discriminator))
}

func candidate(name string, color, discriminator uint32, tlvs ...pcep.TLV) pcep.Tunnel {
	path := tunnel.Named(name).Via(pcep.Labels(16001)...).In(policy(color, discriminator))
	path.SetupType, path.TLVs = 1, tlvs
	return path
}

func TestPCCAnswersAboutPolicies(t *testing.T) {
	label := pcepext.BindingLabel(15000)
	srv6 := candidate("b", 100, 2)
	srv6.SetupType = 3
	sids := pcepext.SIDs("2001:db8::1", "2001:db8::2", "2001:db8::3")
	lists := func(ids ...uint32) pcep.Message {
		objects := []pcep.Object{pcep.SRP(7, pcep.SetupType(1)), pcep.LSP(1, pcep.Delegate)}
		for _, id := range ids {
			objects = append(objects, pcepext.PathAttrib(id, 0), pcep.ERO(pcep.Labels(16000+id)...))
		}
		return pcep.Update(objects...)
	}
	for _, x := range []exchange{
		{"a policy's own binding SID", candidate("b", 100, 2, label).Initiate(7), "PCRpt #7"},
		{"another policy's", candidate("b", 200, 2, label).Initiate(7), "PCErr #7 32/2"},
		{"a reserved label", candidate("b", 200, 2, pcepext.BindingLabel(3)).Initiate(7), "PCErr #7 32/1"},
		{"withdrawing a label that is not held", candidate("a", 100, 9, pcepext.Unbind(pcepext.BindingLabel(15001))).Update(7), "PCErr #7 32/4"},
		{"no policy", candidate("b", 100, 2).In().Initiate(7), "PCErr #7 6/22"},
		{"no path identifier", candidate("b", 100, 2).In(pcepext.Policy(tunnel.Source, 100, tunnel.Destination)).Initiate(7), "PCErr #7 6/21"},
		{"two policies", candidate("b", 100, 2).In(policy(100, 2), policy(200, 2)).Initiate(7), "PCErr #7 26/7"},
		{"a move to another policy", candidate("a", 200, 9).Update(7), "PCErr #7 26/20"},
		{"a path identifier in use", candidate("b", 100, 9).Initiate(7), "PCErr #7 26/21"},
		{"as many SIDs as the MSD", srv6.Via(sids[:2]...).Initiate(7), "PCRpt #7"},
		{"one SID more", srv6.Via(sids...).Initiate(7), "PCErr #7 10/40"},
		{"SIDs among labels", srv6.Via(slices.Concat(sids[:1], pcep.Labels(16001))...).Initiate(7), "PCErr #7 10/43"},
		{"SIDs under setup type 1", candidate("b", 100, 2).Via(sids[0]).Initiate(7), "PCErr #7 19/19"},
		{"as many segment lists as the limit", lists(1, 2), "PCRpt #7"},
		{"one list more", lists(1, 2, 3), "PCErr #7 19/36"},
		{"one Path ID twice", lists(1, 1), "PCErr #7 10/38"},
	} {
		s := peer.NewPCC(peer.PCCConfig{Config: modern(peer.Config{Address: pccAddress}), MSD: 2}).Connect(start, pceAddress)
		answers(s, modernOpen, pcep.Keepalive(), candidate("a", 100, 9, label).Initiate(1))
		if got := answers(s, x.sent); got != x.want {
			t.Errorf("%s: got %q, want %q", x.name, got, x.want)
		}
	}
}

func TestPCEAnswersAboutPolicies(t *testing.T) {
	path := candidate("a", 100, 1)
	for _, x := range []exchange{
		{"a candidate path", path.Report(0), ""},
		{"no policy", path.In().Report(0), "PCErr 6/22"},
		{"a new discriminator", slices.Concat(path.Report(0), candidate("a", 100, 2).Report(0)), "PCErr 26/21"},
		{"a reserved label", candidate("a", 100, 1, pcepext.BindingLabel(3)).Report(0), "PCErr 10/2"},
	} {
		s := peer.NewPCE(peer.PCEConfig{Config: modern(peer.Config{Address: pceAddress})}).Accept(start, pccAddress)
		answers(s, modernOpen, pcep.Keepalive(), pcep.EndOfSync())
		if got := answers(s, x.sent); got != x.want {
			t.Errorf("%s: got %q, want %q", x.name, got, x.want)
		}
	}
}
