package dissect

import (
	"cmp"
	"fmt"
	"reflect"
	"sync"
)

// MarshalBinary returns the message as it goes on the wire. See AppendBinary.
func (m *Message) MarshalBinary() ([]byte, error) { return m.AppendBinary(nil) }

// AppendBinary appends the encoding of Type and Objects to b, and does not change
// the message. One that was decoded without a Fault gives the bytes that it came
// from, with their reserved bits and padding.
//
// Lengths and padding are worked out. A class or type that is zero in a header
// follows from the Go type and the family of its addresses; one that is set
// picks among the layouts of that Go type. An address that is not set is all
// zeros. A [RawObject], [RawTLV] or [RawSubobject] is the code in its header and
// its Data, whatever they are, and only the TLV is padded.
//
// If a value does not fit, the error names its field, and b is returned as it was.
func (m *Message) AppendBinary(b []byte) ([]byte, error) {
	c := encoders.Get().(*codec)
	defer encoders.Put(c)
	// Encoding throws its tree away. The one blank field is there to take units and meanings.
	*c = codec{buf: c.buf[:0], fields: append(c.fields[:0], Field{}), tracing: true, encoding: true}
	if c.putMessage(m); c.problem != "" {
		return b, fmt.Errorf("cannot encode %s: %s", m.Type, c.problem)
	}
	return append(b, c.buf[:c.offset()]...), nil
}

var encoders = sync.Pool{New: func() any { return new(codec) }}

// encoder is what a codec needs only in encoding.
type encoder struct {
	origin                   origin
	failedAt                 int  // the bit at which the problem arose
	paddingWidth, paddingEnd int  // of the last padding, in bits
	hadTLVs                  bool // the object's description has a place for them
}

func (c *codec) putMessage(m *Message) {
	c.origin = origin{Span: Span{0, messageHeaderSize}, kept: m.kept}
	v, length := uint8(version), uint16(0)
	c.messageHeader(&v, &m.Type, &length)
	putEach(c, "object", &known.objects, m.Objects, (*codec).putObject)
	c.putLength(8*messageHeaderSize, 16, c.offset())
}

func (c *codec) putTLVs(t *table, list []TLV) {
	putEach(c, "TLV", t, list, (*codec).putTLV)
	c.hadTLVs = c.hadTLVs || t == &known.tlvs
}

func (c *codec) putSubobjects(t *table, list []Subobject) {
	outer := c.route
	c.route = t.route
	putEach(c, "subobject", t, list, (*codec).putSubobject)
	c.route = outer
}

// putEach writes pieces up to the first that fails, and adds its place to the problem.
func putEach[P piece](c *codec, kind string, t *table, list []P, put func(*codec, *table, P)) {
	outerOrigin, outerLayout := c.origin, c.layout
	for i := 0; i < len(list) && c.problem == ""; i++ {
		value := reflect.ValueOf(list[i])
		if !value.IsValid() || value.Kind() == reflect.Pointer && value.IsNil() {
			c.fail("%s %d is nil", kind, i+1)
		} else if put(c, t, list[i]); c.problem != "" {
			c.problem = fmt.Sprintf("%s %d (%s): %s", kind, i+1, reflect.Indirect(value).Type().Name(), c.problem)
		}
	}
	c.origin, c.layout = outerOrigin, outerLayout
}

func (c *codec) putObject(t *table, o Object) {
	h := *o.Header()
	start, class, objectType := c.bit, h.Class, h.ObjectType
	c.origin = origin{h.Span, h.kept, start}
	picked := func(code uint32) bool {
		return (class == 0 || uint32(class) == code>>4) && (objectType == 0 || uint32(objectType) == code&0xf)
	}
	c.putPiece(t, o, picked, func(l *layout) {
		if l != t.raw {
			h.Class, h.ObjectType = ObjectClass(l.code>>4), uint8(l.code&0xf)
		}
		c.class, c.objectType, c.association, c.hadTLVs = h.Class, h.ObjectType, 0, false
		c.objectHeader(&h)
	})
	if len(h.TLVs) > 0 && !c.hadTLVs {
		c.fail("it has TLVs, and its layout has no place for them")
	}
	if c.layout != t.raw {
		c.put("", (start-c.bit)&31, 0)
	}
	c.putLength(start+8*objectHeaderSize, 16, (c.bit-start)/8)
	c.putRealignment()
}

func (c *codec) putTLV(t *table, tlv TLV) {
	h, start := tlv.Header(), c.bit
	c.origin = origin{h.Span, h.kept, start}
	c.putPiece(t, tlv, pickedBy(uint32(h.TLVType)), func(l *layout) {
		c.put("Type", 16, cmp.Or(l.code, uint32(h.TLVType)))
		c.put("Length", 16, 0)
	})
	// A TLV that came with a length short of its own last padding stays so.
	if padding := c.takePadding(); h.Length%4 != 0 {
		if cut := c.bit - start - 8*h.Length; 0 <= cut && cut <= padding {
			padding = cut
		}
		c.bit -= padding
	}
	length := (c.bit - start) / 8
	c.putLength(start+8*tlvHeaderSize, 16, length-tlvHeaderSize)
	c.pad(length)
}

func (c *codec) putSubobject(t *table, s Subobject) {
	h, start := s.Header(), c.bit
	c.origin = origin{h.Span, h.kept, start}
	c.putPiece(t, s, pickedBy(uint32(h.SubobjectType)), func(l *layout) {
		width := 8
		if t.route != recordedRoute {
			c.putFlag(h.Loose)
			width--
		} else if h.Loose {
			c.fail("Loose is set, and a recorded route has no such flag")
		}
		c.put("SubobjectType", width, cmp.Or(l.code, uint32(h.SubobjectType)))
		c.put("Length", 8, 0)
	})
	if c.layout != t.raw && c.bit-start != 8*h.Length { // an LSPExclusion may have come unaligned
		c.put("", (start-c.bit)&31, 0)
	}
	c.putLength(start+8*subobjectHeaderSize, 8, (c.bit-start)/8)
	c.putRealignment()
}

// pickedBy accepts the code in a header or, if that is zero, any.
func pickedBy(set uint32) func(uint32) bool {
	return func(code uint32) bool { return set == 0 || set == code }
}

// putPiece writes a header and a body by the first layout that the values fit.
// If they fit none, the problem is that of the layout that got furthest.
func (c *codec) putPiece(t *table, p piece, picked func(code uint32) bool, putHeader func(*layout)) {
	start, problem, furthest := c.bit, "", -1
	for _, l := range c.layoutsFor(t, p, picked, make([]*layout, 0, 8)) {
		c.bit, c.limit, c.layout, c.problem, c.fields = start, 0, l, "", c.fields[:1]
		putHeader(l)
		if p.describe(c); c.problem == "" {
			return
		}
		if c.failedAt > furthest {
			problem, furthest = c.problem, c.failedAt
		}
	}
	if furthest >= 0 {
		c.problem, c.failedAt = problem, furthest
	}
}

// layoutsFor appends the rows that may encode a piece: the standard ones or,
// without any, those of a dialect of this scope or, failing that, of any dialect.
func (c *codec) layoutsFor(t *table, p piece, picked func(code uint32) bool, rows []*layout) []*layout {
	const standard, dialectHere, dialectElsewhere, none = 0, 1, 2, 3
	goType, best, belongs := reflect.TypeOf(p), none, false
	if goType == t.raw.goType {
		return append(rows, t.raw)
	}
	for _, l := range t.all {
		if l.goType != goType {
			continue
		}
		belongs = true
		rank := dialectElsewhere
		switch {
		case !picked(l.code):
			continue
		case l.dialect == "":
			rank = standard
		case l.when == nil || l.when(c):
			rank = dialectHere
		}
		if rank < best {
			best, rows = rank, rows[:0]
		}
		if rank == best {
			rows = append(rows, l)
		}
	}
	if raw := t.raw.goType.Elem().Name(); !belongs {
		c.fail("it has no layout in this place: send its bytes as a %s", raw)
	} else if best == none {
		c.fail("its header has a class or type that is not one of its own: leave that zero, or use a %s", raw)
	}
	return rows
}
