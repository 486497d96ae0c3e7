package dissect

import "encoding/binary"

// ERO is the path that an LSP is to take (RFC 5440 §7.9).
type ERO struct {
	ObjectHeader
	Subobjects []Subobject
	deferred   *codec
}

func (o *ERO) describe(c *codec) { c.hops(&known.explicit, &o.Subobjects, &o.deferred) }

// Hops returns Subobjects, which it first decodes if Decoder.DeferHops left them.
// A nil ERO has none.
func (o *ERO) Hops() []Subobject {
	if o == nil {
		return nil
	}
	if o.deferred != nil {
		o.deferred.deferredHops(&o.ObjectHeader, &known.explicit, &o.Subobjects)
		o.deferred = nil
	}
	return o.Subobjects
}

// RRO is the path that an LSP took (RFC 5440 §7.10).
type RRO struct {
	ObjectHeader
	Subobjects []Subobject
	deferred   *codec
}

func (o *RRO) describe(c *codec) { c.hops(&known.recorded, &o.Subobjects, &o.deferred) }

// Hops is as for an ERO.
func (o *RRO) Hops() []Subobject {
	if o == nil {
		return nil
	}
	if o.deferred != nil {
		o.deferred.deferredHops(&o.ObjectHeader, &known.recorded, &o.Subobjects)
		o.deferred = nil
	}
	return o.Subobjects
}

// hops is the subobjects of an ERO or RRO. If they can wait, decoding steps over
// them, and deferred is the codec that holds them.
func (c *codec) hops(t *table, list *[]Subobject, deferred **codec) {
	switch {
	case c.deferring && onlyIPv4Hops(c.rest(), t.route):
		c.bit = c.limit
		*list, *deferred = (*list)[:0], c
	case !c.encoding:
		*deferred = nil
		c.subobjects(t, list)
	case *deferred != nil && len(*list) == 0:
		c.putDeferred((*deferred).message.Raw)
	default:
		c.subobjects(t, list)
	}
}

func (c *codec) deferredHops(h *ObjectHeader, t *table, list *[]Subobject) {
	c.bit, c.limit, c.scope = 8*(h.Offset+objectHeaderSize), 8*h.End(), scope{class: h.Class, objectType: h.ObjectType}
	c.subobjects(t, list)
}

// onlyIPv4Hops reports that a route is IPv4 prefixes in which decoding would find
// neither a fault nor a quirk.
func onlyIPv4Hops(route []byte, kind routeKind) bool {
	const ipv4Prefix, length = 1, 8
	const typeAndLength, loose, reserved uint64 = 0xffff << 48, 1 << 63, 0xff
	fixed := typeAndLength
	if kind == explicitRoute {
		fixed = typeAndLength&^loose | reserved
	}
	for ; len(route) >= length; route = route[length:] {
		if binary.BigEndian.Uint64(route)&fixed != ipv4Prefix<<56|length<<48 {
			return false
		}
	}
	return len(route) == 0
}

// IRO is what a path must pass through (RFC 5440 §7.12).
type IRO struct {
	ObjectHeader
	Subobjects []Subobject
}

func (o *IRO) describe(c *codec) { c.subobjects(&known.included, &o.Subobjects) }

// XRO is what a path must avoid (RFC 5521 §2.1).
type XRO struct {
	ObjectHeader
	// Fail asks for a new path for an LSP that has failed.
	Fail       bool
	Subobjects []Subobject
}

func (o *XRO) describe(c *codec) {
	c.reserved(16)
	c.unassigned(15)
	c.flag("Fail (F)", &o.Fail)
	c.subobjects(&known.excluded, &o.Subobjects)
}

// PathKey asks a PCE to expand a hidden part of a path (RFC 5520 §3.2.2).
type PathKey struct {
	ObjectHeader
	Subobjects []Subobject
}

func (o *PathKey) describe(c *codec) { c.subobjects(&known.pathKeys, &o.Subobjects) }

// Exclusions is what to avoid between two hops: the EXRS of RFC 5521 §2.2.
type Exclusions struct {
	SubobjectHeader
	Subobjects []Subobject
}

func (s *Exclusions) describe(c *codec) {
	c.reserved(16)
	c.subobjects(&known.excluded, &s.Subobjects)
}

func (s *Exclusions) String() string {
	text, separator := "excluding", " "
	for _, excluded := range s.Subobjects {
		text, separator = text+separator+excluded.String(), ", "
	}
	return text
}
