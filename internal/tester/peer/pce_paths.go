package peer

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// expansionFailed is the flag of a NO-PATH-VECTOR for a path key that is not known (RFC 5520 §3.2.3).
const expansionFailed = 0x10

// compute answers a path request (RFC 5440 §6.4, §7.4).
func (s *pceSession) compute(m *dissect.Message, request *dissect.PathRequest) {
	if request.RP == nil {
		s.refuse(rpMissing)
		return
	}
	p, setup := s.pce, setupTypeOf(request.RP.TLVs)
	rp := func(flags uint32) pcep.Object {
		return pcep.RP(request.RP.RequestID, flags|when[uint32](request.RP.P2MP, pcepext.RequestP2MP), p.setupTLV(setup)...)
	}
	// What precedes the first request is for all of them (RFC 7470 §2).
	shared := m.Objects[:slices.IndexFunc(m.Objects, func(o dissect.Object) bool { return o.Header().Class == dissect.ClassRP })]
	switch c := s.checkRequest(request, setup); {
	case c != lawful:
		s.refuse(c, rp(0).WithoutP())
	case s.refusesExtras(m, slices.Concat(shared, request.Objects), rp(0).WithoutP()):
	case p.commits(ErrorUnfounded):
		s.refuse(cmp.Or(when(request.RP.PathKey, rpMissing), endpointsMissing), rp(0).WithoutP())
	case p.commits(RequestDropped):
	case request.RP.PathKey:
		s.send(pcep.Reply(rp(0), pcep.NoPath(0, pcep.NoPathVector(expansionFailed))))
	case request.RP.P2MP:
		s.send(pcep.Reply(append([]pcep.Object{rp(0)}, s.computeTree(request, setup)...)...))
	default:
		flags, path := s.computePath(request, setup)
		s.send(pcep.Reply(rp(flags), path))
	}
}

func (s *pceSession) checkRequest(request *dissect.PathRequest, setup dissect.SetupType) code {
	optional := slices.ContainsFunc(request.Objects, func(o dissect.Object) bool {
		return (o.Header().Class == dissect.ClassRP || o.Header().Class == dissect.ClassEndpoints) && !o.Header().Process
	})
	bandwidth := request.Attributes.Bandwidth
	needsRRO := request.RP.Reoptimization && bandwidth != nil && bandwidth.BytesPerSecond != 0
	tooDeep := slices.ContainsFunc(request.Attributes.Metrics, func(metric *dissect.Metric) bool {
		return metric.Type == dissect.MetricSIDDepth && s.theirs.msd > 0 && metric.Value > float32(s.theirs.msd)
	})
	return cmp.Or(
		when(!request.Has(dissect.ClassEndpoints) && !request.RP.PathKey, endpointsMissing),
		when(optional, pFlagClear),
		when(request.RP.P2MP, cmp.Or(when(!s.pce.config.Trees, treesNotComputed), checkLeaves(&request.Entry))),
		when(needsRRO && request.RRO == nil, rroMissing),
		when(!s.supports(setup), setupTypeUnsupported),
		when(tooDeep, depthAboveSession), // RFC 8664 §4.5
		checkObjects(&request.Entry), s.checkRoutes(&request.Entry), s.checkSRv6Setup(&request.Entry, setup),
		s.checkRequestedGroups(request, setup))
}

// checkRequestedGroups holds a request against the groups that have been reported (RFC 8697 §6.4).
func (s *pceSession) checkRequestedGroups(request *dissect.PathRequest, setup dissect.SetupType) code {
	change, groupFault := s.readGroups(request.Associations, false)
	_, policyFault := s.readCandidate(request.Associations, false)
	l, known := &LSP{Setup: setup, headEnd: s.remote}, s.pce.known()
	if request.Endpoints != nil {
		l.Source, l.Destination = request.Endpoints.Source, request.Endpoints.Destination
	}
	if request.LSP != nil {
		if ids := identifiersOf(request.LSP); ids != nil {
			l.TunnelID = ids.TunnelID
		}
	}
	unknown := slices.ContainsFunc(change.Join, func(m Membership) bool { return !m.exists(known) })
	if request.LSP != nil { // it takes no second place beside itself
		known = slices.DeleteFunc(known, func(other *LSP) bool { return other == s.router.find(request.LSP.PLSPID) })
	}
	return cmp.Or(groupFault, policyFault, s.pce.checkGroups(l, change, known), when(unknown, groupUnknown))
}

// computePath returns the flags of the reply's RP, and its ERO or NO-PATH.
func (s *pceSession) computePath(request *dissect.PathRequest, setup dissect.SetupType) (uint32, pcep.Object) {
	var route Route
	if request.Endpoints != nil {
		route = s.findRoute(setup, request.Endpoints.Destination, request)
	}
	if len(route) == 0 {
		return 0, pcep.NoPath(0)
	}
	// The ERO of an SR path has no room for SRLGs (RFC 8664 §5.2.1).
	flag := when(setup == dissect.SetupRSVP, request.RP.Flags&s.pce.config.SRLGFlag)
	if flag != 0 && !s.pce.commits(SRLGsMisflagged) {
		var srlgs []uint32 // an empty subobject says that none is known (draft-dhody-pce-recv-srlg-04 §5.2)
		if find := s.pce.settings.FindSRLGs; find != nil {
			srlgs = find(route)
		}
		route = append(slices.Clip(route), pcep.SRLGs(srlgs...))
	}
	return flag, route.intended()
}

// findRoute returns a route that is no deeper than the session and the request allow, or none.
func (s *pceSession) findRoute(setup dissect.SetupType, destination netip.Addr, request *dissect.PathRequest) Route {
	if s.pce.settings.FindRoute == nil || s.pce.mishap() {
		return nil
	}
	route := s.pce.settings.FindRoute(setup, destination)
	if s.checkLimits(setup, route, nil) != lawful || slices.ContainsFunc(request.Attributes.Metrics, func(metric *dissect.Metric) bool {
		return metric.Type == dissect.MetricSIDDepth && metric.Bound && setup != dissect.SetupRSVP && float32(len(route)) > metric.Value
	}) {
		return nil
	}
	return route
}
