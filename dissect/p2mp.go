package dissect

import "net/netip"

// P2MPEndpoints is the END-POINTS object of a tree (RFC 8306 §3.3.2).
type P2MPEndpoints struct {
	ObjectHeader
	LeafType     uint32
	Source       netip.Addr
	Destinations []netip.Addr
}

var leafTypes = listed(map[uint32]string{1: "add", 2: "remove", 3: "may be reoptimized", 4: "must not change"})

func (o *P2MPEndpoints) decode(r *reader) {
	o.LeafType = r.code("Leaf type", 32, leafTypes)
	o.Source = r.address("Source", r.layout.size)
	o.Destinations = r.destinations(o.Destinations)
}

func (r *reader) destinations(addresses []netip.Addr) []netip.Addr {
	addresses = addresses[:0]
	list := r.open(ListField, "Destinations")
	for r.more() {
		addresses = append(addresses, r.address("Destination", r.layout.size))
	}
	r.close(list)
	return addresses
}

// Unreachable is the UNREACH-DESTINATION object (RFC 8306 §3.14).
type Unreachable struct {
	ObjectHeader
	Destinations []netip.Addr
}

func (o *Unreachable) decode(r *reader) { o.Destinations = r.destinations(o.Destinations) }

// SecondaryRoute is a branch of a tree: a SERO or an SRRO, by its class (RFC 8306 §3.2).
type SecondaryRoute struct {
	ObjectHeader
	Subobjects []Subobject
}

func (o *SecondaryRoute) decode(r *reader) {
	route := &known.explicit
	if r.class == ClassSRRO {
		route = &known.recorded
	}
	o.Subobjects = r.subobjects(route, o.Subobjects)
}

// BranchNodes is the nodes at which a tree may branch or, as object type 2, may
// not (RFC 8306 §3.11.1).
type BranchNodes struct {
	ObjectHeader
	Subobjects []Subobject
}

func (o *BranchNodes) decode(r *reader) { o.Subobjects = r.subobjects(&known.included, o.Subobjects) }

// S2LS is the state of some leaves of a tree (RFC 8623 §7.2).
type S2LS struct {
	ObjectHeader
	State OperationalState
}

func (o *S2LS) decode(r *reader) {
	r.unassigned(29)
	o.State = OperationalState(r.code("Operational (O)", 3, stateNames))
	o.TLVs = r.tlvs(o.TLVs)
}

// P2MPLSPIdentifiers is LSPIdentifiers for a tree (RFC 8623 §7.1.1).
type P2MPLSPIdentifiers struct {
	TLVHeader
	Sender           netip.Addr
	LSPID, TunnelID  uint16
	ExtendedTunnelID netip.Addr
	P2MPID           uint32
}

func (t *P2MPLSPIdentifiers) decode(r *reader) {
	t.Sender = r.address("Sender", r.layout.size)
	t.LSPID = r.u16("LSP ID")
	t.TunnelID = r.u16("Tunnel ID")
	t.ExtendedTunnelID = r.address("Extended tunnel ID", r.layout.size)
	t.P2MPID = r.u32("P2MP ID")
}

// bareCapability says all that it has to by being there: P2MP (RFC 8306 §3.1.2)
// or flow specifications (RFC 9168 §4).
type bareCapability struct{ TLVHeader }

func (*bareCapability) decode(r *reader) {
	r.reserved(16)
	r.countedPadding(2)
}
