package bare

import (
	"math"
	"net/netip"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/hextext"
	"github.com/pcepdump/pcepdump/internal/input/printout"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Past these many flows, or segments of one, the memory of them starts afresh.
const maxFlows, maxSegments = 256, 4096

// A packetReader takes the headers off packets. A paste is a few packets that
// someone chose, so they are read in its order, on any port, and not reassembled
// as a capture is: that would hold back a malformed first message.
type packetReader struct {
	decoder *capture.Decoder
	byEnds  map[[2]netip.AddrPort]*flow
	flows   []*flow
}

// A flow is one direction of a connection.
type flow struct {
	pending []byte          // the start of a message
	next    uint32          // the sequence number that continues it
	seen    map[uint32]bool // those of its segments
}

func (r *reader) takePacket(item *printout.Item) {
	p := &r.packets
	if p.decoder == nil {
		options := capture.Options{Segment: r.takeSegment, Remark: func(string) {}}
		for port := range math.MaxUint16 + 1 {
			options.Ports = append(options.Ports, uint16(port))
		}
		p.decoder, p.byEnds = capture.NewDecoder(options), map[[2]netip.AddrPort]*flow{}
	}
	p.decoder.Add(&capture.Packet{Link: capture.LinkType(item.Link), Data: item.Data, WireLength: item.WireLength})
}

func (r *reader) takeSegment(segment *reassembly.Segment, _ []capture.Packet) {
	p, ends := &r.packets, [2]netip.AddrPort{segment.Src, segment.Dst}
	f := p.byEnds[ends]
	if f == nil {
		if len(p.flows) == maxFlows {
			r.flushFlows()
		}
		f = &flow{seen: map[uint32]bool{}}
		p.byEnds[ends], p.flows = f, append(p.flows, f)
	}
	if segment.Flags&reassembly.SYN != 0 || len(f.seen) == maxSegments {
		clear(f.seen)
	}
	if len(segment.Payload) == 0 || f.seen[segment.Seq] {
		return
	}
	if segment.Seq != f.next {
		r.flush(f)
	}
	f.seen[segment.Seq], f.next = true, segment.Seq+uint32(len(segment.Payload))
	f.pending = r.takeMessages(append(f.pending, segment.Payload...))
}

// takeMessages returns the start of a message that data ends with.
func (r *reader) takeMessages(data []byte) []byte {
	for len(data) >= headerSize {
		if !isHeader(data) {
			r.skip(data)
			return nil
		}
		length := hextext.MessageLength(data)
		if length > len(data) {
			break
		}
		r.add(Message{Data: data[:length:length]})
		data = data[length:]
	}
	return data
}

// isHeader takes a wrong version too, if all else fits, so that the fault is shown.
func isHeader(data []byte) bool {
	const version = 1
	length, known := hextext.MessageLength(data), dissect.MessageType(data[1]).Assigned()
	if data[0]>>5 != version {
		return known && length >= headerSize && length <= len(data) && (length == len(data) || hextext.StartsMessage(data[length:]))
	}
	return length >= headerSize && (known || length <= len(data))
}

func (r *reader) flush(f *flow) {
	if len(f.pending) >= headerSize {
		r.add(Message{Data: f.pending, Cut: true})
	} else if len(f.pending) > 0 {
		r.skip(f.pending)
	}
	f.pending = nil
}

func (r *reader) flushFlows() {
	for _, f := range r.packets.flows {
		r.flush(f)
	}
	r.packets.flows = nil
	clear(r.packets.byEnds)
}
