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

func (r *reader) recordedFlags() uint8 {
	if !r.tracing {
		return uint8(r.take(8))
	}
	flags := r.peek(8)
	r.spare("Other flags", 8-len(recordedFlags))
	r.flags(recordedFlags)
	return uint8(flags)
}

var exclusionAttributes = listed(map[uint32]string{0: "interface", 1: "node", 2: "SRLG"})

func (r *reader) exclusionAttribute() uint8 {
	return uint8(r.code("Attribute", 8, exclusionAttributes))
}

// A PrefixHop is an IPv4 or IPv6 prefix (RFC 3209 §4.3.3 and §4.4.1, RFC 5521 §2.1.1).
type PrefixHop struct {
	SubobjectHeader
	Address      netip.Addr
	PrefixLength uint8
	Flags        uint8 // in an RRO
	Attribute    uint8 // in an XRO: 0 is the interface, 1 the node, 2 their SRLGs
}

func (s *PrefixHop) decode(r *reader) {
	s.Address = r.address("Address", r.layout.size)
	s.PrefixLength = r.u8("Prefix length")
	s.Flags, s.Attribute = 0, 0
	switch r.route {
	case explicitRoute:
		r.reserved(8)
	case recordedRoute:
		s.Flags = r.recordedFlags()
	case excludedRoute:
		s.Attribute = r.exclusionAttribute()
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

func (s *UnnumberedHop) decode(r *reader) {
	s.Flags, s.Attribute = 0, 0
	switch r.route {
	case explicitRoute:
		r.reserved(16)
	case recordedRoute:
		s.Flags = r.recordedFlags()
		r.reserved(8)
	case excludedRoute:
		r.reserved(8)
		s.Attribute = r.exclusionAttribute()
	}
	s.RouterID = r.address("Router ID", ipv4)
	s.InterfaceID = r.u32("Interface ID")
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

func (s *LabelHop) decode(r *reader) {
	*s = LabelHop{Upstream: r.flag("Upstream (U)")}
	if r.route == recordedRoute {
		r.spare("Other flags", 6)
		s.Global = r.flag("Global")
	} else {
		r.reserved(7)
	}
	s.CType = r.u8("C-Type")
	r.means(labelTypes, uint32(s.CType))
	if r.left() <= 4 {
		s.Label = r.u32("Label")
	} else {
		s.Generalized = r.bytes("Generalized label", r.left())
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

func (s *ASHop) decode(r *reader) {
	if r.layout.size == 4 {
		r.reserved(16)
	}
	s.AS = r.number("AS number", 8*r.layout.size)
}

func (s *ASHop) String() string { return fmt.Sprintf("AS %d", s.AS) }

// An OSPFAreaHop is an OSPF area (RFC 7897 §3.4.1.2).
type OSPFAreaHop struct {
	SubobjectHeader
	Area netip.Addr
}

func (s *OSPFAreaHop) decode(r *reader) {
	r.reserved(16)
	s.Area = r.address("Area", ipv4)
}

func (s *OSPFAreaHop) String() string { return "OSPF area " + s.Area.String() }

// An ISISAreaHop is an IS-IS area (RFC 7897 §3.4.1.2).
type ISISAreaHop struct {
	SubobjectHeader
	Area []byte
}

func (s *ISISAreaHop) decode(r *reader) {
	length := int(r.u8("Area length"))
	r.reserved(8)
	s.Area = r.bytes("Area", length)
	r.pad(length)
}

func (s *ISISAreaHop) String() string { return fmt.Sprintf("IS-IS area %x", s.Area) }

// A PathKeyHop stands for a hidden part of a path (RFC 5520 §3.1).
type PathKeyHop struct {
	SubobjectHeader
	Key uint16
	PCE netip.Addr
}

func (s *PathKeyHop) decode(r *reader) {
	s.Key = r.u16("Path key")
	s.PCE = r.address("PCE ID", r.layout.size)
}

func (s *PathKeyHop) String() string { return fmt.Sprintf("path key %d of %s", s.Key, s.PCE) }

// An SRLGHop lists shared risk link groups: those of a hop (RFC 8001 §4.2) or,
// in an XRO, one to avoid (RFC 5521 §2.1.1).
type SRLGHop struct {
	SubobjectHeader
	Upstream bool
	IDs      []uint32
}

func (s *SRLGHop) decode(r *reader) {
	if r.route == excludedRoute {
		s.Upstream, s.IDs = false, append(s.IDs[:0], r.u32("SRLG ID"))
		r.reserved(8)
		r.exclusionAttribute()
		return
	}
	s.Upstream = r.flag("Upstream (D)")
	r.reserved(15)
	s.IDs = r.words("SRLG IDs", "SRLG ID", s.IDs)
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
