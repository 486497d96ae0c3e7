package trial

import (
	"net/netip"
	"slices"
	"strconv"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

const (
	// firstColor is far from those that operators choose, so that no LSP joins a policy of theirs.
	firstColor = 990_000
	firstGroup = 20_000
	// The protocol origins of RFC 9862 §4.5.2.
	originPCEP, originConfiguration = 10, 30

	removedLeaves = 2 // RFC 8306 §3.3.2
)

// Mandatory is the header of an object with the P flag.
func Mandatory(tlvs ...dissect.TLV) dissect.ObjectHeader {
	return dissect.ObjectHeader{Process: true, TLVs: tlvs}
}

// header is that of an object which is mandatory only where both sides agree on optional ones (RFC 9753 §3.2).
func (s *session) header(tlvs ...dissect.TLV) dissect.ObjectHeader {
	return dissect.ObjectHeader{Process: s.agreed(func(c *dissect.StatefulCapability) bool { return c.Relax }), TLVs: tlvs}
}

func setupTLV(setup dissect.SetupType) []dissect.TLV {
	if setup == dissect.SetupRSVP {
		return nil
	}
	return []dissect.TLV{&dissect.PathSetupType{Type: setup}}
}

// entry starts a request of the tester as a PCE, or its report as a PCC.
func (s *session) entry(request dissect.MessageType, setup dissect.SetupType, id dissect.PLSPID) *Entry {
	e := &Entry{
		Type: dissect.MessagePCRpt,
		SRP:  &dissect.SRP{ObjectHeader: s.header(setupTLV(setup)...)},
		LSP:  &dissect.LSP{ObjectHeader: s.header(), PLSPID: id, Administrative: true},
		ERO:  &dissect.ERO{ObjectHeader: s.header()},
	}
	if s.run.Device == analyze.PCC {
		e.Type, e.SRP.ID, e.LSP.Delegate = request, s.nextID(), true
	} else if s.agreed(func(c *dissect.StatefulCapability) bool { return c.IncludeDBVersion }) {
		s.run.version++
		e.WithTLV(&dissect.LSPDBVersion{Version: s.run.version})
	}
	return e
}

// newLSP returns an instantiation, or a first report.
func (s *session) newLSP(setup dissect.SetupType) *Entry {
	r := s.run
	name := s.freeName()
	e := s.entry(dissect.MessagePCInitiate, setup, 0).WithTLV(&dissect.SymbolicPathName{Name: []byte(name)})
	if r.Device == analyze.PCC {
		e.Endpoints = &dissect.Endpoints{ObjectHeader: Mandatory(), Source: r.source(), Destination: r.destination()}
	} else {
		e.LSP.PLSPID, e.LSP.State, e.RRO = dissect.PLSPID(r.serial), dissect.StateUp, &dissect.RRO{}
		e.WithTLV(&dissect.LSPIdentifiers{Sender: r.source(), LSPID: 1, TunnelID: uint16(r.serial), ExtendedTunnelID: r.source(), Endpoint: r.destination()})
	}
	if setup != dissect.SetupRSVP && s.ours.hasPolicies() && s.theirs.hasPolicies() {
		e.In(s.policy())
	}
	return e.Via(r.route(setup)...)
}

func (s *session) freeName() string {
	for {
		s.run.serial++
		name := NamePrefix + strconv.Itoa(s.run.serial)
		if len(s.lsps.all(func(l *LSP) bool { return l.Name == name })) == 0 {
			return name
		}
	}
}

// policy returns the association of a candidate path in a policy of its own (RFC 9862 §4).
func (s *session) policy() *dissect.Association {
	r := s.run
	origin := uint8(originPCEP)
	if r.Device == analyze.PCE {
		origin = originConfiguration
	}
	return &dissect.Association{Type: dissect.AssociationSRPolicy, ID: 1, Source: r.headEnd, ObjectHeader: dissect.ObjectHeader{TLVs: []dissect.TLV{
		&dissect.ExtendedAssociationID{Color: firstColor + uint32(r.serial), Endpoint: r.destination()},
		&dissect.CandidatePathID{ProtocolOrigin: origin, Originator: s.tester, Discriminator: uint32(r.serial)},
	}}}
}

// change returns an update, or a further report, that leaves the LSP as it is.
func (s *session) change(l *LSP) *Entry {
	e := s.entry(dissect.MessagePCUpd, l.Setup, l.ID)
	was := l.describedBy()
	if was == nil {
		return e
	}
	e.LSP.P2MP = was.LSP.P2MP // its leaves are the case's to list
	for _, a := range was.Associations {
		if a.Type == dissect.AssociationSRPolicy {
			e.In(a)
		}
	}
	if s.run.Device == analyze.PCE {
		e.LSP.Delegate, e.LSP.Create, e.LSP.State, e.RRO = l.Delegated, l.Initiated, dissect.StateUp, &dissect.RRO{}
		e.WithTLV(Remove[*dissect.LSPDBVersion](was.LSP.TLVs)...)
	}
	if was.ERO != nil {
		e.Via(was.ERO.Subobjects...)
	}
	return e
}

// describedBy returns a copy of the entry that says what the LSP is.
func (l *LSP) describedBy() *dissect.LSPEntry {
	if l.origin.message == nil {
		return nil
	}
	m := dissect.Decode(l.origin.message.Raw)
	return &slices.Concat(m.Initiations, m.Reports)[l.origin.entry]
}

// removal returns a deletion, or the report of one.
func (s *session) removal(l *LSP) *Entry {
	if s.run.Device == analyze.PCC {
		e := s.entry(dissect.MessagePCInitiate, l.Setup, l.ID).Without(dissect.ClassERO)
		e.SRP.Remove, e.LSP.P2MP = true, l.isTree()
		return e
	}
	e := s.change(l).Without(dissect.ClassRRO).Without(dissect.ClassAssociation).Via()
	e.LSP.Remove, e.LSP.State = true, dissect.StateDown
	WithoutTLV[*dissect.PathBinding](e) // which a case may have spoilt
	if l.isTree() {
		e.Lead = []dissect.Object{
			&dissect.P2MPEndpoints{ObjectHeader: Mandatory(), LeafType: removedLeaves, Source: s.run.source(), Destinations: []netip.Addr{s.run.destination()}},
			&dissect.S2LS{State: dissect.StateDown},
		}
	}
	if ids := e.Identifiers(); ids != nil && len(l.paths) > 1 {
		zero := unspecified(ids.Sender) // all paths (RFC 8231 §7.3)
		*ids = dissect.LSPIdentifiers{Sender: zero, ExtendedTunnelID: zero, Endpoint: zero}
	}
	return e
}

func (l *LSP) isTree() bool { return l.latest != nil && l.latest.LSP.P2MP }

// takeover asks for an orphan (RFC 8281 §6).
func (s *session) takeover(l *LSP) *Entry {
	return s.entry(dissect.MessagePCInitiate, l.Setup, l.ID).Without(dissect.ClassERO)
}

func (s *session) endOfSync() *Entry {
	e := s.entry(dissect.MessagePCRpt, dissect.SetupRSVP, 0).Without(dissect.ClassSRP)
	zero := unspecified(s.tester)
	e.LSP.Administrative = false
	return e.WithTLV(&dissect.LSPIdentifiers{Sender: zero, ExtendedTunnelID: zero, Endpoint: zero})
}

func (s *session) request(setup dissect.SetupType) *Entry {
	return &Entry{
		Type:      dissect.MessagePCReq,
		RP:        &dissect.RP{ObjectHeader: Mandatory(setupTLV(setup)...), RequestID: s.nextID()},
		Endpoints: &dissect.Endpoints{ObjectHeader: Mandatory(), Source: s.run.source(), Destination: s.run.destination()},
	}
}

// reply starts the answer to a path request.
func (s *session) reply(asked *dissect.RP) *Entry {
	return &Entry{Type: dissect.MessagePCRep, RP: &dissect.RP{ObjectHeader: Mandatory(setupTLV(setupOf(asked.TLVs))...), RequestID: asked.RequestID}}
}

// answerPCE confirms an update of the tester's LSP, and declines any other request.
func (s *session) answerPCE(kind dissect.MessageType, request *dissect.LSPEntry) *Entry {
	code := dissect.ErrorCode{Type: 24, Value: 1}
	if kind == dissect.MessagePCUpd && request.LSP != nil {
		l := s.lsps.byID[request.LSP.PLSPID]
		switch {
		case l == nil:
			code = dissect.ErrorCode{Type: 19, Value: 3}
		case !l.Delegated:
			code = dissect.ErrorCode{Type: 19, Value: 1}
		default:
			return s.confirmation(l, request)
		}
	}
	return Bare(dissect.MessagePCErr, &dissect.SRP{ID: request.SRP.ID}, &dissect.Error{Code: code})
}

func (s *session) confirmation(l *LSP, update *dissect.LSPEntry) *Entry {
	e := s.change(l)
	if e.SRP.ID, e.LSP.Delegate = update.SRP.ID, update.LSP.Delegate; update.ERO != nil && update.LSP.Delegate {
		e.ERO.Subobjects, e.RRO, e.LSP.State = update.ERO.Subobjects, nil, dissect.StateGoingUp
	}
	return e
}
