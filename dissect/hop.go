package dissect

import (
	"fmt"
	"net/netip"
	"strconv"
)

// recordedFlags are those of an address in an RRO (RFC 3209 §4.4.1.1, RFC 4090
// §4.4, RFC 4561, RFC 5712).
var recordedFlags = []string{
	"Node ID", "Preemption pending", "Node protection", "Bandwidth protection",
	"Local protection in use", "Local protection available",
}

func (c *codec) recordedFlags(flags *uint8) {
	if !c.tracing {
		*flags = uint8(c.take(8))
		return
	}
	whole(c, "Flags", 8, flags)
	c.spare("Other flags", 8-len(recordedFlags))
	c.showFlags(recordedFlags...)
}

var exclusionAttributes = listed(map[uint32]string{0: "interface", 1: "node", 2: "SRLG"})

func (c *codec) exclusionAttribute(attribute *uint8) {
	code(c, "Attribute", 8, exclusionAttributes, attribute)
}

// A PrefixHop is an IPv4 or IPv6 prefix (RFC 3209 §4.3.3 and §4.4.1, RFC 5521 §2.1.1).
type PrefixHop struct {
	SubobjectHeader
	Address      netip.Addr
	PrefixLength uint8
	Flags        uint8 // in an RRO
	Attribute    uint8 // in an XRO: 0 is the interface, 1 the node, 2 their SRLGs
}

func (s *PrefixHop) describe(c *codec) {
	c.address("Address", c.layout.size, &s.Address)
	c.u8("Prefix length", &s.PrefixLength)
	reset(c, &s.Flags)
	reset(c, &s.Attribute)
	switch c.route {
	case explicitRoute:
		c.reserved(8)
	case recordedRoute:
		c.recordedFlags(&s.Flags)
	case excludedRoute:
		c.exclusionAttribute(&s.Attribute)
	}
}

func (s *PrefixHop) String() string {
	if int(s.PrefixLength) == s.Address.BitLen() {
		return s.Address.String()
	}
	return fmt.Sprintf("%s/%d", s.Address, s.PrefixLength)
}

// An UnnumberedHop is an interface without an address (RFC 3477 §4 and §5).
type UnnumberedHop struct {
	SubobjectHeader
	RouterID         netip.Addr
	InterfaceID      uint32
	Flags, Attribute uint8 // as in PrefixHop
}

func (s *UnnumberedHop) describe(c *codec) {
	reset(c, &s.Flags)
	reset(c, &s.Attribute)
	switch c.route {
	case explicitRoute:
		c.reserved(16)
	case recordedRoute:
		c.recordedFlags(&s.Flags)
		c.reserved(8)
	case excludedRoute:
		c.reserved(8)
		c.exclusionAttribute(&s.Attribute)
	}
	c.address("Router ID", ipv4, &s.RouterID)
	c.u32("Interface ID", &s.InterfaceID)
}

func (s *UnnumberedHop) String() string {
	return fmt.Sprintf("%s interface %d", s.RouterID, s.InterfaceID)
}

// A LabelHop is the label on the hop before it (RFC 3473 §5, RFC 8779 §2.6).
type LabelHop struct {
	SubobjectHeader
	Upstream, Global bool
	CType            uint8
	// Label is set if the label is one word long, and Generalized if it is not.
	Label       uint32
	Generalized []byte
}

var labelTypes = listed(map[uint32]string{1: "MPLS label", 2: "generalized label", 3: "waveband"})

func (s *LabelHop) describe(c *codec) {
	reset(c, s)
	c.flag("Upstream (U)", &s.Upstream)
	if c.route == recordedRoute {
		c.spare("Other flags", 6)
		c.flag("Global", &s.Global)
	} else {
		c.reserved(7)
	}
	c.u8("C-Type", &s.CType)
	c.means(labelTypes, uint32(s.CType))
	if c.either(c.left() <= 4, len(s.Generalized) == 0) {
		c.u32("Label", &s.Label)
	} else {
		c.bytes("Generalized label", c.left(), &s.Generalized)
	}
}

func (s *LabelHop) String() string {
	if len(s.Generalized) > 0 {
		return fmt.Sprintf("label %#x", s.Generalized)
	}
	return fmt.Sprintf("label %d", s.Label)
}

// An ASHop is an autonomous system (RFC 3209 §4.3.3.4, RFC 7897 §3.4.1.1).
type ASHop struct {
	SubobjectHeader
	AS uint32
}

func (s *ASHop) describe(c *codec) {
	if c.layout.size == 4 {
		c.reserved(16)
	}
	number(c, "AS number", 8*c.layout.size, &s.AS)
}

func (s *ASHop) String() string { return fmt.Sprintf("AS %d", s.AS) }

// An OSPFAreaHop is an OSPF area (RFC 7897 §3.4.1.2).
type OSPFAreaHop struct {
	SubobjectHeader
	Area netip.Addr
}

func (s *OSPFAreaHop) describe(c *codec) {
	c.reserved(16)
	c.address("Area", ipv4, &s.Area)
}

func (s *OSPFAreaHop) String() string { return "OSPF area " + s.Area.String() }

// An ISISAreaHop is an IS-IS area (RFC 7897 §3.4.1.2).
type ISISAreaHop struct {
	SubobjectHeader
	Area []byte
}

func (s *ISISAreaHop) describe(c *codec) {
	length := c.count("Area length", 8, len(s.Area))
	c.reserved(8)
	c.bytes("Area", length, &s.Area)
	c.pad(length)
}

func (s *ISISAreaHop) String() string { return fmt.Sprintf("IS-IS area %x", s.Area) }

// A PathKeyHop stands for a hidden part of a path (RFC 5520 §3.1).
type PathKeyHop struct {
	SubobjectHeader
	Key uint16
	PCE netip.Addr
}

func (s *PathKeyHop) describe(c *codec) {
	c.u16("Path key", &s.Key)
	c.address("PCE ID", c.layout.size, &s.PCE)
}

func (s *PathKeyHop) String() string { return fmt.Sprintf("path key %d of %s", s.Key, s.PCE) }

// An SRLGHop lists shared risk link groups: those of a hop (RFC 8001 §4.2) or,
// in an XRO, one to avoid (RFC 5521 §2.1.1).
type SRLGHop struct {
	SubobjectHeader
	Upstream bool
	IDs      []uint32
}

func (s *SRLGHop) describe(c *codec) {
	if c.route == excludedRoute {
		const srlgAttribute = 2
		reset(c, &s.Upstream)
		for i := 0; hasItem(c, &s.IDs, i, i == 0); i++ {
			c.u32("SRLG ID", &s.IDs[i])
		}
		if len(s.IDs) != 1 {
			c.reject(fmt.Sprintf("has %d IDs, and an exclusion takes one", len(s.IDs)))
		}
		c.reserved(8)
		c.usually(8, srlgAttribute)
		c.showCode("Attribute", 8, exclusionAttributes)
		return
	}
	c.flag("Upstream (D)", &s.Upstream)
	c.reserved(15)
	c.words("SRLG IDs", "SRLG ID", &s.IDs)
}

func (s *SRLGHop) String() string {
	if len(s.IDs) == 0 {
		return "no SRLG"
	}
	text, separator := []byte("SRLG"), " "
	for _, id := range s.IDs {
		text, separator = strconv.AppendUint(append(text, separator...), uint64(id), 10), ", "
	}
	return string(text)
}
