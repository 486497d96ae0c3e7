package peer

import (
	"cmp"
	"net/netip"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// RequestPath asks a PCE for the route of an LSP that is not delegated (RFC 8231 §5.8.1, §5.8.3).
func (p *PCC) RequestPath(id dissect.PLSPID, pce netip.Addr) error {
	t, s := p.find(id), p.sessionWith(pce)
	if t == nil || s == nil || t.Initiated || t.Controller.IsValid() || !s.supports(t.Setup) {
		return ErrNotNow
	}
	if t.Setup != dissect.SetupRSVP && s.ours.policies && (!s.ours.policyRequests || !s.theirs.policyRequests) {
		return ErrNotNow // RFC 9862 §5.3
	}
	s.lastRequestID++
	s.pathRequests[s.lastRequestID] = t
	objects := []pcep.Object{pcep.RP(s.lastRequestID, 0, p.setupTLV(t.Setup)...)}
	if !p.commits(EndpointsOmitted) {
		objects = append(objects, pcep.EndPoints(t.Source.String(), t.Destination.String()))
	}
	if s.theirs.stateful && p.coin() {
		objects = append(objects, pcep.LSP(uint32(id), 0))
	}
	s.send(pcep.Request(append(objects, s.policyAssociation(t.Candidate)...)...))
	return nil
}

func (s *pccSession) readReply(m *dissect.Message, reply *dissect.PathReply) {
	if reply.RP == nil {
		s.refuse(rpMissing)
		return
	}
	p, t, rp := s.pcc, s.pathRequests[reply.RP.RequestID], pcep.RP(reply.RP.RequestID, 0).WithoutP()
	delete(s.pathRequests, reply.RP.RequestID)
	switch {
	case t == nil:
		s.refuse(unknownRequest, rp)
	case setupTypeOf(reply.RP.TLVs) != t.Setup:
		s.refuse(setupTypeMismatch, rp)
	case len(reply.Paths) == 0 || reply.Paths[0].ERO == nil:
		p.note(NoPathReceived, t.Name)
	case s.checkSegments(t.Setup, reply.Paths[0].ERO) != lawful:
		s.refuse(s.checkSegments(t.Setup, reply.Paths[0].ERO), rp)
	case p.find(t.PLSPID) == t && !t.Controller.IsValid():
		p.note(PathReceived, t.Name)
		p.change(t, Change{Route: routeOf(m, reply.Paths[0].ERO)}, cause{})
	}
}

// compute answers a path request (RFC 5440 §6.4, §7.4).
func (s *pceSession) compute(request *dissect.PathRequest) {
	if request.RP == nil {
		s.refuse(rpMissing)
		return
	}
	p, setup := s.pce, setupTypeOf(request.RP.TLVs)
	rp := pcep.RP(request.RP.RequestID, 0, p.setupTLV(setup)...)
	needsRRO := request.RP.Reoptimization && request.Attributes.Bandwidth != nil && request.Attributes.Bandwidth.BytesPerSecond != 0
	c := cmp.Or(
		when(!request.Has(dissect.ClassEndpoints), endpointsMissing),
		when(!request.RP.Process || request.Endpoints != nil && !request.Endpoints.Process, pFlagClear),
		when(needsRRO && request.RRO == nil, rroMissing),
		when(!s.supports(setup), setupTypeUnsupported),
		checkObjects(&request.Entry))
	if c != lawful {
		s.refuse(c, rp.WithoutP())
		return
	}
	var route Route
	if p.findRoute != nil && request.Endpoints != nil && !p.mishap() {
		route = p.findRoute(setup, request.Endpoints.Destination)
	}
	if len(route) == 0 || s.checkLimits(setup, route, nil) != lawful {
		s.send(pcep.Reply(rp, pcep.NoPath(0)))
		return
	}
	s.send(pcep.Reply(rp, pcep.ERO(route...)))
}
