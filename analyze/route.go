package analyze

import (
	"encoding/binary"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// Route decodes the path's objects.
func (p Path) Route() Route {
	if len(p.objects) == 0 {
		return Route{}
	}
	route := routeOf(dissect.Decode(p.objects))
	route.SRLGs = route.srlgs()
	return route
}

func routeOf(m *dissect.Message) Route {
	var route Route
	for _, object := range m.Objects {
		switch object := object.(type) {
		case *dissect.ERO:
			route.Intended = object.Subobjects
		case *dissect.RRO:
			route.Actual = object.Subobjects
		case *dissect.Bandwidth:
			route.Bandwidth = object
		case *dissect.VendorInformation:
			route.Vendor = append(route.Vendor, object)
		}
	}
	return route
}

// srlgs returns the SRLGs of both routes, sorted and each once.
func (r *Route) srlgs() (ids []uint32) {
	for _, hops := range [...][]dissect.Subobject{r.Intended, r.Actual} {
		for _, hop := range hops {
			if srlgs, ok := hop.(*dissect.SRLGHop); ok {
				ids = append(ids, srlgs.IDs...)
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// sharedSRLGs returns the SRLGs that the other route has too, sorted.
func (r *Route) sharedSRLGs(other *Route) (ids []uint32) {
	theirs := other.srlgs()
	for _, id := range r.srlgs() {
		if _, found := slices.BinarySearch(theirs, id); found {
			ids = append(ids, id)
		}
	}
	return ids
}

// A resource is a node or link that a hop names beyond doubt.
type resource struct {
	local, remote netip.Addr
	link          uint32
}

func (r resource) isNode() bool { return !r.remote.IsValid() && r.link == 0 }

// resourceOf returns what a hop uses. A label proves nothing: it may be local,
// or lead to a node by any way.
func resourceOf(hop dissect.Subobject) (resource, bool) {
	switch hop := hop.(type) {
	case *dissect.PrefixHop:
		return resource{local: hop.Address}, int(hop.PrefixLength) == hop.Address.BitLen() && !hop.Address.IsUnspecified()
	case *dissect.UnnumberedHop:
		return resource{local: hop.RouterID, link: hop.InterfaceID}, true
	case *dissect.SRHop:
		return resource{hop.Local, hop.Remote, hop.LocalInterface}, hop.Remote.IsValid() && !hop.Remote.IsUnspecified()
	}
	return resource{}, false
}

// taken returns the hops that the path really takes, if they were reported.
func (r *Route) taken() []dissect.Subobject {
	if len(r.Actual) > 0 {
		return r.Actual
	}
	return r.Intended
}

// lastResource returns the last hop that names one, which may be the tail end by
// any of its addresses.
func lastResource(hops []dissect.Subobject) resource {
	for _, hop := range slices.Backward(hops) {
		if used, ok := resourceOf(hop); ok {
			return used
		}
	}
	return resource{}
}

// A footprint has a bit for each transit hop and SRLG of a path, by hash. Two
// paths whose footprints have no bit in common cannot overlap.
type footprint uint64

func footprintOf(route *Route, destination address) (bits footprint) {
	mark := func(hash uint64) { bits |= 1 << (hash * 0x9e3779b97f4a7c15 >> 58) } // Fibonacci hashing
	for _, hop := range route.taken() {
		if used, ok := resourceOf(hop); ok {
			if local := used.local.As16(); !used.isNode() || local != destination {
				mark(binary.BigEndian.Uint64(local[8:]) + uint64(used.link))
			}
		}
	}
	for _, id := range route.srlgs() {
		mark(uint64(id))
	}
	return bits
}

// Overlap returns the transit hops and the SRLGs that the two paths share.
func (p Path) Overlap(other Path) Overlap {
	var decoders [2]dissect.Decoder
	return overlap(&decoders, p, other)
}

func overlap(decoders *[2]dissect.Decoder, a, b Path) Overlap {
	var shared Overlap
	if len(a.objects) == 0 || len(b.objects) == 0 {
		return shared
	}
	first, second := routeOf(decoders[0].Decode(a.objects)), routeOf(decoders[1].Decode(b.objects))
	ends := append(make([]netip.Addr, 0, 5), a.Source, a.Destination, b.Source, b.Destination)
	if last := lastResource(first.taken()); last == lastResource(second.taken()) && last.isNode() {
		ends = append(ends, last.local)
	}
	for _, hop := range first.taken() {
		used, ok := resourceOf(hop)
		if !ok || used.isNode() && slices.Contains(ends, used.local) {
			continue
		}
		for _, theirs := range second.taken() {
			if theirsUsed, ok := resourceOf(theirs); ok && theirsUsed == used {
				shared.Hops = append(shared.Hops, hop.String())
				break
			}
		}
	}
	shared.SRLGs = first.sharedSRLGs(&second)
	return shared
}

func (p *path) view() Path {
	return Path{LSPID: p.id, TunnelID: p.tunnelID, Source: p.source.addr(), Destination: p.destination.addr(), objects: p.objects}
}
