package dissect

import (
	"fmt"
	"math"
	"slices"
)

// version is the only version of PCEP.
const version = 1

// A Decoder decodes messages into memory that it reuses. The zero value is
// ready. It must not be copied, or used by two goroutines at once.
type Decoder struct {
	// DeferHops makes Decode check a route of nothing but IPv4 prefixes, and leave
	// its Subobjects empty until the Hops method of that ERO or RRO is called.
	DeferHops bool

	codec codec
}

// Decode decodes one whole message into memory that the caller owns.
func Decode(data []byte) *Message { return new(Decoder).Decode(data) }

// Decode decodes one whole message. It accepts any bytes: what is wrong with
// them is in the message's Faults. The result is valid until the next call.
func (d *Decoder) Decode(data []byte) *Message {
	d.decode(data, false)
	return &d.codec.message
}

// DecodeFields is Decode, and also returns the message's field tree. At depth 0
// are the common header, the objects and, as a RawField, any bytes past the
// length that the header gives.
func (d *Decoder) DecodeFields(data []byte) (*Message, []Field) {
	d.decode(data, true)
	return &d.codec.message, slices.Clip(d.codec.fields)
}

func (d *Decoder) decode(data []byte, tracing bool) {
	c, m := &d.codec, &d.codec.message
	c.buf = append(append(c.buf[:0], data...), make([]byte, readSlack)...)
	c.bit, c.limit, c.scope = 0, 8*len(data), scope{}
	c.tracing, c.depth = tracing, 0
	c.forgetFields(0)
	c.deferring = d.DeferHops && !tracing
	c.kept, c.leftovers = nil, c.leftovers[:0]
	c.pools.reset()

	m.Type, m.Raw = 0, c.buf[:len(data):len(data)]
	m.Objects, m.Faults, m.Quirks = m.Objects[:0], m.Faults[:0], m.Quirks[:0]
	c.commonHeader()
	m.classes, m.repeated, m.kept = classSet{}, classSet{}, c.kept
	for c.more() {
		m.Objects = append(m.Objects, c.object())
		m.noteClass(c.class)
	}
	if c.limit = 8 * len(data); c.more() {
		c.showRaw()
	}
	m.group()
}

// commonHeader reads RFC 5440 §6.1, and confines the codec to the length that it gives.
func (c *codec) commonHeader() {
	size := c.left()
	header := c.open(HeaderField, "Common header")
	if size < messageHeaderSize {
		c.message.Type = MessageType(c.buf[1])
		c.showRaw()
		c.headerFault(Span{0, size}, fmt.Sprintf("the message has %s, and its header alone takes %d", byteCount(size), messageHeaderSize))
		c.close(header)
		return
	}
	v, length := uint8(0), uint16(0)
	c.messageHeader(&v, &c.message.Type, &length)
	if v != version {
		c.headerFault(Span{0, 1}, "the message "+wrongVersion(uint32(v)))
	}
	if length := int(length); length != size {
		c.headerFault(Span{2, 2}, fmt.Sprintf("the message has %d bytes, and its header claims %d", size, length))
		if messageHeaderSize <= length && length < size {
			c.limit = 8 * length
		}
	}
	c.close(header)
}

func (c *codec) messageHeader(v *uint8, messageType *MessageType, length *uint16) {
	number(c, "Version", 3, v)
	c.unassigned(5)
	code(c, "Type", 8, messageNames, messageType)
	if *messageType == messageEarlyStartTLS && c.limit == 8*messageHeaderSize {
		c.dialect(PreStandard, 8, openDaylight, "message type 20")
		c.means(messageNames, uint32(MessageStartTLS))
	}
	c.u16("Length", length)
}

func (c *codec) headerFault(span Span, problem string) {
	c.message.Faults = append(c.message.Faults, Fault{Span: span, Problem: problem})
	if c.tracing && c.fields[0].Problem == "" {
		c.fields[0].Problem = problem
	}
}

func wrongVersion(v uint32) string {
	return fmt.Sprintf("has version %d, and PCEP has only version %d", v, version)
}

// object reads one object (RFC 5440 §7.2).
func (c *codec) object() Object {
	const reservedBits, processBit, ignoreBit = 3 << 18, 1 << 17, 1 << 16
	word := c.word()
	c.class, c.objectType, c.association = ObjectClass(word>>24), uint8(word>>20&0xf), 0
	f := frame{code: word >> 20, nameCode: word >> 24}
	if c.tracing {
		f.field = c.openPiece(ObjectField, f.nameCode)
		c.last().Subtype = c.objectType
	}
	if (c.tracing || word&reservedBits != 0) && c.left() >= objectHeaderSize {
		c.traceObjectHeader()
	}
	if !c.measure(&f, int(word&0xffff), objectHeaderSize) {
		c.takeRest(&f, objectHeaderSize)
	} else if f.Length%4 != 0 {
		f.problem = unaligned(f.Length)
	}

	s := c.body(&known.objects, &f)
	h := s.objectHeader
	h.Offset, h.Length, h.Class, h.ObjectType = f.Offset, f.Length, c.class, c.objectType
	h.Process, h.Ignore = word&processBit != 0, word&ignoreBit != 0
	c.close(f.field)
	if f.Length%4 != 0 {
		c.realign(&f)
	}
	h.kept = c.kept
	return s.object
}

// traceObjectHeader records the header's fields and stays where it is.
func (c *codec) traceObjectHeader() {
	header := c.open(HeaderField, "Object header")
	c.objectHeader(new(ObjectHeader))
	c.close(header)
	c.bit -= 8 * objectHeaderSize
}

// objectHeader leaves the length at zero in encoding, since it is not yet known.
func (c *codec) objectHeader(h *ObjectHeader) {
	code(c, "Class", 8, classNames, &h.Class)
	number(c, "Object type", 4, &h.ObjectType)
	c.means(registeredObjectTypes, pair(uint8(h.Class), h.ObjectType))
	c.reserved(2)
	c.flag("Process (P)", &h.Process)
	c.flag("Ignore (I)", &h.Ignore)
	c.count("Length", 16, 0)
}

// tlvs is the rest of the piece as TLVs (RFC 5440 §7.1).
func (c *codec) tlvs(list *[]TLV) { c.tlvsOf(&known.tlvs, list) }

// tlvsOf is tlvs for any space of TLV types.
func (c *codec) tlvsOf(t *table, list *[]TLV) {
	if c.encoding {
		c.putTLVs(t, *list)
		return
	}
	*list = (*list)[:0]
	for c.more() {
		tlv := c.tlv(t)
		*list = append(*list, tlv)
	}
}

func (c *codec) tlv(t *table) TLV {
	word := c.word()
	f := frame{code: word >> 16, nameCode: word >> 16}
	if c.tracing {
		f.field = c.openPiece(TLVField, f.code)
	}
	if !c.measure(&f, tlvHeaderSize+int(word&0xffff), tlvHeaderSize) {
		c.takeRest(&f, tlvHeaderSize)
	}
	s := c.body(t, &f)
	h := s.tlvHeader
	h.Offset, h.Length, h.TLVType = f.Offset, f.Length, TLVType(f.code)
	if f.code > math.MaxUint8 && t == &known.tlvs {
		c.suspectSwap("TLV type", Span{Offset: f.Offset, Length: 2}, f.code, t.names)
	}
	c.close(f.field)
	if f.Length%4 != 0 {
		c.pad(f.Length)
	}
	h.kept = c.kept
	return s.tlv
}

// routeKind says which form the subobjects of a route take.
type routeKind uint8

const (
	explicitRoute routeKind = iota + 1 // the first bit is L
	recordedRoute                      // the first bit is part of the type
	excludedRoute                      // the first bit is X
)

// subobjects is the rest of the piece as subobjects (RFC 3209 §4.3.3).
func (c *codec) subobjects(t *table, list *[]Subobject) {
	if c.encoding {
		c.putSubobjects(t, *list)
		return
	}
	outer := c.route
	c.route, *list = t.route, (*list)[:0]
	for c.more() {
		word := c.word()
		code, firstBit := word>>24, false
		if c.route != recordedRoute {
			code, firstBit = code&0x7f, code&0x80 != 0
		}
		f := frame{code: code, nameCode: code}
		if c.tracing {
			f.field = c.openPiece(SubobjectField, code)
		}
		if !c.measure(&f, int(word>>16&0xff), subobjectHeaderSize) {
			c.takeRest(&f, subobjectHeaderSize)
		} else if f.Length%4 != 0 && (code != lspExclusionType || c.route != excludedRoute) {
			f.problem = unaligned(f.Length)
		}
		s := c.body(t, &f)
		h := s.subobjectHeader
		h.Offset, h.Length, h.SubobjectType, h.Loose = f.Offset, f.Length, uint8(code), firstBit
		c.close(f.field)
		if f.Length%4 != 0 {
			c.realign(&f)
		}
		h.kept = c.kept
		*list = append(*list, s.subobject)
	}
	c.route = outer
}

// traceFirstBit records the L or X bit of a subobject, which is in its header.
func (c *codec) traceFirstBit(f *frame) {
	if c.fields[f.field].Kind != SubobjectField || c.route == recordedRoute {
		return
	}
	body := c.bit
	c.bit = 8 * f.Offset
	if c.route == excludedRoute {
		c.flag("Best effort (X)", new(bool))
	} else {
		c.flag("Loose (L)", new(bool))
	}
	c.bit = body
}
