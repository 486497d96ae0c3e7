package peer_test

import (
	"testing"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

var (
	vendor     = pcep.Vendor(32473, []byte("data"))
	vendorTLV  = pcep.VendorTLV(32473, []byte("data"))
	unknownTLV = pcep.RawTLV(60000, []byte("data"))
)

func TestVendorInformation(t *testing.T) {
	atBoth(t, peer.Config{}, srOpen, nil,
		verdict{"an object", followedBy(tunnel, vendor), ""},
		verdict{"one with P, which is not agreed", followedBy(tunnel, vendor.WithP()), ""},
		verdict{"TLVs", withTLVs(tunnel, vendorTLV, unknownTLV), ""})
	mandatory := pcep.Request(pcep.RP(1, 0), vendor.WithP(), ends)
	atPCE().expect(t,
		exchange{"optional", pcep.Request(pcep.RP(1, 0), vendor, ends), "PCRep"},
		exchange{"mandatory", mandatory, "PCErr 4/2"},
		exchange{"mandatory for a set", pcep.Request(pcep.SVEC(0, 1), vendor.WithP(), pcep.RP(1, 0), ends), "PCErr 4/2"},
		exchange{"an SVEC and no request", pcep.Request(pcep.SVEC(0, 1)), "PCErr 6/1"})
	for fault, echoed := range map[peer.Fault]bool{"": true, peer.VendorNotEchoed: false} {
		if m := atPCE().with(fault).answer(t, mandatory); m.Has(dissect.ClassVendorInformation) != echoed {
			t.Errorf("with fault %q the echo is %v", fault, !echoed)
		}
	}
}

func TestRelaxedObjects(t *testing.T) {
	opening := []pcep.Message{pcep.Open(pcep.Stateful(active | pcepext.CanRelax)), pcep.Keepalive()}
	pcc := scene{config: peer.Config{Stateful: active | pcepext.CanRelax}, before: opening}
	pce := scene{pce: true, config: pcc.config, before: opening}
	srp, ero := pcep.SRP(7), pcep.ERO(tunnel.Route...)
	named := pcep.LSP(0, 0, pcep.Name("x"))
	reported := pcep.LSP(1, pcep.Sync, pcep.Identifiers(tunnel.Source, tunnel.Destination, 1, 1), pcep.Name("x"))
	pcc.expect(t,
		exchange{"an optional SRP", pcep.Initiate(srp, named.WithP(), ero.WithP()), "PCErr #7 10/1"},
		exchange{"an optional ERO", pcep.Initiate(srp.WithP(), named.WithP(), ero), "PCErr #7 10/1"},
		exchange{"a mandatory vendor object", pcep.Initiate(srp.WithP(), named.WithP(), ero.WithP(), vendor.WithP()), "PCErr #7 4/2"})
	pce.expect(t,
		exchange{"an optional LSP", pcep.Report(reported, ero.WithP()), "PCErr 10/1"},
		exchange{"an optional SRP in a report", pcep.Report(pcep.SRP(0), reported.WithP(), ero.WithP()), ""})
	e := pcc.answer(t, pcep.Initiate(srp.WithP(), named.WithP(), ero.WithP(), pcep.LSPA(7, 7), pcep.Bandwidth(1e6).WithP())).Reports[0]
	if !e.LSP.Process || !e.ERO.Process || e.Intended.LSPA.Process || !e.Intended.Bandwidth.Process {
		t.Errorf("the report has the wrong P flags: %+v", e)
	}
}
