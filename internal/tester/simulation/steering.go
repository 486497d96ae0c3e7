package simulation

import (
	"fmt"
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

// The episodes of SR Policies, binding SIDs, colours and multipath. Their values
// come from small sets, so that paths meet in a policy, tie, and want one binding SID.

func (w *world) color() peer.Optional[uint32] { return peer.Some(pick[uint32](w, 10, 20, 30)) }

func (w *world) preference() uint32 { return pick[uint32](w, 50, 100, 100, 200) }

// binding returns a value, or leaves it to the router. A value always has the same type (RFC 9604 §5).
func (w *world) binding(setup dissect.SetupType) []peer.Binding {
	n := w.dice.IntN(6)
	b := peer.Binding{Type: peer.BindLabel + peer.BindingType(n/4), Label: uint32(15000 + n)}
	if setup == dissect.SetupSRv6 {
		b = peer.Binding{Type: peer.BindSID + peer.BindingType(n%2), SID: netip.MustParseAddr(fmt.Sprint("2001:db8:b::", 1+n))}
	}
	if w.chance(0.4) {
		b = peer.Binding{Type: b.Type}
	}
	return []peer.Binding{b}
}

// segmentLists returns two or three, and the first one's route.
func (w *world) segmentLists(setup dissect.SetupType, destination netip.Addr) (peer.Route, []peer.SegmentList) {
	lists, numbered := make([]peer.SegmentList, pick(w, 2, 2, 3)), w.chance(0.8)
	for i := range lists {
		lists[i] = peer.SegmentList{Weight: pick[uint32](w, 1, 2, 10), Route: w.route(setup, destination)}
		if numbered {
			lists[i].PathID = uint32(i + 1)
		}
	}
	return lists[0].Route, lists
}

// addCandidates has the operator and the PCE add paths to one policy.
func (w *world) addCandidates(l *link) {
	r, setup := l.router, w.segmentsFor(l.router)
	policy := peer.PolicyID{Color: pick[uint32](w, 100, 200)}
	if setup == dissect.SetupSRv6 {
		policy.Color += 6
	}
	destination, binding := w.address([3]byte{203, 0, 113}, 1+w.dice.IntN(2)), w.binding(setup)
	for range 1 + w.dice.IntN(3) {
		plan := w.planTo(destination, setup)
		plan.Candidate = peer.Candidate{Policy: policy, Preference: w.preference(), DropsIfInvalid: w.chance(0.4)}
		if w.chance(0.5) {
			plan.Bindings = binding
		}
		if w.chance(0.25) {
			plan.Route, plan.Lists = w.segmentLists(setup, destination)
		}
		switch w.dice.IntN(5) {
		case 0, 1:
			w.soon(l, l.pce.host, func() error { return l.pce.Create(r.address, plan) })
		case 2:
			w.soon(l, r.host, func() error { return l.add(plan, pick(w, netip.Addr{}, l.pce.address)) })
		default:
			w.soon(l, r.host, func() error { return w.delegateForPath(l, plan) })
		}
	}
}

// delegateForPath leaves a candidate path's first route to the PCE, which may find none (RFC 9862 §5.3).
func (w *world) delegateForPath(l *link, plan peer.Plan) error {
	computed := peer.Change{Route: plan.Route, Lists: plan.Lists}
	plan.Route, plan.Lists = nil, nil
	id, err := l.router.Configure(plan, l.pce.address)
	if err == nil && w.chance(0.8) {
		w.after(w.between(0, 2*time.Second), func() {
			if _, known := w.oneOf(l.pce.LSPs(l.router.address), func(lsp peer.LSP) bool { return lsp.PLSPID == id && lsp.Name == plan.Name }); known {
				w.try(l.pce.host, func() error { return l.pce.Update(l.router.address, id, computed) })
			}
		})
	}
	return err
}

// addBound adds an LSP of any setup type with a binding SID.
func (w *world) addBound(l *link) {
	plan := w.plan(w.setupFor(l.router))
	plan.Bindings = w.binding(plan.Setup)
	if w.chance(0.5) {
		w.try(l.pce.host, func() error { return l.pce.Create(l.router.address, plan) })
	} else {
		w.try(l.router.host, func() error { return l.add(plan, l.pce.address) })
	}
}

// steer has the PCE, the operator or both change what leads traffic into an LSP.
func (w *world) steer(l *link) {
	lsp, ok := w.oneOf(l.router.LSPs(), func(lsp peer.LSP) bool {
		return l.controls(lsp) && (lsp.EffectiveColor().Set || len(lsp.Bindings) > 0)
	})
	for again := ok; again; again = w.chance(0.4) {
		w.soon(l, l.pce.host, func() error {
			known, ok := w.oneOf(l.pce.LSPs(l.router.address), func(other peer.LSP) bool { return other.PLSPID == lsp.PLSPID })
			if !ok {
				return peer.ErrNotNow
			}
			return l.pce.Update(l.router.address, lsp.PLSPID, w.steeringChange(known))
		})
		if w.chance(0.5) {
			w.soon(l, l.router.host, func() error { return l.router.Modify(lsp.PLSPID, w.steeringChange(lsp)) })
		}
	}
}

func (w *world) steeringChange(lsp peer.LSP) (c peer.Change) {
	switch roll := w.dice.IntN(10); {
	case roll <= 2 && lsp.Candidate.Exists():
		c.Preference = peer.Some(w.preference())
	case roll == 3 && lsp.Candidate.Exists():
		c.DropsIfInvalid = peer.Some(!lsp.Candidate.DropsIfInvalid)
	case roll <= 3 && lsp.Color.Set:
		c.Color = pick(w, w.color(), peer.Some[uint32](0)) // which a router may refuse
	case roll <= 5 && lsp.Setup != dissect.SetupRSVP:
		c.Route, c.Lists = w.segmentLists(lsp.Setup, lsp.Destination)
	case len(lsp.Bindings) == 0:
		c.Bind = w.binding(lsp.Setup)
	default:
		c.Unbind = lsp.Bindings[:1]
		if next := w.binding(lsp.Setup); next[0] != c.Unbind[0] && w.chance(0.7) {
			c.Bind = next
		}
	}
	return c
}

// breakPolicy has the network fail under a policy's active path, and perhaps under the next.
func (w *world) breakPolicy(l *link) {
	r := l.router
	lsp, ok := w.oneOf(r.LSPs(), func(lsp peer.LSP) bool { return lsp.Candidate.Exists() })
	for again := ok; again; again = w.chance(0.6) {
		w.soon(l, r.host, func() error { return r.Break(r.ActivePath(lsp.Candidate.Policy)) })
	}
}
