package peer

import (
	"cmp"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// Delegate gives an LSP to a PCE, and takes it from any other.
func (p *PCC) Delegate(id dissect.PLSPID, pce netip.Addr) error {
	t := p.find(id)
	if t == nil || t.Controller == pce || !p.sessionWith(pce).canControl(t.Setup, t.Newest().Route) {
		return ErrNotNow
	}
	var n news
	if t.Controller.IsValid() {
		if p.commits(DelegatedTwice) {
			n.keptFrom = t.Controller
		} else if err := p.Revoke(id); err != nil {
			return err
		}
	}
	p.note(Delegated, t.Name)
	p.entrust(t, pce)
	n.path = *t.Newest()
	p.announce(t, n)
	return nil
}

// canControl reports that there is a session, and that an LSP may be delegated on it. Only
// a candidate path needs no route by then (RFC 8231 §5.8.2, RFC 9862 §5.3).
func (s *pccSession) canControl(setup dissect.SetupType, route Route) bool {
	return s != nil && s.agreed(pcep.CanUpdate) && s.supports(setup) && (len(route) > 0 || setup != dissect.SetupRSVP && s.speaksPolicies())
}

// Revoke takes a configured LSP back from its PCE (RFC 8231 §5.7.2.1).
func (p *PCC) Revoke(id dissect.PLSPID) error {
	t := p.find(id)
	if t == nil {
		return ErrNotNow
	}
	s := p.sessionWith(t.Controller)
	if s == nil {
		return ErrNotNow
	}
	if err := p.forbids(when(t.Initiated, irrevocable)); err != nil {
		return err
	}
	p.note(Revoked, t.Name)
	s.revokedAt[id] = s.queued
	t.Controller = netip.Addr{}
	p.announce(t, news{path: *t.Newest()})
	return nil
}

func (p *PCC) entrust(t *tunnel, pce netip.Addr) {
	p.cancel(t.stateTimeout)
	t.Controller, t.Orphan, t.stranded = pce, false, false
}

// release leaves an LSP without a PCE, and starts what is left of its State Timeout.
func (p *PCC) release(t *tunnel, left time.Duration, why cause) {
	t.Controller, t.Orphan = netip.Addr{}, t.Initiated
	if t.Orphan {
		p.note(Orphaned, t.Name)
	}
	t.stateTimeout = p.after(left, func() { p.flush(t) })
	p.announce(t, news{cause: why, path: *t.Newest()})
}

// flush undoes what a PCE set (RFC 8231 §5.7.2.2, RFC 8281 §6).
func (p *PCC) flush(t *tunnel) {
	if t.Initiated {
		p.note(OrphanExpired, t.Name)
		p.remove(t, cause{})
	} else if c := t.undo(); len(c.Route)+len(c.Leave) > 0 {
		p.change(t, c, cause{})
	}
}

// undo returns the change that takes back a PCE's route and groups (RFC 8697 §6.4).
func (t *tunnel) undo() (c Change) {
	if !t.plan.Route.equal(t.Newest().Route) || !slices.EqualFunc(t.plan.Lists, t.Newest().Lists, SegmentList.equal) {
		c.Route, c.Lists = t.plan.Route, t.plan.Lists
	}
	c.Leave = slices.DeleteFunc(slices.Clone(t.Groups), func(m Membership) bool { return slices.Contains(t.plan.Groups, m) })
	return c
}

// awaitReturnOf keeps a failed PCE's delegations for the Redelegation Timeout.
func (p *PCC) awaitReturnOf(pce netip.Addr) {
	p.redelegations[pce] = p.after(p.limits.RedelegationTimeout, func() {
		delete(p.redelegations, pce)
		p.dbVersion++ // RFC 8232 §3.2
		for _, t := range p.tunnels {
			if t.Controller == pce {
				t.stranded = !t.Initiated || p.style.redelegatesOrphans
				p.release(t, p.limits.StateTimeout-p.limits.RedelegationTimeout, cause{})
			}
		}
		p.redelegate()
	})
}

func (p *PCC) resumeDelegations(s *pccSession) {
	p.cancel(p.redelegations[s.remote])
	delete(p.redelegations, s.remote)
	if slices.ContainsFunc(p.tunnels, func(t *tunnel) bool { return t.Controller == s.remote }) {
		p.note(DelegationKept, "")
	}
}

// redelegate gives the LSPs of a failed PCE to one that is there (RFC 8231 §5.7.4).
func (p *PCC) redelegate() {
	for _, t := range p.tunnels {
		if heir := first(p.pces, func(s *pccSession) bool { return s.canControl(t.Setup, t.Newest().Route) }); t.stranded && heir != nil {
			p.note(cmp.Or(when(t.Candidate.Exists(), CandidateRedelegated), Redelegated), t.Name)
			p.entrust(t, heir.remote)
			p.announce(t, news{path: *t.Newest()})
		}
	}
}
