package simulation

import (
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

// An episode is something that operators, PCEs or the network do to a router
// and one of its PCEs. Episodes try things blindly: a speaker declines what
// would break a rule, given what it knows at that moment.
type episode struct {
	weight int
	play   func(*world, *link)
}

var episodes = []episode{
	{4, (*world).configure},
	{2, (*world).configureWithoutPath},
	{5, (*world).initiate},
	{2, (*world).spanHeadEnds},
	{8, (*world).pceActs},
	{7, (*world).operatorActs},
	{8, (*world).bothAct},
	{2, (*world).updateSeveral},
	{2, (*world).raceForName},
	{3, (*world).raceForPlace},
	{1, (*world).raceToLeave},
	{6, (*world).claimOrphan},
	{1, (*world).deleteAll},
	{1, (*world).resynchronize},
	{3, (*world).interrupt},
	{5, (*world).addCandidates},
	{2, (*world).addBound},
	{7, (*world).steer},
	{3, (*world).breakPolicy},
}

// play tells the seed's story, and lets the network come to rest.
func (w *world) play() {
	w.setMishaps(0.08)
	var deck []episode
	for _, e := range episodes {
		deck = append(deck, slices.Repeat([]episode{e}, e.weight)...)
	}
	for _, l := range w.links {
		if w.chance(0.6) {
			w.configure(l)
		}
	}
	w.pass(2 * time.Second)
	for range 30 + w.dice.IntN(50) {
		w.pass(w.between(0, pick[time.Duration](w, 20, 300, 2000, 6000)*time.Millisecond))
		pick(w, deck...).play(w, pick(w, w.links...))
	}
	w.pass(time.Second)
	w.setMishaps(0)
	w.settle()
}

func (w *world) setMishaps(probability float64) {
	for _, r := range w.routers {
		r.Mishaps = probability
	}
	for _, pce := range w.pces {
		pce.Mishaps = probability
	}
}

// try has a host attempt an action, and reports whether its speaker did it.
func (w *world) try(h *host, action func() error) (done bool) {
	w.act(h, func() { done = action() == nil })
	return done
}

// soon has a host attempt an action within about one round trip, so that it may cross another.
func (w *world) soon(l *link, h *host, action func() error) {
	w.after(w.between(0, l.router.toTap+l.pce.toTap+l.router.slowness), func() { w.try(h, action) })
}

// oneOf picks an LSP that suits.
func (w *world) oneOf(lsps []peer.LSP, suits func(peer.LSP) bool) (peer.LSP, bool) {
	if lsps = slices.DeleteFunc(lsps, func(l peer.LSP) bool { return !suits(l) }); len(lsps) == 0 {
		return peer.LSP{}, false
	}
	return pick(w, lsps...), true
}

func (l *link) controls(lsp peer.LSP) bool { return lsp.Controller == l.pce.address }

func (w *world) configure(l *link) {
	var pce netip.Addr
	if l.pccEnd.up() && w.chance(0.7) {
		pce = l.pce.address
	}
	for _, plan := range w.plans(l.router.host, l.router) {
		w.try(l.router.host, func() error { return l.add(plan, pce) })
	}
}

func (l *link) add(plan peer.Plan, pce netip.Addr) error {
	_, err := l.router.Configure(plan, pce)
	return err
}

// configureWithoutPath goes from passive to active, as RFC 8231 §5.8.2 has it.
func (w *world) configureWithoutPath(l *link) {
	r, plan := l.router, w.plans(l.router.host, l.router)[0]
	plan.Route = nil
	w.try(r.host, func() error {
		id, err := r.Configure(plan, netip.Addr{})
		if err != nil {
			return err
		}
		w.after(w.between(0, 3*time.Second), func() { w.try(r.host, func() error { return r.Delegate(id, l.pce.address) }) })
		return r.RequestPath(id, l.pce.address)
	})
}

func (w *world) initiate(l *link) {
	w.try(l.pce.host, func() error { return l.pce.Create(l.router.address, w.plans(l.pce.host, l.router)...) })
}

// spanHeadEnds makes a disjoint group over two routers, by the PCE or by configuration.
func (w *world) spanHeadEnds(l *link) {
	member, configured := w.disjoint(l.pce.host), w.chance(0.5)
	if configured {
		member.ID += peer.FirstConfiguredGroup
	}
	for _, r := range w.routers[:2] {
		if plan := w.plan(w.setupFor(r), member); configured {
			w.try(r.host, func() error { return w.linkOf(r, l.pce).add(plan, l.pce.address) })
		} else {
			w.try(l.pce.host, func() error { return l.pce.Create(r.address, plan) })
		}
	}
}

func (w *world) linkOf(r *router, pce *controller) *link {
	return w.links[slices.IndexFunc(w.links, func(l *link) bool { return l.router == r && l.pce == pce })]
}

func (w *world) pceActs(l *link) {
	if lsp, ok := w.oneOf(l.pce.LSPs(l.router.address), l.controls); ok {
		for again := true; again; again = w.chance(0.3) {
			w.soon(l, l.pce.host, func() error { return w.pceActsOn(l, lsp) })
		}
	}
}

func (w *world) operatorActs(l *link) {
	if lsp, ok := w.oneOf(l.router.LSPs(), func(lsp peer.LSP) bool { return !lsp.Initiated || w.chance(0.2) }); ok {
		for again := true; again; again = w.chance(0.4) {
			w.soon(l, l.router.host, func() error { return w.operatorActsOn(l, lsp) })
		}
	}
}

// bothAct has the two ends act on one LSP at nearly the same time.
func (w *world) bothAct(l *link) {
	if lsp, ok := w.oneOf(l.router.LSPs(), func(lsp peer.LSP) bool { return l.controls(lsp) && !lsp.Initiated }); ok {
		for again := true; again; again = w.chance(0.3) {
			w.soon(l, l.pce.host, func() error { return w.pceActsOn(l, lsp) })
			w.soon(l, l.router.host, func() error { return w.operatorActsOn(l, lsp) })
		}
	}
}

func (w *world) pceActsOn(l *link, lsp peer.LSP) error {
	pce, pcc := l.pce, l.router.address
	change := peer.Change{Route: w.route(lsp.Setup, lsp.Destination)}
	switch roll := w.dice.IntN(10); {
	case roll == 0 || roll == 1 && lsp.Initiated:
		return pce.Return(pcc, lsp.PLSPID)
	case roll <= 3 && lsp.Initiated:
		return pce.Delete(pcc, lsp.PLSPID)
	case roll == 4:
		return pce.Resynchronize(pcc, lsp.PLSPID)
	case roll <= 6 && len(lsp.Groups) > 0:
		change.Leave = lsp.Groups[:1]
	case roll == 8:
		change.Join = lsp.Groups // repeated, or taken again
	case roll == 7 && len(lsp.Groups) < 2:
		change.Join = []peer.Membership{w.disjoint(pce.host)}
	}
	return pce.Update(pcc, lsp.PLSPID, change)
}

func (w *world) operatorActsOn(l *link, lsp peer.LSP) error {
	r, id := l.router, lsp.PLSPID
	switch roll := w.dice.IntN(10); {
	case roll == 0 || lsp.Initiated:
		return r.Break(id)
	case roll <= 2:
		return r.Remove(id)
	case roll <= 4 && len(lsp.Groups) > 0:
		return r.Modify(id, peer.Change{Leave: lsp.Groups[:1]})
	case roll <= 6:
		return r.Delegate(id, pick(w, w.pces...).address)
	case lsp.Controller.IsValid():
		return r.Revoke(id)
	case roll == 7:
		return r.RequestPath(id, l.pce.address)
	default:
		return r.Modify(id, peer.Change{Route: w.route(lsp.Setup, lsp.Destination)})
	}
}

// updateSeveral reroutes much of what the PCE controls, at one stroke.
func (w *world) updateSeveral(l *link) {
	w.act(l.pce.host, func() {
		for _, lsp := range l.pce.LSPs(l.router.address) {
			if l.controls(lsp) && w.chance(0.7) {
				_ = l.pce.Update(l.router.address, lsp.PLSPID, peer.Change{Route: w.route(lsp.Setup, lsp.Destination)})
			}
		}
	})
}

// raceForName has every PCE, and perhaps the operator, want the same name.
func (w *world) raceForName(l *link) {
	plan := w.plan(w.setupFor(l.router))
	for _, pce := range w.pces {
		w.soon(l, pce.host, func() error { return pce.Create(l.router.address, plan) })
	}
	if w.chance(0.5) {
		w.soon(l, l.router.host, func() error { return l.add(plan, netip.Addr{}) })
	}
}

// raceForPlace frees a place in a protection group, perhaps on a new path, and has both ends try to fill it.
func (w *world) raceForPlace(l *link) {
	r, pce := l.router, l.pce
	lsp, ok := w.oneOf(pce.LSPs(r.address), func(lsp peer.LSP) bool {
		return l.controls(lsp) && len(lsp.Groups) > 0 && lsp.Groups[0].Type == dissect.AssociationProtection
	})
	if !ok {
		return
	}
	place := lsp.Groups[:1]
	if !w.try(pce.host, func() error { return pce.Update(r.address, lsp.PLSPID, peer.Change{Leave: place}) }) {
		return
	}
	w.after(w.between(0, 2*time.Second), func() {
		w.soon(l, r.host, func() error { return l.add(w.planTo(lsp.Destination, lsp.Setup, place...), pce.address) })
		w.soon(l, pce.host, func() error {
			if w.chance(0.5) {
				return pce.Update(r.address, lsp.PLSPID, peer.Change{Join: place})
			}
			return pce.Create(r.address, w.planTo(lsp.Destination, lsp.Setup, place...))
		})
	})
}

// raceToLeave has both ends take an LSP out of its group, which may then be gone.
func (w *world) raceToLeave(l *link) {
	if lsp, ok := w.oneOf(l.router.LSPs(), func(lsp peer.LSP) bool { return l.controls(lsp) && !lsp.Initiated && len(lsp.Groups) > 0 }); ok {
		leave := peer.Change{Leave: lsp.Groups[:1]}
		w.soon(l, l.pce.host, func() error { return l.pce.Update(l.router.address, lsp.PLSPID, leave) })
		w.soon(l, l.router.host, func() error { return l.router.Modify(lsp.PLSPID, leave) })
	}
}

// claimOrphan has PCEs learn of an orphan by other means than PCEP, and go for it.
func (w *world) claimOrphan(*link) {
	for _, l := range w.links {
		if lsp, ok := w.oneOf(l.router.LSPs(), func(lsp peer.LSP) bool { return lsp.Orphan }); ok && w.chance(0.8) {
			claim := pick(w, l.pce.Reclaim, l.pce.Reclaim, l.pce.Adopt)
			w.try(l.pce.host, func() error { return claim(l.router.address, lsp.PLSPID) })
		}
	}
}

func (w *world) deleteAll(l *link) {
	w.try(l.pce.host, func() error { return l.pce.DeleteAll(l.router.address) })
}

func (w *world) resynchronize(l *link) {
	w.try(l.pce.host, func() error { return l.pce.Resynchronize(l.router.address, 0) })
}

// interrupt ends one session, or all of a PCE's or a router's.
func (w *world) interrupt(l *link) {
	switch roll, end := w.dice.IntN(8), pick(w, l.pccEnd, l.pceEnd); {
	case roll == 0:
		w.crash(l.router.host, Rebooted, l.router.Restart)
	case roll == 1:
		w.crash(l.pce.host, Crashed, l.pce.Forget)
	case roll == 2:
		w.crash(l.pce.host, Crashed, func() {}) // its database is on disk
	case end.up():
		w.act(end.host, func() { end.hangUp(w.chance(0.6)) })
	}
}
