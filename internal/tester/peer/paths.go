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
	if s.stateful() && p.coin() {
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
	if t == nil {
		s.refuse(unknownRequest, rp)
		return
	}
	c := cmp.Or(when(!reply.RP.Process, pFlagClear), when(setupTypeOf(reply.RP.TLVs) != t.Setup, setupTypeMismatch),
		checkObjects(&reply.Entry), s.checkRoutes(&reply.Entry), s.checkSRv6Setup(&reply.Entry, t.Setup), s.checkInstallable(&reply.Entry))
	switch {
	case c != lawful:
		s.refuse(c, rp)
	case s.refusesExtras(m, reply.Objects, rp):
	case len(reply.Paths) == 0 || reply.Paths[0].ERO == nil:
		p.note(NoPathReceived, t.Name)
	case p.find(t.PLSPID) == t && !t.Controller.IsValid():
		p.note(PathReceived, t.Name)
		p.change(t, Change{Route: routeOf(m, reply.Paths[0].ERO.Subobjects)}, cause{})
	}
}
