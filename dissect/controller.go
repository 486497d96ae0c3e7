package dissect

import "net/netip"

// controllerCapability is the PCECC-CAPABILITY sub-TLV (RFC 9050 §7.1.1, RFC 9757).
type controllerCapability struct {
	TLVHeader
	NativeIP, Label bool
}

func (t *controllerCapability) describe(c *codec) {
	c.unassigned(30)
	c.flag("Native IP (N)", &t.NativeIP)
	c.flag("Label (L)", &t.Label)
}

// LabelInstruction is the CCI object that programs an MPLS label (RFC 9050 §7.3).
type LabelInstruction struct {
	ObjectHeader
	ID                 uint32
	PCCAllocation, Out bool
	Label              uint32
}

func (o *LabelInstruction) describe(c *codec) {
	c.u32("CC-ID", &o.ID)
	c.reserved(16)
	c.unassigned(14)
	c.flag("PCC allocation (C)", &o.PCCAllocation)
	c.flag("Out label (O)", &o.Out)
	number(c, "Label", 20, &o.Label)
	c.reserved(12)
	c.tlvs(&o.TLVs)
}

// nativeIPInstruction is the CCI object of RFC 9757.
type nativeIPInstruction struct {
	ObjectHeader
	ID uint32
}

func (o *nativeIPInstruction) describe(c *codec) {
	c.u32("CC-ID", &o.ID)
	c.reserved(16)
	c.unassigned(16)
	c.tlvs(&o.TLVs)
}

// bgpPeer is the BPI object of RFC 9757. Its drafts had 16 flags, and the
// registry has an error code and 8.
type bgpPeer struct {
	ObjectHeader
	AS                 uint32
	TTL, Status, Error uint8
	Tunnel             bool
	Local, Peer        netip.Addr
}

func (o *bgpPeer) describe(c *codec) {
	c.u32("Peer AS", &o.AS)
	c.u8("EBGP TTL", &o.TTL)
	c.u8("Status", &o.Status)
	c.means(registeredBGPStatuses, uint32(o.Status))
	c.u8("Error code", &o.Error)
	c.means(registeredBGPErrors, uint32(o.Error))
	c.unassigned(7)
	c.flag("IP in IP (T)", &o.Tunnel)
	c.address("Local address", c.layout.size, &o.Local)
	c.address("Peer address", c.layout.size, &o.Peer)
	c.tlvs(&o.TLVs)
}

// peerRoute is the EPR object of RFC 9757.
type peerRoute struct {
	ObjectHeader
	Priority      uint16
	Peer, NextHop netip.Addr
}

func (o *peerRoute) describe(c *codec) {
	c.u16("Route priority", &o.Priority)
	c.reserved(16)
	c.address("Peer address", c.layout.size, &o.Peer)
	c.address("Next hop", c.layout.size, &o.NextHop)
	c.tlvs(&o.TLVs)
}

// peerPrefixes is the PPA object of RFC 9757.
type peerPrefixes struct {
	ObjectHeader
	Peer     netip.Addr
	Prefixes []peerPrefix
}

// peerPrefix can hold a length that is too long for its address, as netip.Prefix cannot.
type peerPrefix struct {
	Address netip.Addr
	Length  uint8
}

func (o *peerPrefixes) describe(c *codec) {
	c.address("Peer address", c.layout.size, &o.Peer)
	count := c.count("Count", 8, len(o.Prefixes))
	c.reserved(24)
	list := c.open(ListField, "Prefixes")
	for i := 0; hasItem(c, &o.Prefixes, i, i < count && c.bit <= c.limit); i++ {
		group := c.open(GroupField, "Prefix")
		c.address("Address", c.layout.size, &o.Prefixes[i].Address)
		c.u8("Prefix length", &o.Prefixes[i].Length)
		c.reserved(24)
		c.close(group)
	}
	c.close(list)
	c.tlvs(&o.TLVs)
}
