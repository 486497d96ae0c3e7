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

func (t *PathBinding) decode(r *reader) {
	const label, labelEntry, sid, structuredSID = 0, 1, 2, 3
	*t = PathBinding{Type: uint8(r.code("Binding type (BT)", 8, registeredBindingTypes))}
	t.Remove = r.flag("Remove (R)")
	t.SpecifiedOnly = r.flag("Specified BSID only (S)")
	r.unassigned(6)
	r.reserved(16)
	if t.Empty = !r.more(); t.Empty {
		return
	}
	switch t.Type {
	case label:
		t.Label = r.number("Label", 20)
		if r.peek(4) != 0 {
			r.quirk(PaddingSet, Span{r.offset(), 1}, "")
		}
		r.spare("Unused", 4)
		r.countedPadding(1)
	case labelEntry:
		t.Label = r.labelEntry(true) >> labelShift
	case sid:
		t.SID = r.address("SID", ipv6)
	case structuredSID:
		t.SID = r.address("SID", ipv6)
		r.reserved(16)
		t.Behavior = r.endpointBehavior()
		t.Structure = r.sidStructure()
	default:
		r.remainder("Data")
	}
}
