package capture

import (
	"errors"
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

// A pcap reads the classic format. It ignores the snap length in the file
// header, which writers often get wrong.
type pcap struct {
	pcapVariant
	in    *window
	link  LinkType
	frame int
}

func newPcap(in *window) (*pcap, error) {
	p := &pcap{in: in}
	return p, p.readFileHeader()
}

func (p *pcap) readFileHeader() error {
	header, err := p.in.peek(pcapFileHeaderBytes)
	if err != nil {
		return err
	}
	p.pcapVariant, _ = pcapVariantOf(header)
	if major := p.order.uint16(header[4:]); major != 2 {
		return fmt.Errorf("pcap version %d is unknown", major)
	}
	p.link = LinkType(p.order.uint32(header[20:])) // the upper half describes the check sequence
	p.in.skip(pcapFileHeaderBytes)
	return nil
}

func (p *pcap) next(r *Record) error {
	header, err := p.in.peek(p.headerBytes)
	// Files joined with cat have a file header where a record is due.
	for err == nil && p.order.uint32(header[12:]) == 0 && isPcap(header) {
		if err = p.readFileHeader(); err == nil {
			header, err = p.in.peek(p.headerBytes)
		}
	}
	if err != nil {
		return err
	}
	seconds, ticks := p.order.uint32(header), p.order.uint32(header[4:])
	captured, wire := p.order.uint32(header[8:]), p.order.uint32(header[12:])
	if captured > maxRecordBytes {
		return tooLarge("a packet", captured)
	}
	if seconds|ticks|captured|wire == 0 {
		return errors.New("zeros stand where a packet is due")
	}
	record, err := p.in.peek(p.headerBytes + int(captured))
	if err != nil {
		return err
	}
	p.in.skip(len(record))
	p.frame++
	r.setPacket(p.frame, time.Unix(int64(seconds), int64(ticks)*int64(p.tick)), p.link, record[p.headerBytes:], wire)
	return nil
}

func (p *pcap) ready() bool {
	b := p.in.buffered()
	return len(b) >= p.headerBytes && p.order.uint32(b[12:]) != 0 &&
		uint32(len(b)-p.headerBytes) >= p.order.uint32(b[8:])
}

func (r *Record) setPacket(frame int, at time.Time, link LinkType, data []byte, wire uint32) {
	r.Kind, r.Dropped, r.Blind = PacketRecord, 0, Span{}
	r.Frame.Number, r.Time, r.Link, r.Data = frame, at.UTC(), link, data
	r.WireLength = max(len(data), int(min(wire, maxRecordBytes)))
}
