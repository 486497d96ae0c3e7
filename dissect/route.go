package dissect

// ERO is the path that an LSP is to take (RFC 5440 §7.9).
type ERO struct {
	ObjectHeader
	Subobjects []Subobject
}

func (o *ERO) decode(r *reader) { o.Subobjects = r.subobjects(&known.explicit, o.Subobjects) }

// RRO is the path that an LSP took (RFC 5440 §7.10).
type RRO struct {
	ObjectHeader
	Subobjects []Subobject
}

func (o *RRO) decode(r *reader) { o.Subobjects = r.subobjects(&known.recorded, o.Subobjects) }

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
