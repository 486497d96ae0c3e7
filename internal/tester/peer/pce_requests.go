package peer

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

type requestKind int

const (
	update requestKind = iota
	giveBack
	instantiation
	deletion
	reclamation
	resynchronization
	firstSynchronization
)

// A request awaits the router's answer.
type request struct {
	kind   requestKind
	srpID  uint32
	lsp    *LSP // nil for all LSPs
	groups []Membership
}

// Update changes an LSP that is delegated to this PCE (RFC 8231 §5.8.3).
func (p *PCE) Update(pcc netip.Addr, id dissect.PLSPID, c Change) error {
	s, l, err := p.controlled(pcc, id)
	if err != nil {
		return err
	}
	groups := slices.Concat(c.Join, c.Leave)
	if len(c.Route) == 0 {
		c.Route, c.Lists = l.Newest().Route, l.Newest().Lists
	}
	if len(c.Route) == 0 || !s.canRegroup(groups) || len(groups) > 0 && s.awaitsFor(l, update) || !s.canSteer(l, c) {
		return ErrNotNow
	}
	if err := p.forbids(cmp.Or(s.checkLimits(l.Setup, c.Route, c.Lists), p.checkGroups(l, c, p.known()), l.checkUnbinding(c))); err != nil {
		return err
	}
	objects := []pcep.Object{s.ask(request{kind: update, lsp: l, groups: groups}), pcep.LSP(uint32(id), pcep.Delegate|pcep.Admin, c.steeringTLVs(false)...)}
	if p.commits(SRPOmitted) {
		objects = objects[1:]
	}
	objects = append(objects, c.associations()...)
	if candidate := l.Candidate; c.Preference.Set || p.repeatsPolicy {
		candidate.Preference = c.Preference.or(candidate.Preference)
		objects = append(objects, s.policyAssociation(candidate)...)
	}
	if !p.commits(EROOmitted) {
		objects = append(objects, s.routeObjects(Path{Route: c.Route, Lists: c.Lists}, Route.intended)...)
	}
	s.send(pcep.Update(append(objects, l.attributes...)...))
	return nil
}

// Return gives a delegation back (RFC 8231 §5.7.3).
func (p *PCE) Return(pcc netip.Addr, id dissect.PLSPID) error {
	s, l, err := p.controlled(pcc, id)
	if err == nil {
		s.giveBack(l)
	}
	return err
}

func (s *pceSession) giveBack(l *LSP) {
	s.send(pcep.Update(s.ask(request{kind: giveBack, lsp: l}), pcep.LSP(uint32(l.PLSPID), pcep.Admin), pcep.ERO()))
}

// Create initiates LSPs: all of them, or none (RFC 8281 §5.3).
func (p *PCE) Create(pcc netip.Addr, plans ...Plan) error {
	s := p.ready(pcc, pcep.CanInstantiate)
	if s == nil {
		return ErrNotNow
	}
	known, names := p.known(), slices.Clone(s.router.lsps)
	for _, plan := range plans {
		if !s.supports(plan.Setup) || !s.canRegroup(plan.Groups) || s.awaitsName(plan.Name) {
			return ErrNotNow
		}
		l, joins := plan.lsp(pcc), Change{Join: plan.Groups}
		taken := slices.ContainsFunc(names, func(other *LSP) bool { return other.Name == plan.Name })
		unplaced := s.wantsCandidate(plan.Setup) && !plan.Candidate.Exists()
		if err := p.forbids(cmp.Or(when(taken, nameInUse), when(unplaced, policyMissing), s.checkLimits(plan.Setup, plan.Route, plan.Lists), p.checkGroups(&l, joins, known))); err != nil {
			return err
		}
		l.regroup(joins)
		known, names = append(known, &l), append(names, &l)
	}
	for _, plan := range plans {
		s.instantiate(plan)
	}
	return nil
}

// wantsCandidate reports that an LSP initiated on this session is a candidate path (RFC 9862 §4).
func (s *pceSession) wantsCandidate(setup dissect.SetupType) bool {
	return setup != dissect.SetupRSVP && (s.speaksPolicies() || s.speaksJuniper())
}

func (s *pceSession) instantiate(plan Plan) {
	var tlvs []pcep.TLV
	if !s.pce.commits(NameOmitted) {
		tlvs = append(tlvs, pcep.Name(plan.Name))
	}
	l, steering := plan.lsp(s.remote), Change{Color: when(s.mayAskColor(plan.Setup), plan.Color)}
	if s.wantsCandidate(plan.Setup) {
		l.Candidate = s.expressible(s.pce.originate(plan, s.remote, pcepext.FromPCEP))
		steering.DropsIfInvalid = when(l.Candidate.DropsIfInvalid, Some(true))
	}
	if !s.theirs.juniper {
		steering.Bind = plan.Bindings
	}
	source := cmp.Or(when(s.pce.coin(), s.remote), unspecified(s.remote)) // the PCC may be left to choose
	s.send(pcep.Initiate(slices.Concat([]pcep.Object{
		s.ask(request{kind: instantiation, lsp: &l, groups: plan.Groups}),
		pcep.LSP(0, pcep.Admin|when(s.pce.coin(), pcep.Delegate), append(tlvs, steering.steeringTLVs(false)...)...),
		pcep.EndPoints(source.String(), plan.Destination.String()),
	}, s.routeObjects(Path{Route: plan.Route, Lists: plan.Lists}, Route.intended), plan.change().associations(), s.policyAssociation(l.Candidate))...))
}

// Delete removes a PCE-initiated LSP (RFC 8281 §5.4).
func (p *PCE) Delete(pcc netip.Addr, id dissect.PLSPID) error {
	if p.ready(pcc, pcep.CanInstantiate) == nil {
		return ErrNotNow
	}
	s, l, err := p.controlled(pcc, id)
	if err != nil {
		return err
	}
	if err := p.forbids(when(!l.Initiated, notInitiated)); err != nil {
		return err
	}
	s.send(pcep.Initiate(s.ask(request{kind: deletion, lsp: l}).WithR(), pcep.LSP(uint32(id), when(p.coin(), pcep.Delegate))))
	return nil
}

// DeleteAll removes every PCE-initiated LSP that is delegated to this PCE. There must be one.
func (p *PCE) DeleteAll(pcc netip.Addr) error {
	s := p.ready(pcc, pcep.CanInstantiate)
	if s == nil || !slices.ContainsFunc(s.router.lsps, func(l *LSP) bool { return l.Initiated && l.Controller.IsValid() && !s.givingUp(l) }) {
		return ErrNotNow
	}
	s.send(pcep.Initiate(s.ask(request{kind: deletion}).WithR(), pcep.LSP(0, 0)))
	return nil
}

// Reclaim takes control of an orphan (RFC 8281 §6). PCEP does not tell an orphan
// from another PCE's LSP, so the caller vouches for it.
func (p *PCE) Reclaim(pcc netip.Addr, id dissect.PLSPID) error {
	s, l := p.claimable(pcc, id)
	if l == nil {
		return ErrNotNow
	}
	s.send(pcep.Initiate(s.ask(request{kind: reclamation, lsp: l}), pcep.LSP(uint32(id), when(p.coin(), pcep.Delegate))))
	return nil
}

// Adopt is as Reclaim, by initiating an LSP of the orphan's name (RFC 8281 §5.3).
// That would give a candidate path another originator, so one can only be reclaimed.
func (p *PCE) Adopt(pcc netip.Addr, id dissect.PLSPID) error {
	s, l := p.claimable(pcc, id)
	if l == nil || !l.Destination.IsValid() || !s.canRegroup(l.Groups) || s.wantsCandidate(l.Setup) {
		return ErrNotNow
	}
	s.instantiate(Plan{Name: l.Name, Setup: l.Setup, Destination: l.Destination, Route: l.Newest().Route, Lists: l.Newest().Lists, Groups: l.Groups})
	return nil
}

// Resynchronize asks for one LSP's state again, or with PLSP-ID 0 for all (RFC 8232 §6.2).
func (p *PCE) Resynchronize(pcc netip.Addr, id dissect.PLSPID) error {
	s := p.ready(pcc, pcep.CanTriggerResync)
	if s == nil {
		return ErrNotNow
	}
	l := s.router.find(id)
	switch {
	case id == 0:
		s.sync = syncAwaited
	case l == nil || s.givingUp(l):
		return ErrNotNow
	}
	flags := pcep.Sync | when(l != nil && l.Controller.IsValid(), pcep.Delegate|pcep.Admin)
	s.send(pcep.Update(s.ask(request{kind: resynchronization, lsp: l}), pcep.LSP(uint32(id), flags), pcep.ERO()))
	return nil
}

// ask records a request, and returns its SRP object.
func (s *pceSession) ask(r request) pcep.Object {
	s.lastSRPID++
	r.srpID = when(!s.pce.commits(SRPIDReserved), s.lastSRPID)
	s.pending = append(s.pending, r)
	if r.lsp == nil {
		return pcep.SRP(r.srpID)
	}
	return pcep.SRP(r.srpID, s.pce.setupTLV(r.lsp.Setup)...)
}

// ready returns the router's session, if requests that need the capabilities may be sent on it.
func (p *PCE) ready(pcc netip.Addr, needs pcep.Capabilities) *pceSession {
	if !p.Synchronized(pcc) {
		return nil
	}
	s := p.router(pcc).session
	return when(s.agreed(needs), s)
}

// controlled returns an LSP that the PCE may act on. Of trees it only takes reports.
func (p *PCE) controlled(pcc netip.Addr, id dissect.PLSPID) (*pceSession, *LSP, error) {
	s := p.ready(pcc, pcep.CanUpdate)
	if s == nil {
		return nil, nil, ErrNotNow
	}
	switch l := s.router.find(id); {
	case l == nil:
		return s, &LSP{PLSPID: id, Paths: []Path{{}}}, p.forbids(unknownLSP)
	case s.givingUp(l) || l.isTree():
		return nil, nil, ErrNotNow
	default:
		return s, l, p.forbids(when(!l.Controller.IsValid(), notDelegated))
	}
}

func (p *PCE) claimable(pcc netip.Addr, id dissect.PLSPID) (*pceSession, *LSP) {
	s := p.ready(pcc, pcep.CanInstantiate)
	if s == nil {
		return nil, nil
	}
	l := s.router.find(id)
	return s, when(l != nil && l.Initiated && !l.Controller.IsValid() && !s.awaitsName(l.Name), l)
}

func (s *pceSession) awaits(kind requestKind) bool {
	return slices.ContainsFunc(s.pending, func(r request) bool { return r.kind == kind })
}

func (s *pceSession) awaitsFor(l *LSP, kind requestKind) bool {
	return slices.ContainsFunc(s.pending, func(r request) bool {
		return r.kind == kind && (r.lsp == nil && l.Initiated || r.lsp != nil && r.lsp.PLSPID == l.PLSPID)
	})
}

func (s *pceSession) awaitsName(name string) bool {
	return slices.ContainsFunc(s.pending, func(r request) bool { return r.lsp != nil && r.lsp.Name == name })
}

// givingUp reports that the LSP will no longer be the PCE's when a request sent now is read.
func (s *pceSession) givingUp(l *LSP) bool {
	return s.awaitsFor(l, giveBack) || s.awaitsFor(l, deletion)
}

// canRegroup reports that the router knows the groups' types (RFC 8800 §5.1, RFC 9059 §4.1),
// and that no open request leaves their members in doubt.
func (s *pceSession) canRegroup(groups []Membership) bool {
	for _, m := range groups {
		inDoubt := slices.ContainsFunc(s.pending, func(r request) bool {
			return slices.ContainsFunc(r.groups, func(other Membership) bool { return other.Group == m.Group })
		})
		if inDoubt || isConfigurable(m.Type) && !s.theirs.lists(m.Type) {
			return false
		}
	}
	return true
}
