package track

import (
	"encoding/binary"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// sharedGroups finds the groups that span routers. A group belongs to its source,
// so only routers that have named the same source can share one. That is rare, and
// their events are then handled in one order.
type sharedGroups struct {
	// users holds the routers that have named each source.
	users map[groupSource]map[*Router]struct{}
	// parts holds each session's part of a group, for the routers that may share one.
	parts map[GroupKey][]*Group
	notes Notes
}

type groupSource struct {
	capture int
	address Address
}

// groupSources is a router's side of sharedGroups.
type groupSources struct {
	sources map[Address]struct{}
	// firstSource is one of them, and for most routers the only one.
	firstSource Address
	capture     int
	sharing     bool
}

func newSharedGroups() sharedGroups {
	return sharedGroups{users: map[groupSource]map[*Router]struct{}{}, parts: map[GroupKey][]*Group{}}
}

// maxSources is how many sources a router's groups are followed to other routers for.
const maxSources = 1 << 10

// isCompared reports that members of such a group are held against each other.
func isCompared(t dissect.AssociationType) bool {
	return t == dissect.AssociationProtection || t == dissect.AssociationDisjoint || isBidirectional(t)
}

func (r *Router) knowsSource(t dissect.AssociationType, source Address) bool {
	if source == r.firstSource || !isCompared(t) || source == (Address{}) || len(r.sources) == maxSources {
		return true
	}
	_, known := r.sources[source]
	return known
}

// knowsEverySource reports that a message names no group of a source that is new to
// the router. It reads only the headers, and answers no if they are not sound.
func (r *Router) knowsEverySource(message []byte) bool {
	// The ASSOCIATION object of RFC 8697 §6.1, with an IPv4 or IPv6 source at its end.
	const typeOffset, sourceOffset, ipv4Size, ipv6Size, ipv6Type = 8, 12, 4, 16, 2
	for rest := message[min(headerSize, len(message)):]; len(rest) >= headerSize; {
		length := int(binary.BigEndian.Uint16(rest[2:]))
		if length < headerSize || length > len(rest) || length%4 != 0 {
			return false
		}
		if dissect.ObjectClass(rest[0]) == dissect.ClassAssociation {
			size := ipv4Size
			if rest[1]>>4 == ipv6Type {
				size = ipv6Size
			}
			if length < sourceOffset+size {
				return false
			}
			source, _ := netip.AddrFromSlice(rest[sourceOffset : sourceOffset+size])
			if !r.knowsSource(dissect.AssociationType(binary.BigEndian.Uint16(rest[typeOffset:])), AddressOf(source)) {
				return false
			}
		}
		rest = rest[length:]
	}
	return true
}

// noteSource is told of each group that a message of the session names.
func (s *Session) noteSource(t dissect.AssociationType, source Address) {
	r, shared := s.Router, &s.Network.shared
	if r.knowsSource(t, source) {
		return
	}
	if r.sources == nil {
		r.sources, r.firstSource, r.capture = map[Address]struct{}{}, source, s.Conn.Capture
	}
	r.sources[source] = struct{}{}
	key := groupSource{r.capture, source}
	if shared.users[key] == nil {
		shared.users[key] = map[*Router]struct{}{}
	}
	users := shared.users[key]
	if len(users) == 1 {
		for first := range users {
			s.Network.startSharing(first)
		}
	}
	if users[r] = struct{}{}; len(users) > 1 {
		s.Network.startSharing(r)
	}
}

func (n *Network) startSharing(r *Router) {
	if r.sharing {
		return
	}
	r.sharing = true
	for _, s := range r.Sessions {
		for g := range s.PCC().Table.Groups {
			n.shareGroup(g)
		}
	}
}

// release forgets a router that has no session left.
func (shared *sharedGroups) release(r *Router) {
	for source := range r.sources {
		key := groupSource{r.capture, source}
		if delete(shared.users[key], r); len(shared.users[key]) == 0 {
			delete(shared.users, key)
		}
	}
	r.groupSources = groupSources{}
}

// maxParts is how many sessions' parts of one group are compared.
const maxParts = 64

func (n *Network) shareGroup(g *Group) {
	pcc := g.table.pcc
	if pcc.Session.Router.sharing && pcc.IsPCC() && isCompared(g.Key.Type) && g.Key.Source != (Address{}) && len(n.shared.parts[g.Key]) < maxParts {
		g.shared, n.shared.parts[g.Key] = true, append(n.shared.parts[g.Key], g)
	}
}

func (n *Network) unshareGroup(g *Group) {
	if !g.shared {
		return
	}
	g.shared = false
	if parts := slices.DeleteFunc(n.shared.parts[g.Key], func(part *Group) bool { return part == g }); len(parts) > 0 {
		n.shared.parts[g.Key] = parts
	} else {
		delete(n.shared.parts, g.Key)
	}
}

func (n *Network) unshareTable(t *Table) {
	if len(n.shared.parts) > 0 {
		for g := range t.Groups {
			n.unshareGroup(g)
		}
	}
}

// Elsewhere returns the parts of a group that other routers have told the same PCE of.
func (t *Table) Elsewhere(key GroupKey) (parts []*Group) {
	s := t.pcc.Session
	if !s.Router.sharing {
		return nil
	}
	for _, g := range s.Network.shared.parts[key] {
		other := g.table.pcc.Session
		sameNetwork := other.Conn.Capture == s.Conn.Capture && (other.Conn.Scope == s.Conn.Scope || other.PCC().Address() != s.PCC().Address())
		anotherRouter := other.Router != s.Router || !s.sameRouter(other)
		if other != s && !other.Over && other.pce() == s.pce() && sameNetwork && anotherRouter && !s.BetweenPCEs() && !other.BetweenPCEs() {
			g.refresh(g.table.pcc.epoch)
			parts = append(parts, g)
		}
	}
	return parts
}

// KnowsGroup reports that the group has a member on this router, or on another of its PCE.
func (t *Table) KnowsGroup(key GroupKey) bool {
	return t.Group(key) != nil || len(t.Elsewhere(key)) > 0
}

// SharesGroups reports that another router has named a source of this one's groups.
func (t *Table) SharesGroups() bool { return t.pcc.Session.Router.sharing }
