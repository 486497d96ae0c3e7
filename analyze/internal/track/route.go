package track

import (
	"bytes"
	"encoding/binary"
	"slices"
	"sync"

	"github.com/pcepdump/pcepdump/dissect"
)

// headerSize is that of a message, and of an object.
const headerSize = 4

// A Route is the objects that describe a path, as they came: its ERO first, then
// its RRO, BANDWIDTH and VENDOR-INFORMATION. Of several EROs and RROs, each follows its
// PATH-ATTRIB. They stand behind a PCRpt's header, so that they decode on demand. An
// empty one has no header.
type Route []byte

// RouteOf returns a copy of one object of a message.
func RouteOf(m *dissect.Message, object dissect.Span) Route { return Route(nil).with(m, object) }

func (r Route) with(m *dissect.Message, object dissect.Span) Route {
	const version = 1 << 5
	if len(r) == 0 {
		r = append(r, version, byte(dissect.MessagePCRpt), 0, 0)
	}
	r = append(r, m.Bytes(object)...)
	binary.BigEndian.PutUint16(r[2:], uint16(len(r)))
	return r
}

// hopBytes returns the body of the leading ERO, or nil if it has none.
func (r Route) hopBytes() (hops []byte) {
	if r.HasPathAttrib() {
		r.Inspect(func(route RouteObjects) {
			if route.ERO != nil {
				hops = r.body(route.ERO.Span)
			}
		})
		return hops
	}
	if len(r) == 0 || dissect.ObjectClass(r[headerSize]) != dissect.ClassERO {
		return nil
	}
	ero := r[headerSize:]
	return ero[headerSize:min(len(ero), int(binary.BigEndian.Uint16(ero[2:])))]
}

// hostsTaken lists the hops of its RRO, or else of its ERO, if both have only IPv4 /32 prefixes.
func (r Route) hostsTaken(hosts []uint32) (_ []uint32, plain bool) {
	const looseBit, ipv4Type, hopSize, hostPrefix = 0x80, 1, 8, 32 // RFC 3209 §4.3.3.1
	for rest := r[min(len(r), headerSize):]; len(rest) >= headerSize; {
		class, length := dissect.ObjectClass(rest[0]), int(binary.BigEndian.Uint16(rest[2:]))
		if class != dissect.ClassERO && class != dissect.ClassRRO {
			return hosts, class != dissect.ClassPathAttrib
		}
		if length < headerSize || length > len(rest) {
			return nil, false
		}
		hops := rest[headerSize:length]
		if rest = rest[length:]; len(hops) > 0 {
			hosts = hosts[:0]
		}
		for ; len(hops) > 0; hops = hops[hopSize:] {
			if len(hops) < hopSize || hops[0]&^looseBit != ipv4Type || hops[1] != hopSize || hops[6] != hostPrefix {
				return nil, false
			}
			hosts = append(hosts, binary.BigEndian.Uint32(hops[2:]))
		}
	}
	return hosts, true
}

// IsEmpty reports that it has one ERO, with no hop.
func (r Route) IsEmpty() bool {
	hops := r.hopBytes()
	return hops != nil && len(hops) == 0
}

// IsIn reports that its ERO is, byte for byte, that of a message.
func (r Route) IsIn(m *dissect.Message, ero *dissect.ERO) bool {
	return bytes.Equal(r.hopBytes(), m.Bytes(ero.Span)[headerSize:])
}

// BeginsWith reports that its ERO starts, byte for byte, with that of the other.
func (r Route) BeginsWith(other Route) bool { return bytes.HasPrefix(r.hopBytes(), other.hopBytes()) }

// RouteObjects is a decoded Route. Those that it lacks are nil.
type RouteObjects struct {
	// All holds each object in order. ERO and RRO are those of the leading path.
	All       dissect.Entry
	ERO       *dissect.ERO
	RRO       *dissect.RRO
	Bandwidth *dissect.Bandwidth
	Vendor    []*dissect.VendorInformation
}

// decoders serves whoever decodes stored bytes for a moment.
var decoders = sync.Pool{New: func() any { return &dissect.Decoder{DeferHops: true} }}

// Decode returns the objects in memory that the caller owns.
func (r Route) Decode() RouteObjects { return r.decodeWith(new(dissect.Decoder)) }

// Inspect calls read with the objects, which are valid only during the call.
func (r Route) Inspect(read func(RouteObjects)) {
	d := decoders.Get().(*dissect.Decoder)
	defer decoders.Put(d)
	read(r.decodeWith(d))
}

func (r Route) decodeWith(d *dissect.Decoder) (objects RouteObjects) {
	if len(r) == 0 {
		return objects
	}
	objects.All.Objects = d.Decode(r).Objects
	objects.ERO, objects.RRO = leadingPath(&objects.All)
	for _, object := range objects.All.Objects {
		switch object := object.(type) {
		case *dissect.Bandwidth:
			objects.Bandwidth = object
		case *dissect.VendorInformation:
			objects.Vendor = append(objects.Vendor, object)
		}
	}
	return objects
}

// taken returns the hops that the path really takes, if they were reported.
func (o RouteObjects) taken() []dissect.Subobject {
	if actual := o.RRO.Hops(); len(actual) > 0 {
		return actual
	}
	return o.ERO.Hops()
}

// SRLGs returns those of the routes that carry its traffic, sorted and each once.
func (o RouteObjects) SRLGs() (ids []uint32) {
	for route := range o.All.Routes() {
		if !CarriesTraffic(route) {
			continue
		}
		for _, hop := range decodedHops(route) {
			if srlgs, ok := hop.(*dissect.SRLGHop); ok {
				ids = append(ids, srlgs.IDs...)
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// decodedHops leaves out deferred hops, which are all IPv4.
func decodedHops(route dissect.Route) []dissect.Subobject {
	switch object := route.Object.(type) {
	case *dissect.ERO:
		return object.Subobjects
	case *dissect.RRO:
		return object.Subobjects
	}
	return nil
}
