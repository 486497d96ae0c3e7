package dissect

import "net/netip"

// hierarchyCapability is the H-PCE-CAPABILITY TLV (RFC 8685 §3.2.1).
type hierarchyCapability struct {
	TLVHeader
	ParentRequest bool
}

func (t *hierarchyCapability) describe(c *codec) {
	c.unassigned(31)
	c.flag("Parent request (P)", &t.ParentRequest)
}

// hierarchyFlags is the H-PCE-FLAG TLV (RFC 8685 §3.3.1).
type hierarchyFlags struct {
	TLVHeader
	NoReentry, DomainSequence bool
}

func (t *hierarchyFlags) describe(c *codec) {
	c.unassigned(30)
	c.flag("No reentry (D)", &t.NoReentry)
	c.flag("Domain sequence (S)", &t.DomainSequence)
}

// DomainID names a domain (RFC 8685 §3.2.2). Type says which other field is set.
type DomainID struct {
	TLVHeader
	Type     uint8
	AS       uint32
	OSPFArea netip.Addr
	ISISArea []byte
}

func (t *DomainID) describe(c *codec) {
	const shortAS, longAS, ospf, isis = 1, 2, 3, 4
	reset(c, t)
	code(c, "Domain type", 8, registeredDomainTypes, &t.Type)
	c.reserved(24)
	switch t.Type {
	case shortAS:
		number(c, "AS number", 16, &t.AS)
		c.pad(2)
	case longAS:
		c.u32("AS number", &t.AS)
	case ospf:
		c.address("OSPF area", ipv4, &t.OSPFArea)
	case isis:
		length := c.count("Area length", 16, len(t.ISISArea))
		c.bytes("IS-IS area", length, &t.ISISArea)
		c.pad(2 + length)
	default:
		c.remainder("Data")
	}
}
