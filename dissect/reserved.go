package dissect

import "slices"

// reservedNames keep keys unique in a piece that has several reserved fields set.
var reservedNames = [...]string{"Reserved", "Reserved 2", "Reserved 3", "Reserved 4", "Reserved 5"}

// reserved is bits that must be zero. They show only when they are not.
func (c *codec) reserved(width int) {
	if c.take(width) != 0 || c.encoding {
		c.reservedSet(width)
	}
}

func (c *codec) reservedSet(width int) {
	if value := c.unheld(width); value != 0 {
		c.quirk(ReservedSet, c.behind(width), "")
		c.recordBits(c.nextReservedName(), value, width)
	}
}

func (c *codec) nextReservedName() string {
	used := 0
	for i := len(c.fields) - 1; i >= 0 && c.fields[i].Depth >= c.depth; i-- {
		if c.fields[i].Depth == c.depth && slices.Contains(reservedNames[:], c.fields[i].Name) {
			used++
		}
	}
	return reservedNames[min(used, len(reservedNames)-1)]
}

// unassigned is reserved for the unused part of a flags field that ends in the
// same byte. The value shows in its place within that field.
func (c *codec) unassigned(width int) { c.unassignedAbove(width, -(c.bit+width)&7) }

// unassignedAbove is unassigned for a field with any number of bits below the unused ones.
func (c *codec) unassignedAbove(width, below int) {
	if c.take(width) == 0 && !c.encoding {
		return
	}
	if value := c.unheld(width); value != 0 {
		c.quirk(ReservedSet, c.behind(width), "")
		c.recordBits("Unassigned flags", value<<below, width)
	}
}

// moreUnassigned is unassigned for a piece's second run of unused flags, which
// needs a key of its own.
func (c *codec) moreUnassigned(width int) {
	if c.take(width) == 0 && !c.encoding {
		return
	}
	if value := c.unheld(width); value != 0 {
		c.quirk(ReservedSet, c.behind(width), "")
		c.recordBits(c.nextReservedName(), value<<(-c.bit&7), width)
	}
}

// spare is bits that have no meaning here, and that a sender may set. They
// show only when they are not zero, and in their place within the byte.
func (c *codec) spare(name string, width int) {
	if c.take(width) == 0 && !c.encoding {
		return
	}
	if value := c.unheld(width); value != 0 {
		c.recordBits(name, value<<(-c.bit&7), width)
	}
}

func (c *codec) recordBits(name string, value uint32, width int) {
	if c.tracing {
		field := c.record(NumberField, name, width)
		field.Number, field.Unit = uint64(value), Hexadecimal
	}
}

// pad is the padding after length bytes: to a multiple of four or, in decoding,
// to the end of the piece.
func (c *codec) pad(length int) {
	if c.encoding {
		c.putPadding(-8 * length & 31)
		return
	}
	if width := min(-8*length&31, c.limit-c.bit); width > 0 {
		if value := c.take(width); value != 0 {
			c.quirk(PaddingSet, c.behind(width), "")
			c.keep(leftover{kind: paddingBits, bit: c.bit - width, width: width, value: value})
		}
	}
}

// countedPadding ends a TLV that needs count bytes of padding, which its length
// may wrongly include.
func (c *codec) countedPadding(count int) {
	if c.variant(c.left() == count) {
		c.pad(-count)
		c.quirk(PaddingCounted, c.behind(8*count), "")
	}
}

// uncountedPadding ends a TLV whose length must stop before its last padding.
// In decoding, that padding starts at the given offset.
func (c *codec) uncountedPadding(start int) {
	if c.encoding {
		c.bit -= c.takePadding()
		counted, _ := c.leftoverHere(paddingCounted)
		c.bit += counted.width
	} else if count := c.offset() - start; count > 0 {
		c.quirk(PaddingCounted, Span{start, count}, "")
		c.keep(leftover{kind: paddingCounted, bit: 8 * start, width: 8 * count})
	}
}
