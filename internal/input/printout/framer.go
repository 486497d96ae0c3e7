package printout

import (
	"bytes"
	"regexp"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/input/hextext"
)

const (
	headerSize = hextext.HeaderSize
	version1   = 0x20 // with no flag
)

// A framer cuts one lane's bytes into messages.
type framer struct {
	// pending is the start of a message, which began on line.
	pending []byte
	line    int
	// joined says that pending spans lines which no offset ties together, so that one may be missing.
	joined bool
	// lost says that no boundary is known, and guessed that pending starts at one that was searched for.
	lost, guessed bool
	// encrypted says that a StartTLS has gone by.
	encrypted bool
	position  Position
}

// missingMark is what Wireshark puts into a followed stream in place of lost bytes.
var missingMark = regexp.MustCompile(`^\[-?\d+ bytes m`)

func (s *splitter) frame(p *hextext.Piece) {
	l := s.laneOf(p)
	s.lanes.current = l
	if len(p.Data) > 0 && p.Data[0] == '[' && missingMark.Match(p.Data) {
		l.pending, l.line, l.lost = l.pending[:0], p.Line, true
		s.addFrom(l, Hole)
		return
	}
	if len(l.pending) > 0 && s.lanes.heading == nil && l.isInterruptedBy(p) {
		s.cut(l)
	}
	if len(l.pending) == 0 {
		s.noteStamp(p)
	}
	if l.lost && !p.Adjoins && !p.Proven && !p.Midway && p.Caption != (hextext.Caption{}) && s.lanes.heading == nil {
		l.lost, l.position = false, Anywhere // a log's next entry starts afresh
	}
	for data := p.Data; len(data) > 0; {
		data = s.frameNext(l, p, data)
	}
}

// isInterruptedBy reports that a new message starts where the rest of one was due, as when a log shortens long ones.
func (f *framer) isInterruptedBy(p *hextext.Piece) bool {
	if p.Proven || len(f.pending) >= headerSize && hextext.MessageLength(f.pending)-len(f.pending) == len(p.Data) && (p.Adjoins || !hextext.WholeMessages(p.Data)) {
		return false
	}
	return hextext.SurelyStartsMessage(p.Data) && (!p.Adjoins || hextext.WholeMessages(p.Data) || len(p.Data) >= 2*headerSize && p.Data[1] != byte(dissect.MessageOpen))
}

// frameNext reads up to the end of one message, and returns the rest.
func (s *splitter) frameNext(l *lane, p *hextext.Piece, data []byte) []byte {
	if l.lost {
		at := findMessage(data)
		if at < 0 {
			return nil
		}
		data, l.lost, l.guessed = data[at:], false, true
	}
	if len(l.pending) == 0 {
		l.line, l.joined = p.Line, false
	}
	l.joined = l.joined || p.Line != l.line && !p.Proven && s.lanes.heading == nil
	if data = l.fill(data, headerSize); len(l.pending) < headerSize {
		return nil
	}
	if !isHeader(l.pending) {
		s.refuse(l)
		return data
	}
	length := hextext.MessageLength(l.pending)
	if data = l.fill(data, length); len(l.pending) < length {
		return nil
	}
	if l.isDoubtful(data, s.lanes.heading != nil) {
		l.position = Anywhere
		s.refuse(l)
		return data
	}
	s.addFrom(l, Message)
	if l.encrypted = l.encrypted || dissect.MessageType(l.pending[1]) == dissect.MessageStartTLS; l.encrypted || l.guessed {
		l.position = Anywhere
	} else {
		l.position = AtBoundary
	}
	l.pending, l.guessed = l.pending[:0], false
	return data
}

// isDoubtful reports that the pending message, which rest follows, may be of the text's
// making and not its sender's: a line is lost, or an object was taken for a header.
func (f *framer) isDoubtful(rest []byte, followed bool) bool {
	if f.joined && len(rest) >= headerSize && !hextext.StartsMessage(rest) && len(bytes.Trim(rest, "\x00")) > 0 {
		return true
	}
	isProven := followed && f.position == AtBoundary || hextext.StartsMessage(f.pending) && !f.guessed
	return !isProven && !isTiled(f.pending)
}

func (f *framer) fill(data []byte, size int) []byte {
	n := min(max(size-len(f.pending), 0), len(data))
	f.pending = append(f.pending, data[:n]...)
	return data[n:]
}

// refuse gives up what is pending as no message, and looks for the next.
func (s *splitter) refuse(l *lane) {
	const shown = 8
	l.pending = l.pending[:min(len(l.pending), shown)]
	s.addFrom(l, Foreign)
	l.pending, l.lost, l.guessed, l.position = l.pending[:0], true, false, Anywhere
}

// cut ends a lane's message early.
func (s *splitter) cut(l *lane) {
	switch l.position = Anywhere; {
	case hextext.StartsMessage(l.pending):
		s.addFrom(l, Cut)
	case len(l.pending) > 0:
		s.refuse(l)
	}
	l.pending, l.guessed = l.pending[:0], false
}

func (s *splitter) addFrom(l *lane, kind Kind) {
	item := Item{Kind: kind, Line: l.line, Data: l.pending, Caption: l.caption, Position: l.position, side: l.side}
	if s.lanes.heading != nil {
		item.Stream = s.lanes.streams
	}
	s.add(item)
}

// isHeader takes a wrong version or an unknown type, though not both, so that the fault is shown.
func isHeader(data []byte) bool {
	const version = 1
	return hextext.MessageLength(data) >= headerSize && (data[0]>>5 == version || dissect.MessageType(data[1]).Assigned())
}

// findMessage returns the index at which a message surely starts, or -1. Four bytes
// prove too little, unless they start the line.
func findMessage(data []byte) int {
	for at := range data {
		if hextext.SurelyStartsMessage(data[at:]) && (at == 0 || hextext.MessageLength(data[at:]) > headerSize) {
			return at
		}
	}
	return -1
}

// isTiled reports whether a message's objects fill it exactly.
func isTiled(message []byte) bool {
	rest := message[headerSize:]
	for len(rest) >= headerSize && hextext.MessageLength(rest) >= headerSize && hextext.MessageLength(rest) <= len(rest) {
		rest = rest[hextext.MessageLength(rest):]
	}
	return len(rest) == 0
}
