package analyze

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// PLSPIDs returns the LSPs that the PCC has reported and not removed, in order.
func (s *Session) PLSPIDs() []dissect.PLSPID {
	ids := make([]dissect.PLSPID, 0, s.table().Len())
	for l := range s.table().LSPs {
		ids = append(ids, l.ID)
	}
	slices.Sort(ids)
	return ids
}

// LSP returns one of them.
func (s *Session) LSP(id dissect.PLSPID) (LSP, bool) {
	l := s.table().PeekLSP(id)
	if l == nil {
		return LSP{}, false
	}
	view := LSP{PLSPID: id, Name: l.Name, Delegated: l.Delegated, PCEInitiated: l.Created, State: l.State, SetupType: l.Setup, Steering: steeringOf(l.Steering)}
	for i := range l.Paths {
		p := &l.Paths[i]
		view.Paths = append(view.Paths, Path{p.ID, p.TunnelID, p.Source.Addr(), p.Destination.Addr(), slices.Clone(p.Route)})
	}
	for m := range l.Memberships {
		if !m.Proposed() {
			view.Groups = append(view.Groups, groupIDOf(m.Group.Key))
		}
	}
	for address, state := range s.table().Tree(l).Leaves {
		view.Leaves = append(view.Leaves, Leaf{address, state})
	}
	slices.SortFunc(view.Leaves, func(a, b Leaf) int { return a.Address.Compare(b.Address) })
	slices.SortFunc(view.Groups, compareGroups)
	view.Groups = slices.Compact(view.Groups)
	return view, true
}

// Route decodes the path's objects.
func (p Path) Route() Route { return routeOf(p.route.Decode()) }

// InspectRoute is a faster Route for whoever reads many: the route is valid only during the call.
func (p Path) InspectRoute(read func(Route)) {
	p.route.Inspect(func(objects track.RouteObjects) { read(routeOf(objects)) })
}

func routeOf(objects track.RouteObjects) Route {
	view := Route{Intended: objects.ERO.Hops(), Actual: objects.RRO.Hops(), SRLGs: objects.SRLGs(), Bandwidth: objects.Bandwidth, Vendor: objects.Vendor}
	described := false
	for route := range objects.All.Routes() {
		if !route.Recorded() {
			view.SegmentLists, described = append(view.SegmentLists, segmentListOf(route)), described || route.Attrib != nil
		}
	}
	if !described {
		view.SegmentLists = nil
	}
	return view
}

func segmentListOf(route dissect.Route) SegmentList {
	attrib := cmp.Or(route.Attrib, &dissect.PathAttrib{})
	list := SegmentList{PathID: attrib.PathID, Weight: 1, State: attrib.State, Reverse: attrib.Reverse, Hops: track.HopsOf(route)}
	for _, tlv := range slices.Backward(attrib.TLVs) {
		switch tlv := tlv.(type) {
		case *dissect.MultipathWeight:
			list.Weight = tlv.Weight
		case *dissect.MultipathBackup:
			list.Backup = tlv.PureBackup
		case *dissect.Color:
			list.Color = tlv.Color
		}
	}
	return list
}

// Overlap returns the transit hops and the SRLGs that the two paths share.
func (p Path) Overlap(other Path) Overlap {
	shared := p.tracked().Overlap(other.tracked())
	view := Overlap{SRLGs: shared.SRLGs}
	for _, hop := range shared.Hops {
		view.Hops = append(view.Hops, hop.Name)
	}
	return view
}

func (p Path) tracked() *track.Path {
	return &track.Path{Route: p.route, Tunnel: track.Tunnel{Source: track.AddressOf(p.Source), Destination: track.AddressOf(p.Destination)}}
}

// GroupIDs returns the association groups that have a reported member, in order.
func (s *Session) GroupIDs() []GroupID {
	ids := make([]GroupID, 0, s.table().ReportedGroups)
	for g := range s.table().Groups {
		if g.Reported > 0 {
			ids = append(ids, groupIDOf(g.Key))
		}
	}
	slices.SortFunc(ids, compareGroups)
	return ids
}

// Group returns one of them.
func (s *Session) Group(id GroupID) (Group, bool) {
	key := track.GroupKey{Source: track.AddressOf(id.Source), Type: id.Type, ID: id.ID}.With(id.GlobalSource, id.ExtendedID)
	g := s.table().PeekGroup(key)
	if g == nil || g.Reported == 0 {
		return Group{}, false
	}
	view := Group{GroupID: id, Members: make([]Member, 0, g.Reported)}
	for m := range g.Members {
		if m.Proposed() {
			continue
		}
		shown := Member{PLSPID: m.LSP.ID, Role: Plain, Breaks: ruleOf(rulebook.Broken(m.Fault))}
		if id.Type == dissect.AssociationProtection {
			shown.Role, shown.ProtectionType, shown.StatesType = MemberRole(m.Role().String()), m.ProtectionType(), m.States(track.Scheme)
		} else if key.IsBidirectional() {
			shown.Role = MemberRole(m.Direction())
		}
		view.Members = append(view.Members, shown)
	}
	slices.SortFunc(view.Members, func(a, b Member) int { return cmp.Or(cmp.Compare(a.PLSPID, b.PLSPID), cmp.Compare(b.Role, a.Role)) })
	return view, true
}

// Census counts the session's LSPs and groups, in a time that grows with their number.
func (s *Session) Census() Census {
	var census Census
	for l := range s.table().LSPs {
		if l.Delegated {
			census.LSPs[l.State].Delegated++
		} else {
			census.LSPs[l.State].Undelegated++
		}
	}
	for g := range s.table().Groups {
		if g.Key.Type == dissect.AssociationProtection && g.Reported > 0 && !protected(g) {
			census.Unprotected++
		}
	}
	return census
}

func protected(g *track.Group) bool {
	for m := range g.Members {
		if !m.Proposed() && m.Protecting && track.IsUp(m.LSP.State) {
			return true
		}
	}
	return false
}

func groupIDOf(key track.GroupKey) GroupID {
	id := GroupID{Type: key.Type, ID: key.ID, Source: cmp.Or(key.Source.Addr(), netip.IPv4Unspecified())}
	id.GlobalSource, id.ExtendedID = key.Extras()
	return id
}

func compareGroups(a, b GroupID) int {
	return cmp.Or(cmp.Compare(a.Type, b.Type), cmp.Compare(a.ID, b.ID), a.Source.Compare(b.Source),
		strings.Compare(a.GlobalSource, b.GlobalSource), strings.Compare(a.ExtendedID, b.ExtendedID))
}
