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

func (o *FlowSpec) describe(c *codec) {
	c.u32("FS-ID", &o.ID)
	c.u16("AFI", &o.AFI)
	c.means(addressFamilies, uint32(o.AFI))
	c.reserved(8)
	c.unassigned(6)
	c.flag("Longest prefix match (L)", &o.LongestPrefix)
	c.flag("Remove (R)", &o.Remove)
	c.tlvs(&o.TLVs)
}

// flowFilter holds the conditions of a FlowSpec (RFC 9168 §6).
type flowFilter struct {
	TLVHeader
	TLVs []TLV
}

func (t *flowFilter) describe(c *codec) { c.tlvsOf(&known.flowTLVs, &t.TLVs) }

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
	Data       []byte // for any other type
}

func (t *routeDistinguisher) describe(c *codec) {
	reset(c, t)
	c.u16("RD type", &t.Type)
	switch t.Type {
	case 0:
		number(c, "AS number", 16, &t.AS)
		number(c, "Assigned number", 32, &t.Number)
	case 1:
		c.address("Address", ipv4, &t.Address)
		number(c, "Assigned number", 16, &t.Number)
	case 2:
		number(c, "AS number", 32, &t.AS)
		number(c, "Assigned number", 16, &t.Number)
	default:
		c.bytes("Data", 6, &t.Data)
	}
}

// multicastFlow is of RFC 9168 §7.
type multicastFlow struct {
	TLVHeader
	AnySource, AnyGroup       bool
	SourceLength, GroupLength uint8
	Source, Group             netip.Addr
}

func (t *multicastFlow) describe(c *codec) {
	c.reserved(14)
	c.flag("Any source (S)", &t.AnySource)
	c.flag("Any group (G)", &t.AnyGroup)
	c.u8("Source mask length", &t.SourceLength)
	c.u8("Group mask length", &t.GroupLength)
	c.address("Source", c.layout.size, &t.Source)
	c.address("Group", c.layout.size, &t.Group)
}
