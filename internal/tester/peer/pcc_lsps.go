package peer

import (
	"cmp"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// Values of LSP-ERROR-CODE (RFC 8231 §7.3.3).
const (
	unknownReason          = 1
	unacceptableParameters = 4
	signallingError        = 8
)

// Configure adds an LSP, delegated to the PCE if one is given. Without a route
// it is down until RequestPath, Modify or its PCE gives it one.
func (p *PCC) Configure(plan Plan, pce netip.Addr) (dissect.PLSPID, error) {
	if !p.canInstall(plan.Setup, plan.Lists) || pce.IsValid() && !p.sessionWith(pce).canControl(plan.Setup, plan.Route) {
		return 0, ErrNotNow
	}
	if plan.Setup != dissect.SetupRSVP && (p.config.Policies || p.config.Juniper) {
		if !plan.Candidate.Exists() {
			return 0, p.forbids(policyMissing)
		}
		plan.Candidate, plan.Color = p.originate(plan, p.config.Address, pcepext.FromConfiguration), Optional[uint32]{}
		plan.Candidate.DropsIfInvalid = plan.Candidate.DropsIfInvalid && p.config.Invalidation
	} else {
		plan.Candidate, plan.Color = Candidate{}, when(p.config.Stateful&pcepext.CanColor != 0, plan.Color)
	}
	t := p.draft(plan)
	if err := p.forbids(cmp.Or(when(p.named(plan.Name) != nil, nameInUse), p.checkChange(t, t.plan.change()))); err != nil {
		return 0, err
	}
	t.Controller = pce
	p.note(bySetup(plan.Setup, ConfiguredRSVP, ConfiguredSR, ConfiguredSRv6), t.Name)
	if pce.IsValid() && len(plan.Route) == 0 {
		p.note(DelegatedWithoutPath, t.Name)
	}
	p.add(t, cause{})
	return t.PLSPID, nil
}

func (p *PCC) canInstall(setup dissect.SetupType, lists []SegmentList) bool {
	if setup == dissect.SetupRSVP {
		return len(lists) == 0
	}
	return (setup == dissect.SetupSR && p.config.SR || setup == dissect.SetupSRv6 && p.config.SRv6) && len(lists) <= int(p.config.MaxLists)
}

// checkChange returns the PCErr for a change that conflicts with what the router holds.
func (p *PCC) checkChange(t *tunnel, c Change) code {
	return cmp.Or(p.checkGroups(&t.LSP, c, p.known()), checkColor(&t.LSP, c, t.Candidate, p.known()), p.checkBindings(t, c),
		when(c.Color == Some[uint32](0) && p.style.refusesColorZero, invalidColor))
}

// Modify changes a configured LSP. Its route is the operator's only while it is not delegated.
func (p *PCC) Modify(id dissect.PLSPID, c Change) error {
	t := p.find(id)
	if t == nil || t.Initiated || len(c.Route) > 0 && t.Controller.IsValid() || !p.canInstall(t.Setup, c.Lists) || !p.canSteer(t, c) {
		return ErrNotNow
	}
	if err := p.forbids(p.checkChange(t, c)); err != nil {
		return err
	}
	if len(c.Route) > 0 {
		t.plan.Route, t.plan.Lists = c.Route, c.Lists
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
	if t == nil || t.signalling != nil || t.Newest().State == dissect.StateDown || t.Candidate.Dropping {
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
			t.plan.Bindings = slices.DeleteFunc(slices.Clone(t.plan.Bindings), func(b Binding) bool { return !b.empty() && !slices.Contains(t.Bindings, b) })
			p.add(p.draft(t.plan), cause{})
		}
	}
}

func bySetup(t dissect.SetupType, rsvp, sr, srv6 Situation) Situation {
	return cmp.Or(when(t == dissect.SetupSR, sr), when(t == dissect.SetupSRv6, srv6), rsvp)
}

// draft returns the LSP that a plan would make. The members of a protection
// or single-sided group share a tunnel (RFC 8745 §4.5, RFC 9059 §4.1).
func (p *PCC) draft(plan Plan) *tunnel {
	t := &tunnel{LSP: plan.lsp(p.config.Address), plan: plan, identified: plan.Setup == dissect.SetupRSVP || p.style.identifiesSR}
	t.Candidate = plan.Candidate
	if p.config.Juniper { // each candidate path gets a label, and nothing else does
		if t.plan.Bindings = nil; t.Candidate.Exists() {
			t.plan.Bindings = []Binding{{}}
		}
	}
	for _, m := range plan.Groups {
		member := first(p.tunnels, func(other *tunnel) bool { _, in := other.In(m.Group); return in })
		if (m.Type == dissect.AssociationProtection || m.Type == dissect.AssociationSingleSided) && member != nil {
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
	if t.Candidate.Exists() {
		p.noteCandidate(t)
	}
	if t.plan.Color.Set {
		p.note(Colored, t.Name)
	}
	p.change(t, t.plan.change(), why)
}

// change carries out what has been checked, and reports it.
func (p *PCC) change(t *tunnel, c Change, why cause) {
	reroutes := len(c.Route) > 0
	for reroutes && t.signalling != nil {
		p.signal(t) // one reroute at a time
	}
	if len(c.leaves) > 0 {
		t.Leaves = c.leaves
	}
	if len(c.attributes) > 0 {
		t.attributes = c.attributes
	}
	done := t.regroup(c)
	for _, m := range done.Join {
		t.identified = t.identified || m.Type == dissect.AssociationProtection // RFC 8745 §4.5
		p.note(cmp.Or(when(m.Type == dissect.AssociationDisjoint, JoinedDisjoint), when(isBidirectional(m.Type), JoinedPair),
			when(m.Protection == pcep.OneToN, JoinedOneToN), JoinedOnePlusOne), t.Name)
	}
	if len(done.Leave) > 0 {
		p.note(LeftGroup, t.Name)
	}
	if reroutes {
		p.startPath(t, c.Route, c.Lists)
	}
	t.regrouped = t.regrouped && !reroutes || len(done.Join)+len(done.Leave) > 0
	done.Join = c.Join // a place that it had already is confirmed too
	steering := p.steer(t, c)
	p.announceAndSelect(t, news{cause: why, path: *t.Newest(), groups: done, steering: steering, newPath: reroutes && len(t.Paths) > 1})
}

// startPath puts the LSP on a route: SR in place, RSVP by make-before-break (RFC 8231 §6.2).
func (p *PCC) startPath(t *tunnel, route Route, lists []SegmentList) {
	if t.Setup != dissect.SetupRSVP {
		if len(lists) > 0 || len(t.Paths[0].Lists) > 0 {
			p.note(cmp.Or(when(len(lists) > 0, Spread), Gathered), t.Name)
		}
		t.Paths[0], t.valid = Path{State: p.working(t), Route: route, Lists: lists}, true
		return
	}
	if t.Newest().LSPID == 0 {
		t.Paths = nil // never signalled
	} else {
		p.note(MadeBeforeBreak, t.Name)
	}
	p.lastLSPID = successor(p.lastLSPID)
	// Going-up need not be reported (RFC 8231 §5.8.1).
	t.Paths = append(t.Paths, Path{LSPID: p.lastLSPID, State: cmp.Or(when(p.coin(), dissect.StateGoingUp), p.working(t)), Route: route})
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
	t.Newest().State, t.valid = dissect.StateDown, false
	p.note(WentDown, t.Name)
	p.announceAndSelect(t, news{path: *t.Newest(), failure: cmp.Or(when[uint32](t.Setup == dissect.SetupRSVP, signallingError), unknownReason)})
}

// remove reports each path's removal, or that of all at once (RFC 8231 §7.3).
func (p *PCC) remove(t *tunnel, why cause) {
	p.cancel(t.signalling)
	p.cancel(t.stateTimeout)
	p.note(cmp.Or(when(len(t.Paths) > 1, RemovedMidReroute), when(t.Candidate.Exists(), CandidateRemoved), Removed), t.Name)
	allPaths := t.Setup == dissect.SetupRSVP && p.coin()
	if !allPaths && len(t.Paths) > 1 {
		p.dropOldPath(t)
	}
	p.tunnels = slices.DeleteFunc(p.tunnels, func(other *tunnel) bool { return other == t })
	t.Candidate.Dropping = false
	p.announceAndSelect(t, news{cause: why, path: *t.Newest(), removed: true, allPaths: allPaths})
	for _, s := range p.pces {
		delete(s.reported, t.PLSPID)
		delete(s.revokedAt, t.PLSPID)
	}
}
