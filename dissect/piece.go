package dissect

import (
	"encoding/binary"
	"fmt"
	"strings"
)

// A frame is a piece whose header has been read. The reader stands at its body.
type frame struct {
	Span
	code, nameCode uint32 // its keys in a table's rows and in its names
	field          int    // its index in the tree
	// problem is set if its length is wrong. It follows the piece's name.
	problem string
}

// A checkpoint is where a piece's body starts, so that it can be read again as raw bytes.
type checkpoint struct {
	bit, faults, quirks, fields, depth int
}

func (r *reader) checkpoint() checkpoint {
	return checkpoint{r.bit, len(r.message.Faults), len(r.message.Quirks), len(r.fields), r.depth}
}

func (r *reader) rewind(c checkpoint) {
	r.bit, r.depth, r.fields = c.bit, c.depth, r.fields[:c.fields]
	r.message.Faults, r.message.Quirks = r.message.Faults[:c.faults], r.message.Quirks[:c.quirks]
}

// body decodes the body of f by its row in t or, failing that, as raw bytes.
// The caller fills in the header of the value.
func (r *reader) body(t *table, f *frame) *slot {
	outerLimit, outerPiece := r.limit, r.piece
	r.limit = 8 * f.End()
	l := t.find(r, f.code)
	var s *slot
	if l != t.raw && f.problem == "" {
		s = r.typed(l, f)
	}
	if s == nil {
		s = r.raw(t, l, f)
	}
	r.limit, r.piece = outerLimit, outerPiece
	return s
}

// typed decodes a body by its layout. If the bytes do not fit, it reads nothing,
// returns nil and, unless the layout is lenient, notes the problem in f.
func (r *reader) typed(l *layout, f *frame) *slot {
	start := r.checkpoint()
	r.piece, r.size = l.name, l.size
	if l.quirk != 0 {
		r.quirk(l.quirk, f.Span, l.dialect)
	}
	if r.tracing {
		r.fields[f.field].Name, r.fields[f.field].Dialect = l.name, l.dialect
		r.traceFirstBit(f)
	}
	s := r.pools.take(l)
	s.piece.decode(r)
	if r.bit == r.limit && r.problem == "" {
		return s
	}
	if !l.lenient {
		f.problem = r.misfit(start.bit)
	}
	r.problem = ""
	r.rewind(start)
	return nil
}

// misfit says why the body that starts at the given bit does not fit its layout.
func (r *reader) misfit(start int) string {
	has, needs := (r.limit-start)/8, (r.bit-start+7)/8
	switch {
	case needs > has:
		return fmt.Sprintf("has %s after its header, and its layout needs %d", byteCount(has), needs)
	case r.problem != "":
		return r.problem
	}
	return fmt.Sprintf("has %s after its header, and its layout takes only %d", byteCount(has), needs)
}

// raw keeps a body as bytes, and raises the fault of a malformed one.
func (r *reader) raw(t *table, l *layout, f *frame) *slot {
	name := l.name
	if l == t.raw {
		name = t.nameOf(f.nameCode)
	} else if l.dialect != "" { // the number is taken by many, and this is none that we know
		name = unknownName
	}
	s := r.pools.take(t.raw)
	s.piece.decode(r)
	problem := ""
	if f.problem != "" {
		problem = s.describe(name, f.nameCode) + " " + f.problem
		r.fault(f.Span, problem)
		s.piece.(interface{ setProblem(string) }).setProblem(problem)
	}
	if r.tracing {
		field := &r.fields[f.field]
		field.Name, field.Dialect, field.Problem = name, "", problem
	}
	return s
}

func (u *Undecoded) setProblem(problem string) { u.Problem = problem }

// describe names a piece as the subject of a problem: "LSP object", "TLV 99".
func (s *slot) describe(name string, code uint32) string {
	kind, numbered := "subobject", "subobject"
	switch {
	case s.object != nil:
		kind, numbered = "object", "object of class"
	case s.tlv != nil:
		kind, numbered = "TLV", "TLV"
	}
	if name == unknownName || strings.HasSuffix(name, " Use") {
		return fmt.Sprintf("%s %d", numbered, code)
	}
	return strings.TrimSuffix(name, "-TLV") + " " + kind
}

// measure sets the length of f, which its header claims, and steps over the
// header. A piece whose end cannot be trusted takes all that is left.
func (r *reader) measure(f *frame, claimed, headerSize int) {
	f.Offset, f.Length = r.offset(), claimed
	if left := r.left(); claimed < headerSize || claimed > left {
		f.Length, f.problem = left, lengthProblem(claimed, headerSize, left)
		headerSize = min(headerSize, left)
	}
	r.bit += 8 * headerSize
}

func lengthProblem(claimed, headerSize, left int) string {
	switch {
	case left < headerSize:
		return fmt.Sprintf("is cut short: its header takes %d bytes, with only %d left", headerSize, left)
	case claimed < headerSize:
		return fmt.Sprintf("has length %d, less than its own header", claimed)
	}
	return fmt.Sprintf("claims %s after its header, with only %d left", byteCount(claimed-headerSize), left-headerSize)
}

// checkAlignment is for objects and subobjects, whose lengths count whole words.
func (f *frame) checkAlignment() {
	if f.Length%4 != 0 && f.problem == "" {
		f.problem = unaligned(f.Length)
	}
}

func unaligned(length int) string {
	return fmt.Sprintf("has length %d, which is not a multiple of 4", length)
}

// realign follows a piece of unaligned length. Its sender may have padded it or
// not, and no object or subobject starts with a zero byte.
func (r *reader) realign(f *frame) {
	if width := min(-8*f.Length&31, r.limit-r.bit); width > 0 && r.peek(width) == 0 {
		r.bit += width
	}
}

func byteCount(count int) string {
	if count == 1 {
		return "1 byte"
	}
	return fmt.Sprintf("%d bytes", count)
}

// word returns the next four bytes, as zero where they pass the end of the piece.
func (r *reader) word() uint32 {
	if r.limit-r.bit >= 32 {
		return binary.BigEndian.Uint32(r.buf[r.bit>>3:])
	}
	width := r.limit - r.bit
	return r.peek(width) << (32 - width)
}

// openPiece starts the field of a piece, which typed or raw will name.
func (r *reader) openPiece(kind FieldKind, number uint32) int {
	index := r.open(kind, "")
	r.last().Number = uint64(number)
	return index
}
