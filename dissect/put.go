package dissect

import (
	"encoding/binary"
	"fmt"
	"net/netip"
)

// fail notes why the piece cannot be encoded. The first reason stands.
func (c *codec) fail(format string, args ...any) {
	if c.problem == "" {
		c.problem, c.failedAt = fmt.Sprintf(format, args...), c.bit
	}
}

// room returns the buffer from the current byte on, with count bytes and the slack.
func (c *codec) room(count int) []byte {
	if missing := c.offset() + count + readSlack - len(c.buf); missing > 0 {
		c.buf = append(c.buf, make([]byte, missing)...)
	}
	return c.buf[c.offset():]
}

// put writes up to 32 bits, over whatever was there.
func (c *codec) put(name string, width int, value uint32) {
	mask := uint64(1)<<width - 1
	if uint64(value) > mask {
		c.fail("%s is %d, and its %d bits hold at most %d", name, value, width, mask)
	}
	at, shift := c.room(4), 64-width-c.bit&7
	binary.BigEndian.PutUint64(at, binary.BigEndian.Uint64(at)&^(mask<<shift)|uint64(value)&mask<<shift)
	c.bit += width
}

func (c *codec) putFlag(set bool) {
	if set {
		c.put("", 1, 1)
	} else {
		c.put("", 1, 0)
	}
}

func (c *codec) putBytes(data []byte) { c.bit += 8 * copy(c.room(len(data)), data) }

// putAddress writes zeros for an address that is not set.
func (c *codec) putAddress(name string, size int, address netip.Addr) {
	if address.IsValid() && address.BitLen() != 8*size {
		family := "IPv4"
		if size == ipv6 {
			family = "IPv6"
		}
		c.fail("%s is %s, where the type or the other addresses call for %s", name, address, family)
	}
	octets := address.As16()
	c.putBytes(octets[ipv6-size:])
}

// lay writes bytes in advance. The fields that follow can read them and write over them.
func (c *codec) lay(data []byte) {
	start := c.bit
	c.putBytes(data)
	c.bit, c.limit = start, c.bit
}

// layBits is lay for up to 32 bits.
func (c *codec) layBits(name string, width int, value uint32) {
	c.put(name, width, value)
	c.bit, c.limit = c.bit-width, c.bit
}

func (c *codec) putPadding(width int) {
	value := uint32(0)
	if l, ok := c.leftoverHere(paddingBits); ok && l.width <= width {
		value = l.value << (width - l.width)
	}
	c.put("", width, value)
	c.paddingWidth, c.paddingEnd = width, c.bit
}

// takePadding returns the width of the padding that was written last, if nothing
// has followed it. It does so once.
func (c *codec) takePadding() int {
	if c.paddingEnd != c.bit {
		return 0
	}
	c.paddingEnd = 0
	return c.paddingWidth
}

// putRealignment follows an object or subobject of unaligned length with the
// padding that it came with, if any.
func (c *codec) putRealignment() {
	if l, ok := c.leftoverHere(paddingBits); ok && c.bit-c.origin.start == 8*c.origin.Length && c.origin.Length%4 != 0 {
		c.put("", l.width, 0)
	}
}

// putLength fills in the last field of the header that ends at the given bit.
func (c *codec) putLength(headerEnd, width, length int) {
	if c.problem != "" {
		return
	}
	if most := 1<<width - 1; length > most {
		c.fail("Length would be %d bytes, and the most is %d", length, most)
		return
	}
	end := c.bit
	c.bit = headerEnd - width
	c.put("", width, uint32(length))
	c.bit = end
}

// putDeferred copies the hops that Decoder.DeferHops left in a message.
func (c *codec) putDeferred(message []byte) {
	if c.origin.Length < objectHeaderSize || c.origin.End() > len(message) {
		c.fail("its deferred hops are lost: call Hops before changing its Span or reusing its Decoder")
		return
	}
	c.putBytes(message[c.origin.Offset+objectHeaderSize : c.origin.End()])
}
