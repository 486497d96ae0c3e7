package track

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// An Overlap is what two paths have in common.
type Overlap struct {
	// Hops are in the order of the first path.
	Hops  []SharedHop
	SRLGs []uint32
}

// A SharedHop is a node or link that both paths name, other than one of their ends.
type SharedHop struct {
	Name string
	// IsLink says that it is surely a link. An address may be a node's or a link's.
	IsLink bool
	// InTransit says that it is surely neither path's first or last node.
	InTransit bool
}

func (h SharedHop) String() string { return h.Name }

// Any reports that the paths share something.
func (o Overlap) Any() bool { return len(o.Hops)+len(o.SRLGs) > 0 }

// add leaves out the hops that another pair of segment lists has shown.
func (o *Overlap) add(hops []SharedHop) {
	known := o.Hops
	for _, hop := range hops {
		if !slices.Contains(known, hop) {
			o.Hops = append(o.Hops, hop)
		}
	}
}

// Against names the first thing shared that the wanted diversity rules out, or returns "".
func (o Overlap) Against(wanted dissect.Disjointness) string {
	for _, hop := range o.Hops {
		if wanted.Link && hop.IsLink || wanted.Node && hop.InTransit {
			return "hop " + hop.Name
		}
	}
	if wanted.SRLG && len(o.SRLGs) > 0 {
		return fmt.Sprint("SRLG ", o.SRLGs[0])
	}
	return ""
}

// Overlap compares the recorded routes of two paths, or else the intended ones.
func (p *Path) Overlap(other *Path) (shared Overlap) {
	if p.plainlyApart(other) {
		return shared
	}
	p.Route.Inspect(func(first RouteObjects) {
		other.Route.Inspect(func(second RouteObjects) {
			ends := [...]netip.Addr{p.Source.Addr(), p.Destination.Addr(), other.Source.Addr(), other.Destination.Addr()}
			others := second.allTaken()
			for _, ours := range first.allTaken() {
				for _, theirs := range others {
					shared.add(sharedHops(ours, theirs, ends[:]))
				}
			}
			theirs := second.SRLGs()
			for _, id := range first.SRLGs() {
				if _, found := slices.BinarySearch(theirs, id); found {
					shared.SRLGs = append(shared.SRLGs, id)
				}
			}
		})
	})
	return shared
}

// Strays reports that the recorded route lacks a hop of the intended one, as after a local repair.
func (p *Path) Strays() (strays bool) {
	p.Route.Inspect(func(route RouteObjects) {
		strays = slices.ContainsFunc(route.ERO.Hops(), func(hop dissect.Subobject) bool {
			meant, named := resourceOf(hop)
			return named && !slices.ContainsFunc(route.taken(), func(hop dissect.Subobject) bool {
				used, _ := resourceOf(hop)
				return used == meant
			})
		})
	})
	return strays
}

// plainlyApart reports, without decoding, that both paths are lists of IPv4 addresses
// with none in common but their last.
func (p *Path) plainlyApart(other *Path) bool {
	var first, second [16]uint32
	ours, plain := p.Route.hostsTaken(first[:0])
	if !plain {
		return false
	}
	theirs, plain := other.Route.hostsTaken(second[:0])
	return plain && !slices.ContainsFunc(ours, func(host uint32) bool {
		return slices.Contains(theirs, host) && (host != ours[len(ours)-1] || host != theirs[len(theirs)-1])
	})
}

func sharedHops(first, second []dissect.Subobject, ends []netip.Addr) (shared []SharedHop) {
	theirs := make([]resource, 0, 16)
	for _, hop := range second {
		if used, ok := resourceOf(hop); ok {
			theirs = append(theirs, used)
		}
	}
	ourTail, theirTail := tailOf(first), tailOf(second)
	for _, hop := range first {
		used, ok := resourceOf(hop)
		if !ok || !slices.Contains(theirs, used) {
			continue
		}
		atEnd := slices.Contains(ends, used.local)
		endsOurs, endsTheirs := slices.Contains(ourTail[:], used), slices.Contains(theirTail[:], used)
		if used.isLink() || !atEnd && (!endsOurs || !endsTheirs) {
			shared = append(shared, SharedHop{hop.String(), used.isLink(), !atEnd && !endsOurs && !endsTheirs})
		}
	}
	return shared
}

// A resource is a node or link that a hop names beyond doubt.
type resource struct {
	local, remote netip.Addr
	link          uint32
}

func (r resource) isLink() bool { return r.remote.IsValid() || r.link != 0 }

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

// tailOf returns what may be the tail end by any of its addresses: the last hop that
// names a resource, and a node ID that is recorded just before an interface (RFC 4561 §3).
func tailOf(hops []dissect.Subobject) (tail [2]resource) {
	const nodeIDFlag = 0x20
	for _, hop := range slices.Backward(hops) {
		used, ok := resourceOf(hop)
		if !ok {
			continue
		}
		prefix, isPrefix := hop.(*dissect.PrefixHop)
		isNodeID := isPrefix && prefix.Flags&nodeIDFlag != 0
		if tail[0] != (resource{}) {
			if isNodeID {
				tail[1] = used
			}
			break
		}
		if tail[0] = used; isNodeID {
			break
		}
	}
	return tail
}
