package dissect

import "iter"

// A Route is one ERO, RRO, SERO or SRRO of an entry, with the PATH-ATTRIB before it.
type Route struct {
	// Attrib is nil if the route has none, or it could not be decoded.
	Attrib *PathAttrib
	// Object is an *ERO, *RRO, *SecondaryRoute or *RawObject. It is nil for a
	// PATH-ATTRIB that no route follows.
	Object Object
}

// Recorded reports whether it is an actual path, an RRO or SRRO, and not an intended one.
func (r Route) Recorded() bool {
	return r.Object != nil && (classOf(r.Object) == ClassRRO || classOf(r.Object) == ClassSRRO)
}

// Hops returns the route's subobjects. One that is absent or not decoded has none.
func (r Route) Hops() []Subobject {
	switch o := r.Object.(type) {
	case *ERO:
		return o.Hops()
	case *RRO:
		return o.Hops()
	case *SecondaryRoute:
		return o.Subobjects
	}
	return nil
}

func (c ObjectClass) isRoute() bool {
	return c == ClassERO || c == ClassRRO || c == ClassSERO || c == ClassSRRO
}

// Routes yields the entry's intended and actual paths in wire order
// (draft-ietf-pce-multipath-14 §6).
func (e *Entry) Routes() iter.Seq[Route] {
	return func(yield func(Route) bool) {
		var attrib *PathAttrib
		for _, object := range e.Objects {
			switch class := classOf(object); {
			case class == ClassPathAttrib:
				if attrib != nil && !yield(Route{Attrib: attrib}) {
					return
				}
				attrib, _ = object.(*PathAttrib)
			case class.isRoute():
				if !yield(Route{attrib, object}) {
					return
				}
				attrib = nil
			}
		}
		if attrib != nil {
			yield(Route{Attrib: attrib})
		}
	}
}

// A LeafGroup is some leaves of a tree, with their state and their routes
// (RFC 8623 §6, RFC 8306 §3.4 and §3.5). Its Objects run up to the next group,
// or to the end of the entry.
type LeafGroup struct {
	Entry
	// Either is nil if the group has none, or one of another form.
	Endpoints *P2MPEndpoints
	S2LS      *S2LS
}

// LeafGroups yields the groups of a P2MP entry in wire order. One begins at each
// END-POINTS and, as that is optional, at an S2LS that follows an S2LS or a route.
func (e *Entry) LeafGroups() iter.Seq[LeafGroup] {
	return func(yield func(LeafGroup) bool) {
		rest := e.Objects
		for len(rest) > 0 && !classOf(rest[0]).describesLeaves() {
			rest = rest[1:]
		}
		for len(rest) > 0 {
			entry := cut(&rest, leafGroupLength(rest))
			if !yield(LeafGroup{entry, FindObject[*P2MPEndpoints](entry.Objects), FindObject[*S2LS](entry.Objects)}) {
				return
			}
		}
	}
}

func (c ObjectClass) describesLeaves() bool {
	return c == ClassEndpoints || c == ClassS2LS || c == ClassPathAttrib || c.isRoute()
}

// leafGroupLength returns the number of objects in the first group.
func leafGroupLength(objects []Object) int {
	pastState := false
	for i, object := range objects {
		class := classOf(object)
		if class == ClassEndpoints && i > 0 || class == ClassS2LS && pastState {
			return i
		}
		pastState = pastState || class == ClassS2LS || class.isRoute()
	}
	return len(objects)
}
