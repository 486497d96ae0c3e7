package dissect

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
)

// A layout is one row of a table of objects, TLVs or subobjects.
type layout struct {
	// The first five are read for every piece, and share a line of memory.
	code uint32
	// quirk is raised by a non-standard code point.
	quirk QuirkKind
	// size tells apart the forms of one struct. Mostly it is the bytes in an address.
	size int
	// when, if set, confines the row to some scope or shape.
	when func(*codec) bool
	pool int // index in pools

	make   func() piece
	goType reflect.Type // of what make returns
	name   string       // the registry's, unless the row gives one
	// dialect names the users of a non-standard code point.
	dialect string
	// codePoint is how the quirk names it.
	codePoint string
	// lenient says that bytes which do not fit are someone else's, not malformed.
	lenient bool
	// homes, if set, are the objects that a TLV is defined for. Elsewhere it is lenient.
	homes []ObjectClass

	next *layout // the row to try if when says no
}

// piece is what objects, TLVs and subobjects share.
type piece interface{ describe(*codec) }

// row lays a code point out as a T.
func row[T any, P interface {
	*T
	piece
}](code uint32) layout {
	return layout{code: code, make: func() piece { return P(new(T)) }, goType: reflect.TypeFor[P]()}
}

// objectCode is the code of an object's row.
func objectCode(class ObjectClass, objectType uint8) uint32 {
	return uint32(class)<<4 | uint32(objectType)
}

// object is row for an object.
func object[T any, P interface {
	*T
	Object
}](class ObjectClass, objectType uint8) layout {
	return row[T, P](objectCode(class, objectType)).named(class.String())
}

func (l layout) named(name string) layout           { l.name = name; return l }
func (l layout) sized(size int) layout              { l.size = size; return l }
func (l layout) only(when func(*codec) bool) layout { l.when = when; return l }

func (l layout) at(homes ...ObjectClass) layout { l.homes = homes; return l }

// binds reports whether bytes that do not fit the layout are malformed in the scope.
func (l *layout) binds(s scope) bool {
	return !l.lenient && (l.homes == nil || slices.Contains(l.homes, s.class) && s.association.dialect() == "")
}

// unconfirmed marks a layout that may not cover every legal form: it is from a
// draft, or leans on other documents.
func (l layout) unconfirmed() layout { l.lenient = true; return l }

func (l layout) of(dialect string, quirk QuirkKind) layout {
	l.dialect, l.quirk, l.lenient = dialect, quirk, true
	return l
}

func (l *layout) describeCode() string {
	switch l.make().(type) {
	case Object:
		return fmt.Sprintf("object class %d, type %d", l.code>>4, l.code&0xf)
	case TLV:
		return fmt.Sprintf("TLV %d", l.code)
	}
	return fmt.Sprintf("subobject %d", l.code)
}

// A table is one space of code points.
type table struct {
	dense  []*layout // by code, for the low ones
	sparse map[uint32]*layout
	all    []*layout // in the order given, for encoding
	raw    *layout
	names  names
	route  routeKind // for a table of subobjects
}

const denseCodes = 1024

// sole returns the row for a low code that needs no choosing, or nil. It is small
// enough to be inlined, which find is not.
func (t *table) sole(code uint32) *layout {
	if code < uint32(len(t.dense)) {
		if l := t.dense[code]; l != nil && l.when == nil {
			return l
		}
	}
	return nil
}

// find returns the first row for the code that applies at the codec's position.
func (t *table) find(c *codec, code uint32) *layout {
	var l *layout
	if code < uint32(len(t.dense)) {
		l = t.dense[code]
	} else {
		l = t.sparse[code]
	}
	for ; l != nil; l = l.next {
		if l.when == nil || l.when(c) {
			return l
		}
	}
	return t.raw
}

// unknownName is the name of a piece that is in no registry.
const unknownName = "Unknown"

// nameOf returns the registered name of a code point.
func (t *table) nameOf(code uint32) string {
	return cmp.Or(t.names.name(code), unknownName)
}

// A catalogue is every table. It does not change once it is made.
type catalogue struct {
	objects                                          table
	tlvs, setupTypeTLVs, ciscoTLVs                   table
	autoBandwidthTLVs, flowTLVs                      table
	explicit, recorded, included, excluded, pathKeys table
	layouts                                          int
}

// newTable indexes rows. Of those with one code, or in encoding one Go type, the
// earlier is tried first.
func (c *catalogue) newTable(registered names, raw layout, rows ...[]layout) table {
	t := table{names: registered, sparse: map[uint32]*layout{}, raw: c.number(raw)}
	last := map[uint32]*layout{}
	for _, group := range rows {
		for _, r := range group {
			l := c.number(r)
			l.name = cmp.Or(l.name, registered.name(l.code))
			if l.quirk != 0 {
				l.codePoint = l.describeCode()
			}
			switch {
			case last[l.code] != nil:
				last[l.code].next = l
			case l.code < denseCodes:
				t.dense = append(t.dense, make([]*layout, max(0, int(l.code)+1-len(t.dense)))...)
				t.dense[l.code] = l
			default:
				t.sparse[l.code] = l
			}
			last[l.code], t.all = l, append(t.all, l)
		}
	}
	return t
}

// number gives a layout its pool.
func (c *catalogue) number(l layout) *layout {
	l.pool = c.layouts
	c.layouts++
	return &l
}
