package peer_test

import (
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

func protection(role pcep.TLV) pcep.Object { return pcep.Association(1, 1, "192.0.2.101", role) }

func TestProtectionGroups(t *testing.T) {
	working, protecting := protection(pcep.Working(pcep.OneToN)), protection(pcep.Protecting(pcep.OneToN))
	extended := pcep.Association(1, 1, "192.0.2.101", pcep.GlobalSource(9), pcep.ExtendedID([]byte("four")), pcep.Working(pcep.OnePlusOne))
	for _, draft := range []bool{false, true} {
		many, one := working, protecting
		if draft {
			many, one = one, many
		}
		config, members := peer.Config{MaxWorking: 2, Draft: draft}, []pcep.Tunnel{numbered(1, one), numbered(2, many), numbered(3, many)}
		atBoth(t, config, srOpen, members[:2], verdict{"N", numbered(3, many), ""}, verdict{"a second", numbered(3, one), "26/10"})
		atBoth(t, config, srOpen, members, verdict{"N and one more", numbered(4, many), "26/10"})
	}
	partner := numbered(2, protecting)
	atBoth(t, peer.Config{}, srOpen, []pcep.Tunnel{numbered(1, working)},
		verdict{"another source", changed(partner, func(l *pcep.Tunnel) { l.Source = "192.0.2.2" }), "26/9"},
		verdict{"any source", changed(partner, func(l *pcep.Tunnel) { l.Source = "0.0.0.0" }), ""},
		verdict{"an unassigned type", numbered(2, protection(pcep.Working(0x3f))), "26/11"},
		verdict{"no protection", numbered(2, pcep.Association(1, 2, "192.0.2.101", pcep.Working(0))), ""},
		verdict{"a group with a longer ID", numbered(2, extended), ""})
	atPCC(numbered(1, working).Initiate(1)).expect(t,
		exchange{"another tunnel", withTLVs(partner, pcep.Identifiers(tunnel.Source, tunnel.Destination, 9, 0)).Initiate(7), "PCErr #7 26/9"})
	atPCE(numbered(1, working).Report(0), partner.Report(0)).expect(t,
		exchange{"a member that moves", changed(partner, func(l *pcep.Tunnel) { l.TunnelID = 9 }).Report(0), "PCErr 26/9"})
	for _, group := range []pcep.Object{extended, protection(pcepext.Secondary(pcep.OneToN))} {
		if m := atPCC().answer(t, numbered(1, group).Initiate(7)); !slices.Equal(m.Bytes(m.Reports[0].Associations[0].Span), group) {
			t.Errorf("the report does not repeat %x", group)
		}
	}
}

func TestColoursOfAProtectionGroup(t *testing.T) {
	member := func(id uint32, role pcep.TLV, tlvs ...pcep.TLV) pcep.Tunnel {
		return withTLVs(numbered(id, protection(role)), tlvs...)
	}
	protecting := pcep.Protecting(pcep.OnePlusOne)
	atBoth(t, peer.Config{Stateful: pcepext.CanColor}, pcep.Open(pcep.Stateful(active|pcepext.CanColor)),
		[]pcep.Tunnel{member(1, pcep.Working(pcep.OnePlusOne), pcepext.Color(10))},
		verdict{"the same", member(2, protecting, pcepext.Color(10)), ""},
		verdict{"none", member(2, protecting), ""},
		verdict{"another", member(2, protecting, pcepext.Color(20)), "19/32"})
}

func TestDisjointObjectives(t *testing.T) {
	with := func(codes ...uint16) pcep.Tunnel {
		return numbered(1, pcep.Association(2, 1, "192.0.2.101", pcep.DisjointConfiguration(pcep.LinkDiverse), pcep.ObjectiveFunctions(codes...)))
	}
	atBoth(t, peer.Config{}, pcep.Open(pcep.Stateful(active), pcep.AssociationTypes(2)), nil,
		verdict{"15", with(15), ""}, verdict{"17 first", with(17, 1), ""}, verdict{"14 first", with(14, 15), "10/32"}, verdict{"18", with(18), "10/32"})
}

func TestBidirectionalGroups(t *testing.T) {
	config := peer.Config{Bidirectional: true}
	open := pcep.Open(pcep.Stateful(active), pcep.SetupTypes([]uint8{0, 1}, pcep.SRCapability(0, 4)), pcep.AssociationTypes(4, 5))
	pair := func(flags uint32) pcep.Object { return pcepext.SingleSided(1, tunnel.Source, pcepext.Direction(flags)) }
	forward := numbered(1, pair(0))
	back := changed(numbered(2, pair(pcepext.Reverse)), func(l *pcep.Tunnel) { l.Source, l.Destination, l.Route = l.Destination, l.Source, pcep.Hops(l.Source) })
	atBoth(t, peer.Config{}, open, nil, verdict{"not announced", forward, "26/1"})
	atBoth(t, config, open, []pcep.Tunnel{forward},
		verdict{"a pair", back, ""},
		verdict{"two groups", back.In(pair(pcepext.Reverse), pcepext.DoubleSided(2, tunnel.Source)), "26/14"},
		verdict{"SR", changed(back, func(l *pcep.Tunnel) { l.SetupType, l.Route = 1, pcep.Labels(16001) }), "26/16"},
		verdict{"both forward", back.In(pair(0)), "26/17"},
		verdict{"one co-routed", back.In(pair(pcepext.Reverse | pcepext.CoRouted)), "26/18"},
		verdict{"the same ends", numbered(2, pair(pcepext.Reverse)), "26/19"})
	opened(false, config, open, forward.Initiate(1), back.In().Initiate(2)).expect(t, exchange{"another tunnel", back.Update(7), "PCErr #7 26/15"})
	opened(true, config, open, forward.Report(0)).expect(t,
		exchange{"another tunnel", changed(back, func(l *pcep.Tunnel) { l.TunnelID = 9 }).Report(0), "PCErr 26/15"})
}
