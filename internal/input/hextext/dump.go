package hextext

import (
	"slices"
	"strconv"
	"strings"
)

// maxRepeated is the most bytes that the * of hexdump and od may stand for, in all.
const maxRepeated = 16 << 20

// A dump is rows whose offsets follow on.
type dump struct {
	notation
	colon         bool
	width, indent int
	// bases are those in which the offsets so far make sense.
	bases []int
	// last is the latest row, and size the number of its bytes.
	last          line
	lastOffset    word
	size, rowSize int
	rows          int
	// skipped says that it only repeats bytes of a packet, and damaged that the
	// latest row was unreadable, so that the next offset proves nothing.
	skipped, damaged bool
}

// dumps is the state of reading rows.
type dumps struct {
	// other is the opposite direction of a followed stream.
	current, other *dump
	// parted says that prose follows the latest row, afterStar that a * does, and
	// derived that the prose is tshark's title for bytes that it has put together.
	parted, afterStar, derived bool
	hasFrames                  bool
	lastRow                    []byte
	repeated                   int
}

// noteTitle looks for "Frame (60 bytes):", and for "Reassembled TCP (108 bytes):" and its like.
func (d *dumps) noteTitle(text string) {
	if text = strings.TrimSpace(text); strings.HasSuffix(text, " bytes):") || strings.HasSuffix(text, " byte):") {
		isFrame := strings.HasPrefix(text, "Frame (") || strings.HasPrefix(text, "Packet (")
		d.derived = d.hasFrames && !isFrame
		d.hasFrames = d.hasFrames || isFrame
	}
}

func (d *dump) isShapedLike(r *row) bool {
	return d != nil && r.colon == d.colon && (len(r.offset.text) == d.width || d.width == 4 && len(r.offset.text) == 5)
}

// distance is how far the row's offset is past the latest one's, or -1.
func (d *dump) distance(r *row, base int) int {
	const farthest = 1 << 30
	from, err := strconv.ParseUint(d.lastOffset.text, base, 64)
	to, err2 := strconv.ParseUint(r.offset.text, base, 64)
	if err != nil || err2 != nil || to <= from {
		return -1
	}
	return int(min(to-from, farthest))
}

// step returns the distance to the row, in a base where fits likes it, and drops the other bases.
func (d *dump) step(r *row, fits func(distance int) bool) (distance int, ok bool) {
	if !d.isShapedLike(r) {
		return 0, false
	}
	unfit := func(base int) bool { n := d.distance(r, base); return n < 0 || !fits(n) }
	if !slices.ContainsFunc(d.bases, func(base int) bool { return !unfit(base) }) {
		return 0, false
	}
	if len(d.bases) > 1 {
		d.bases = slices.DeleteFunc(d.bases, unfit)
	}
	return d.distance(r, d.bases[0]), true
}

func (d *dump) goesOnWith(r *row) bool {
	// IOS starts its rows at round addresses, and a packet anywhere in the first.
	const iosRow = 16
	_, ok := d.step(r, func(n int) bool { return n == d.size || d.rows == 1 && r.isAddress() && n == iosRow && d.size < n })
	return ok
}

// readRow takes a line that is a row of a dump.
func (s *Scanner) readRow(l line) bool {
	d := &s.dumps
	if l.before > 0 {
		return false
	}
	if d.current != nil && strings.TrimSpace(l.text) == "*" {
		d.afterStar = true
		return true
	}
	if first := l.text[l.indent]; !hexSet[first] {
		return false
	}
	s.words = split(s.words[:0], l.text, 0, spaces)
	r, ok := rowAt(l, s.words)
	return ok && s.takeRow(&r, "")
}

// readLoggedRow takes a row that stands behind a log's own text, with its offset at an index.
func (s *Scanner) readLoggedRow(l line, at int) bool {
	r, ok := rowAt(l, split(nil, l.text, at, spaces))
	r.indent = 0
	return ok && s.takeRow(&r, l.text[:at])
}

func (s *Scanner) takeRow(r *row, margin string) bool {
	d := &s.dumps
	if len(r.rest) == 0 {
		return d.current.isShapedLike(r) && len(r.offset.text) >= 6 && (r.offset.text[0] == '0' || d.afterStar) && s.takeRepeats(r)
	}
	switch {
	case !r.hasGroups():
		return false
	case d.other != nil && d.other.indent == r.indent && d.current.indent != r.indent && d.other.goesOnWith(r):
		d.current, d.other = d.other, d.current
		s.addRow(r, margin, true)
	case (!d.parted || !r.isAddress() || s.unfinished) && d.current.goesOnWith(r), d.afterStar && s.takeRepeats(r):
		s.addRow(r, margin, true)
	case r.opensDump(), d.current.isShapedLike(r) && !d.parted && len(r.rest[0].text) == d.current.digits && d.current.digits != d.current.width:
		s.startDump(r, margin)
	default:
		return false
	}
	return true
}

// takeRepeats adds the rows that a * stands for, if r comes after one.
func (s *Scanner) takeRepeats(r *row) bool {
	d, current := &s.dumps, s.dumps.current
	if !d.afterStar || current.size == 0 {
		return len(r.rest) == 0
	}
	distance, ok := current.step(r, func(n int) bool { return n%current.size == 0 })
	if d.afterStar = false; !ok {
		return false
	}
	if d.repeated += distance; d.repeated > maxRepeated {
		s.fail(r.errorAt(r.offset.start, "the lines that * hides stand for more than %d MiB; dump it again with -v", maxRepeated>>20))
		return true
	}
	piece := s.emit(current.last, "", slices.Repeat(d.lastRow, distance/current.size-1))
	piece.Row, piece.Proven = true, true
	return true
}

func (s *Scanner) startDump(r *row, margin string) {
	d, previous := &s.dumps, s.dumps.current
	starts := r.isAtZero() || r.isAddress() && (d.parted || !s.adjoins)
	if !starts && previous.isShapedLike(r) {
		if previous.indent != r.indent && d.other != nil && d.other.indent == r.indent {
			d.current, d.other = d.other, d.current
		}
		if !d.current.damaged && !d.current.skipped {
			s.fail(d.current.mismatch(r))
		}
		s.addRow(r, margin, false)
		return
	}
	d.current, d.other = &dump{
		notation: r.guessNotation(), colon: r.colon, width: len(r.offset.text), indent: r.indent, bases: r.offsetBases(), skipped: d.derived,
	}, previous
	d.derived, s.adjoins = false, false
	if piece := s.addRow(r, margin, false); piece != nil {
		piece.Midway = !starts
	}
}

// mismatch explains why the row does not follow the latest.
func (d *dump) mismatch(r *row) *SyntaxError {
	const usualRow = 16
	base := d.bases[0]
	if n := d.distance(r, base); n == d.rowSize || n == usualRow {
		return d.last.errorAt(d.lastOffset.start, "the line has %d bytes, and the next one's offset calls for %d", d.size, n)
	}
	last, _ := strconv.ParseUint(d.lastOffset.text, base, 64)
	return r.errorAt(r.offset.start, "the offset is %s where %s should follow: a line is missing or out of place",
		r.offset.text, strconv.FormatUint(last+uint64(d.size), base))
}

// addRow returns the row's piece, if it has one.
func (s *Scanner) addRow(r *row, margin string, proven bool) *Piece {
	d, current := &s.dumps, s.dumps.current
	if current.rows == 1 && !current.octal && current.size*2 == current.digits { // one short group showed no width
		current.digits = max(current.digits, r.guessNotation().digits)
	}
	data, fault := r.bytes(s.data, current.notation)
	isFirst := current.rows == 0
	if current.rows++; current.rows == 2 {
		current.rowSize = current.size
	}
	current.last, current.lastOffset, current.size, current.damaged = r.line, r.offset, len(data), fault != nil
	d.parted, d.afterStar, d.lastRow, s.plain = false, false, append(d.lastRow[:0], data...), plainState{}
	switch {
	case current.skipped:
		return nil
	case fault != nil:
		if isFirst {
			s.emit(r.line, margin, nil).Row = true // so that the packet is counted
		}
		s.fail(fault)
		return nil
	}
	s.data = data
	piece := s.emit(r.line, margin, data[:len(data)-s.padding(current)])
	piece.Row, piece.Proven, piece.Midway = true, proven, !proven && !isFirst
	piece.Sided = current.width == 8 && !current.colon && current.digits == 2 && !strings.HasSuffix(r.text, "|")
	return piece
}

// padding is what hexdump and od add to fill the last word, and their closing offset takes back.
func (s *Scanner) padding(d *dump) int {
	if d.colon || d.width < 6 || d.digits < 4 {
		return 0
	}
	next := s.lines.peek()
	closing := row{offset: word{text: strings.TrimSpace(next.text)}}
	if distance, ok := d.step(&closing, func(n int) bool { return n <= d.size && d.size-n < d.digits/2 }); ok {
		return d.size - distance
	}
	return 0
}
