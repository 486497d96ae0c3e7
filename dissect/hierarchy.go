package dissect

import "net/netip"

// hierarchyCapability is the H-PCE-CAPABILITY TLV (RFC 8685 §3.2.1).
type hierarchyCapability struct {
	TLVHeader
	ParentRequest bool
}

func (t *hierarchyCapability) decode(r *reader) {
	r.unassigned(31)
	t.ParentRequest = r.flag("Parent request (P)")
}

// hierarchyFlags is the H-PCE-FLAG TLV (RFC 8685 §3.3.1).
type hierarchyFlags struct {
	TLVHeader
	NoReentry, DomainSequence bool
}

func (t *hierarchyFlags) decode(r *reader) {
	r.unassigned(30)
	t.NoReentry = r.flag("No reentry (D)")
	t.DomainSequence = r.flag("Domain sequence (S)")
}

// DomainID names a domain (RFC 8685 §3.2.2). Type says which other field is set.
type DomainID struct {
	TLVHeader
	Type     uint8
	AS       uint32
	OSPFArea netip.Addr
	ISISArea []byte
}

func (t *DomainID) decode(r *reader) {
	const shortAS, longAS, ospf, isis = 1, 2, 3, 4
	*t = DomainID{Type: uint8(r.code("Domain type", 8, registeredDomainTypes))}
	r.reserved(24)
	switch t.Type {
	case shortAS:
		t.AS = r.number("AS number", 16)
		r.pad(2)
	case longAS:
		t.AS = r.u32("AS number")
	case ospf:
		t.OSPFArea = r.address("OSPF area", ipv4)
	case isis:
		length := int(r.u16("Area length"))
		t.ISISArea = r.bytes("IS-IS area", length)
		r.pad(2 + length)
	default:
		r.remainder("Data")
	}
}
