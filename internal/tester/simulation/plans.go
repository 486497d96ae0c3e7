package simulation

import (
	"fmt"
	"net/netip"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

// route returns transit hops that no other route has, so any two are disjoint.
func (w *world) route(setup dissect.SetupType, destination netip.Addr) (route peer.Route) {
	for range 1 + w.dice.IntN(msd-1) {
		w.lastHop++
		switch setup {
		case dissect.SetupSR:
			route = append(route, pcep.Labels(uint32(17000+w.lastHop))...)
		case dissect.SetupSRv6:
			route = append(route, pcepext.SIDs(fmt.Sprintf("2001:db8:e:%x::1", w.lastHop))...)
		default:
			route = append(route, pcep.Hops(w.address([3]byte{198, 18, 0}, w.lastHop).String())...)
		}
	}
	switch {
	case setup == dissect.SetupRSVP:
		return append(route, pcep.Hops(destination.String())...)
	case destination.IsValid() && setup == dissect.SetupSRv6:
		sid := fmt.Sprintf("2001:db8:f:%x::1", destination.As16()[15])
		return append(route, pcepext.SRv6{SID: sid, Behavior: 1, Local: destination.String(), Structure: pcepext.Structure{48, 16, 64, 0}}.Hop())
	case destination.IsValid():
		return append(route, pcep.NodeSegment(16000+uint32(destination.As16()[15]), destination.String()))
	default:
		return route
	}
}

func (w *world) setupFor(r *router) dissect.SetupType {
	if r.sr && w.chance(0.4) {
		return w.segmentsFor(r)
	}
	return dissect.SetupRSVP
}

func (w *world) segmentsFor(r *router) dissect.SetupType {
	if r.srv6 && w.chance(0.6) {
		return dissect.SetupSRv6
	}
	return dissect.SetupSR
}

func (w *world) plan(setup dissect.SetupType, groups ...peer.Membership) peer.Plan {
	return w.planTo(w.address([3]byte{203, 0, 113}, 1+w.dice.IntN(5)), setup, groups...)
}

func (w *world) planTo(destination netip.Addr, setup dissect.SetupType, groups ...peer.Membership) peer.Plan {
	w.lastName++
	plan := peer.Plan{Name: fmt.Sprint("lsp-", w.lastName), Setup: setup, Destination: destination, Route: w.route(setup, destination), Groups: groups}
	// Where it must be a candidate path, it has a policy to itself, or stands by in that of its protection group.
	plan.Candidate = peer.Candidate{Policy: peer.PolicyID{Color: uint32(1000 + w.lastName)}, Preference: 100}
	if len(groups) > 0 && groups[0].Type == dissect.AssociationProtection {
		plan.Candidate = peer.Candidate{Policy: peer.PolicyID{Color: 100000 + uint32(groups[0].ID)}, Preference: uint32(10000 - w.lastName)}
	} else if w.chance(0.4) {
		plan.Color = w.color()
	}
	return plan
}

func (w *world) group(kind dissect.AssociationType, source *host) peer.Group {
	w.lastGroup++
	return peer.Group{Type: kind, ID: uint16(w.lastGroup), Source: source.address}
}

// protected plans the members of a new protection group, the working ones first.
func (w *world) protected(source *host, setup dissect.SetupType, kind pcep.ProtectionType) []peer.Plan {
	member := peer.Membership{Group: w.group(dissect.AssociationProtection, source), Protection: kind}
	plans := []peer.Plan{w.plan(setup, member)}
	for kind == pcep.OneToN && len(plans) < 3 && w.chance(0.7) {
		plans = append(plans, w.planTo(plans[0].Destination, setup, member))
	}
	member.Protecting = true
	return append(plans, w.planTo(plans[0].Destination, setup, member))
}

// disjoint returns a place in a new disjoint group.
func (w *world) disjoint(source *host) peer.Membership {
	flags := pick(w, pcep.LinkDiverse, pcep.NodeDiverse, pcep.LinkDiverse|pcep.SRLGDiverse, pcep.NodeDiverse|pcep.StrictlyDisjoint)
	return peer.Membership{Group: w.group(dissect.AssociationDisjoint, source), Disjointness: flags}
}

// plans returns one LSP, or the members of a new group.
func (w *world) plans(source *host, r *router) []peer.Plan {
	switch setup := w.setupFor(r); w.dice.IntN(5) {
	case 0, 1:
		return w.protected(source, setup, pick(w, pcep.OnePlusOne, pcep.OnePlusOneBidirectional, pcep.OneToN))
	case 2:
		member := w.disjoint(source)
		return []peer.Plan{w.plan(setup, member), w.plan(setup, member)}
	default:
		return []peer.Plan{w.plan(setup)}
	}
}
