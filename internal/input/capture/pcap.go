package capture

import (
	"fmt"
	"time"
)

const pcapFileHeaderBytes = 24

// A pcapVariant is what the magic number of a pcap file says.
type pcapVariant struct {
	order       byteOrder
	tick        time.Duration
	headerBytes int // of each record
}

func pcapVariantOf(magic []byte) (pcapVariant, bool) {
	for _, order := range [...]byteOrder{littleEndian, bigEndian} {
		switch order.uint32(magic) {
		case 0xa1b2c3d4:
			return pcapVariant{order, time.Microsecond, 16}, true
		case 0xa1b23c4d:
			return pcapVariant{order, time.Nanosecond, 16}, true
		case 0xa1b2cd34: // "modified": an interface index, a protocol and a packet type follow
			return pcapVariant{order, time.Microsecond, 24}, true
		}
	}
	return pcapVariant{}, false
}

func isPcap(magic []byte) bool {
	_, ok := pcapVariantOf(magic)
	return ok
}

// A pcap reads the classic format. It holds no packet to the snap length in the
// file header, which writers often get wrong.
type pcap struct {
	framer
	order byteOrder
	link  LinkType
	frame int
}

func newPcap(in *window) (*pcap, error) {
	p := new(pcap)
	p.in = in
	return p, p.readFileHeader()
}

func (p *pcap) readFileHeader() error {
	header, err := p.in.peek(pcapFileHeaderBytes)
	if err != nil {
		return err
	}
	variant, _ := pcapVariantOf(header)
	p.order = variant.order
	p.framer = framer{in: p.in, parse: p.parseHeader, headerBytes: variant.headerBytes, tick: variant.tick, snapLength: p.order.uint32(header[16:])}
	if major := p.order.uint16(header[4:]); major != 2 {
		return fmt.Errorf("pcap version %d is unknown", major)
	}
	p.link = LinkType(p.order.uint32(header[20:])) // the upper half describes the check sequence
	p.in.skip(pcapFileHeaderBytes)
	return nil
}

func (p *pcap) parseHeader(b []byte) recordHeader {
	captured := p.order.uint32(b[8:])
	return recordHeader{timestamp: timestamp{p.order.uint32(b), p.order.uint32(b[4:])}, captured: captured, wire: p.order.uint32(b[12:]), room: captured}
}

// nextPlain is a short cut for nearly every record: its header is sound, and the
// buffer has a likely one after it. It spares the calls that nextRecord makes.
func (p *pcap) nextPlain(r *Record) bool {
	b := p.in.buffered()
	if len(b) < p.headerBytes || p.broken != nil {
		return false
	}
	captured := p.order.uint32(b[8:])
	size := p.headerBytes + int(min(captured, maxRecordBytes))
	if len(b) < size+p.headerBytes {
		return false
	}
	h := recordHeader{timestamp{p.order.uint32(b), p.order.uint32(b[4:])}, captured, p.order.uint32(b[12:]), captured}
	captured = p.order.uint32(b[size+8:])
	following := recordHeader{timestamp{p.order.uint32(b[size:]), p.order.uint32(b[size+4:])}, captured, p.order.uint32(b[size+12:]), captured}
	if h.captured != h.wire && h.captured != p.snapLength || !p.isSound(h) || !p.isSound(following) || !following.isNear(h) {
		return false
	}
	p.in.skip(size)
	p.previous, p.frame = h, p.frame+1
	r.setPacket(p.frame, p.time(h), p.link, b[p.headerBytes:size], h.wire)
	return true
}

func (p *pcap) next(r *Record) error {
	if p.nextPlain(r) {
		return nil
	}
	// Files joined with cat have a file header where a record is due.
	for {
		header, err := p.in.peek(p.headerBytes)
		if err != nil || p.order.uint32(header[12:]) != 0 || !isPcap(header) {
			break
		}
		if err := p.readFileHeader(); err != nil {
			return err
		}
	}
	h, record, err := p.nextRecord()
	if err != nil {
		return err
	}
	p.frame++
	r.setPacket(p.frame, p.time(h), p.link, record[p.headerBytes:], h.wire)
	return nil
}

func (r *Record) setPacket(frame int, at time.Time, link LinkType, data []byte, wire uint32) {
	r.Kind, r.Dropped, r.Blind, r.TimeMended = PacketRecord, 0, Span{}, false
	r.Frame.Number, r.Time, r.Link, r.Data = frame, at.UTC(), link, data
	r.WireLength = max(len(data), int(min(wire, maxRecordBytes)))
}
