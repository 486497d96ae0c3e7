package dissect

import "net/netip"

// FlowSpec says what traffic an LSP carries (RFC 9168 §5).
type FlowSpec struct {
	ObjectHeader
	ID                    uint32
	AFI                   uint16
	LongestPrefix, Remove bool
}

var addressFamilies = listed(map[uint32]string{1: "IPv4", 2: "IPv6"})

func (o *FlowSpec) decode(r *reader) {
	o.ID = r.u32("FS-ID")
	o.AFI = r.u16("AFI")
	r.means(addressFamilies, uint32(o.AFI))
	r.reserved(8)
	r.unassigned(6)
	o.LongestPrefix = r.flag("Longest prefix match (L)")
	o.Remove = r.flag("Remove (R)")
	o.TLVs = r.tlvs(o.TLVs)
}

// flowFilter holds the conditions of a FlowSpec (RFC 9168 §6).
type flowFilter struct {
	TLVHeader
	TLVs []TLV
}

func (t *flowFilter) decode(r *reader) { t.TLVs = r.tlvsOf(&known.flowTLVs, t.TLVs) }

// flowTLVNames adds the types below 256, which are BGP's (RFC 8955, RFC 8956).
var flowTLVNames = registeredFlowTLVs.with(map[uint32]string{
	1: "DESTINATION-PREFIX", 2: "SOURCE-PREFIX", 3: "IP-PROTOCOL", 4: "PORT", 5: "DESTINATION-PORT", 6: "SOURCE-PORT",
	7: "ICMP-TYPE", 8: "ICMP-CODE", 9: "TCP-FLAGS", 10: "PACKET-LENGTH", 11: "DSCP", 12: "FRAGMENT", 13: "FLOW-LABEL",
})

func flowRows() []layout {
	return []layout{
		row[routeDistinguisher](256),
		row[multicastFlow](257).sized(ipv4),
		row[multicastFlow](258).sized(ipv6),
	}
}

// routeDistinguisher confines a filter to one VPN (RFC 9168 §7, RFC 4364 §4.2).
type routeDistinguisher struct {
	TLVHeader
	Type       uint16
	AS, Number uint32
	Address    netip.Addr
}

func (t *routeDistinguisher) decode(r *reader) {
	*t = routeDistinguisher{Type: r.u16("RD type")}
	switch t.Type {
	case 0:
		t.AS, t.Number = r.number("AS number", 16), r.number("Assigned number", 32)
	case 1:
		t.Address, t.Number = r.address("Address", ipv4), r.number("Assigned number", 16)
	case 2:
		t.AS, t.Number = r.number("AS number", 32), r.number("Assigned number", 16)
	default:
		r.bytes("Data", 6)
	}
}

// multicastFlow is of RFC 9168 §7.
type multicastFlow struct {
	TLVHeader
	AnySource, AnyGroup       bool
	SourceLength, GroupLength uint8
	Source, Group             netip.Addr
}

func (t *multicastFlow) decode(r *reader) {
	r.reserved(14)
	t.AnySource = r.flag("Any source (S)")
	t.AnyGroup = r.flag("Any group (G)")
	t.SourceLength = r.u8("Source mask length")
	t.GroupLength = r.u8("Group mask length")
	t.Source = r.address("Source", r.layout.size)
	t.Group = r.address("Group", r.layout.size)
}
