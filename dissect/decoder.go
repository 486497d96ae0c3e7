package dissect

import (
	"fmt"
	"math"
)

// version is the only version of PCEP.
const version = 1

// A Decoder decodes messages into memory that it reuses. The zero value is
// ready. It must not be copied, or used by two goroutines at once.
type Decoder struct {
	// DeferHops makes Decode check a route of nothing but IPv4 prefixes, and leave
	// its Subobjects empty until the Hops method of that ERO or RRO is called.
	DeferHops bool

	reader reader
}

// Decode decodes one whole message into memory that the caller owns.
func Decode(data []byte) *Message { return new(Decoder).Decode(data) }

// Decode decodes one whole message. It accepts any bytes: what is wrong with
// them is in the message's Faults. The result is valid until the next call.
func (d *Decoder) Decode(data []byte) *Message {
	d.decode(data, false)
	return &d.reader.message
}

// DecodeFields is Decode, and also returns the message's field tree. At depth 0
// are the common header, the objects and, as a RawField, any bytes past the
// length that the header gives.
func (d *Decoder) DecodeFields(data []byte) (*Message, []Field) {
	d.decode(data, true)
	return &d.reader.message, d.reader.fields
}

func (d *Decoder) decode(data []byte, tracing bool) {
	r, m := &d.reader, &d.reader.message
	r.buf = append(append(r.buf[:0], data...), make([]byte, readSlack)...)
	r.bit, r.limit, r.scope = 0, 8*len(data), scope{}
	r.tracing, r.fields, r.depth = tracing, r.fields[:0], 0
	r.deferring = d.DeferHops && !tracing
	r.pools.reset()

	m.Type, m.Raw = 0, r.buf[:len(data):len(data)]
	m.Objects, m.Faults, m.Quirks = m.Objects[:0], m.Faults[:0], m.Quirks[:0]
	r.commonHeader()
	m.classes, m.repeated = classSet{}, classSet{}
	for r.more() {
		m.Objects = append(m.Objects, r.object())
		m.noteClass(r.class)
	}
	if r.limit = 8 * len(data); r.more() {
		r.undecoded()
	}
	m.group()
}

// commonHeader reads RFC 5440 §6.1, and confines the reader to the length that it gives.
func (r *reader) commonHeader() {
	size := r.left()
	header := r.open(HeaderField, "Common header")
	if size < messageHeaderSize {
		r.message.Type = MessageType(r.buf[1])
		r.undecoded()
		r.headerFault(Span{0, size}, fmt.Sprintf("the message has %s, and its header alone takes %d", byteCount(size), messageHeaderSize))
		r.close(header)
		return
	}
	if v := r.number("Version", 3); v != version {
		r.headerFault(Span{0, 1}, "the message "+wrongVersion(v))
	}
	r.unassigned(5)
	r.message.Type = MessageType(r.code("Type", 8, messageNames))
	if r.message.Type == messageEarlyStartTLS && size == messageHeaderSize {
		r.dialect(PreStandard, 8, openDaylight, "message type 20")
		r.means(messageNames, uint32(MessageStartTLS))
	}
	if length := int(r.u16("Length")); length != size {
		r.headerFault(Span{2, 2}, fmt.Sprintf("the message has %d bytes, and its header claims %d", size, length))
		if messageHeaderSize <= length && length < size {
			r.limit = 8 * length
		}
	}
	r.close(header)
}

func (r *reader) headerFault(span Span, problem string) {
	r.message.Faults = append(r.message.Faults, Fault{Span: span, Problem: problem})
	if r.tracing && r.fields[0].Problem == "" {
		r.fields[0].Problem = problem
	}
}

func wrongVersion(v uint32) string {
	return fmt.Sprintf("has version %d, and PCEP has only version %d", v, version)
}

// object reads one object (RFC 5440 §7.2).
func (r *reader) object() Object {
	const reservedBits, processBit, ignoreBit = 3 << 18, 1 << 17, 1 << 16
	word := r.word()
	r.class, r.objectType, r.association = ObjectClass(word>>24), uint8(word>>20&0xf), 0
	f := frame{code: word >> 20, nameCode: word >> 24}
	if r.tracing {
		f.field = r.openPiece(ObjectField, f.nameCode)
		r.last().Subtype = r.objectType
	}
	if (r.tracing || word&reservedBits != 0) && r.left() >= objectHeaderSize {
		r.traceObjectHeader()
	}
	if !r.measure(&f, int(word&0xffff), objectHeaderSize) {
		r.takeRest(&f, objectHeaderSize)
	} else if f.Length%4 != 0 {
		f.problem = unaligned(f.Length)
	}

	s := r.body(&known.objects, &f)
	h := s.objectHeader
	h.Offset, h.Length, h.Class, h.ObjectType = f.Offset, f.Length, r.class, r.objectType
	h.Process, h.Ignore = word&processBit != 0, word&ignoreBit != 0
	r.close(f.field)
	if f.Length%4 != 0 {
		r.realign(&f)
	}
	return s.object
}

// traceObjectHeader records the header's fields and stays where it is.
func (r *reader) traceObjectHeader() {
	header := r.open(HeaderField, "Object header")
	r.code("Class", 8, classNames)
	r.number("Object type", 4)
	r.means(registeredObjectTypes, pair(uint8(r.class), r.objectType))
	r.reserved(2)
	r.flag("Process (P)")
	r.flag("Ignore (I)")
	r.u16("Length")
	r.close(header)
	r.bit -= 8 * objectHeaderSize
}

// tlvs reads the rest of the piece as TLVs (RFC 5440 §7.1), reusing list.
func (r *reader) tlvs(list []TLV) []TLV { return r.tlvsOf(&known.tlvs, list) }

// tlvsOf is tlvs for any space of TLV types.
func (r *reader) tlvsOf(t *table, list []TLV) []TLV {
	list = list[:0]
	for r.more() {
		list = append(list, r.tlv(t))
	}
	return list
}

func (r *reader) tlv(t *table) TLV {
	word := r.word()
	f := frame{code: word >> 16, nameCode: word >> 16}
	if r.tracing {
		f.field = r.openPiece(TLVField, f.code)
	}
	if !r.measure(&f, tlvHeaderSize+int(word&0xffff), tlvHeaderSize) {
		r.takeRest(&f, tlvHeaderSize)
	}
	s := r.body(t, &f)
	h := s.tlvHeader
	h.Offset, h.Length, h.TLVType = f.Offset, f.Length, TLVType(f.code)
	if f.code > math.MaxUint8 && t == &known.tlvs {
		r.suspectSwap("TLV type", Span{Offset: f.Offset, Length: 2}, f.code, t.names)
	}
	r.close(f.field)
	r.pad(f.Length)
	return s.tlv
}

// routeKind says which form the subobjects of a route take.
type routeKind uint8

const (
	explicitRoute routeKind = iota + 1 // the first bit is L
	recordedRoute                      // the first bit is part of the type
	excludedRoute                      // the first bit is X
)

// subobjects reads the rest of the piece as subobjects (RFC 3209 §4.3.3), reusing list.
func (r *reader) subobjects(t *table, list []Subobject) []Subobject {
	outer := r.route
	r.route, list = t.route, list[:0]
	for r.more() {
		word := r.word()
		code, firstBit := word>>24, false
		if r.route != recordedRoute {
			code, firstBit = code&0x7f, code&0x80 != 0
		}
		f := frame{code: code, nameCode: code}
		if r.tracing {
			f.field = r.openPiece(SubobjectField, code)
		}
		if !r.measure(&f, int(word>>16&0xff), subobjectHeaderSize) {
			r.takeRest(&f, subobjectHeaderSize)
		} else if f.Length%4 != 0 && (code != lspExclusionType || r.route != excludedRoute) {
			f.problem = unaligned(f.Length)
		}
		s := r.body(t, &f)
		h := s.subobjectHeader
		h.Offset, h.Length, h.SubobjectType, h.Loose = f.Offset, f.Length, uint8(code), firstBit
		r.close(f.field)
		if f.Length%4 != 0 {
			r.realign(&f)
		}
		list = append(list, s.subobject)
	}
	r.route = outer
	return list
}

// traceFirstBit records the L or X bit of a subobject, which is in its header.
func (r *reader) traceFirstBit(f *frame) {
	if r.fields[f.field].Kind != SubobjectField || r.route == recordedRoute {
		return
	}
	body := r.bit
	r.bit = 8 * f.Offset
	if r.route == excludedRoute {
		r.flag("Best effort (X)")
	} else {
		r.flag("Loose (L)")
	}
	r.bit = body
}
