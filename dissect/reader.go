package dissect

import (
	"cmp"
	"encoding/binary"
	"math"
	"net/netip"
)

// readSlack is the spare room after a message that lets any field be read with
// one 8-byte load.
const readSlack = 8

// A reader reads the fields of one piece of a message, in order. It cannot pass
// the end of the piece: a read beyond it yields zero, and the piece is then
// reported as malformed. While tracing, each read also records a Field.
type reader struct {
	buf        []byte
	bit, limit int // position and end of the current piece, in bits
	scope

	message Message
	pools   pools
	problem string // set by a decode method that rejects its piece

	deferring bool // hops

	tracing bool
	fields  []Field
	depth   int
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

func (r *reader) offset() int { return r.bit >> 3 }

// left returns the number of unread bytes in the piece.
func (r *reader) left() int { return max(0, r.limit-r.bit) >> 3 }

func (r *reader) more() bool { return r.bit < r.limit }

// reject marks the piece as malformed. The problem follows the piece's name.
// No piece within it may be read afterwards.
func (r *reader) reject(problem string) { r.problem = problem }

// take reads up to 32 bits and records nothing.
func (r *reader) take(width int) uint32 {
	at := r.bit
	r.bit += width
	if r.bit > r.limit {
		return 0
	}
	return uint32(binary.BigEndian.Uint64(r.buf[at>>3:at>>3+8:at>>3+8]) << (at & 7) >> ((64 - width) & 63))
}

// peek returns the next bits, for a field whose reading depends on later ones.
func (r *reader) peek(width int) uint32 {
	value := r.take(width)
	r.bit -= width
	return value
}

// takeBytes reads whole bytes and records nothing.
func (r *reader) takeBytes(count int) []byte {
	start := r.offset()
	r.bit += 8 * count
	if r.bit > r.limit {
		return nil
	}
	return r.buf[start : start+count : start+count]
}

// behind returns the bytes that hold the last width bits read.
func (r *reader) behind(width int) Span {
	start := (r.bit - width) >> 3
	return Span{start, (r.bit+7)>>3 - start}
}

func (r *reader) number(name string, width int) uint32 {
	if !r.tracing {
		return r.take(width)
	}
	value := r.take(width)
	r.record(NumberField, name, width).Number = uint64(value)
	return value
}

func (r *reader) u8(name string) uint8   { return uint8(r.number(name, 8)) }
func (r *reader) u16(name string) uint16 { return uint16(r.number(name, 16)) }
func (r *reader) u32(name string) uint32 { return r.number(name, 32) }

// quantity reads a number that is shown with a unit.
func (r *reader) quantity(name string, width int, unit Unit) uint32 {
	value := r.number(name, width)
	if r.tracing {
		r.last().Unit = unit
	}
	return value
}

// unassignedName is the Meaning of a code point that has no name.
const unassignedName = "unassigned"

// code reads a number that has a name.
func (r *reader) code(name string, width int, meanings names) uint32 {
	value := r.take(width)
	if r.tracing {
		r.recordCode(name, width, value, meanings)
	}
	if value > math.MaxUint8 {
		r.suspectSwap(name, r.behind(width), value, meanings)
	}
	return value
}

func (r *reader) recordCode(name string, width int, value uint32, meanings names) {
	field := r.record(NumberField, name, width)
	field.Number, field.Meaning = uint64(value), cmp.Or(meanings.name(value), unassignedName)
}

// means gives the last field its Meaning, by looking key up. Unlike code, it
// says nothing of a key that has no name.
func (r *reader) means(meanings names, key uint32) {
	if r.tracing {
		r.last().Meaning = meanings.name(key)
	}
}

func (r *reader) u64(name string) uint64 {
	value := uint64(r.take(32))<<32 | uint64(r.take(32))
	if r.tracing {
		r.record(NumberField, name, 64).Number = value
	}
	return value
}

func (r *reader) flag(name string) bool {
	at := r.bit
	r.bit++
	set := at < r.limit && r.buf[at>>3]<<(at&7)&0x80 != 0
	if r.tracing {
		if field := r.record(FlagField, name, 1); set {
			field.Number = 1
		}
	}
	return set
}

// flags reads one flag for each name, and returns them as a number.
func (r *reader) flags(names []string) uint32 {
	if !r.tracing {
		return r.take(len(names))
	}
	value := r.peek(len(names))
	for _, name := range names {
		r.flag(name)
	}
	return value
}

func (r *reader) float(name string, unit Unit) float32 {
	value := math.Float32frombits(r.take(32))
	if r.tracing {
		field := r.record(FloatField, name, 32)
		field.Float, field.Unit = value, unit
	}
	if !plausible(value, unit) {
		r.quirk(ImplausibleFloat, r.behind(32), "").Subject = name
	}
	return value
}

// Sizes of an address, in bytes.
const (
	ipv4 = 4
	ipv6 = 16
)

func (r *reader) address(name string, size int) netip.Addr {
	var value netip.Addr
	start := r.offset()
	switch r.bit += 8 * size; {
	case r.bit > r.limit:
	case size == ipv4:
		value = netip.AddrFrom4([ipv4]byte(r.buf[start : start+ipv4 : start+ipv4]))
	case size == ipv6:
		value = netip.AddrFrom16([ipv6]byte(r.buf[start:]))
	}
	if r.tracing {
		r.record(AddressField, name, 8*size).Address = value
	}
	return value
}

func (r *reader) data(kind FieldKind, name string, count int) []byte {
	value := r.takeBytes(count)
	if r.tracing {
		r.record(kind, name, 8*count).Data = value
	}
	return value
}

func (r *reader) bytes(name string, count int) []byte { return r.data(BytesField, name, count) }
func (r *reader) text(name string, count int) []byte  { return r.data(TextField, name, count) }
func (r *reader) undecoded() []byte                   { return r.data(RawField, "Raw", r.left()) }

func (r *reader) quirk(kind QuirkKind, span Span, dialect string) *Quirk {
	r.message.Quirks = append(r.message.Quirks, Quirk{Kind: kind, Span: span, Within: r.within(span), Dialect: dialect})
	return &r.message.Quirks[len(r.message.Quirks)-1]
}

// within names the piece being read, which has the span.
func (r *reader) within(span Span) string {
	switch {
	case r.layout != nil:
		return r.layout.name
	case span.Offset < messageHeaderSize:
		return "common header"
	}
	return known.objects.nameOf(uint32(r.class))
}

// dialect marks the last field read, of the given width, as a non-standard code point.
func (r *reader) dialect(kind QuirkKind, width int, dialect, codePoint string) {
	r.quirk(kind, r.behind(width), dialect).Subject = codePoint
	if r.tracing {
		r.last().Dialect = dialect
	}
}

// record adds a field for the last width bits read.
func (r *reader) record(kind FieldKind, name string, width int) *Field {
	field := extend(&r.fields)
	*field = Field{} // in place: building a Field and copying it takes twice as long
	field.Kind, field.Depth, field.Name, field.Span = kind, r.depth, name, r.behind(width)
	return field
}

func (r *reader) last() *Field { return &r.fields[len(r.fields)-1] }

// open starts a field with children at the current position, and returns its
// index for close.
func (r *reader) open(kind FieldKind, name string) int {
	if !r.tracing {
		return 0
	}
	r.record(kind, name, 0)
	r.depth++
	return len(r.fields) - 1
}

func (r *reader) close(index int) {
	if r.tracing {
		r.depth--
		r.fields[index].Length = r.offset() - r.fields[index].Offset
	}
}

// rest returns the unread bytes of the piece, and leaves them unread.
func (r *reader) rest() []byte {
	end := r.limit / 8
	return r.buf[end-r.left() : end : end]
}

// remainder reads the rest of the piece as bytes. It shows only if there are any.
func (r *reader) remainder(name string) {
	if r.more() {
		r.bytes(name, r.left())
	}
}
