// Package hextext recovers bytes from text, a line at a time: plain hex, arrays from
// source code, log lines, and the dumps of xxd, od, tcpdump, Wireshark and routers.
// It leaves it to package printout to say what the bytes are.
package hextext

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/pcepdump/pcepdump/internal/readable"
)

// Kind says what a Piece is.
type Kind uint8

// The kinds of Piece.
const (
	// Bytes is hex, in Data.
	Bytes Kind = iota
	// Damaged is hex that cannot be read, for the reason in Fault.
	Damaged
	// Elided is a line which says that text was left out, such as "[snip]".
	Elided
	// Followed is the heading of a stream that tshark followed. Its Caption has the
	// two ends, and its Indent is that of the first one's bytes.
	Followed
)

// A Piece is what one line holds.
type Piece struct {
	Kind Kind
	Line int
	Data []byte
	// Indent is the column of the line's first character, from 0.
	Indent int
	// Adjoins says that only blank space parts it from the hex before, and Proven that
	// its offset shows it to go on from the last row of the same indentation.
	Adjoins, Proven bool
	// Row says that it has an offset, and Midway that the rows before it are missing.
	Row, Midway bool
	// Sided says that it is laid out as Wireshark follows a stream, where indentation
	// may tell the two directions apart.
	Sided   bool
	Caption Caption
	Fault   *SyntaxError
}

// A SyntaxError is the place where text stops making sense as hex.
type SyntaxError struct {
	Line, Column int // from 1, in characters
	Problem      string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Problem)
}

// IsText reports whether a file that starts with head is text, in any encoding.
func IsText(head []byte) bool {
	const sample, start, tolerated = 1024, 8, 20 // one in so many: terminals leave a few
	head = head[:min(len(head), sample)]
	text, _ := io.ReadAll(readable.DecodeStream(head, bytes.NewReader(head)))
	controls := 0
	for _, c := range text {
		if c < ' ' && !strings.ContainsRune("\a\b\t\n\v\f\r\x1a\x1b", rune(c)) {
			controls++
		}
	}
	return controls*tolerated <= len(text) && bytes.IndexByte(text[:min(len(text), start)], 0) < 0
}

// A Scanner reads the pieces of a text.
type Scanner struct {
	lines    lineReader
	captions captioner
	dumps    dumps
	plain    plainState

	pieces []Piece // of the latest line
	taken  int
	// unfinished is the caller's word that it awaits more bytes.
	unfinished bool
	adjoins    bool
	// inTree says that the lines are tshark's details of a packet, which quote its bytes.
	inTree bool

	// Memory that each line reuses.
	words        []word
	digits, data []byte
}

// NewScanner returns a Scanner of r, whose first bytes are head.
func NewScanner(head []byte, r io.Reader) *Scanner {
	s := &Scanner{}
	s.lines.init(readable.DecodeStream(head, r))
	return s
}

// Next returns the next piece, which is valid until the next call, or io.EOF.
// unfinished says that the bytes so far end inside a message or a packet, so that
// hex which would mean nothing by itself may go on with them.
func (s *Scanner) Next(unfinished bool) (*Piece, error) {
	for s.unfinished = unfinished; s.taken == len(s.pieces); {
		s.pieces, s.taken, s.data = s.pieces[:0], 0, s.data[:0]
		l, err := s.lines.next()
		if err != nil {
			return nil, err
		}
		s.read(l)
	}
	s.taken++
	return &s.pieces[s.taken-1], nil
}

// Buffered returns how many bytes of text have arrived and are yet to be read.
func (s *Scanner) Buffered() int { return s.lines.buffered }

func (s *Scanner) read(l line) {
	switch text := strings.TrimSpace(l.text); {
	case text == "":
		s.adjoins = false
	case s.readRow(l):
		s.inTree = false
	case s.inTree || isTreeHeading(text):
		s.inTree = true
		s.prose(l)
	case s.readHeading(l, text), s.readPlain(l):
	case isElision(text):
		s.adjoins = false
		s.pieces = append(s.pieces, Piece{Kind: Elided, Line: l.number})
	case !s.readLogged(l):
		s.prose(l)
	}
}

func (s *Scanner) prose(l line) {
	s.adjoins, s.dumps.parted = false, true
	s.dumps.noteTitle(l.text)
	s.captions.note(l.text)
}

// emit adds the bytes of a line. margin is the text before them.
func (s *Scanner) emit(l line, margin string, data []byte) *Piece {
	s.captions.note(margin)
	s.pieces = append(s.pieces, Piece{Line: l.number, Data: data, Indent: l.indent, Adjoins: s.adjoins, Caption: s.captions.take()})
	s.adjoins = true
	return &s.pieces[len(s.pieces)-1]
}

func (s *Scanner) fail(fault *SyntaxError) {
	s.plain = plainState{}
	s.pieces = append(s.pieces, Piece{Kind: Damaged, Line: fault.Line, Fault: fault})
}

// readHeading takes the lines with which tshark names the ends of a followed stream.
func (s *Scanner) readHeading(l line, text string) bool {
	if end, ok := strings.CutPrefix(text, "Node 0: "); ok {
		s.captions.firstNode = parseEnd(end)
		return true
	}
	end, ok := strings.CutPrefix(text, "Node 1: ")
	if ok {
		s.dumps, s.adjoins = dumps{}, false
		caption := Caption{Source: s.captions.firstNode, Destination: parseEnd(end)}
		s.pieces = append(s.pieces, Piece{Kind: Followed, Line: l.number, Indent: l.indent, Caption: caption})
	}
	return ok
}

func isTreeHeading(text string) bool {
	return strings.HasPrefix(text, "Frame ") && strings.Contains(text, " bytes on wire")
}

// isElision recognizes an editor's marks, and a logger's word that it dropped lines.
func isElision(text string) bool {
	const longestMark = 40
	if len(text) <= longestMark {
		mark := strings.ToLower(strings.Trim(text, " <>[]()-*~=#/!.…"))
		switch mark {
		case "":
			return strings.Contains(text, "..") || strings.Contains(text, ". .") || strings.Contains(text, "…")
		case "snip", "snipped", "cut", "skip", "skipped", "truncated", "output truncated":
			return true
		}
	}
	return strings.Contains(text, "omitted") || strings.Contains(text, "essages suppressed") ||
		strings.Contains(text, "message repeated") || strings.Contains(text, "essages dropped")
}
