package dissect

import (
	"cmp"
	"slices"
)

// A leftover is something on the wire that no field of a struct holds, and that
// encoding would not write by itself. Most messages have none, so they are kept
// beside the structs, whose headers point to them.
type leftover struct {
	kind       leftoverKind
	bit, width int // its place in the decoded message
	value      uint32
	name       string // of tailBytes, as is data
	data       []byte
}

type leftoverKind uint8

const (
	unheldBits     leftoverKind = iota // reserved bits that are set, and the like
	paddingBits                        // padding that is set, or that follows an unaligned length
	paddingCounted                     // padding that a length counts, and should not
	variantForm                        // the piece takes its less usual form from here on
	tailBytes                          // the end of a piece
)

// leftovers are those of one message, in wire order.
type leftovers []leftover

// from returns the index of the first that starts at the bit or after it.
func (l leftovers) from(bit int) int {
	i, _ := slices.BinarySearchFunc(l, bit, func(l leftover, bit int) int { return cmp.Compare(l.bit, bit) })
	return i
}

func (c *codec) keep(l leftover) {
	c.leftovers = append(c.leftovers, l)
	c.kept = &c.leftovers
}

// An origin is where the piece being encoded was decoded from, if it was.
type origin struct {
	Span
	kept  *leftovers
	start int // the bit at which it is being written
}

// between returns the leftovers of the piece that start from one bit of its
// message up to another.
func (o *origin) between(first, last int) leftovers {
	if o.kept == nil || o.Length == 0 || first > 8*o.End() {
		return nil
	}
	return (*o.kept)[o.kept.from(first):o.kept.from(last+1)]
}

// leftoverHere finds what the piece had at this distance from its start. One
// that a change has moved is not found, so it is never written over something else.
func (c *codec) leftoverHere(kind leftoverKind) (leftover, bool) {
	bit := 8*c.origin.Offset + c.bit - c.origin.start
	for _, l := range c.origin.between(bit, bit) {
		if l.kind == kind {
			return l, true
		}
	}
	return leftover{}, false
}

// usually is whole for bits that have no field, and mostly have one value.
func (c *codec) usually(width int, value uint32) {
	if c.encoding {
		if l, ok := c.leftoverHere(unheldBits); ok && l.width == width {
			value = l.value
		}
		c.layBits("", width, value)
	} else if got := c.peek(width); got != value && c.bit+width <= c.limit {
		c.keep(leftover{kind: unheldBits, bit: c.bit, width: width, value: got})
	}
}

// unheld returns the bits just stepped over, which have no field and are mostly zero.
func (c *codec) unheld(width int) uint32 {
	c.bit -= width
	if laid := c.encoding && c.more(); !laid {
		c.usually(width, 0)
	}
	return c.take(width)
}

// variant reports whether the piece goes on in a form that no field tells of.
// Encoding takes that form only for a piece that came in it.
func (c *codec) variant(onWire bool) bool {
	if c.encoding {
		_, onWire = c.leftoverHere(variantForm)
	} else if onWire {
		c.keep(leftover{kind: variantForm, bit: c.bit})
	}
	return onWire
}

// tail is the rest of the piece, as bytes that have no field and do not show.
func (c *codec) tail(name string) {
	if c.encoding {
		for _, l := range c.origin.between(8*c.origin.Offset, 8*c.origin.End()) {
			if l.kind == tailBytes && l.name == name {
				c.putBytes(l.data)
			}
		}
	} else if c.more() {
		c.keep(leftover{kind: tailBytes, bit: c.bit, name: name, data: c.rest()})
		c.takeBytes(c.left())
	}
}

// remainder is a tail that shows, if there is any.
func (c *codec) remainder(name string) {
	rest := c.rest()
	if c.tail(name); c.tracing && len(rest) > 0 {
		c.record(BytesField, name, 8*len(rest)).Data = rest
	}
}
