package workload

import (
	"fmt"
	"net/netip"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

const (
	controller = "198.19.255.254"
	tailEnd    = "192.0.2.9"
)

// A router is a PCC with its session.
type router struct {
	*fixtures.Session
	address string
	routes  [2][]pcep.Subobject // disjoint; for even and odd PLSP-IDs
}

// routerAddress counts up through the benchmarking range, 198.18.0.0/15.
func routerAddress(n int) netip.Addr {
	return netip.AddrFrom4([4]byte{198, byte(18 + n/62500), byte(n / 250 % 250), byte(n%250 + 1)})
}

func connect(c *fixtures.Capture, n int) *router {
	r := &router{address: routerAddress(n).String(), routes: [2][]pcep.Subobject{
		pcep.Hops("203.0.113.1", "203.0.113.2", "203.0.113.3", "203.0.113.4", tailEnd),
		pcep.Hops("203.0.113.101", "203.0.113.102", "203.0.113.103", "203.0.113.104", tailEnd),
	}}
	r.Session = c.Connect(r.address, controller)
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanInstantiate), pcep.AssociationTypes(1))
	r.Open(open, open)
	return r
}

// tunnel returns an LSP of a 1+1 pair: working if plspID is odd, and protecting the one before if even.
func (r *router) tunnel(plspID int) pcep.Tunnel {
	const groupIDs = 0xfffe // 0 and 0xffff are reserved
	pair := (plspID - 1) / 2
	id := uint16(pair%groupIDs + 1)
	tlvs := []pcep.TLV{pcep.Working(pcep.OnePlusOne)}
	if plspID%2 == 0 {
		tlvs[0] = pcep.Protecting(pcep.OnePlusOne)
	}
	if pair >= groupIDs {
		tlvs = append(tlvs, pcep.ExtendedID([]byte{0, 0, 0, byte(pair / groupIDs)}))
	}
	return pcep.Tunnel{
		PLSPID: uint32(plspID), Name: fmt.Sprintf("%s-to-%s-%d", r.address, tailEnd, plspID),
		Flags:  pcep.Delegate | pcep.Admin | pcep.Up,
		Source: r.address, Destination: tailEnd, TunnelID: id, LSPID: uint16((plspID-1)%0xffff + 1),
		Route:      r.routes[plspID%2],
		Groups:     []pcep.Object{pcep.Association(1, id, r.address, tlvs...)},
		Attributes: []pcep.Object{pcep.LSPA(7, 7), pcep.Bandwidth(1e6), pcep.Metric(2, 0, 0)},
	}
}

// report has an SRP object even when it answers nothing, as most routers' reports do.
func report(t pcep.Tunnel, srpID int) pcep.Message {
	return pcep.Batch(pcep.Report(pcep.SRP(uint32(srpID))), t.Report(0))
}

func update(t pcep.Tunnel, srpID int) pcep.Message {
	t.Groups, t.Attributes = nil, []pcep.Object{pcep.Bandwidth(1e6)}
	return t.Update(uint32(srpID))
}
