package peer_test

import (
	"errors"
	"math"
	"net/netip"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

var ends = pcep.EndPoints(tunnel.Source, tunnel.Destination)

func TestAssociationsInAnOpen(t *testing.T) {
	ranges := func(r ...pcepext.Range) pcep.Message { return pcep.Open(pcepext.AssociationRanges(r...)) }
	one, list := pcep.AssociationRange(2, 1, 1), pcep.AssociationTypes(1, 2)
	low := pcepext.Range{Type: 2, Start: 1, Count: 10}
	for _, pce := range []bool{false, true} {
		scene{pce: pce}.expect(t,
			exchange{"two lists", pcep.Open(list, list), "PCErr 1/1 end"},
			exchange{"two range TLVs", pcep.Open(one, one), "PCErr 1/1 end"},
			exchange{"a start at 0", pcep.Open(pcep.AssociationRange(2, 0, 1)), "PCErr 1/1 end"},
			exchange{"an empty range", pcep.Open(pcep.AssociationRange(2, 1, 0)), "PCErr 1/1 end"},
			exchange{"up to 0xffff", pcep.Open(pcep.AssociationRange(2, 0xfffe, 2)), "PCErr 1/1 end"},
			exchange{"up to 0xfffe", pcep.Open(pcep.AssociationRange(2, 0xfffe, 1)), "Keepalive"},
			exchange{"an overlap", ranges(low, pcepext.Range{Type: 2, Start: 10, Count: 1}), "PCErr 1/1 end"},
			exchange{"neighbours", ranges(low, pcepext.Range{Type: 2, Start: 11, Count: 1}), "Keepalive"},
			exchange{"an unknown type", pcep.Open(pcep.AssociationRange(999, 0, 0)), "Keepalive"},
			exchange{"path protection, which has no range", pcep.Open(pcep.AssociationRange(1, 0, 0)), "Keepalive"})
	}
}

func TestWhatWasNotAgreed(t *testing.T) {
	stateless, passive := peer.Config{Stateless: true}, pcep.Open(pcep.Stateful(0))
	opened(false, stateless, srOpen).expect(t, exchange{"an update", tunnel.Update(7), "PCErr #7 19/2 Close 1 end"})
	scene{pce: true, config: stateless, before: []pcep.Message{srOpen, pcep.Keepalive()}}.expect(t,
		exchange{"a report", tunnel.Report(0), "PCErr 19/5 Close 1 end"},
		exchange{"a request", pcep.Request(pcep.RP(1, 0), ends), "PCRep"})
	opened(false, peer.Config{}, passive).expect(t, exchange{"an update without U", tunnel.Update(7), "PCErr #7 19/1"})
	opened(true, peer.Config{}, passive).expect(t, exchange{"a delegation without U", tunnel.Report(0), "PCErr 19/1"})
	for _, sc := range []scene{atPCC(), atPCE()} {
		sc.expect(t, exchange{"a late StartTLS", pcep.StartTLS(), "PCErr 25/1 Close 1 end"})
	}
}

func TestSynchronization(t *testing.T) {
	opening := func(pce bool, c pcep.Capabilities) scene {
		return scene{pce: pce, config: peer.Config{Stateful: active | c}, before: []pcep.Message{pcep.Open(pcep.Stateful(active | c)), pcep.Keepalive()}}
	}
	version := func(v uint64) pcep.Message { return withTLVs(tunnel.With(pcep.Sync), pcep.DBVersion(v)).Report(0) }
	opening(true, pcep.IncludesDBVersion).expect(t,
		exchange{"version 1", version(1), ""},
		exchange{"version 0", version(0), "PCErr 20/6 Close 1 end"},
		exchange{"the last version", version(math.MaxUint64), "PCErr 20/6 Close 1 end"})

	trigger := func(id uint32) pcep.Message { return pcep.Update(pcep.SRP(id), pcep.LSP(0, pcep.Sync), pcep.ERO()) }
	pcc := opening(false, pcep.CanTriggerInitialSync)
	pcc.expect(t, exchange{"two triggers with F alone", slices.Concat(trigger(7), trigger(8)), "PCRpt #7 PCErr #8 20/4"})
	pcc.before = pcc.before[:1]
	pcc.expect(t, exchange{"no trigger", pcep.Keepalive(), ""})

	pce := opening(true, pcep.CanTriggerInitialSync)
	pce.expect(t, exchange{"a report before the trigger", tunnel.With(pcep.Sync).Report(0), "PCErr 20/3"})
	p, s := pce.start(t)
	p.Advance(p.Deadline())
	if got := answers(s, tunnel.With(pcep.Sync).Report(1)); got != "PCUpd #1" {
		t.Errorf("a report after the trigger: got %q", got)
	}
}

func TestDraftProfile(t *testing.T) {
	endless := changed(tunnel, func(l *pcep.Tunnel) { l.Source = "" })
	atPCC().expect(t, exchange{"no END-POINTS", endless.Initiate(7), "PCRpt #7"})
	opened(false, peer.Config{Draft: true}, srOpen).expect(t,
		exchange{"no END-POINTS in a draft", endless.Initiate(7), "PCErr #7 6/3"},
		exchange{"no name", tunnel.Named("").Initiate(7), "PCErr #7 6/14"})
}

func TestPathRequests(t *testing.T) {
	depth := func(sids float32) pcep.Message {
		return pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), ends, pcep.Metric(11, 1, sids))
	}
	atPCE().expect(t,
		exchange{"the session's depth", depth(4), "PCRep"},
		exchange{"a greater depth", depth(5), "PCErr 10/9"},
		exchange{"a path key", pcep.Request(pcep.RP(1, 0x100)), "PCRep"},
		exchange{"an unknown object type", pcep.Request(pcep.RP(1, 0), ends, pcep.RawObject(5, 15, nil).WithP()), "PCErr 3/2"},
		exchange{"an unknown group", pcep.Request(pcep.RP(1, 0), ends, protection(pcep.Working(pcep.OneToN))), "PCErr 26/4"})
}

func TestPathReplies(t *testing.T) {
	rp := pcep.RP(1, 0, pcep.SetupType(1))
	for _, x := range []exchange{
		{"a path", pcep.Reply(rp, pcep.ERO(pcep.Labels(16001)...)), "PCRpt #0"},
		{"no RP", pcep.Reply(pcep.NoPath(0)), "PCErr 6/1"},
		{"P clear", pcep.Reply(rp.WithoutP(), pcep.NoPath(0)), "PCErr 10/1"},
		{"a fault in the second path", pcep.Reply(rp, pcep.ERO(pcep.Labels(16001)...), pcep.ERO(pcep.Labels(3)...)), "PCErr 10/2"},
	} {
		pcc := newPCC()
		s := pcc.Connect(start, pceAddress)
		answers(s, srOpen, pcep.Keepalive())
		id, err := pcc.Configure(peer.Plan{Name: "gold", Setup: dissect.SetupSR, Destination: netip.MustParseAddr(tunnel.Destination)}, netip.Addr{})
		if err = errors.Join(err, pcc.RequestPath(id, pceAddress)); err != nil {
			t.Fatal(err)
		}
		answers(s)
		if got := answers(s, x.sent); got != x.want {
			t.Errorf("%s: got %q, want %q", x.name, got, x.want)
		}
	}
}

func TestSRLGs(t *testing.T) {
	const flag = 1 << 20
	pce := opened(true, peer.Config{SRLGFlag: flag}, srOpen)
	for _, x := range []struct {
		fault       peer.Fault
		flags       uint32
		wantedSRLGs bool
	}{{"", flag, true}, {"", 0, false}, {peer.SRLGsMisflagged, flag, false}} {
		reply := pce.with(x.fault).answer(t, pcep.Request(pcep.RP(1, x.flags), ends)).Replies[0]
		hops := reply.Paths[0].ERO.Subobjects
		srlgs, has := hops[len(hops)-1].(*dissect.SRLGHop)
		if reply.RP.Flags != x.flags || has != x.wantedSRLGs || has && !slices.Equal(srlgs.IDs, []uint32{77}) {
			t.Errorf("%+v: got flags %#x and %v", x, reply.RP.Flags, hops)
		}
	}
}
