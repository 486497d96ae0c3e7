package dissect

// ERO is the path that an LSP is to take (RFC 5440 §7.9).
type ERO struct {
	ObjectHeader
	Subobjects []Subobject
	deferred   *reader
}

func (o *ERO) decode(r *reader) { o.Subobjects, o.deferred = r.hops(&known.explicit, o.Subobjects) }

// Hops returns Subobjects, which it first decodes if Decoder.DeferHops left them.
// A nil ERO has none.
func (o *ERO) Hops() []Subobject {
	if o == nil {
		return nil
	}
	if o.deferred != nil {
		o.Subobjects, o.deferred = o.deferred.deferredHops(&o.ObjectHeader, &known.explicit, o.Subobjects), nil
	}
	return o.Subobjects
}

// RRO is the path that an LSP took (RFC 5440 §7.10).
type RRO struct {
	ObjectHeader
	Subobjects []Subobject
	deferred   *reader
}

func (o *RRO) decode(r *reader) { o.Subobjects, o.deferred = r.hops(&known.recorded, o.Subobjects) }

// Hops is as for an ERO.
func (o *RRO) Hops() []Subobject {
	if o == nil {
		return nil
	}
	if o.deferred != nil {
		o.Subobjects, o.deferred = o.deferred.deferredHops(&o.ObjectHeader, &known.recorded, o.Subobjects), nil
	}
	return o.Subobjects
}

// hops reads the subobjects of an ERO or RRO or, if they can wait, steps over
// them and returns the reader that holds them.
func (r *reader) hops(t *table, list []Subobject) ([]Subobject, *reader) {
	if r.deferring && onlyIPv4Hops(r.rest(), t.route) {
		r.bit = r.limit
		return list[:0], r
	}
	return r.subobjects(t, list), nil
}

func (r *reader) deferredHops(h *ObjectHeader, t *table, list []Subobject) []Subobject {
	r.bit, r.limit, r.scope = 8*(h.Offset+objectHeaderSize), 8*h.End(), scope{class: h.Class, objectType: h.ObjectType}
	return r.subobjects(t, list)
}

// onlyIPv4Hops reports that a route is IPv4 prefixes in which decoding would find
// neither a fault nor a quirk.
func onlyIPv4Hops(route []byte, kind routeKind) bool {
	const ipv4Prefix, length, loose = 1, 8, 0x80
	for ; len(route) >= length; route = route[length:] {
		hopType, reserved := route[0], byte(0)
		if kind == explicitRoute {
			hopType, reserved = hopType&^loose, route[length-1]
		}
		if hopType != ipv4Prefix || route[1] != length || reserved != 0 {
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

func (o *IRO) decode(r *reader) { o.Subobjects = r.subobjects(&known.included, o.Subobjects) }

// XRO is what a path must avoid (RFC 5521 §2.1).
type XRO struct {
	ObjectHeader
	// Fail asks for a new path for an LSP that has failed.
	Fail       bool
	Subobjects []Subobject
}

func (o *XRO) decode(r *reader) {
	r.reserved(16)
	r.unassigned(15)
	o.Fail = r.flag("Fail (F)")
	o.Subobjects = r.subobjects(&known.excluded, o.Subobjects)
}

// PathKey asks a PCE to expand a hidden part of a path (RFC 5520 §3.2.2).
type PathKey struct {
	ObjectHeader
	Subobjects []Subobject
}

func (o *PathKey) decode(r *reader) { o.Subobjects = r.subobjects(&known.pathKeys, o.Subobjects) }

// Exclusions is what to avoid between two hops: the EXRS of RFC 5521 §2.2.
type Exclusions struct {
	SubobjectHeader
	Subobjects []Subobject
}

func (s *Exclusions) decode(r *reader) {
	r.reserved(16)
	s.Subobjects = r.subobjects(&known.excluded, s.Subobjects)
}

func (s *Exclusions) String() string {
	text, separator := "excluding", " "
	for _, excluded := range s.Subobjects {
		text, separator = text+separator+excluded.String(), ", "
	}
	return text
}
