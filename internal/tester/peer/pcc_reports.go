package peer

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// A cause is the request that a report answers. The zero value is none.
type cause struct {
	session  *pccSession
	srpID    uint32
	deletion bool
}

// news is the content of one state report.
type news struct {
	cause
	path             Path
	groups, steering Change
	failure          uint32

	newPath, removed, allPaths bool
	sync, inFull               bool
	keptFrom                   netip.Addr // a PCE that a fault leaves out
}

// announce reports a change to every PCE (RFC 8231 §5.8.1), under a new version (RFC 8232 §3.2).
func (p *PCC) announce(t *tunnel, n news) {
	p.dbVersion++
	if len(p.pces) > 1 && p.commits(ReportWithheld) {
		n.keptFrom = first(p.pces, func(s *pccSession) bool { return s != n.session && s.remote != t.Controller }).remote
	}
	for _, s := range p.pces {
		if s.remote != n.keptFrom {
			s.report(t, n)
		}
	}
}

// synchronize follows RFC 8231 §5.6. The SRP-ID is that of a trigger, or 0.
func (s *pccSession) synchronize(srpID uint32) {
	why := cause{session: s, srpID: srpID}
	for _, t := range s.pcc.tunnels {
		for _, path := range t.Paths {
			s.report(t, news{cause: why, path: path, sync: true, inFull: true})
		}
	}
	s.reportNothing(srpID, 0, 0)
}

// reportNothing sends the end-of-sync marker, or says that an LSP does not exist.
func (s *pccSession) reportNothing(srpID uint32, id dissect.PLSPID, flags pcep.LSPFlags, srpTLVs ...pcep.TLV) {
	var objects []pcep.Object
	if srpID != 0 {
		objects = append(objects, pcep.SRP(srpID, srpTLVs...))
	}
	tlvs := append([]pcep.TLV{s.pcc.zeroIdentifiers()}, s.versionTLV()...)
	s.send(pcep.Report(append(objects, pcep.LSP(uint32(id), flags, tlvs...), pcep.ERO())...))
}

func (s *pccSession) report(t *tunnel, n news) {
	p := s.pcc
	if !s.stateful() || s.untriggered || !s.supports(t.Setup) || t.isTree() && !s.agreed(pcepext.CanP2MP) {
		return
	}
	if n.session != s {
		n.cause = cause{} // an SRP-ID means nothing on another session (RFC 8231 §7.2)
	}
	n.inFull = n.inFull || !s.reported[t.PLSPID]
	s.reported[t.PLSPID] = true
	if n.removed {
		n.path.State = dissect.StateDown
	}

	var objects []pcep.Object
	if srp := pcep.SRP(n.srpID, p.setupTLV(t.Setup)...); n.deletion {
		objects = append(objects, srp.WithR())
	} else if n.srpID != 0 || t.Setup != dissect.SetupRSVP || p.style.alwaysSRP {
		objects = append(objects, srp)
	}
	objects = append(append(objects, s.lspObject(t, n)), s.groupsToReport(t, n).associations()...)
	if n.inFull || n.steering.Preference.Set || p.repeatsPolicy || s.ours.juniper {
		objects = append(objects, s.policyAssociation(t.Candidate)...)
	}
	if !p.commits(EROOmitted) {
		objects = append(objects, s.pathObjects(t, n.path)...)
	}
	s.send(pcep.Report(append(objects, t.attributes...)...))
}

func (s *pccSession) pathObjects(t *tunnel, path Path) []pcep.Object {
	if t.isTree() {
		return s.leafObjects(t, path.State)
	}
	objects := s.routeObjects(path, Route.intended)
	if path.State == dissect.StateUp && !t.Candidate.Dropping || path.State == dissect.StateActive {
		objects = append(objects, s.routeObjects(path, Route.recorded)...)
	}
	return objects
}

func (s *pccSession) lspObject(t *tunnel, n news) pcep.Object {
	p := s.pcc
	var tlvs []pcep.TLV
	switch {
	case t.isTree() && n.allPaths:
		tlvs = append(tlvs, pcepext.P2MPIdentifiers(unspecified(t.Source).String(), 0, 0, 0))
	case t.isTree():
		tlvs = append(tlvs, pcepext.P2MPIdentifiers(t.Source.String(), uint32(t.PLSPID), t.TunnelID, n.path.LSPID))
	case n.allPaths:
		tlvs = append(tlvs, p.zeroIdentifiers())
	case t.identified && !p.commits(IdentifiersOmitted):
		tlvs = append(tlvs, pcep.Identifiers(t.Source.String(), t.Destination.String(), t.TunnelID, n.path.LSPID))
	}
	if (n.inFull || p.style.repeatsName) && !p.commits(NameOmitted) {
		tlvs = append(tlvs, pcep.Name(t.Name))
	}
	if n.failure != 0 {
		tlvs = append(tlvs, pcep.LSPError(n.failure))
	}
	if t.Initiated && p.style.namesCreator {
		tlvs = append(tlvs, pcep.SpeakerID("node-"+t.creator.String()))
	}
	flags := pcep.LSPFlags(n.path.State)<<4 | when(t.Controller == s.remote && s.agreed(pcep.CanUpdate), pcep.Delegate) | when(n.sync, pcep.Sync) |
		cmp.Or(when(n.removed, pcep.Remove), pcep.Admin) | when(t.Initiated, pcep.Create) | when(t.isTree(), pcepext.P2MP)
	return pcep.LSP(uint32(t.PLSPID), flags, slices.Concat(tlvs, s.steeringTLVs(t, n), s.versionTLV())...)
}

// groupsToReport follows RFC 8697 §6.3.1: all at first, and then at least what changed.
func (s *pccSession) groupsToReport(t *tunnel, n news) Change {
	style := s.pcc.style
	all := n.inFull || style.alwaysGroups || n.newPath && style.repeatsGroups
	if n.newPath && len(t.Groups) > len(n.groups.Join) {
		s.pcc.note(cmp.Or(when(all, GroupsRepeated), GroupsNotRepeated), t.Name)
	}
	if all {
		n.groups.Join = t.Groups
	}
	return n.groups
}

func (s *pccSession) versionTLV() []pcep.TLV {
	if !s.agreed(pcep.IncludesDBVersion) || s.pcc.commits(DBVersionOmitted) {
		return nil
	}
	return []pcep.TLV{pcep.DBVersion(s.pcc.dbVersion)}
}

func (p *PCC) zeroIdentifiers() pcep.TLV {
	zero := unspecified(p.config.Address).String()
	return pcep.Identifiers(zero, zero, 0, 0)
}

func unspecified(family netip.Addr) netip.Addr {
	return cmp.Or(when(family.Is4(), netip.IPv4Unspecified()), netip.IPv6Unspecified())
}
