package capture

import (
	"encoding/binary"
	"hash/crc32"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/reassembly"
)

// A flow is the two ends of a connection, the lower first.
type flow [2 * endBytes]byte

const endBytes = 2 + 16

// flowOf returns the flow of s, and which of its ends sent s.
func flowOf(s *reassembly.Segment) (f flow, from reassembly.Side) {
	ends := [2]netip.AddrPort{s.Src, s.Dst}
	if s.Src.Compare(s.Dst) > 0 {
		from = 1
	}
	for i, end := range ends {
		at := f[(i^int(from))*endBytes:]
		binary.BigEndian.PutUint16(at, end.Port())
		*(*[16]byte)(at[2:]) = end.Addr().As16()
	}
	return f, from
}

// otherServices are ports whose clients may, by chance or through NAT, call from
// a PCEP port. Such a connection must show an Open like any other.
var otherServices = [...]uint16{22, 23, 25, 53, 80, 179, 443, 445, 646, 830, 993}

// A selector passes on the segments of connections that may be PCEP: all on a
// PCEP port, and on other ports those that begin with an Open or a StartTLS.
type selector struct {
	ports   [1 << 16]int8 // 1 for PCEP and -1 for another service, so that the two cancel out
	hosts   []netip.Addr
	deliver func(*reassembly.Segment, []Packet)
	remarks *remarker
	snapped int

	candidates candidates
	// found holds the PCEP connections on other ports. When it is full it
	// becomes foundEarlier, from which each moves back on its next segment.
	found, foundEarlier map[flow]struct{}
	foundPorts          [1 << 16]bool // by portKey
	// foreign remembers, by checksum and as far as room allows, the connections
	// that began with something else. An Open later in them is mere cargo.
	foreign [1 << 16]uint32
	flow    flow // of the current segment
}

func (s *selector) init(options Options, remarks *remarker) {
	for _, port := range otherServices {
		s.ports[port] = -1
	}
	s.ports[reassembly.Port] = 1
	for _, port := range options.Ports {
		s.ports[port] = 1
	}
	for _, host := range options.Hosts {
		s.hosts = append(s.hosts, host.Unmap().WithZone(""))
	}
	s.deliver, s.remarks = options.Segment, remarks
	s.found = map[flow]struct{}{}
	s.candidates.index = map[flow]*candidate{}
}

func (s *selector) nextFile() { clear(s.foreign[:]) }

func (s *selector) isPCEPPort(src, dst uint16) bool { return s.ports[src]+s.ports[dst] > 0 }

// rulesOut rejects most foreign segments before their addresses are even read.
func (s *selector) rulesOut(src, dst uint16, flags reassembly.TCPFlags, payload []byte) bool {
	return !s.isPCEPPort(src, dst) && !mayBegin(flags, payload) &&
		!s.foundPorts[portKey(src, dst)] && !s.candidates.mayHave(src, dst)
}

func mayBegin(flags reassembly.TCPFlags, payload []byte) bool {
	return flags&reassembly.SYN != 0 || len(payload) > 0 && judgeOpening(payload) != isForeign
}

func (s *selector) hasHost(src, dst netip.Addr) bool {
	return slices.Contains(s.hosts, src) || slices.Contains(s.hosts, dst)
}

func (s *selector) add(segment *reassembly.Segment, carriers []Packet) {
	if s.isPCEPPort(segment.Src.Port(), segment.Dst.Port()) {
		s.pass(segment, carriers)
		return
	}
	var from reassembly.Side
	if s.flow, from = flowOf(segment); s.isFound() {
		s.pass(segment, carriers)
		return
	}
	c := s.candidates.index[s.flow]
	if c != nil && c.isReplacedBy(segment, from) {
		s.candidates.release(c)
		c = nil
	}
	if c == nil {
		if !mayBegin(segment.Flags, segment.Payload) || segment.Flags&reassembly.SYN == 0 && s.isForeign() {
			return
		}
		c = s.candidates.start(s.flow, segment)
	}
	s.weigh(c, segment, from, carriers)
}

// weigh holds a candidate's segment back, unless it settles what the connection carries.
func (s *selector) weigh(c *candidate, segment *reassembly.Segment, from reassembly.Side, carriers []Packet) {
	c.observe(segment, from)
	switch {
	case c.sides[from].verdict == isPCEP:
		if s.candidates.shed && !c.sides[from].proven {
			s.remarks.once(remarkCandidates)
		}
		s.markFound()
		s.foundPorts[c.portKey] = true
		for i := range c.held {
			s.pass(&c.held[i].segment, c.held[i].carriers)
		}
		s.pass(segment, carriers)
	case !c.isHopeless(segment) && s.candidates.hold(c, segment, carriers):
		return
	case c.sides[0].verdict == isForeign || c.sides[1].verdict == isForeign:
		slot, sum := s.foreignSlot()
		*slot = sum
	}
	s.candidates.release(c)
}

func (s *selector) pass(segment *reassembly.Segment, carriers []Packet) {
	if segment.Missing > 0 {
		s.snapped++
		s.remarks.once(remarkSnapped)
	}
	s.deliver(segment, carriers)
}

func (s *selector) isFound() bool {
	if _, ok := s.found[s.flow]; ok {
		return true
	}
	_, ok := s.foundEarlier[s.flow]
	if ok {
		delete(s.foundEarlier, s.flow)
		s.markFound()
	}
	return ok
}

func (s *selector) markFound() {
	if len(s.found) == maxFound {
		if len(s.foundEarlier) > 0 {
			s.remarks.once(remarkFound)
		}
		s.foundEarlier, s.found = s.found, map[flow]struct{}{}
	}
	s.found[s.flow] = struct{}{}
}

func (s *selector) isForeign() bool {
	slot, sum := s.foreignSlot()
	return *slot == sum
}

func (s *selector) foreignSlot() (slot *uint32, sum uint32) {
	sum = crc32.ChecksumIEEE(s.flow[:])
	return &s.foreign[uint16(sum)], sum | 1 // an empty slot matches nothing
}
