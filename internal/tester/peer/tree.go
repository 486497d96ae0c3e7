package peer

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

const treeCapabilities = pcepext.CanP2MP | pcepext.CanUpdateP2MP | pcepext.CanInstantiateP2MP

// A Leaf is one destination of a P2MP LSP.
type Leaf struct {
	Address netip.Addr
	Route   Route
}

func (l *LSP) isTree() bool { return len(l.Leaves) > 0 }

// checkLeaves follows RFC 8306 §3.4 and §3.10, and RFC 8623 §6.
func checkLeaves(e *dissect.Entry) code {
	var added, old []netip.Addr
	for _, ends := range all[*dissect.P2MPEndpoints](e.Objects) {
		if ends.LeafType == pcepext.NewLeaves {
			added = append(added, ends.Destinations...)
		} else {
			old = append(old, ends.Destinations...)
		}
	}
	return cmp.Or(
		when(len(added)+len(old) == 0, endpointsMissing),
		when(slices.ContainsFunc(added, func(leaf netip.Addr) bool { return slices.Contains(old, leaf) }), leavesInconsistent))
}

// checkTreeReport follows RFC 8623 §6.1 and §7.2.
func checkTreeReport(e *dissect.LSPEntry) code {
	works := func(state dissect.OperationalState) bool {
		return state == dissect.StateUp || state == dissect.StateActive
	}
	var states []dissect.OperationalState
	for group := range e.LeafGroups() {
		if group.S2LS != nil && (group.Endpoints == nil || group.Endpoints.LeafType != pcepext.RemovedLeaves) {
			states = append(states, group.S2LS.State)
		}
	}
	// Only a synchronization is sure to show the whole tree.
	allDown := e.LSP.Sync && !e.LSP.Fragmented && len(states) > 0 && slices.Max(states) == dissect.StateDown
	return cmp.Or(
		when(len(all[*dissect.P2MPEndpoints](e.Objects)) == 0, endpointsMissing),
		when(!e.Has(dissect.ClassS2LS), leafStateMissing),
		when(e.LSP.State == dissect.StateDown && slices.ContainsFunc(states, works) || works(e.LSP.State) && allDown, leafStateMismatch))
}

// graft returns the leaves that a tree has after an entry. The routes of a group are in the order of its leaves.
func graft(leaves []Leaf, m *dissect.Message, e *dissect.Entry) []Leaf {
	leaves = slices.Clone(leaves)
	for group := range e.LeafGroups() {
		if group.Endpoints == nil {
			continue
		}
		var routes []Route
		for route := range group.Routes() {
			if route.Object != nil && (isForward(route) || route.Object.Header().Class == dissect.ClassSERO) {
				routes = append(routes, routeOf(m, route.Hops()))
			}
		}
		for n, address := range group.Endpoints.Destinations {
			i := slices.IndexFunc(leaves, func(l Leaf) bool { return l.Address == address })
			if i < 0 {
				i, leaves = len(leaves), append(leaves, Leaf{Address: address})
			}
			if group.Endpoints.LeafType == pcepext.RemovedLeaves {
				leaves = slices.Delete(leaves, i, i+1)
			} else if n < len(routes) && len(routes[n]) > 0 {
				leaves[i].Route = routes[n]
			}
		}
	}
	return leaves
}

// readTree adds what a request makes of a tree's leaves to the change. One of their routes stands for the tree in signalling.
func (c *Change) readTree(m *dissect.Message, e *dissect.LSPEntry, present []Leaf) code {
	if !e.LSP.P2MP {
		return lawful
	}
	c.leaves = graft(present, m, &e.Entry)
	if i := slices.IndexFunc(c.leaves, func(l Leaf) bool { return len(l.Route) > 0 }); i >= 0 {
		c.Route = c.leaves[i].Route
	}
	addsPresent := slices.ContainsFunc(all[*dissect.P2MPEndpoints](e.Objects), func(ends *dissect.P2MPEndpoints) bool {
		return ends.LeafType == pcepext.NewLeaves && slices.ContainsFunc(present, func(l Leaf) bool { return slices.Contains(ends.Destinations, l.Address) })
	})
	return cmp.Or(checkLeaves(&e.Entry), when(addsPresent || len(c.leaves) == 0, leavesInconsistent))
}

// leafObjects reports each leaf as a group of its own, intended and then actual (RFC 8623 §6.1).
func (s *pccSession) leafObjects(t *tunnel, state dissect.OperationalState) []pcep.Object {
	leafType := cmp.Or(when[uint32](t.Controller == s.remote, pcepext.ReoptimizableLeaves), pcepext.UnchangedLeaves)
	var intended, actual []pcep.Object
	for _, leaf := range t.Leaves {
		routed := len(leaf.Route) > 0
		ends, s2ls := pcepext.Leaves(leafType, t.Source.String(), leaf.Address.String()), pcepext.S2LS(when(routed, pcep.LSPFlags(state)<<4))
		intended = append(intended, ends, s2ls, leaf.Route.intended())
		if routed && (state == dissect.StateUp || state == dissect.StateActive) {
			actual = append(actual, ends, s2ls, leaf.Route.recorded())
		}
	}
	return append(intended, actual...)
}

// computeTree returns what follows the RP in the reply to a P2MP request (RFC 8306 §3.5).
func (s *pceSession) computeTree(request *dissect.PathRequest, setup dissect.SetupType) (objects []pcep.Object) {
	for _, ends := range all[*dissect.P2MPEndpoints](request.Objects) {
		if ends.LeafType != pcepext.NewLeaves && ends.LeafType != pcepext.ReoptimizableLeaves {
			continue
		}
		for _, leaf := range ends.Destinations {
			route := s.findRoute(setup, leaf, request)
			if len(route) == 0 {
				return []pcep.Object{pcep.NoPath(0)}
			}
			objects = append(objects, pcepext.Leaves(ends.LeafType, ends.Source.String(), leaf.String()), route.intended())
		}
	}
	return objects
}
