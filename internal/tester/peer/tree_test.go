package peer_test

import (
	"fmt"
	"testing"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

func TestTrees(t *testing.T) {
	const near, far = "203.0.113.1", "203.0.113.2"
	open := pcep.Open(pcep.Stateful(active | pcepext.CanP2MP | pcepext.CanUpdateP2MP | pcepext.CanInstantiateP2MP))
	leaf := func(leafType uint32, address string) pcep.Object {
		return pcepext.Leaves(leafType, tunnel.Source, address)
	}
	to := func(address string) pcep.Object { return pcep.ERO(pcep.Hops(address)...) }
	added, kept := leaf(pcepext.NewLeaves, near), leaf(pcepext.UnchangedLeaves, near)
	create := func(id uint32, path ...pcep.Object) pcep.Message {
		return pcep.Batch(pcep.Initiate(pcep.SRP(id), pcep.LSP(0, pcepext.P2MP|pcep.Admin, pcep.Name("tree"))), pcep.Initiate(path...))
	}
	update := func(path ...pcep.Object) pcep.Message {
		return pcep.Batch(pcep.Update(pcep.SRP(7), pcep.LSP(1, pcepext.P2MP|pcep.Admin|pcep.Delegate)), pcep.Update(path...))
	}
	report := func(flags pcep.LSPFlags, ids pcep.TLV, path ...pcep.Object) pcep.Message {
		return pcep.Batch(pcep.Report(pcep.LSP(1, pcepext.P2MP|flags, ids, pcep.Name("tree"))), pcep.Report(path...))
	}
	ids, rp := pcepext.P2MPIdentifiers(tunnel.Source, 1, 1, 1), pcep.RP(1, pcepext.RequestP2MP)
	up := report(pcep.Up, ids, kept, pcepext.S2LS(pcep.Up), to(near))

	opened(false, peer.Config{}, open).expect(t,
		exchange{"an instantiation, not agreed", create(7, added, to(near)), "PCErr #7 19/13 Close 1 end"},
		exchange{"an update, not agreed", update(added, to(near)), "PCErr #7 19/12 Close 1 end"})
	opened(true, peer.Config{}, open).expect(t,
		exchange{"a report, not agreed", up, "PCErr 19/11 Close 1 end"},
		exchange{"a request, not supported", pcep.Request(rp, added), "PCErr 16/2"})

	config := peer.Config{Trees: true}
	opened(false, config, open).expect(t,
		exchange{"a tree", create(7, pcepext.Leaves(pcepext.NewLeaves, tunnel.Source, near, far), to(near), to(far)), "PCRpt #7"},
		exchange{"no leaves", create(7, to(near)), "PCErr #7 6/3"},
		exchange{"a leaf both new and old", create(7, added, to(near), kept, to(near)), "PCErr #7 17/4"})
	grown, grow := opened(false, config, open, create(1, added, to(near))), update(leaf(pcepext.NewLeaves, far), to(far))
	grown.expect(t,
		exchange{"a new leaf", grow, "PCRpt #7"},
		exchange{"an update without leaves", update(to(far)), "PCErr #7 6/3"},
		exchange{"a leaf that is there", update(added, to(near)), "PCErr #7 17/4"},
		exchange{"a deletion", pcep.Initiate(pcep.SRP(7).WithR(), pcep.LSP(1, pcepext.P2MP)), "PCRpt #7"})

	pce := opened(true, config, open)
	pce.expect(t,
		exchange{"a report", up, ""},
		exchange{"no leaves in a report", report(0, ids, pcepext.S2LS(0), to(near)), "PCErr 6/3"},
		exchange{"no S2LS", report(0, ids, kept, to(near)), "PCErr 6/13"},
		exchange{"the identifiers of a path", report(0, pcep.Identifiers(tunnel.Source, near, 1, 1), kept, pcepext.S2LS(0), to(near)), "PCErr 6/14 Close 1 end"},
		exchange{"down, with a leaf up", report(0, ids, kept, pcepext.S2LS(pcep.Up), to(near)), "PCErr 10/22"},
		exchange{"up, with every leaf down", report(pcep.Up|pcep.Sync, ids, kept, pcepext.S2LS(0), to(near)), "PCErr 10/22"},
		exchange{"a request", pcep.Request(rp, added), "PCRep"},
		exchange{"a request without leaves", pcep.Request(rp, ends), "PCErr 6/3"},
		exchange{"a request for a leaf that it has", pcep.Request(rp, added, kept, pcep.RRO(pcep.Hops(near)...)), "PCErr 17/4"})
	if reply := pce.answer(t, pcep.Request(rp, pcepext.Leaves(pcepext.NewLeaves, tunnel.Source, near, far))).Replies[0]; !reply.RP.P2MP || len(reply.Paths) != 2 {
		t.Errorf("the reply for two leaves is %+v", reply)
	}

	// The PCE reads what the PCC writes.
	p, s := pce.start(t)
	got := answers(s, grown.answer(t, grow).Raw)
	if lsps := p.(*peer.PCE).LSPs(pccAddress); got != "" || len(lsps) != 1 || fmt.Sprint(lsps[0].Leaves) != fmt.Sprintf("[{%s %[1]s} {%s %[2]s}]", near, far) {
		t.Errorf("the PCE answers %q, and knows %v", got, lsps)
	}
}
