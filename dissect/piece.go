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

// body decodes the body of f by its row in t or, failing that, as raw bytes.
// The caller fills in the header of the value.
func (r *reader) body(t *table, f *frame) *slot {
	outerLimit, outerLayout := r.limit, r.layout
	start, faults, quirks, fields := r.bit, len(r.message.Faults), len(r.message.Quirks), len(r.fields)
	r.limit = 8 * (f.Offset + f.Length)
	l := t.sole(f.code)
	if l == nil {
		l = t.find(r, f.code)
	}
	if l != t.raw && f.problem == "" {
		r.layout = l
		if r.tracing || l.quirk != 0 {
			r.announce(l, f)
		}
		s := r.pools.take(l)
		s.piece.decode(r)
		if r.bit == r.limit && r.problem == "" {
			r.limit, r.layout = outerLimit, outerLayout
			return s
		}
		if l.binds(r.scope) {
			f.problem = r.misfit(start)
		}
		// Take back all that was read.
		r.bit, r.problem, r.fields = start, "", r.fields[:fields]
		r.message.Faults, r.message.Quirks = r.message.Faults[:faults], r.message.Quirks[:quirks]
	}
	s := r.raw(t, l, f)
	r.limit, r.layout = outerLimit, outerLayout
	return s
}

// announce names a piece in the tree, and raises the quirk of its dialect.
func (r *reader) announce(l *layout, f *frame) {
	if l.quirk != 0 {
		r.quirk(l.quirk, f.Span, l.dialect).Subject = l.codePoint
	}
	if r.tracing {
		r.fields[f.field].Name, r.fields[f.field].Dialect = l.name, l.dialect
		r.traceFirstBit(f)
	}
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
		fault := Fault{Span: f.Span, Problem: problem, Class: r.class}
		fault.TLV, _ = s.tlv.(*RawTLV)
		fault.Subobject, _ = s.subobject.(*RawSubobject)
		r.message.Faults = append(r.message.Faults, fault)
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
	return name + " " + kind
}

// measure sets the span of f to the length that its header claims, and steps
// over the header. It reports whether that length is possible.
func (r *reader) measure(f *frame, claimed, headerSize int) bool {
	f.Offset, f.Length = r.bit>>3, claimed
	r.bit += 8 * headerSize
	return claimed >= headerSize && f.Offset+claimed <= r.limit>>3
}

// takeRest gives all that is left to a piece whose length is not possible.
func (r *reader) takeRest(f *frame, headerSize int) {
	claimed, left := f.Length, r.limit/8-f.Offset
	f.Length, r.bit = left, min(r.bit, r.limit)
	switch {
	case left < headerSize:
		f.problem = fmt.Sprintf("is cut short: its header takes %d bytes, with only %d left", headerSize, left)
	case claimed < headerSize:
		f.problem = fmt.Sprintf("has length %d, less than its own header", claimed)
	default:
		f.problem = fmt.Sprintf("claims %s after its header, with only %d left", byteCount(claimed-headerSize), left-headerSize)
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

// word returns the next four bytes, which hold the header of a piece. If fewer
// are left, the piece is malformed whatever follows them.
func (r *reader) word() uint32 {
	return binary.BigEndian.Uint32(r.buf[r.bit>>3 : r.bit>>3+4 : r.bit>>3+4])
}

// openPiece starts the field of a piece, which announce or raw will name.
func (r *reader) openPiece(kind FieldKind, number uint32) int {
	index := r.open(kind, "")
	r.last().Number = uint64(number)
	return index
}
