package dissect

import "net/netip"

// controllerCapability is the PCECC-CAPABILITY sub-TLV (RFC 9050 §7.1.1, RFC 9757).
type controllerCapability struct {
	TLVHeader
	NativeIP, Label bool
}

func (t *controllerCapability) decode(r *reader) {
	r.unassigned(30)
	t.NativeIP = r.flag("Native IP (N)")
	t.Label = r.flag("Label (L)")
}

// LabelInstruction is the CCI object that programs an MPLS label (RFC 9050 §7.3).
type LabelInstruction struct {
	ObjectHeader
	ID                 uint32
	PCCAllocation, Out bool
	Label              uint32
}

func (o *LabelInstruction) decode(r *reader) {
	o.ID = r.u32("CC-ID")
	r.reserved(16)
	r.unassigned(14)
	o.PCCAllocation = r.flag("PCC allocation (C)")
	o.Out = r.flag("Out label (O)")
	o.Label = r.number("Label", 20)
	r.reserved(12)
	o.TLVs = r.tlvs(o.TLVs)
}

// nativeIPInstruction is the CCI object of RFC 9757.
type nativeIPInstruction struct {
	ObjectHeader
	ID uint32
}

func (o *nativeIPInstruction) decode(r *reader) {
	o.ID = r.u32("CC-ID")
	r.reserved(16)
	r.unassigned(16)
	o.TLVs = r.tlvs(o.TLVs)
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

func (o *bgpPeer) decode(r *reader) {
	o.AS = r.u32("Peer AS")
	o.TTL = r.u8("EBGP TTL")
	o.Status = r.u8("Status")
	r.means(registeredBGPStatuses, uint32(o.Status))
	o.Error = r.u8("Error code")
	r.means(registeredBGPErrors, uint32(o.Error))
	r.unassigned(7)
	o.Tunnel = r.flag("IP in IP (T)")
	o.Local = r.address("Local address", r.layout.size)
	o.Peer = r.address("Peer address", r.layout.size)
	o.TLVs = r.tlvs(o.TLVs)
}

// peerRoute is the EPR object of RFC 9757.
type peerRoute struct {
	ObjectHeader
	Priority      uint16
	Peer, NextHop netip.Addr
}

func (o *peerRoute) decode(r *reader) {
	o.Priority = r.u16("Route priority")
	r.reserved(16)
	o.Peer = r.address("Peer address", r.layout.size)
	o.NextHop = r.address("Next hop", r.layout.size)
	o.TLVs = r.tlvs(o.TLVs)
}

// peerPrefixes is the PPA object of RFC 9757.
type peerPrefixes struct {
	ObjectHeader
	Peer     netip.Addr
	Prefixes []netip.Prefix
}

func (o *peerPrefixes) decode(r *reader) {
	o.Peer = r.address("Peer address", r.layout.size)
	count := r.u8("Count")
	r.reserved(24)
	o.Prefixes = o.Prefixes[:0]
	list := r.open(ListField, "Prefixes")
	for ; count > 0 && r.bit <= r.limit; count-- {
		group := r.open(GroupField, "Prefix")
		o.Prefixes = append(o.Prefixes, netip.PrefixFrom(r.address("Address", r.layout.size), int(r.u8("Prefix length"))))
		r.reserved(24)
		r.close(group)
	}
	r.close(list)
	o.TLVs = r.tlvs(o.TLVs)
}
