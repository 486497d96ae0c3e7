package dissect

import (
	"cmp"
	"math"
	"net/netip"
)

// These are the words in which a piece describes itself. Each takes a pointer,
// which decoding stores through and encoding only reads.

type unsigned interface{ ~uint8 | ~uint16 | ~uint32 }

// decoded sets a field that follows from others. Encoding leaves it alone.
func decoded[T any](c *codec, field *T, value T) {
	if !c.encoding {
		*field = value
	}
}

// reset clears what an earlier message left in a value, if decoding may not set all of it.
func reset[T any](c *codec, value *T) {
	if !c.encoding {
		var zero T
		*value = zero
	}
}

// either chooses a form: by the bytes in decoding, and by the struct in encoding.
func (c *codec) either(onWire, inStruct bool) bool {
	if c.encoding {
		return inStruct
	}
	return onWire
}

// hasItem is the condition of a loop over a list. In decoding it adds item i if
// the wire has one.
func hasItem[T any](c *codec, list *[]T, i int, onWire bool) bool {
	if c.encoding {
		return i < len(*list)
	}
	*list = (*list)[:i]
	if onWire {
		extend(list)
	}
	return onWire
}

// move returns the next bits of the wire, which in encoding it first sets to value.
func (c *codec) move(name string, width int, value uint32) uint32 {
	if c.encoding {
		c.put(name, width, value)
		return value
	}
	return c.take(width)
}

func number[T unsigned](c *codec, name string, width int, value *T) {
	if !c.tracing {
		*value = T(c.take(width))
		return
	}
	if c.encoding {
		c.put(name, width, uint32(*value))
		return
	}
	*value = T(c.take(width))
	c.record(NumberField, name, width).Number = uint64(*value)
}

func (c *codec) u8(name string, value *uint8)   { number(c, name, 8, value) }
func (c *codec) u16(name string, value *uint16) { number(c, name, 16, value) }
func (c *codec) u32(name string, value *uint32) { number(c, name, 32, value) }

// count is the length of something that follows, which in encoding is the given one.
func (c *codec) count(name string, width, length int) int {
	value := uint32(length)
	number(c, name, width, &value)
	return int(value)
}

// quantity is a number that is shown with a unit.
func quantity[T unsigned](c *codec, name string, width int, unit Unit, value *T) {
	if !c.tracing {
		*value = T(c.take(width))
		return
	}
	number(c, name, width, value)
	c.last().Unit = unit
}

// unassignedName is the Meaning of a code point that has no name.
const unassignedName = "unassigned"

// code is a number that has a name.
func code[T unsigned](c *codec, name string, width int, meanings names, value *T) {
	bits := c.take(width)
	if c.tracing {
		if c.encoding {
			c.bit -= width
			c.put(name, width, uint32(*value))
			return
		}
		field := c.record(NumberField, name, width)
		field.Number, field.Meaning = uint64(bits), cmp.Or(meanings.name(bits), unassignedName)
	}
	*value = T(bits)
	if bits > math.MaxUint8 {
		c.suspectSwap(name, c.behind(width), bits, meanings)
	}
}

// means gives the last field its Meaning, by looking key up. Unlike code, it
// says nothing of a key that has no name.
func (c *codec) means(meanings names, key uint32) {
	if c.tracing {
		c.last().Meaning = meanings.name(key)
	}
}

func (c *codec) u64(name string, value *uint64) {
	high := c.move(name, 32, uint32(*value>>32))
	decoded(c, value, uint64(high)<<32|uint64(c.move(name, 32, uint32(*value))))
	if c.tracing {
		c.record(NumberField, name, 64).Number = *value
	}
}

func (c *codec) flag(name string, value *bool) {
	if !c.tracing {
		*value = c.takeBit()
		return
	}
	if c.encoding {
		c.putFlag(*value)
		return
	}
	*value = c.takeBit()
	if field := c.record(FlagField, name, 1); *value {
		field.Number = 1
	}
}

func (c *codec) float(name string, unit Unit, value *float32) {
	if c.encoding {
		c.put(name, 32, math.Float32bits(*value))
		return
	}
	*value = math.Float32frombits(c.take(32))
	if c.tracing {
		field := c.record(FloatField, name, 32)
		field.Float, field.Unit = *value, unit
	}
	if !plausible(*value, unit) {
		c.quirk(ImplausibleFloat, c.behind(32), "").Subject = name
	}
}

// Sizes of an address, in bytes.
const (
	ipv4 = 4
	ipv6 = 16
)

func (c *codec) address(name string, size int, value *netip.Addr) {
	if c.encoding {
		c.putAddress(name, size, *value)
		return
	}
	start := c.offset()
	switch c.bit += 8 * size; {
	case c.bit > c.limit:
		*value = netip.Addr{}
	case size == ipv4:
		*value = netip.AddrFrom4([ipv4]byte(c.buf[start : start+ipv4 : start+ipv4]))
	default:
		*value = netip.AddrFrom16([ipv6]byte(c.buf[start:]))
	}
	if c.tracing {
		c.record(AddressField, name, 8*size).Address = *value
	}
}

// data is count bytes in decoding, and all of the value in encoding.
func (c *codec) data(kind FieldKind, name string, count int, value *[]byte) {
	if c.encoding {
		c.putBytes(*value)
		return
	}
	*value = c.takeBytes(count)
	if c.tracing {
		c.record(kind, name, 8*count).Data = *value
	}
}

func (c *codec) bytes(name string, count int, value *[]byte) { c.data(BytesField, name, count, value) }
func (c *codec) text(name string, count int, value *[]byte)  { c.data(TextField, name, count, value) }

// zeros is bits that tell a form by being zero. It reports whether they are.
func (c *codec) zeros(width int) bool { return c.move("", width, 0) == 0 }

// whole holds the next bits in one number, and stays before them. Its parts
// follow: with a show method, or as fields, which in encoding replace their bits.
func whole[T unsigned](c *codec, name string, width int, value *T) {
	if c.encoding {
		c.layBits(name, width, uint32(*value))
	} else {
		*value = T(c.peek(width))
	}
}

// The show methods add to the tree what has no field of its own. In encoding they
// step over bits that whole, usually or lay has written.

func (c *codec) showNumber(name string, width int) {
	if value := c.take(width); c.tracing {
		c.record(NumberField, name, width).Number = uint64(value)
	}
}

func (c *codec) showCode(name string, width int, meanings names) {
	value := c.peek(width)
	code(c, name, width, meanings, &value)
}

func (c *codec) showFlags(names ...string) {
	if !c.tracing {
		c.bit += len(names)
		return
	}
	for _, name := range names {
		set := c.takeBit()
		if field := c.record(FlagField, name, 1); set {
			field.Number = 1
		}
	}
}

// showBytes shows the rest of the piece.
func (c *codec) showBytes(name string) {
	rest := c.rest()
	c.bytes(name, len(rest), &rest)
}

// rawName is the name of bytes that are not decoded.
const rawName = "Raw"

func (c *codec) showRaw() { c.data(RawField, rawName, c.left(), new([]byte)) }
