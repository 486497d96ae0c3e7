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

func (o *P2MPEndpoints) describe(c *codec) {
	code(c, "Leaf type", 32, leafTypes, &o.LeafType)
	c.address("Source", c.layout.size, &o.Source)
	c.destinations(&o.Destinations)
}

func (c *codec) destinations(addresses *[]netip.Addr) {
	list := c.open(ListField, "Destinations")
	for i := 0; hasItem(c, addresses, i, c.more()); i++ {
		c.address("Destination", c.layout.size, &(*addresses)[i])
	}
	c.close(list)
}

// Unreachable is the UNREACH-DESTINATION object (RFC 8306 §3.14).
type Unreachable struct {
	ObjectHeader
	Destinations []netip.Addr
}

func (o *Unreachable) describe(c *codec) { c.destinations(&o.Destinations) }

// SecondaryRoute is a branch of a tree: a SERO or an SRRO, by its class (RFC 8306 §3.2).
type SecondaryRoute struct {
	ObjectHeader
	Subobjects []Subobject
}

func (o *SecondaryRoute) describe(c *codec) {
	route := &known.explicit
	if c.class == ClassSRRO {
		route = &known.recorded
	}
	c.subobjects(route, &o.Subobjects)
}

// BranchNodes is the nodes at which a tree may branch or, as object type 2, may
// not (RFC 8306 §3.11.1).
type BranchNodes struct {
	ObjectHeader
	Subobjects []Subobject
}

func (o *BranchNodes) describe(c *codec) { c.subobjects(&known.included, &o.Subobjects) }

// S2LS is the state of some leaves of a tree (RFC 8623 §7.2).
type S2LS struct {
	ObjectHeader
	State OperationalState
}

func (o *S2LS) describe(c *codec) {
	c.unassigned(29)
	code(c, "Operational (O)", 3, stateNames, &o.State)
	c.tlvs(&o.TLVs)
}

// P2MPLSPIdentifiers is LSPIdentifiers for a tree (RFC 8623 §7.1.1).
type P2MPLSPIdentifiers struct {
	TLVHeader
	Sender           netip.Addr
	LSPID, TunnelID  uint16
	ExtendedTunnelID netip.Addr
	P2MPID           uint32
}

func (t *P2MPLSPIdentifiers) describe(c *codec) {
	c.address("Sender", c.layout.size, &t.Sender)
	c.u16("LSP ID", &t.LSPID)
	c.u16("Tunnel ID", &t.TunnelID)
	c.address("Extended tunnel ID", c.layout.size, &t.ExtendedTunnelID)
	c.u32("P2MP ID", &t.P2MPID)
}

// bareCapability says all that it has to by being there: P2MP (RFC 8306 §3.1.2)
// or flow specifications (RFC 9168 §4).
type bareCapability struct{ TLVHeader }

func (*bareCapability) describe(c *codec) {
	c.reserved(16)
	c.countedPadding(2)
}
