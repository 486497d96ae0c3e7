package peer

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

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
		return cmp.Or(when(p.config.Draft, draftNameMissing), nameMissing)
	case e.ERO == nil:
		return eroMissing
	case p.config.Draft && !e.Has(dissect.ClassEndpoints):
		return endpointsMissing
	case e.LSP.P2MP && !s.agreed(pcepext.CanInstantiateP2MP):
		return treeCreationNotAgreed
	case namesake != nil && !namesake.Orphan:
		return nameInUse
	}
	change, candidate, c := s.readChange(m, e)
	treeFault := change.readTree(m, e, nil)
	if c = cmp.Or(c, treeFault, s.checkPaths(e), when(s.speaksPolicies() && plan.Setup != dissect.SetupRSVP && !candidate.Exists(), policyMissing)); c != lawful {
		return c
	}
	candidate.DropsIfInvalid = candidate.Exists() && change.DropsIfInvalid.Value
	plan.Route, plan.Lists, plan.Groups = change.Route, change.Lists, change.Join
	plan.Candidate, plan.Color, plan.Bindings = candidate, change.Color, change.Bind
	plan.leaves, plan.attributes = change.leaves, change.attributes
	plan.readEnds(e, p.config.Address)
	if namesake != nil {
		return s.adopt(namesake, plan, why)
	}
	t := p.draft(plan)
	if c = cmp.Or(checkCandidate(&LSP{}, candidate, p.known()), p.checkChange(t, change), p.checkRoom(plan)); c != lawful {
		return c
	}
	switch {
	case p.commits(ErrorUnfounded):
		return eroMissing
	case p.commits(RequestDropped):
		return lawful
	case len(plan.Groups) > 0 && p.commits(GroupsDropped):
		t.plan.Groups = nil
	case plan.Color.Set && p.commits(ColourDropped):
		t.plan.Color = Optional[uint32]{}
	case len(plan.Bindings) > 0 && p.commits(BindingDropped):
		t.plan.Bindings = nil
	}
	t.Initiated, t.Controller, t.creator = !p.commits(CreateFlagOmitted), s.remote, s.remote
	p.note(bySetup(plan.Setup, InitiatedRSVP, InitiatedSR, InitiatedSRv6), t.Name)
	s.noteBindingRequest(t, change)
	p.add(t, why)
	return lawful
}

// readEnds takes the ends and the tunnel from whatever an instantiation says of them (RFC 8281 §5.3).
func (plan *Plan) readEnds(e *dissect.LSPEntry, headEnd netip.Addr) {
	var source, destination netip.Addr
	if hops := e.ERO.Subobjects; len(hops) > 0 {
		if last, ok := hops[len(hops)-1].(*dissect.PrefixHop); ok {
			destination = last.Address
		}
	}
	if ids := identifiersOf(e.LSP); ids != nil {
		source, destination, plan.TunnelID = ids.Sender, cmp.Or(specified(ids.Endpoint), destination), ids.TunnelID
	}
	if e.Endpoints != nil {
		source, destination = cmp.Or(specified(e.Endpoints.Source), source), e.Endpoints.Destination
	}
	if ends := dissect.FindObject[*dissect.P2MPEndpoints](e.Objects); ends != nil {
		source = ends.Source
	}
	plan.source = cmp.Or(specified(source), headEnd)
	if plan.Setup != dissect.SetupRSVP { // segments lead somewhere by themselves
		destination = cmp.Or(destination, when(plan.Candidate.Policy.Endpoint.BitLen() == plan.source.BitLen(), plan.Candidate.Policy.Endpoint), unspecified(plan.source))
	}
	plan.Destination = when(!e.LSP.P2MP, destination)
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
	destination := plan.Destination
	if len(plan.leaves) > 0 {
		destination = plan.leaves[0].Address
	}
	foreign := slices.ContainsFunc(plan.leaves, func(l Leaf) bool { return l.Address.BitLen() != destination.BitLen() })
	return when(foreign || destination.BitLen() != plan.source.BitLen() || p.mishap(), unacceptableLSP)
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
	t := p.find(e.LSP.PLSPID)
	switch c := when(e.LSP.PLSPID != 0, s.checkDeletion(t)); {
	case c != lawful:
		return c
	case p.commits(ErrorUnfounded):
		return lspMissing
	case p.commits(RequestDropped):
	case t == nil:
		p.note(DeletedAll, "")
		for _, t := range slices.Clone(p.tunnels) {
			if s.checkDeletion(t) == lawful {
				p.remove(t, why)
			}
		}
	case p.commits(DeletionPretended):
		s.report(t, news{cause: why, path: *t.Newest()})
	default:
		p.note(Deleted, t.Name)
		p.remove(t, why)
	}
	return lawful
}
