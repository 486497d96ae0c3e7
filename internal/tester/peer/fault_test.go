package peer_test

import (
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

func TestFaultsOfAReceiver(t *testing.T) {
	pcc, pce, request := atPCC(tunnel.Initiate(1)), atPCE(), pcep.Request(pcep.RP(1, 0), ends)
	other, giveBack := numbered(2), tunnel.Without(pcep.Delegate).Via().Update(7)
	pcc.with(peer.RequestDropped).expect(t,
		exchange{"an instantiation, once", slices.Concat(other.Initiate(6), other.Initiate(7)), "PCRpt #7"},
		exchange{"a deletion", tunnel.Delete(7), ""},
		exchange{"an update", tunnel.Update(7), ""},
		exchange{"a return", giveBack, ""})
	pce.with(peer.RequestDropped).expect(t, exchange{"a path request", request, ""})
	pcc.with(peer.ErrorUnfounded).expect(t,
		exchange{"an instantiation", other.Initiate(7), "PCErr #7 6/9"},
		exchange{"a deletion", tunnel.Delete(7), "PCErr #7 6/8"})
	pce.with(peer.ErrorUnfounded).expect(t, exchange{"a path request", request, "PCErr 6/3"})
	pcc.with(peer.UnknownTLVRefused).expect(t, exchange{"in a request", withTLVs(other, unknownTLV).Initiate(7), "PCErr #7 10/11"})
	pce.with(peer.UnknownTLVRefused).expect(t, exchange{"in a report", withTLVs(other, unknownTLV).Report(0), "PCErr 10/11"})
	pcc.with(peer.VendorRefused).expect(t, exchange{"an object", followedBy(other, vendor).Initiate(7), "PCErr #7 4/2"})
	pce.with(peer.VendorRefused).expect(t, exchange{"a TLV", pcep.Request(pcep.RP(1, 0, vendorTLV), ends), "PCErr 4/4"})
	scene{fault: peer.OpenRefused}.expect(t, exchange{"a lawful Open", srOpen, "PCErr 1/1 end"})
	scene{fault: peer.UnknownTLVRefused}.expect(t, exchange{"in an Open", pcep.Open(unknownTLV), "PCErr 1/1 end"})
	scene{pce: true, fault: peer.ErrorWithheld}.expect(t,
		exchange{"a faulty Open", slices.Concat(pcep.Open(pcep.SetupTypes(nil)), pcep.Keepalive(), request), "Keepalive PCRep"})

	if !pcc.with(peer.ReturnIgnored).answer(t, giveBack).Reports[0].LSP.Delegate || pcc.answer(t, giveBack).Reports[0].LSP.Delegate {
		t.Error("D must stay set with ReturnIgnored, and only then")
	}
	coloured := opened(false, peer.Config{Stateful: pcepext.CanColor}, pcep.Open(pcep.Stateful(active|pcepext.CanColor)))
	for _, fault := range []peer.Fault{"", peer.ColourDropped, peer.BindingDropped} {
		tlvs := coloured.with(fault).answer(t, withTLVs(tunnel, pcepext.Color(10), pcepext.BindingLabel(15000)).Initiate(7)).Reports[0].LSP.TLVs
		if (dissect.FindTLV[*dissect.Color](tlvs) == nil) != (fault == peer.ColourDropped) || (dissect.FindTLV[*dissect.PathBinding](tlvs) == nil) != (fault == peer.BindingDropped) {
			t.Errorf("with fault %q the report has %v", fault, tlvs)
		}
	}
}

func TestFaultsOfTheTimers(t *testing.T) {
	for _, x := range []struct {
		scene scene
		heard []pcep.Message
		want  string
	}{
		{atPCC().with(peer.StopsReading), []pcep.Message{tunnel.Initiate(7), pcep.Close(1)}, "Keepalive Keepalive Keepalive Close 2 end"},
		{atPCC().with(peer.KeepalivesStopped), nil, "Close 2 end"},
		{scene{fault: peer.WaitEndless}, nil, ""},
		{scene{fault: peer.WaitEndless}, []pcep.Message{srOpen}, "Keepalive"},
		{scene{fault: peer.ErrorWithheld}, nil, "end"},
	} {
		p, s := x.scene.start(t)
		s.Receive(start, slices.Concat(x.heard...))
		for !p.Deadline().IsZero() && !s.Ended() {
			p.Advance(p.Deadline())
		}
		if got := answers(s); got != x.want {
			t.Errorf("%s: got %q, want %q", x.scene.fault, got, x.want)
		}
	}
}
