package peer

import (
	"cmp"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// Values of LSP-ERROR-CODE (RFC 8231 §7.3.3).
const (
	unknownReason          = 1
	unacceptableParameters = 4
	signallingError        = 8
)

// Configure adds an LSP, delegated to the PCE if one is given. Without a route
// it is down until RequestPath or Modify gives it one.
func (p *PCC) Configure(plan Plan, pce netip.Addr) (dissect.PLSPID, error) {
	if plan.Setup == dissect.SetupSR && !p.config.SR || pce.IsValid() && (len(plan.Route) == 0 || p.sessionWith(pce, pcep.CanUpdate) == nil) {
		return 0, ErrNotNow
	}
	t := p.draft(plan)
	if err := p.forbids(cmp.Or(when(p.named(plan.Name) != nil, nameInUse), checkGroups(&t.LSP, Change{Join: plan.Groups}, p.known()))); err != nil {
		return 0, err
	}
	t.Controller = pce
	p.note(bySetup(plan.Setup, ConfiguredRSVP, ConfiguredSR), t.Name)
	p.add(t, cause{})
	return t.PLSPID, nil
}

// Modify changes a configured LSP. Its route is the operator's only while it is not delegated.
func (p *PCC) Modify(id dissect.PLSPID, c Change) error {
	t := p.find(id)
	if t == nil || t.Initiated || len(c.Route) > 0 && t.Controller.IsValid() {
		return ErrNotNow
	}
	if err := p.forbids(checkGroups(&t.LSP, c, p.known())); err != nil {
		return err
	}
	if len(c.Route) > 0 {
		t.plan.Route = c.Route
	}
	t.plan.Groups = append(slices.Clip(t.plan.Groups), c.Join...)
	p.change(t, c, cause{})
	return nil
}

// Remove takes an LSP out of the configuration.
func (p *PCC) Remove(id dissect.PLSPID) error {
	t := p.find(id)
	if t == nil || t.Initiated {
		return ErrNotNow
	}
	p.remove(t, cause{})
	return nil
}

// Break has the network fail under an LSP, which stays down until it is rerouted.
func (p *PCC) Break(id dissect.PLSPID) error {
	t := p.find(id)
	if t == nil || t.signalling != nil || t.Newest().State == dissect.StateDown {
		return ErrNotNow
	}
	p.fail(t)
	return nil
}

// Restart drops every session without a word, and all that PCEs have set. The
// configured LSPs come back under new PLSP-IDs (RFC 8231 §7.3.2).
func (p *PCC) Restart() {
	for _, s := range slices.Clone(p.sessions) {
		s.Disconnect()
	}
	before := p.tunnels
	p.tunnels, p.timers, p.lastPLSPID, p.dbVersion = nil, nil, 0, 1
	clear(p.redelegations)
	clear(p.versioned)
	for _, t := range before {
		if !t.Initiated {
			t.regroup(t.undo())
			t.plan.TunnelID, t.plan.Groups = t.TunnelID, t.Groups
			p.add(p.draft(t.plan), cause{})
		}
	}
}

func bySetup(t dissect.SetupType, rsvp, sr Situation) Situation {
	return cmp.Or(when(t == dissect.SetupSR, sr), rsvp)
}

// draft returns the LSP that a plan would make. The members of a protection
// group share a tunnel (RFC 8745 §4.5).
func (p *PCC) draft(plan Plan) *tunnel {
	t := &tunnel{LSP: plan.lsp(p.config.Address), plan: plan, identified: plan.Setup == dissect.SetupRSVP || p.style.identifiesSR}
	for _, m := range plan.Groups {
		member := first(p.tunnels, func(other *tunnel) bool { _, in := other.In(m.Group); return in })
		if m.Type == dissect.AssociationProtection && member != nil {
			t.TunnelID = cmp.Or(t.TunnelID, member.TunnelID)
		}
	}
	if t.TunnelID == 0 {
		p.lastTunnelID = successor(p.lastTunnelID)
		t.TunnelID = p.lastTunnelID
	}
	return t
}

// successor counts on, past the 0 that means none.
func successor(id uint16) uint16 { return max(id+1, 1) }

func (p *PCC) add(t *tunnel, why cause) {
	p.lastPLSPID++
	t.PLSPID = p.lastPLSPID
	p.tunnels = append(p.tunnels, t)
	p.change(t, Change{Route: t.plan.Route, Join: t.plan.Groups}, why)
}

// change carries out what has been checked, and reports it.
func (p *PCC) change(t *tunnel, c Change, why cause) {
	reroutes := len(c.Route) > 0
	for reroutes && t.signalling != nil {
		p.signal(t) // one reroute at a time
	}
	done := t.regroup(c)
	for _, m := range done.Join {
		t.identified = t.identified || m.Type == dissect.AssociationProtection // RFC 8745 §4.5
		p.note(cmp.Or(when(m.Type == dissect.AssociationDisjoint, JoinedDisjoint), when(m.Protection == pcep.OneToN, JoinedOneToN), JoinedOnePlusOne), t.Name)
	}
	if len(done.Leave) > 0 {
		p.note(LeftGroup, t.Name)
	}
	if reroutes {
		p.startPath(t, c.Route)
	}
	t.regrouped = t.regrouped && !reroutes || len(done.Join)+len(done.Leave) > 0
	done.Join = c.Join // a place that it had already is confirmed too
	p.announce(t, news{cause: why, path: *t.Newest(), groups: done, newPath: reroutes && len(t.Paths) > 1})
}

// startPath puts the LSP on a route: SR in place, RSVP by make-before-break (RFC 8231 §6.2).
func (p *PCC) startPath(t *tunnel, route Route) {
	if t.Setup == dissect.SetupSR {
		t.Paths[0] = Path{State: p.working(t), Route: route}
		return
	}
	if t.Newest().LSPID == 0 {
		t.Paths = nil // never signalled
	} else {
		p.note(MadeBeforeBreak, t.Name)
	}
	p.lastLSPID = successor(p.lastLSPID)
	// Going-up need not be reported (RFC 8231 §5.8.1).
	t.Paths = append(t.Paths, Path{p.lastLSPID, cmp.Or(when(p.coin(), dissect.StateGoingUp), p.working(t)), route})
	p.signalLater(t)
}

// working returns the state of a path that is set up. A protection LSP carries no traffic.
func (p *PCC) working(t *tunnel) dissect.OperationalState {
	if slices.ContainsFunc(t.Groups, func(m Membership) bool { return m.Protecting }) || p.coin() {
		return dissect.StateUp
	}
	return dissect.StateActive
}

func (p *PCC) signalLater(t *tunnel) {
	if t.Newest().State == dissect.StateGoingUp || len(t.Paths) > 1 {
		t.signalling = p.after(time.Duration(p.dice.Int64N(int64(p.limits.SignallingTime)+1)), func() { p.signal(t) })
	}
}

// signal takes RSVP's next step: the new path comes up, or the old one goes.
func (p *PCC) signal(t *tunnel) {
	p.cancel(t.signalling)
	t.signalling = nil
	switch path := t.Newest(); {
	case path.State != dissect.StateGoingUp:
		p.dropOldPath(t)
	case len(t.Paths) == 1 && p.mishap():
		p.fail(t)
	case len(t.Paths) > 1 && !t.regrouped && p.mishap():
		p.note(RerouteFailed, t.Name)
		t.Paths = t.Paths[:1]
		p.announce(t, news{path: *path, removed: true, failure: signallingError})
	default:
		path.State = p.working(t)
		p.announce(t, news{path: *path})
	}
	p.signalLater(t)
}

func (p *PCC) dropOldPath(t *tunnel) {
	old := t.Paths[0]
	t.Paths = t.Paths[1:]
	p.announce(t, news{path: old, removed: true})
}

func (p *PCC) fail(t *tunnel) {
	t.Newest().State = dissect.StateDown
	p.note(WentDown, t.Name)
	p.announce(t, news{path: *t.Newest(), failure: cmp.Or(when[uint32](t.Setup == dissect.SetupRSVP, signallingError), unknownReason)})
}

// remove reports each path's removal, or that of all at once (RFC 8231 §7.3).
func (p *PCC) remove(t *tunnel, why cause) {
	p.cancel(t.signalling)
	p.cancel(t.stateTimeout)
	p.note(cmp.Or(when(len(t.Paths) > 1, RemovedMidReroute), Removed), t.Name)
	allPaths := t.Setup == dissect.SetupRSVP && p.coin()
	if !allPaths && len(t.Paths) > 1 {
		p.dropOldPath(t)
	}
	p.tunnels = slices.DeleteFunc(p.tunnels, func(other *tunnel) bool { return other == t })
	p.announce(t, news{cause: why, path: *t.Newest(), removed: true, allPaths: allPaths})
	for _, s := range p.pces {
		delete(s.reported, t.PLSPID)
		delete(s.revokedAt, t.PLSPID)
	}
}
