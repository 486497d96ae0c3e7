package peer

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// readReport learns from one state report, and returns the PCErr that it earns.
func (s *pceSession) readReport(m *dissect.Message, e *dissect.LSPEntry) code {
	if c := s.checkReport(m, e); c != lawful {
		return c
	}
	if (e.LSP.Sync || e.LSP.PLSPID == 0) && s.sync != syncRunning {
		s.sync, s.router.lsps = syncRunning, nil // what is not reported again is purged
	}
	if version := dissect.FindTLV[*dissect.LSPDBVersion](e.LSP.TLVs); s.agreed(pcep.IncludesDBVersion) {
		s.router.dbVersion = version.Version
	} else {
		s.router.dbVersion = 0
	}
	var c code
	switch {
	case e.LSP.PLSPID == 0:
		s.sync = syncDone
	case e.LSP.Remove:
		s.forgetPath(e)
	default:
		c = s.learn(m, e)
	}
	if e.SRP != nil {
		s.acknowledge(e.SRP.ID, e.LSP.PLSPID)
	}
	return c
}

// checkReport returns the PCErr for a report that cannot be used at all.
func (s *pceSession) checkReport(m *dissect.Message, e *dissect.LSPEntry) code {
	setup, asked := setupOf(e), request{}
	if e.SRP != nil {
		if i := slices.IndexFunc(s.pending, func(r request) bool { return r.srpID == e.SRP.ID }); i >= 0 {
			asked = s.pending[i]
		}
	}
	switch {
	case !s.stateful():
		return reportNotStateful
	case s.trigger != nil:
		return syncNotTriggered
	case e.LSP == nil:
		return lspMissing
	case e.LSP.PLSPID != 0 && (e.ERO == nil || s.pce.commits(ErrorUnfounded)):
		return eroMissing
	}
	versionFault := when(s.agreed(pcep.IncludesDBVersion), checkVersion(dissect.FindTLV[*dissect.LSPDBVersion](e.LSP.TLVs)))
	switch c := cmp.Or(versionFault, s.checkMandatory(m, e)); {
	case c != lawful || e.LSP.PLSPID == 0:
		return c
	case s.sync == syncAwaited && s.agreed(pcep.IncludesDBVersion) && !e.LSP.Sync && !s.awaits(resynchronization):
		return dbVersionMismatch
	case e.LSP.P2MP && !s.agreed(pcepext.CanP2MP):
		return treeReportNotAgreed
	case setup == dissect.SetupRSVP && identifiersOf(e.LSP) == nil:
		return cmp.Or(when(e.LSP.P2MP, treeIdentifiersMissing), identifiersMissing)
	case asked.lsp != nil && asked.lsp.Setup != setup:
		return setupTypeMismatch
	case e.LSP.Delegate && !s.agreed(pcep.CanUpdate):
		return notDelegated
	case !e.LSP.Create && dissect.FindTLV[*dissect.SpeakerEntityID](e.LSP.TLVs) != nil:
		return speakerIDUnfounded
	case e.LSP.Remove:
		return cmp.Or(checkObjects(&e.Entry), s.checkRoutes(&e.Entry))
	default:
		return cmp.Or(checkObjects(&e.Entry), s.checkRoutes(&e.Entry), s.checkSRv6Setup(&e.Entry, setup),
			when(e.LSP.P2MP && setup == dissect.SetupRSVP, checkTreeReport(e)))
	}
}

func (s *pceSession) learn(m *dissect.Message, e *dissect.LSPEntry) code {
	p, l := s.pce, s.router.find(e.LSP.PLSPID)
	if l == nil {
		l = &LSP{PLSPID: e.LSP.PLSPID, headEnd: s.remote}
		s.router.lsps = append(s.router.lsps, l)
	}
	wasOurs := l.Controller.IsValid()
	l.Name, l.Initiated, l.Controller = cmp.Or(nameOf(e.LSP), l.Name), e.LSP.Create, when(e.LSP.Delegate, p.config.Address)
	if e.SRP != nil {
		l.Setup = setupTypeOf(e.SRP.TLVs)
	}
	change, candidate, fault := s.readChange(m, e)
	path := Path{State: e.LSP.State, Route: change.Route, Lists: change.Lists}
	l.attributes = change.attributes
	if e.LSP.P2MP {
		l.Leaves = graft(l.Leaves, m, &e.Entry)
	}
	moved := false
	if ids := identifiersOf(e.LSP); ids != nil {
		moved = l.TunnelID != ids.TunnelID || l.Source != ids.Sender || l.Destination != ids.Endpoint
		l.Source, l.Destination, l.TunnelID, path.LSPID = ids.Sender, ids.Endpoint, ids.TunnelID, ids.LSPID
	}
	// LSP ID 0 stands in until the LSP is signalled (RFC 8231 §7.3.1).
	if i := slices.IndexFunc(l.Paths, func(old Path) bool { return old.LSPID == path.LSPID || old.LSPID == 0 }); i >= 0 {
		l.Paths[i] = path
	} else {
		l.Paths = append(l.Paths, path)
	}
	if fault = cmp.Or(fault, checkCandidate(l, candidate, s.router.lsps), checkColor(l, change, candidate, s.router.lsps)); fault != lawful {
		return fault
	}
	if c := cmp.Or(s.learnSteering(l, e, change, candidate), s.learnGroups(l, change)); c != lawful {
		return c
	}
	for _, place := range l.Groups { // an update must keep to the group's tunnel too (RFC 8745 §4.5)
		if moved && place.Type != dissect.AssociationDisjoint {
			fault = cmp.Or(fault, p.checkPlace(l, place, p.known()))
		}
	}
	switch {
	case fault != lawful:
		return fault
	case len(l.Paths) > 1 && len(e.Associations) > 0 && p.commits(RerouteRefused):
		return groupFull
	case wasOurs && !e.LSP.Delegate && l.Initiated && !s.awaitsFor(l, giveBack):
		return irrevocable // RFC 8281 §6
	case !wasOurs && e.LSP.Delegate && !l.Initiated && s.sync == syncDone && !s.givingUp(l) && p.mishap():
		p.note(DelegationDeclined, l.Name)
		s.giveBack(l) // RFC 8231 §5.7.1
	}
	return lawful
}

func (s *pceSession) learnGroups(l *LSP, change Change) code {
	if len(change.Join)+len(change.Leave) == 0 {
		return lawful
	}
	known := s.pce.known()
	if c := s.pce.checkGroups(l, change, known); c != lawful {
		return c
	}
	for _, m := range l.regroup(change).Join {
		if slices.ContainsFunc(known, func(other *LSP) bool {
			_, in := other.In(m.Group)
			return in && !slices.Contains(s.router.lsps, other)
		}) {
			s.pce.note(TwoHeadEnds, l.Name)
		}
	}
	return lawful
}

// forgetPath follows RFC 8231 §7.3: identifiers of all zeros mean every path.
func (s *pceSession) forgetPath(e *dissect.LSPEntry) {
	l, ids := s.router.find(e.LSP.PLSPID), identifiersOf(e.LSP)
	if l == nil {
		return
	}
	l.Paths = slices.DeleteFunc(l.Paths, func(path Path) bool {
		return ids == nil || ids.Sender.IsUnspecified() || path.LSPID == ids.LSPID
	})
	if len(l.Paths) == 0 {
		s.router.lsps = slices.DeleteFunc(s.router.lsps, func(other *LSP) bool { return other == l })
	}
}

// acknowledge closes the request that a report answers, and the earlier ones
// for the same LSP (RFC 8231 §7.2).
func (s *pceSession) acknowledge(srpID uint32, id dissect.PLSPID) {
	moreToDelete := slices.ContainsFunc(s.router.lsps, func(l *LSP) bool { return l.Initiated && l.Controller.IsValid() })
	s.pending = slices.DeleteFunc(s.pending, func(r request) bool {
		if r.kind == deletion && r.lsp == nil && moreToDelete {
			return false
		}
		return r.srpID == srpID || r.srpID < srpID && r.lsp != nil && r.lsp.PLSPID == id && id != 0
	})
}
