package capture

import (
	"bytes"
	"errors"
	"io"
)

var (
	errWrongBlockLength = errors.New("the length of a block is wrong")
	errWrongBlockType   = errors.New("a packet has the type of another block")
	errNoBlock          = errors.New("other data stands where a block is due")
)

const (
	// packetFieldBytes is what comes before the data in the body of a packet block.
	packetFieldBytes = 20
	// packetTimeEnd is how much of a packet block holds its interface and time.
	packetTimeEnd = 20
)

// explainEnd tells a cut block from one whose length runs past the end.
func (p *pcapng) explainEnd(err error) error {
	b := p.in.buffered()
	if !errors.Is(err, io.ErrUnexpectedEOF) || len(b) < 4 {
		return err
	}
	shortest := blockFramingBytes
	switch kind := p.order.uint32(b); {
	case kind == blockEnhancedPacket && len(b) >= blockFramingBytes+packetFieldBytes:
		shortest += packetFieldBytes + padded(int(min(p.order.uint32(b[20:]), maxRecordBytes)))
		if shortest > padded(int(p.order.uint32(b[4:]))) {
			return errWrongBlockLength
		}
	case kind == blockEnhancedPacket:
		return err
	case kind == 0, kind > blockCustom && kind != blockCustomNoCopy && kind != blockSection:
		return errNoBlock
	}
	// A block ends in its length, so the true end gives itself away.
	for length := shortest; length <= len(b); length += 4 {
		if p.order.uint32(b[length-4:]) == uint32(length) {
			return errWrongBlockLength
		}
	}
	for at := 1; at+blockFramingBytes <= len(b); at++ {
		if p.beginsWithPacketBlock(b[at:]) {
			return errWrongBlockLength
		}
	}
	return err
}

func (p *pcapng) beginsWithPacketBlock(b []byte) bool {
	length := p.order.uint32(b[4:])
	return p.order.uint32(b) == blockEnhancedPacket && length > blockFramingBytes+packetFieldBytes &&
		length <= uint32(len(b)) && p.order.uint32(b[length-4:]) == length
}

// isPacketBody reports that the body of a block of another type is, in every
// field, that of an enhanced packet block. Skipping it would lose a frame unseen.
func (p *pcapng) isPacketBody(body []byte) bool {
	if len(body) < packetFieldBytes+ipv4HeaderBytes || p.order.uint32(body) >= uint32(len(p.interfaces)) {
		return false
	}
	captured, wire, data := p.order.uint32(body[12:]), p.order.uint32(body[16:]), body[packetFieldBytes:]
	return captured >= ipv4HeaderBytes && captured <= min(wire, uint32(len(data))) && wire <= maxRecordBytes &&
		p.areOptions(data[padded(int(captured)):])
}

// hidesData reports that a packet which claims to be cut by the snap length has
// more of its bytes where only padding and options belong.
func (p *pcapng) hidesData(data []byte, captured, wire uint32, from *pcapngInterface) bool {
	if captured >= wire || captured == from.snapLength && captured > 0 || wire > uint32(len(data)) {
		return false
	}
	end := padded(int(captured))
	return len(bytes.Trim(data[captured:end], "\x00")) > 0 || !p.areOptions(data[end:])
}

// areOptions reports that b is a list of options and nothing else.
func (p *pcapng) areOptions(b []byte) bool {
	for len(b) >= 4 {
		size := 4 + padded(int(p.order.uint16(b[2:])))
		if size > len(b) || p.order.uint16(b) == 0 {
			return size == 4 && len(b) == 4
		}
		b = b[size:]
	}
	return true
}
