package dissect

import "net/netip"

// PathBinding is the TE-PATH-BINDING TLV: an LSP's binding label or SID (RFC 9604 §4).
type PathBinding struct {
	TLVHeader
	Type   uint8
	Remove bool
	// SpecifiedOnly is a flag of the drafts, which IANA lists as deprecated.
	SpecifiedOnly bool
	// Empty says that there is no value, which asks the peer to choose one.
	Empty bool
	// Label is set for types 0 and 1, SID for 2 and 3, and the rest for 3.
	Label     uint32
	SID       netip.Addr
	Behavior  uint16
	Structure SIDStructure
}

func (t *PathBinding) describe(c *codec) {
	const label, labelEntry, sid, structuredSID = 0, 1, 2, 3
	reset(c, t)
	code(c, "Binding type (BT)", 8, registeredBindingTypes, &t.Type)
	c.flag("Remove (R)", &t.Remove)
	c.flag("Specified BSID only (S)", &t.SpecifiedOnly)
	c.unassigned(6)
	c.reserved(16)
	if decoded(c, &t.Empty, !c.more()); t.Empty {
		return
	}
	switch t.Type {
	case label:
		number(c, "Label", 20, &t.Label)
		if c.peek(4) != 0 {
			c.quirk(PaddingSet, Span{c.offset(), 1}, "")
		}
		c.spare("Unused", 4)
		c.countedPadding(1)
	case labelEntry:
		c.label(true, &t.Label)
	case sid:
		c.address("SID", ipv6, &t.SID)
	case structuredSID:
		c.address("SID", ipv6, &t.SID)
		c.reserved(16)
		c.endpointBehavior(&t.Behavior)
		c.sidStructure(&t.Structure)
	default:
		c.remainder("Data")
	}
}
