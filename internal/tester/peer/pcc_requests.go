package peer

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// answer checks what every request must have, and then carries it out or refuses it.
func (s *pccSession) answer(m *dissect.Message, e *dissect.LSPEntry, carryOut func(*dissect.Message, *dissect.LSPEntry) code) {
	var c code
	switch {
	case s.Ended():
		return
	case !s.theirs.stateful:
		c = updateNotStateful
	case e.SRP == nil:
		c = srpMissing
	case e.LSP == nil:
		c = lspMissing
	case !s.supports(setupTypeOf(e.SRP.TLVs)):
		c = setupTypeUnsupported
	default:
		if c = checkObjects(&e.Entry); c == lawful {
			c = carryOut(m, e)
		}
	}
	if c != lawful {
		s.refuse(c, echo(e)...)
	}
}

// update follows RFC 8231 §5.7, §5.8.3 and §6.2.
func (s *pccSession) update(m *dissect.Message, e *dissect.LSPEntry) code {
	p, t, why := s.pcc, s.pcc.find(e.LSP.PLSPID), cause{session: s, srpID: e.SRP.ID}
	switch {
	case e.ERO == nil:
		return eroMissing
	case e.LSP.Sync:
		return s.resynchronize(e, t)
	case t == nil:
		return unknownLSP
	case t.Controller != s.remote && s.read <= s.revokedAt[t.PLSPID]:
		p.note(UpdateIgnored, t.Name)
		return lawful
	case t.Controller != s.remote || p.commits(ErrorUnfounded):
		return notDelegated
	case !e.LSP.Delegate:
		p.note(Returned, t.Name)
		p.release(t, p.limits.StateTimeout, why)
		return lawful
	}
	change, candidate, c := s.readChange(m, e)
	if c = cmp.Or(c, s.checkRoutes(e), checkCandidate(&t.LSP, candidate, p.known()), p.checkChange(t, change)); c != lawful {
		return c
	}
	switch {
	case p.commits(UpdateDropped):
		return lawful
	case len(change.Route) > 0 && p.mishap():
		p.note(UpdateDeclined, t.Name)
		s.report(t, news{cause: why, path: *t.Newest(), failure: unacceptableParameters})
		return lawful
	case len(change.Route) > 1 && p.commits(RouteCut):
		change.Route = change.Route[:len(change.Route)-1]
	}
	p.note(Updated, t.Name)
	s.noteBindingRequest(t, change)
	p.change(t, change, why)
	return lawful
}

// resynchronize follows RFC 8232 §6.2.
func (s *pccSession) resynchronize(e *dissect.LSPEntry, t *tunnel) code {
	switch {
	case !s.agreed(pcep.CanTriggerResync):
		return resyncNotAgreed
	case e.LSP.PLSPID == 0:
		s.pcc.note(Resynchronized, "")
		s.synchronize(e.SRP.ID)
	case t == nil:
		s.reportNothing(e.SRP.ID, e.LSP.PLSPID, pcep.Remove, s.pcc.setupTLV(setupTypeOf(e.SRP.TLVs))...)
	default:
		s.pcc.note(LSPResynced, t.Name)
		for _, path := range t.Paths {
			s.report(t, news{cause: cause{session: s, srpID: e.SRP.ID}, path: path, inFull: true})
		}
	}
	return lawful
}

// initiate follows RFC 8281 §5 and §6.
func (s *pccSession) initiate(m *dissect.Message, e *dissect.LSPEntry) code {
	switch {
	case !s.agreed(pcep.CanInstantiate):
		return unsupportedCapability
	case e.SRP.Remove:
		return s.delete(e)
	case e.LSP.PLSPID == 0:
		return s.instantiate(m, e)
	case e.ERO == nil:
		return s.reclaim(e)
	default:
		return nonzeroPLSPID
	}
}

func (s *pccSession) instantiate(m *dissect.Message, e *dissect.LSPEntry) code {
	p, why := s.pcc, cause{session: s, srpID: e.SRP.ID}
	plan := Plan{Name: nameOf(e.LSP), Setup: setupTypeOf(e.SRP.TLVs)}
	namesake := p.named(plan.Name)
	switch {
	case plan.Name == "":
		return nameMissing
	case e.ERO == nil:
		return eroMissing
	case namesake != nil && !namesake.Orphan:
		return nameInUse
	}
	change, candidate, c := s.readChange(m, e)
	if c = cmp.Or(c, s.checkRoutes(e), when(s.speaksPolicies() && plan.Setup != dissect.SetupRSVP && !candidate.Exists(), policyMissing)); c != lawful {
		return c
	}
	candidate.DropsIfInvalid = candidate.Exists() && change.DropsIfInvalid.Value
	plan.Route, plan.Lists, plan.Groups = change.Route, change.Lists, change.Join
	plan.Candidate, plan.Color, plan.Bindings = candidate, change.Color, change.Bind
	if e.Endpoints != nil {
		plan.Destination = e.Endpoints.Destination
	} else if hops := e.ERO.Subobjects; len(hops) > 0 {
		if last, ok := hops[len(hops)-1].(*dissect.PrefixHop); ok {
			plan.Destination = last.Address
		}
	}
	if namesake != nil {
		return s.adopt(namesake, plan, why)
	}
	t := p.draft(plan)
	if c = cmp.Or(checkCandidate(&LSP{}, candidate, p.known()), p.checkChange(t, change), p.checkRoom(plan)); c != lawful {
		return c
	}
	if len(plan.Groups) > 0 && p.commits(GroupsDropped) {
		t.plan.Groups = nil
	}
	t.Initiated, t.Controller, t.creator = !p.commits(CreateFlagOmitted), s.remote, s.remote
	p.note(bySetup(plan.Setup, InitiatedRSVP, InitiatedSR, InitiatedSRv6), t.Name)
	s.noteBindingRequest(t, change)
	p.add(t, why)
	return lawful
}

func (s *pccSession) noteBindingRequest(t *tunnel, c Change) {
	for _, b := range c.Bind {
		s.pcc.note(cmp.Or(when(b.empty(), BindingChosen), BindingGranted), t.Name)
	}
}

// checkRoom returns the PCErr for a lawful instantiation that the router cannot carry out.
func (p *PCC) checkRoom(plan Plan) code {
	initiated := slices.DeleteFunc(p.known(), func(l *LSP) bool { return !l.Initiated })
	if p.limits.MaxInitiated > 0 && len(initiated) >= p.limits.MaxInitiated {
		return initiationLimit
	}
	return when(plan.Destination.BitLen() != p.config.Address.BitLen() || p.mishap(), unacceptableLSP)
}

// adopt answers an instantiation that bears an orphan's name, which is no conflict (RFC 8281 §5.3).
func (s *pccSession) adopt(t *tunnel, plan Plan, why cause) code {
	// A candidate path cannot get another originator (RFC 9862 §4.2).
	change, another := plan.change(), plan.Setup != t.Setup || plan.Destination != t.Destination || plan.Candidate.Exists()
	if c := cmp.Or(s.pcc.checkChange(t, change), when(another, unacceptableLSP)); c != lawful {
		return c
	}
	s.pcc.note(Adopted, t.Name)
	for t.signalling != nil {
		s.pcc.signal(t)
	}
	s.pcc.entrust(t, s.remote)
	delete(s.reported, t.PLSPID) // the answer must carry the name
	s.pcc.change(t, change, why)
	return lawful
}

func (s *pccSession) reclaim(e *dissect.LSPEntry) code {
	t := s.pcc.find(e.LSP.PLSPID)
	if t == nil || !t.Orphan {
		// §6 prescribes a deletion's codes, and §5.3 its own.
		return cmp.Or(when(s.pcc.coin(), s.checkDeletion(t)), nonzeroPLSPID)
	}
	s.pcc.note(Reclaimed, t.Name)
	s.pcc.entrust(t, s.remote)
	s.pcc.announce(t, news{cause: cause{session: s, srpID: e.SRP.ID}, path: *t.Newest()})
	return lawful
}

func (s *pccSession) checkDeletion(t *tunnel) code {
	if t == nil {
		return unknownLSP
	}
	return cmp.Or(when(t.Controller != s.remote, notDelegated), when(!t.Initiated, notInitiated))
}

func (s *pccSession) delete(e *dissect.LSPEntry) code {
	p, why := s.pcc, cause{s, e.SRP.ID, true}
	if e.LSP.PLSPID == 0 {
		p.note(DeletedAll, "")
		for _, t := range slices.Clone(p.tunnels) {
			if s.checkDeletion(t) == lawful {
				p.remove(t, why)
			}
		}
		return lawful
	}
	t := p.find(e.LSP.PLSPID)
	if c := s.checkDeletion(t); c != lawful {
		return c
	}
	if p.commits(DeletionPretended) {
		s.report(t, news{cause: why, path: *t.Newest()})
		return lawful
	}
	p.note(Deleted, t.Name)
	p.remove(t, why)
	return lawful
}
