package dissect

import (
	"encoding/binary"
	"slices"
)

// readSlack is the spare room after a message that lets any field be read with
// one 8-byte load.
const readSlack = 8

// A codec moves the fields of one piece of a message, in order, between the wire
// and a struct. In decoding it cannot pass the end of the piece: a read beyond it
// yields zero, and the piece is then reported as malformed. While tracing, each
// field is also recorded as a Field.
type codec struct {
	buf []byte
	// The position and the end of the current piece, in bits. In encoding there is
	// nothing ahead to read, and limit is not past bit, unless bits were laid in advance.
	bit, limit int
	scope

	message Message
	pools   pools
	problem string // why the piece is malformed, or cannot be encoded

	deferring bool // hops

	// encoding implies tracing, so that plain decoding tests only the one.
	tracing, encoding bool
	fields            []Field
	depth             int

	leftovers leftovers
	kept      *leftovers // nil until the message has any
	encoder
}

// scope is what encloses the piece being read. Code points collide, so it takes
// part in choosing a decoder.
type scope struct {
	layout      *layout // nil outside the body of an object
	class       ObjectClass
	objectType  uint8
	association AssociationType
	route       routeKind
}

func (c *codec) offset() int { return c.bit >> 3 }

// left returns the number of unread bytes in the piece.
func (c *codec) left() int { return max(0, c.limit-c.bit) >> 3 }

func (c *codec) more() bool { return c.bit < c.limit }

// reject marks the piece as malformed. The problem follows the piece's name.
// No piece within it may be read afterwards.
func (c *codec) reject(problem string) {
	if c.encoding {
		c.fail("it %s", problem)
	} else {
		c.problem = problem
	}
}

// take reads up to 32 bits and records nothing.
func (c *codec) take(width int) uint32 {
	at := c.bit
	c.bit += width
	if c.bit > c.limit {
		return 0
	}
	return uint32(binary.BigEndian.Uint64(c.buf[at>>3:at>>3+8:at>>3+8]) << (at & 7) >> ((64 - width) & 63))
}

func (c *codec) takeBit() bool {
	at := c.bit
	c.bit++
	return at < c.limit && c.buf[at>>3]<<(at&7)&0x80 != 0
}

// peek returns the next bits, for a field whose reading depends on later ones.
func (c *codec) peek(width int) uint32 {
	value := c.take(width)
	c.bit -= width
	return value
}

// takeBytes reads whole bytes and records nothing.
func (c *codec) takeBytes(count int) []byte {
	start := c.offset()
	c.bit += 8 * count
	if c.bit > c.limit {
		return nil
	}
	return c.buf[start : start+count : start+count]
}

// behind returns the bytes that hold the last width bits read.
func (c *codec) behind(width int) Span {
	start := (c.bit - width) >> 3
	return Span{start, (c.bit+7)>>3 - start}
}

func (c *codec) quirk(kind QuirkKind, span Span, dialect string) *Quirk {
	c.message.Quirks = append(c.message.Quirks, Quirk{Kind: kind, Span: span, Within: c.within(span), Dialect: dialect})
	return &c.message.Quirks[len(c.message.Quirks)-1]
}

// within names the piece being read, which has the span.
func (c *codec) within(span Span) string {
	switch {
	case c.layout != nil:
		return c.layout.name
	case span.Offset < messageHeaderSize:
		return "common header"
	}
	return known.objects.nameOf(uint32(c.class))
}

// dialect marks the last field read, of the given width, as a non-standard code point.
func (c *codec) dialect(kind QuirkKind, width int, dialect, codePoint string) {
	c.quirk(kind, c.behind(width), dialect).Subject = codePoint
	if c.tracing {
		c.last().Dialect = dialect
	}
}

// record adds a field for the last width bits read.
func (c *codec) record(kind FieldKind, name string, width int) *Field {
	if len(c.fields) == cap(c.fields) {
		c.fields = slices.Grow(c.fields, 1)
	}
	c.fields = c.fields[:len(c.fields)+1]
	field := c.last()
	field.Kind, field.Depth, field.Name, field.Span = kind, c.depth, name, c.behind(width)
	return field
}

// forgetFields keeps the first so many. It leaves zeros for record, as clearing all at once is quicker.
func (c *codec) forgetFields(kept int) {
	if kept < len(c.fields) {
		clear(c.fields[kept:])
		c.fields = c.fields[:kept]
	}
}

func (c *codec) last() *Field { return &c.fields[len(c.fields)-1] }

// open starts a field with children at the current position, and returns its
// index for close.
func (c *codec) open(kind FieldKind, name string) int {
	if !c.tracing {
		return 0
	}
	c.record(kind, name, 0)
	c.depth++
	return len(c.fields) - 1
}

func (c *codec) close(index int) {
	if c.tracing {
		c.depth--
		c.fields[index].Length = c.offset() - c.fields[index].Offset
	}
}

// rest returns the unread bytes of the piece, and leaves them unread.
func (c *codec) rest() []byte {
	end := c.limit / 8
	return c.buf[end-c.left() : end : end]
}
