package printout

import (
	"bytes"
	"slices"

	"github.com/pcepdump/pcepdump/internal/input/hextext"
)

// maxPacket is the most bytes that are kept of one packet. The rest counts as cut off.
const maxPacket = 1 << 20

// A splitter sorts the pieces of a text into packets and messages.
type splitter struct {
	items []Item
	// memory holds their Data.
	memory []byte
	block  block
	lanes  lanes
	// stamp is the latest, and fresh says that no item has had it yet.
	stamp hextext.Stamp
	fresh bool
	// packetIndent is that of the rows of packets, once hasPackets.
	hasPackets   bool
	packetIndent int
	// skipping says that the rows to come are the rest of a damaged packet.
	skipping bool
}

// A block is adjoining lines that may be a packet.
type block struct {
	// pieces are kept until it is known what they are, and after that only the first.
	pieces []hextext.Piece
	data   []byte
	// lastLine is that of the latest piece, whose bytes start at lastStart.
	lastLine, lastStart int
	link                link
	isPacket, isStray   bool
}

func (b *block) isOpen() bool { return len(b.pieces) > 0 }

func (b *block) goesOnWith(p *hextext.Piece) bool {
	first := &b.pieces[0]
	if first.Row {
		return p.Proven && (!p.Sided || p.Indent == first.Indent)
	}
	if !p.Adjoins || p.Row {
		return false
	}
	// Without offsets, only its length shows where a packet ends. Ethernet may pad it.
	return !b.isPacket || len(b.data) < b.link.length || len(bytes.Trim(p.Data, "\x00")) == 0
}

// unfinished reports that more bytes are awaited.
func (s *splitter) unfinished() bool {
	switch b := &s.block; {
	case !b.isOpen():
		return slices.ContainsFunc(s.lanes.all, func(l *lane) bool { return len(l.pending) > 0 })
	case b.isPacket:
		return len(b.data) < b.link.length
	default:
		return !b.isStray && !hextext.WholeMessages(b.data)
	}
}

func (s *splitter) take(p *hextext.Piece) {
	switch p.Kind {
	case hextext.Bytes:
		s.takeBytes(p)
	case hextext.Damaged:
		s.takeDamage(p)
	case hextext.Elided:
		s.endBlock()
		s.cutAll()
		s.add(Item{Kind: Hole, Line: p.Line})
	case hextext.Followed:
		s.finish()
		s.lanes.follow(p)
	}
}

func (s *splitter) takeBytes(p *hextext.Piece) {
	b := &s.block
	if s.skipping = s.skipping && (p.Proven || p.Midway); s.skipping {
		return
	}
	if b.isOpen() && !b.goesOnWith(p) {
		s.endBlock()
	}
	if !b.isOpen() && !s.mayStartPacket(p) {
		s.frame(p)
		return
	}
	b.lastLine, b.lastStart = p.Line, len(b.data)
	if b.isPacket || b.isStray {
		b.data = append(b.data, p.Data[:min(len(p.Data), max(maxPacket-len(b.data), 0))]...)
		return
	}
	b.data = append(b.data, p.Data...)
	b.pieces = append(b.pieces, *p)
	b.pieces[len(b.pieces)-1].Data = b.data[b.lastStart:]
	if b.link, b.isPacket = findLink(b.data[:min(len(b.data), 2*headBytes)]); b.isPacket && b.link.length > 0 && b.link.skip == 0 {
		return
	}
	if b.isPacket = false; len(b.data) >= headBytes || len(b.pieces) > headBytes || !s.hasPackets && hextext.WholeMessages(b.data) && !p.Row {
		s.decide()
	}
}

func (s *splitter) mayStartPacket(p *hextext.Piece) bool {
	if p.Proven || p.Midway || s.lanes.heading != nil {
		return false
	}
	if l := s.lanes.current; l != nil && !p.Row && p.Adjoins && (len(l.pending) > 0 || l.lost && !s.hasPackets && len(p.Data) < 2*ipv4Header) {
		return false
	}
	return s.hasPackets || !hextext.SurelyStartsMessage(p.Data)
}

// decide settles what the block is. If it is messages, that ends it.
func (s *splitter) decide() {
	b := &s.block
	if b.link, b.isPacket = findLink(b.data); b.isPacket {
		return
	}
	first, l := &b.pieces[0], s.lanes.current
	mayBePCEP := l != nil && len(l.pending) > 0 || hextext.StartsMessage(b.data) || findMessage(b.data) >= 0 ||
		!s.hasPackets && (first.Sided || len(b.data) < ipv4Header || b.data[0] == version1 || hextext.MessageLength(b.data) == len(b.data))
	if b.isStray = first.Row && !mayBePCEP; b.isStray {
		return
	}
	for i := range b.pieces {
		s.frame(&b.pieces[i])
	}
	b.reset()
}

func (b *block) reset() { *b = block{pieces: b.pieces[:0], data: b.data[:0]} }

func (s *splitter) endBlock() {
	b := &s.block
	if b.isOpen() && !b.isPacket && !b.isStray {
		s.decide()
	}
	if !b.isOpen() {
		return
	}
	defer b.reset()
	first := &b.pieces[0]
	item := Item{Kind: Packet, Line: first.Line, Link: linkRaw, Data: b.data, WireLength: len(b.data), stray: b.isStray}
	switch {
	case b.isPacket:
		skip := min(b.link.skip, len(b.data))
		item.Link, item.Data, item.WireLength = b.link.kind, b.data[skip:], max(b.link.length, len(b.data))-skip
		s.hasPackets, s.packetIndent = true, first.Indent
	case s.hasPackets && first.Indent > s.packetIndent:
		return // tcpdump -v quotes what it cannot decode
	}
	s.noteStamp(first)
	s.add(item)
}

func (s *splitter) takeDamage(p *hextext.Piece) {
	b := &s.block
	if b.isOpen() && b.lastLine == p.Line {
		b.data = b.data[:b.lastStart]
		if !b.isPacket && !b.isStray {
			b.pieces[len(b.pieces)-1].Data = nil
		}
	}
	if s.skipping = b.isPacket || b.isOpen() && s.hasPackets; b.isOpen() && !b.isPacket {
		b.isStray = s.hasPackets
	}
	s.endBlock()
	if !s.skipping {
		s.lanes.loseCurrent()
	}
	s.add(Item{Kind: Damage, Line: p.Line, Fault: p.Fault})
}

// finish ends all that is open.
func (s *splitter) finish() {
	s.endBlock()
	s.cutAll()
}

func (s *splitter) noteStamp(p *hextext.Piece) {
	if !p.Caption.Stamp.Time.IsZero() {
		s.stamp, s.fresh = p.Caption.Stamp, true
	}
}

// add copies the item's Data.
func (s *splitter) add(item Item) {
	start := len(s.memory)
	s.memory = append(s.memory, item.Data...)
	item.Data, item.Stamp = slices.Clip(s.memory[start:]), s.stamp
	if item.Kind == Packet || item.Kind == Message {
		item.stamped, s.fresh = s.fresh, false
	}
	s.items = append(s.items, item)
}
