package track

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// Multipathed is an entry with a PATH-ATTRIB, or with a MULTIPATH-CAP TLV in its LSP
// object (draft-ietf-pce-multipath).
type Multipathed struct {
	*PathEntry
	// Limit is that TLV, or nil.
	Limit *dissect.MultipathCapability
	// Going says that it is the report of a path which is removed, or which a newer one replaces.
	Going bool
}

func (t *Tracker) publishMultipath(e *PathEntry, object *dissect.LSP) {
	var limit *dissect.MultipathCapability
	if object != nil {
		limit = dissect.FindTLV[*dissect.MultipathCapability](object.TLVs)
	}
	if limit != nil || e.Has(dissect.ClassPathAttrib) {
		PublishFrom(&t.outlets.multipathed, &t.Bus, Multipathed{e, limit, false})
	}
}

// EachRoute yields the routes of the entry, each with its PATH-ATTRIB.
func (e *PathEntry) EachRoute(yield func(dissect.Route) bool) {
	(&dissect.Entry{Objects: e.Objects}).Routes()(yield)
}

// IsUnused reports that the PCC sends nothing over the route's hops: it is only told of a
// reverse path, and ignores those of a composite one.
func (e *PathEntry) IsUnused(object dissect.Span) bool {
	route := e.describedRoute(object)
	return isReverse(route) || IsComposite(route)
}

// describedRoute returns the route of an object, or the zero one if the message has no PATH-ATTRIB.
func (e *PathEntry) describedRoute(object dissect.Span) dissect.Route {
	if !e.Message.Has(dissect.ClassPathAttrib) {
		return dissect.Route{}
	}
	for route := range e.EachRoute {
		if route.Object != nil && route.Object.Header().Span == object {
			return route
		}
	}
	return dissect.Route{}
}

func isReverse(route dissect.Route) bool { return route.Attrib != nil && route.Attrib.Reverse }

// CarriesTraffic reports that the path is neither a reverse one nor a pure backup.
func CarriesTraffic(route dissect.Route) bool {
	if route.Attrib == nil {
		return true
	}
	backup := dissect.FindTLV[*dissect.MultipathBackup](route.Attrib.TLVs)
	return !route.Attrib.Reverse && (backup == nil || !backup.PureBackup)
}

// IsComposite reports that the path leads into the policy of a colour, and not over hops (§4.6).
func IsComposite(route dissect.Route) bool {
	return route.Attrib != nil && dissect.FindTLV[*dissect.Color](route.Attrib.TLVs) != nil
}

// LeadsIntoPolicy reports that one of its paths is composite, and so needs no hops.
func (e *PathEntry) LeadsIntoPolicy() bool {
	if !e.Has(dissect.ClassPathAttrib) {
		return false
	}
	for route := range e.EachRoute {
		if IsComposite(route) {
			return true
		}
	}
	return false
}

// HopsOf returns none for a composite path, whose head-end ignores them.
func HopsOf(route dissect.Route) []dissect.Subobject {
	if IsComposite(route) {
		return nil
	}
	return route.Hops()
}

func pathID(route dissect.Route) uint32 {
	if route.Attrib == nil {
		return 0
	}
	return route.Attrib.PathID
}

// leadingPath returns the path that stands for all where one is enough: the first that
// has hops and carries traffic, or else the first forward one. Either object may be nil.
func leadingPath(entry *dissect.Entry) (ero *dissect.ERO, rro *dissect.RRO) {
	var id uint32
	for route := range entry.Routes() {
		if object, ok := route.Object.(*dissect.ERO); ok && !isReverse(route) {
			leads := object.Length > headerSize && CarriesTraffic(route) && !IsComposite(route)
			if leads || ero == nil {
				ero, id = object, pathID(route)
			}
			if leads {
				break
			}
		}
	}
	for route := range entry.Routes() {
		if object, ok := route.Object.(*dissect.RRO); ok && !isReverse(route) {
			if pathID(route) == id {
				return ero, object
			}
			if rro == nil {
				rro = object
			}
		}
	}
	return ero, rro
}

// readLeadingPath makes ERO and RRO those of the leading path. The message is not the tracker's to change.
func (e *StatefulEntry) readLeadingPath() {
	e.led = *e.LSPEntry
	e.led.ERO, e.led.RRO = leadingPath(&e.led.Entry)
	e.LSPEntry = &e.led
}

// LeadingERO returns that of the path which stands for all, or nil.
func (e *PathEntry) LeadingERO() *dissect.ERO {
	if !e.Has(dissect.ClassPathAttrib) {
		return dissect.FindObject[*dissect.ERO](e.Objects)
	}
	ero, _ := leadingPath(&dissect.Entry{Objects: e.Objects})
	return ero
}

// IntendedRoute returns a copy of the leading ERO of a request or reply, with its other segment lists.
func (e *PathEntry) IntendedRoute(ero *dissect.ERO) Route { return Route(nil).withIntended(e, ero) }

func (r Route) withIntended(e *PathEntry, ero *dissect.ERO) Route {
	if e.Has(dissect.ClassPathAttrib) {
		return r.withSegmentLists(e.Message, &dissect.Entry{Objects: e.Objects})
	}
	return r.with(e.Message, ero.Span)
}

func (r Route) withSegmentLists(m *dissect.Message, entry *dissect.Entry) Route {
	for route := range entry.Routes() {
		if route.Attrib != nil {
			r = r.with(m, route.Attrib.Span)
		}
		if route.Object != nil {
			r = r.with(m, route.Object.Header().Span)
		}
	}
	return r
}

// HasPathAttrib reports that it starts with a PATH-ATTRIB, or has one after its first ERO.
func (r Route) HasPathAttrib() bool {
	if len(r) == 0 {
		return false
	}
	second := headerSize + int(binary.BigEndian.Uint16(r[headerSize+2:]))
	return dissect.ObjectClass(r[headerSize]) == dissect.ClassPathAttrib || second < len(r) && dissect.ObjectClass(r[second]) == dissect.ClassPathAttrib
}

func (r Route) body(object dissect.Span) []byte { return r[object.Offset+headerSize : object.End()] }

// MaxListsCompared keeps a message of thousands of segment lists from taking quadratic time.
const MaxListsCompared = 64

// ForwardLists returns the hops of each ERO among the objects that is no reverse path.
func ForwardLists(objects []dissect.Object) (lists [][]dissect.Subobject) {
	for route := range (&dissect.Entry{Objects: objects}).Routes() {
		if _, ok := route.Object.(*dissect.ERO); ok && !isReverse(route) {
			lists = append(lists, HopsOf(route))
		}
	}
	return lists
}

// allTaken is taken for each path that carries traffic.
func (o RouteObjects) allTaken() (lists [][]dissect.Subobject) {
	if !o.All.Has(dissect.ClassPathAttrib) {
		return [][]dissect.Subobject{o.taken()}
	}
	var intended []dissect.Route
	recorded := map[uint32]bool{}
	for route := range o.All.Routes() {
		switch hops := HopsOf(route); {
		case len(hops) == 0 || !CarriesTraffic(route):
		case route.Recorded():
			lists, recorded[pathID(route)] = append(lists, hops), true
		default:
			intended = append(intended, route)
		}
	}
	for _, route := range intended {
		// An RRO without a Path ID may be that of any of them.
		if !recorded[0] && !recorded[pathID(route)] && (pathID(route) != 0 || len(recorded) == 0) {
			lists = append(lists, route.Hops())
		}
	}
	return lists[:min(len(lists), MaxListsCompared)]
}

// intendsSame reports that both have the same forward EROs, in any order. A PCE that
// does not take several is told of any one.
func (r Route) intendsSame(other Route) bool {
	if !r.HasPathAttrib() && !other.HasPathAttrib() {
		return bytes.Equal(r.hopBytes(), other.hopBytes())
	}
	if !r.HasPathAttrib() {
		r, other = other, r
	}
	if !other.HasPathAttrib() {
		return slices.Contains(r.forwardBytes(), string(other.hopBytes()))
	}
	return slices.Equal(r.forwardBytes(), other.forwardBytes())
}

// forwardBytes returns the bodies of its forward EROs, sorted.
func (r Route) forwardBytes() (bodies []string) {
	r.Inspect(func(objects RouteObjects) {
		for route := range objects.All.Routes() {
			if ero, ok := route.Object.(*dissect.ERO); ok && !isReverse(route) {
				bodies = append(bodies, string(r.body(ero.Span)))
			}
		}
	})
	slices.Sort(bodies)
	return bodies
}
