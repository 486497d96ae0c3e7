package dissect

import (
	"encoding/binary"
	"fmt"
	"strings"
)

// A frame is a piece whose header has been read. The codec stands at its body.
type frame struct {
	Span
	code, nameCode uint32 // its keys in a table's rows and in its names
	field          int    // its index in the tree
	// problem is set if its length is wrong. It follows the piece's name.
	problem string
}

// body decodes the body of f by its row in t or, failing that, as raw bytes.
// The caller fills in the header of the value.
func (c *codec) body(t *table, f *frame) *slot {
	outerLimit, outerLayout := c.limit, c.layout
	start, faults, quirks, fields := c.bit, len(c.message.Faults), len(c.message.Quirks), len(c.fields)
	c.limit = 8 * (f.Offset + f.Length)
	l := t.sole(f.code)
	if l == nil {
		l = t.find(c, f.code)
	}
	if l != t.raw && f.problem == "" {
		c.layout = l
		if c.tracing || l.quirk != 0 {
			c.announce(l, f)
		}
		s := c.pools.take(l)
		s.piece.describe(c)
		if c.bit == c.limit && c.problem == "" {
			c.limit, c.layout = outerLimit, outerLayout
			return s
		}
		if l.binds(c.scope) {
			f.problem = c.misfit(start)
		}
		// Take back all that was read.
		c.bit, c.problem = start, ""
		c.forgetFields(fields)
		c.message.Faults, c.message.Quirks = c.message.Faults[:faults], c.message.Quirks[:quirks]
		c.leftovers = c.leftovers[:c.leftovers.from(start)]
	}
	s := c.raw(t, l, f)
	c.limit, c.layout = outerLimit, outerLayout
	return s
}

// announce names a piece in the tree, and raises the quirk of its dialect.
func (c *codec) announce(l *layout, f *frame) {
	if l.quirk != 0 {
		c.quirk(l.quirk, f.Span, l.dialect).Subject = l.codePoint
	}
	if c.tracing {
		c.fields[f.field].Name, c.fields[f.field].Dialect = l.name, l.dialect
		c.traceFirstBit(f)
	}
}

// misfit says why the body that starts at the given bit does not fit its layout.
func (c *codec) misfit(start int) string {
	has, needs := (c.limit-start)/8, (c.bit-start+7)/8
	switch {
	case needs > has:
		return fmt.Sprintf("has %s after its header, and its layout needs %d", byteCount(has), needs)
	case c.problem != "":
		return c.problem
	}
	return fmt.Sprintf("has %s after its header, and its layout takes only %d", byteCount(has), needs)
}

// raw keeps a body as bytes, and raises the fault of a malformed one.
func (c *codec) raw(t *table, l *layout, f *frame) *slot {
	name := l.name
	if l == t.raw {
		name = t.nameOf(f.nameCode)
	} else if l.dialect != "" { // the number is taken by many, and this is none that we know
		name = unknownName
	}
	s := c.pools.take(t.raw)
	s.piece.describe(c)
	problem := ""
	if f.problem != "" {
		problem = s.subject(name, f.nameCode) + " " + f.problem
		fault := Fault{Span: f.Span, Problem: problem, Class: c.class}
		fault.TLV, _ = s.tlv.(*RawTLV)
		fault.Subobject, _ = s.subobject.(*RawSubobject)
		c.message.Faults = append(c.message.Faults, fault)
		s.piece.(interface{ setProblem(string) }).setProblem(problem)
	}
	if c.tracing {
		field := &c.fields[f.field]
		field.Name, field.Dialect, field.Problem = name, "", problem
	}
	return s
}

func (u *Undecoded) setProblem(problem string) { u.Problem = problem }

// subject names a piece as the subject of a problem: "LSP object", "TLV 99".
func (s *slot) subject(name string, code uint32) string {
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
func (c *codec) measure(f *frame, claimed, headerSize int) bool {
	f.Offset, f.Length = c.bit>>3, claimed
	c.bit += 8 * headerSize
	return claimed >= headerSize && f.Offset+claimed <= c.limit>>3
}

// takeRest gives all that is left to a piece whose length is not possible.
func (c *codec) takeRest(f *frame, headerSize int) {
	claimed, left := f.Length, c.limit/8-f.Offset
	f.Length, c.bit = left, min(c.bit, c.limit)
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
func (c *codec) realign(f *frame) {
	if width := min(-8*f.Length&31, c.limit-c.bit); width > 0 && c.peek(width) == 0 {
		c.keep(leftover{kind: paddingBits, bit: c.bit, width: width})
		c.bit += width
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
func (c *codec) word() uint32 {
	return binary.BigEndian.Uint32(c.buf[c.bit>>3 : c.bit>>3+4 : c.bit>>3+4])
}

// openPiece starts the field of a piece, which announce or raw will name.
func (c *codec) openPiece(kind FieldKind, number uint32) int {
	index := c.open(kind, "")
	c.last().Number = uint64(number)
	return index
}
