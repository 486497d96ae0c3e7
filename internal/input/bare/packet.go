package bare

import (
	"math"
	"net/netip"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A packetReader takes the headers off packets. A paste is a few packets that
// someone chose, so they are read in its order, on any port, and not reassembled
// as a capture is: that would hold back a malformed first message.
type packetReader struct {
	decoder *capture.Decoder
	found   bool // a segment, in the packet being read
	flows   map[[2]netip.AddrPort]*flow
}

type flow struct {
	*stream
	next uint32          // the sequence number that continues it
	seen map[uint32]bool // those of its segments
}

// takePacket reports whether data is a packet with a TCP segment, and reads it if so.
func (s *splitter) takePacket(data []byte) bool {
	const ethernet, rawIP, cooked, cookedV2, null = 1, 101, 113, 276, 0
	p := &s.packets
	if p.decoder == nil {
		options := capture.Options{Segment: s.takeSegment, Remark: func(string) {}}
		for port := range math.MaxUint16 + 1 {
			options.Ports = append(options.Ports, uint16(port))
		}
		p.decoder, p.flows = capture.NewDecoder(options), map[[2]netip.AddrPort]*flow{}
	}
	p.found = false
	for _, link := range []capture.LinkType{ethernet, rawIP, cooked, cookedV2, null} {
		// The paste may stop before the packet does.
		if p.decoder.Add(&capture.Packet{Link: link, Data: data, WireLength: len(data) + math.MaxUint16}); p.found {
			return true
		}
	}
	return false
}

func (s *splitter) takeSegment(segment *reassembly.Segment, _ []capture.Packet) {
	s.packets.found = true
	ends := [2]netip.AddrPort{segment.Src, segment.Dst}
	f := s.packets.flows[ends]
	if f == nil {
		f = &flow{stream: s.newStream(), seen: map[uint32]bool{}}
		s.packets.flows[ends] = f
	}
	if segment.Flags&reassembly.SYN != 0 {
		clear(f.seen)
	}
	if len(segment.Payload) == 0 || f.seen[segment.Seq] {
		return
	}
	if segment.Seq != f.next {
		s.flush(f.stream)
	}
	f.seen[segment.Seq], f.next = true, segment.Seq+uint32(len(segment.Payload))
	s.add(f.stream, segment.Payload)
}
