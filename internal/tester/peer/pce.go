package peer

import (
	"cmp"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// PCEConfig describes a PCE.
type PCEConfig struct {
	Config
	// FindRoute answers path requests. If it is nil or finds nothing, there is no path.
	FindRoute func(setup dissect.SetupType, destination netip.Addr) Route
	// FindSRLGs returns those of a route, for a request with Config.SRLGFlag. If it is nil, none is known.
	FindSRLGs func(Route) []uint32
	// TriggerDelay is how long after a session comes up the PCE triggers the first synchronization,
	// if both have the F flag (RFC 8232 §5.2). With 0 it still reads what is queued first.
	TriggerDelay time.Duration
}

// A PCE serves any number of routers.
type PCE struct {
	speaker
	settings PCEConfig
	routers  []*router
}

// A router is what a PCE knows of one PCC. It outlives a session (RFC 8232 §3.2).
type router struct {
	address   netip.Addr
	lsps      []*LSP
	dbVersion uint64
	session   *pceSession
}

type syncState int

const (
	syncAwaited syncState = iota
	syncRunning
	syncDone
)

type pceSession struct {
	Session
	pce       *PCE
	router    *router
	sync      syncState
	pending   []request
	lastSRPID uint32
	trigger   *timer // runs until the first synchronization is triggered
}

// NewPCE returns a PCE that knows no router.
func NewPCE(config PCEConfig) *PCE {
	return &PCE{speaker: newSpeaker(config.Config), settings: config}
}

// Accept starts a session on a new connection from a router.
func (p *PCE) Accept(now time.Time, pcc netip.Addr) *Session {
	p.Advance(now)
	r := p.router(pcc)
	if r == nil {
		r = &router{address: pcc}
		p.routers = append(p.routers, r)
	}
	s := &pceSession{pce: p, router: r}
	s.start(&p.speaker, s, pcc, p.offer(0, r.dbVersion))
	return &s.Session
}

// Forget drops what is kept of the routers that have no session, as a restart does.
func (p *PCE) Forget() {
	p.routers = slices.DeleteFunc(p.routers, func(r *router) bool {
		return !slices.ContainsFunc(p.sessions, func(s *Session) bool { return s.remote == r.address })
	})
}

// LSPs returns a copy of what a router has reported, by PLSP-ID.
func (p *PCE) LSPs(pcc netip.Addr) (lsps []LSP) {
	if r := p.router(pcc); r != nil {
		for _, l := range r.lsps {
			lsps = append(lsps, l.clone())
		}
	}
	slices.SortFunc(lsps, func(a, b LSP) int { return cmp.Compare(a.PLSPID, b.PLSPID) })
	return lsps
}

// Synchronized reports that the PCE has a session with the router, and all its state.
func (p *PCE) Synchronized(pcc netip.Addr) bool {
	r := p.router(pcc)
	return r != nil && r.session != nil && r.session.sync == syncDone
}

func (p *PCE) router(pcc netip.Addr) *router {
	return first(p.routers, func(r *router) bool { return r.address == pcc })
}

// known returns the LSPs of all routers with a session, as a group may span head-ends.
func (p *PCE) known() (lsps []*LSP) {
	for _, r := range p.routers {
		if r.session != nil {
			lsps = append(lsps, r.lsps...)
		}
	}
	return lsps
}

func (r *router) find(id dissect.PLSPID) *LSP {
	return first(r.lsps, func(l *LSP) bool { return l.PLSPID == id })
}

func (s *pceSession) up() {
	s.router.session = s
	if s.versionsMatch() {
		s.sync = syncDone // though the PCC may still choose to synchronize
	} else {
		s.router.lsps, s.router.dbVersion = nil, 0
	}
	if s.needsTrigger() {
		s.trigger = s.pce.after(s.pce.settings.TriggerDelay, func() {
			s.trigger = nil
			s.send(pcep.Update(s.ask(request{kind: firstSynchronization}), pcep.LSP(0, pcep.Sync), pcep.ERO()))
		})
	}
}

func (s *pceSession) down() {
	s.pce.cancel(s.trigger)
	if s.router.session != s {
		return
	}
	s.router.session = nil
	if s.sync != syncDone { // RFC 8231 §5.6
		s.router.lsps, s.router.dbVersion = nil, 0
	}
}

func (s *pceSession) handle(m *dissect.Message) {
	for i := range m.Reports {
		if s.Ended() {
			return
		}
		if s.stateful() && s.refusesExtras(m, m.Reports[i].Objects, echo(&m.Reports[i])...) {
			continue
		}
		if c := s.readReport(m, &m.Reports[i]); c != lawful {
			s.pce.note(ReportRefused, "")
			s.refuse(c, echo(&m.Reports[i])...)
		}
	}
	for i := range m.Requests {
		s.compute(m, &m.Requests[i])
	}
	for _, e := range m.Errors {
		for _, srp := range e.SRPs {
			s.pending = slices.DeleteFunc(s.pending, func(r request) bool { return r.srpID == srp.ID })
		}
	}
}
