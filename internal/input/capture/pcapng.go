package capture

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"time"
)

// The pcapng block types.
const (
	blockSection        = 0x0a0d0d0a
	blockInterface      = 1
	blockObsoletePacket = 2
	blockSimplePacket   = 3
	blockStatistics     = 5
	blockEnhancedPacket = 6
	blockJournal        = 9
	blockSecrets        = 10
	blockSysdigEvent    = 0x204
	blockSysdigEventV2  = 0x216
	blockSysdigLarge    = 0x221
	blockCustom         = 0xbad
	blockCustomNoCopy   = 0x40000bad
)

const (
	blockFramingBytes = 12 // the type, and the length before and after the body
	byteOrderMagic    = 0x1a2b3c4d
	secretsTLSKeyLog  = 0x544c534b
)

var errShortBlock = errors.New("a block is too short for its content")

func isPcapng(magic []byte) bool { return be32(magic) == blockSection }

// A pcapng reads the format of that name, with any number of sections.
type pcapng struct {
	in         *window
	order      byteOrder
	interfaces []pcapngInterface // of the current section
	inUse      []int             // those that have had a packet
	frame      int
	latest     time.Time // of the latest packet, lent to those that have no time
	clock      time.Time // of the latest ClockRecord
	// waiting is a packet that follows the record of the drops before it.
	waiting *Record
}

func newPcapng(in *window) (*pcapng, error) {
	p := &pcapng{in: in, latest: time.Unix(0, 0)}
	_, body, err := p.readBlock()
	if err != nil {
		return nil, err
	}
	return p, p.section(body)
}

func (p *pcapng) next(r *Record) error {
	if p.waiting != nil {
		*r, p.waiting = *p.waiting, nil
		return nil
	}
	for {
		kind, body, err := p.readBlock()
		if err != nil {
			return err
		}
		if kind == blockEnhancedPacket || kind == blockObsoletePacket {
			return p.packet(r, kind, body)
		}
		if p.isPacketBody(body) {
			return errWrongBlockType
		}
		filled := false
		switch kind {
		case blockSimplePacket:
			return p.simplePacket(r, body)
		case blockSection:
			err = p.section(body)
		case blockInterface:
			err = p.describeInterface(body)
		case blockStatistics:
			filled = p.statistics(r, body)
		case blockSecrets:
			filled = p.secrets(r, body)
		case blockCustom, blockCustomNoCopy, blockJournal, blockSysdigEvent, blockSysdigEventV2, blockSysdigLarge:
			p.frame++ // Wireshark lists these among the packets
		}
		if filled || err != nil {
			return err
		}
	}
}

// ready vouches for packet blocks only, as any other may yield no record.
func (p *pcapng) ready() bool {
	if p.waiting != nil {
		return true
	}
	b := p.in.buffered()
	if len(b) < blockFramingBytes || uint32(len(b)) < p.order.uint32(b[4:]) {
		return false
	}
	kind := p.order.uint32(b)
	return kind == blockEnhancedPacket || kind == blockSimplePacket || kind == blockObsoletePacket
}

func (p *pcapng) readBlock() (kind uint32, body []byte, err error) {
	header, err := p.in.peek(blockFramingBytes)
	if err != nil {
		return 0, nil, p.explainEnd(err)
	}
	if kind = p.order.uint32(header); kind == blockSection {
		p.order = be32(header[8:]) == byteOrderMagic
		if p.order.uint32(header[8:]) != byteOrderMagic {
			return 0, nil, errors.New("a pcapng section has no byte-order mark")
		}
	}
	length := p.order.uint32(header[4:])
	if length > maxRecordBytes {
		return 0, nil, tooLarge("a block", length)
	}
	if length < blockFramingBytes {
		return 0, nil, errShortBlock
	}
	if p.in.finite {
		_, _ = p.in.peek(padded(int(length)) + packetTimeEnd) // for followingTime
	}
	block, err := p.in.peek(padded(int(length))) // some writers leave the padding out of the length
	if err != nil {
		return 0, nil, p.explainEnd(err)
	}
	end := len(block) - 4
	if again := p.order.uint32(block[end:]); again != length && again != uint32(len(block)) {
		return 0, nil, errors.New("the two lengths of a block differ")
	}
	p.in.skip(len(block))
	return kind, block[8:end], nil
}

func padded(n int) int { return (n + 3) &^ 3 }

func (p *pcapng) section(body []byte) error {
	if len(body) < 16 {
		return errShortBlock
	}
	if major := p.order.uint16(body[4:]); major != 1 {
		return fmt.Errorf("pcapng version %d is unknown", major)
	}
	p.interfaces, p.inUse, p.clock = p.interfaces[:0], p.inUse[:0], time.Time{}
	return nil
}

// packet reads an enhanced packet block or its obsolete forerunner, which
// differs in the width of the interface number.
func (p *pcapng) packet(r *Record, kind uint32, body []byte) error {
	if len(body) < packetFieldBytes {
		return errShortBlock
	}
	id, captured, wire, data := p.order.uint32(body), p.order.uint32(body[12:]), p.order.uint32(body[16:]), body[packetFieldBytes:]
	if kind == blockObsoletePacket {
		id = uint32(p.order.uint16(body))
	}
	if captured > uint32(len(data)) {
		return errShortBlock
	}
	from, err := p.countPacket(id)
	if err != nil {
		return err
	}
	if p.hidesData(data, captured, wire, from) {
		return errWrongLength
	}
	p.latest = from.time(p.timestamp(body[4:]))
	r.setPacket(p.frame, p.latest, from.link, data[:captured], wire)
	var dropped uint64
	if kind == blockObsoletePacket {
		dropped = uint64(p.order.uint16(body[2:])) % math.MaxUint16 // all ones is "not known"
	} else if options := padded(int(captured)); options < len(data) {
		dropped = p.droppedBefore(data[options:])
	}
	if dropped > 0 {
		p.waiting = new(*r)
		*r = Record{Kind: ClockRecord, Dropped: dropCount(dropped), Blind: Span{from.latest, p.latest}}
		from.dropped += dropped // the statistics count them again
	}
	from.latest = p.latest
	return nil
}

func (p *pcapng) simplePacket(r *Record, body []byte) error {
	if len(body) < 4 {
		return errShortBlock
	}
	from, err := p.countPacket(0)
	if err != nil {
		return err
	}
	wire, data := p.order.uint32(body), body[4:]
	captured := min(wire, uint32(len(data)))
	if from.snapLength != 0 {
		captured = min(captured, from.snapLength)
	}
	r.setPacket(p.frame, p.latest, from.link, data[:captured], wire)
	return nil
}

func (p *pcapng) countPacket(id uint32) (*pcapngInterface, error) {
	if id >= uint32(len(p.interfaces)) {
		return nil, fmt.Errorf("a packet names interface %d, which is not described", id)
	}
	from := &p.interfaces[id]
	if from.packets == 0 {
		p.inUse = append(p.inUse, int(id))
	}
	from.packets++
	p.frame++
	return from, nil
}

func (p *pcapng) secrets(r *Record, body []byte) bool {
	if len(body) < 8 || p.order.uint32(body) != secretsTLSKeyLog {
		return false
	}
	text := body[8:]
	*r = Record{Kind: SecretsRecord}
	r.Data = text[:min(p.order.uint32(body[4:]), uint32(len(text)))]
	return true
}

func (p *pcapng) timestamp(b []byte) uint64 {
	return uint64(p.order.uint32(b))<<32 | uint64(p.order.uint32(b[4:]))
}

// options yields the code and value of each option that is whole.
func (p *pcapng) options(b []byte) iter.Seq2[uint16, []byte] {
	return func(yield func(uint16, []byte) bool) {
		for len(b) >= 4 {
			code, length := p.order.uint16(b), int(p.order.uint16(b[2:]))
			if code == 0 || 4+length > len(b) || !yield(code, b[4:4+length]) {
				return
			}
			b = b[min(4+padded(length), len(b)):]
		}
	}
}
