package peer

import (
	"cmp"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// answer checks what every request must have, and then carries it out or refuses it.
func (s *pccSession) answer(m *dissect.Message, e *dissect.LSPEntry, carryOut func(*dissect.Message, *dissect.LSPEntry) code) {
	var c code
	switch {
	case s.Ended():
		return
	case !s.stateful():
		c = updateNotStateful
	case e.SRP == nil:
		c = srpMissing
	case e.LSP == nil:
		c = lspMissing
	case !s.supports(setupOf(e)) && setsUpPath(m, e):
		c = setupTypeUnsupported
	case s.refusesExtras(m, e.Objects, echo(e)...):
	default:
		if c = cmp.Or(s.checkMandatory(m, e), checkObjects(&e.Entry)); c == lawful {
			c = carryOut(m, e)
		}
	}
	if c != lawful {
		s.refuse(c, echo(e)...)
	}
}

// setsUpPath reports that a request is neither a deletion nor an empty update, to which a setup type means nothing.
func setsUpPath(m *dissect.Message, e *dissect.LSPEntry) bool {
	if m.Type == dissect.MessagePCInitiate {
		return !e.SRP.Remove
	}
	return e.ERO != nil && len(e.ERO.Subobjects) > 0 || setupOf(e) != dissect.SetupRSVP
}

// update follows RFC 8231 §5.7, §5.8.3 and §6.2.
func (s *pccSession) update(m *dissect.Message, e *dissect.LSPEntry) code {
	p, t, why := s.pcc, s.pcc.find(e.LSP.PLSPID), cause{session: s, srpID: e.SRP.ID}
	switch {
	case e.ERO == nil:
		return eroMissing
	case e.LSP.Sync:
		return s.resynchronize(e, t)
	case !s.agreed(pcep.CanUpdate):
		return notDelegated // §5.4
	case e.LSP.P2MP && !s.agreed(pcepext.CanUpdateP2MP):
		return treeUpdateNotAgreed
	case t == nil:
		return unknownLSP
	case t.Controller != s.remote && s.read <= s.revokedAt[t.PLSPID]:
		p.note(UpdateIgnored, t.Name)
		return lawful
	case t.Controller != s.remote || p.commits(ErrorUnfounded):
		return notDelegated
	case !e.LSP.Delegate:
		s.takeBack(t, why)
		return lawful
	}
	change, candidate, c := s.readChange(m, e)
	treeFault := change.readTree(m, e, t.Leaves)
	if c = cmp.Or(c, treeFault, s.checkPaths(e), checkCandidate(&t.LSP, candidate, p.known()), p.checkChange(t, change)); c != lawful {
		return c
	}
	switch {
	case p.commits(UpdateDropped) || p.commits(RequestDropped):
		return lawful
	case e.LSP.P2MP != t.isTree() || len(change.Route) > 0 && p.mishap():
		p.note(UpdateDeclined, t.Name)
		s.report(t, news{cause: why, path: *t.Newest(), failure: unacceptableParameters})
		return lawful
	case len(change.Route) > 1 && p.commits(RouteCut):
		change.Route = change.Route[:len(change.Route)-1]
	case change.Color.Set && change.Color != t.Color && p.commits(ColourKept):
		change.Color = t.Color
	}
	p.note(Updated, t.Name)
	s.noteBindingRequest(t, change)
	p.change(t, change, why)
	return lawful
}

// takeBack follows RFC 8231 §5.7.3.
func (s *pccSession) takeBack(t *tunnel, why cause) {
	switch p := s.pcc; {
	case p.commits(RequestDropped):
	case p.commits(ReturnIgnored):
		s.report(t, news{cause: why, path: *t.Newest()})
	default:
		p.note(Returned, t.Name)
		p.release(t, p.limits.StateTimeout, why)
	}
}

// resynchronize follows RFC 8232 §5.2 and §6.2.
func (s *pccSession) resynchronize(e *dissect.LSPEntry, t *tunnel) code {
	switch initial := s.untriggered && e.LSP.PLSPID == 0; {
	case !initial && !s.agreed(pcep.CanTriggerResync):
		return resyncNotAgreed
	case s.pcc.commits(RequestDropped):
	case initial:
		s.untriggered = false
		s.pcc.note(Synchronized, "")
		s.synchronize(e.SRP.ID)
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
