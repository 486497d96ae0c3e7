package peer

import (
	"cmp"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// PCCConfig describes a router.
type PCCConfig struct {
	Config
	// MSD is the greatest SID depth, and MaxInitiated the most PCE-initiated LSPs. 0 is no limit.
	MSD          uint8
	MaxInitiated int
	// The timeouts of RFC 8231 §5.7.2.2. StateTimeout must not be the shorter.
	RedelegationTimeout, StateTimeout time.Duration
	// SignallingTime is the longest that RSVP takes to set up or tear down a path.
	SignallingTime time.Duration
}

// A PCC is one router, with a session to each of its PCEs.
type PCC struct {
	speaker
	limits  PCCConfig
	style   pccStyle
	tunnels []*tunnel
	pces    []*pccSession
	// redelegations holds the Redelegation Timeout of each PCE that is away.
	redelegations map[netip.Addr]*timer
	dbVersion     uint64
	// versioned holds the PCEs that have had a session since the router started.
	versioned map[netip.Addr]bool

	lastPLSPID              dissect.PLSPID
	lastTunnelID, lastLSPID uint16
	lastBinding             uint16
}

// pccStyle is the choices that a router makes once.
type pccStyle struct {
	repeatsName        bool // RFC 8231 §7.3.2
	repeatsGroups      bool // on a new path (RFC 8697 §6.3.1)
	alwaysGroups       bool
	alwaysSRP          bool // RFC 8231 §6.1
	identifiesSR       bool // RFC 8231 §7.3.1
	namesCreator       bool // RFC 8281 §5.3.2
	redelegatesOrphans bool // RFC 8281 §6
	repeatsBindings    bool // RFC 9604 §5
	marksActivePath    bool // else every valid path of a policy is just up
	refusesColorZero   bool // RFC 9863 §2
}

// A tunnel is an LSP with what only its head-end knows.
type tunnel struct {
	LSP
	plan       Plan
	creator    netip.Addr
	identified bool // its reports have LSP-IDENTIFIERS
	// stranded says that its PCE failed, and no other has it yet.
	stranded bool
	// regrouped says that its groups changed on its newest path. No text says what
	// becomes of them if that path then fails, so it never does.
	regrouped bool
	// valid says that an SR path has a route that works, and active that its policy has selected it.
	valid, active            bool
	signalling, stateTimeout *timer
}

type pccSession struct {
	Session
	pcc      *PCC
	reported map[dissect.PLSPID]bool
	// revokedAt is how much of the PCE's stream had been queued at each revocation.
	revokedAt     map[dissect.PLSPID]int
	pathRequests  map[uint32]*tunnel
	lastRequestID uint32
	untriggered   bool // the first synchronization waits for the PCE
}

// NewPCC returns a router with no LSP and no session.
func NewPCC(config PCCConfig) *PCC {
	p := &PCC{speaker: newSpeaker(config.Config), limits: config, redelegations: map[netip.Addr]*timer{}, dbVersion: 1, versioned: map[netip.Addr]bool{}}
	p.style = pccStyle{
		repeatsName: p.coin(), repeatsGroups: p.coin(), alwaysGroups: p.dice.IntN(4) == 0, alwaysSRP: p.coin(),
		identifiesSR: p.coin(), namesCreator: p.coin(), redelegatesOrphans: p.coin(),
		repeatsBindings: p.coin(), marksActivePath: p.coin(), refusesColorZero: p.coin(),
	}
	return p
}

// Connect starts a session on a new connection to a PCE.
func (p *PCC) Connect(now time.Time, pce netip.Addr) *Session {
	p.Advance(now)
	s := &pccSession{pcc: p, reported: map[dissect.PLSPID]bool{}, revokedAt: map[dissect.PLSPID]int{}, pathRequests: map[uint32]*tunnel{}}
	// At startup there is no version to announce (RFC 8232 §3.2).
	survived := p.versioned[pce] && len(p.tunnels) > 0
	s.start(&p.speaker, s, pce, p.offer(p.limits.MSD, when(survived, p.dbVersion)))
	return &s.Session
}

// LSPs returns a copy of what the router holds, by PLSP-ID.
func (p *PCC) LSPs() []LSP {
	lsps := make([]LSP, len(p.tunnels))
	for i, t := range p.tunnels {
		lsps[i] = t.clone()
	}
	return lsps
}

// LSPsAsToldTo is LSPs without what the session with a PCE cannot carry. It is empty if there is none.
func (p *PCC) LSPsAsToldTo(pce netip.Addr) (lsps []LSP) {
	s := p.sessionWith(pce)
	for _, l := range p.LSPs() {
		if s == nil || !s.supports(l.Setup) {
			continue
		}
		l.Controller, l.Orphan = when(l.Controller == pce, pce), false
		l.Color, l.Candidate = when(s.maySendColor(l.Setup), l.Color), s.expressible(l.Candidate)
		if !p.find(l.PLSPID).identified {
			l.Source, l.Destination, l.TunnelID = netip.Addr{}, netip.Addr{}, 0
		}
		if s.ours.juniper && !s.speaksJuniper() {
			l.Bindings = nil
		}
		if !s.speaksMultipath() {
			l.Newest().Lists = nil
		}
		lsps = append(lsps, l)
	}
	return lsps
}

// HasReported says that the present session with a PCE has carried a report of the LSP.
func (p *PCC) HasReported(id dissect.PLSPID, pce netip.Addr) bool {
	s := p.sessionWith(pce)
	return s != nil && s.reported[id]
}

func (s *pccSession) up() {
	p := s.pcc
	if s.speaksJuniper() || s.ours.policies || s.theirs.policies {
		p.note(cmp.Or(when(s.speaksJuniper(), JuniperAgreed), when(s.speaksPolicies(), PoliciesAgreed), PoliciesOneSided), "")
	}
	p.pces, p.versioned[s.remote] = append(p.pces, s), true
	p.resumeDelegations(s)
	switch {
	case s.needsTrigger():
		s.untriggered = true
	case s.versionsMatch() && s.ours.dbVersion == p.dbVersion && (s.agreed(pcep.CanTriggerInitialSync) || p.dice.IntN(5) > 0):
		p.note(SyncSkipped, "")
	case s.stateful():
		p.note(Synchronized, "")
		s.synchronize(0)
	}
	p.redelegate()
}

func (s *pccSession) down() {
	if i := slices.Index(s.pcc.pces, s); i >= 0 {
		s.pcc.pces = slices.Delete(s.pcc.pces, i, i+1)
		s.pcc.awaitReturnOf(s.remote)
	}
}

func (s *pccSession) handle(m *dissect.Message) {
	for i := range m.Updates {
		s.answer(m, &m.Updates[i], s.update)
	}
	for i := range m.Initiations {
		s.answer(m, &m.Initiations[i], s.initiate)
	}
	for i := range m.Replies {
		s.readReply(m, &m.Replies[i])
	}
}

// sessionWith returns the session to a PCE, if it is up.
func (p *PCC) sessionWith(pce netip.Addr) *pccSession {
	return first(p.pces, func(s *pccSession) bool { return s.remote == pce })
}

func (p *PCC) find(id dissect.PLSPID) *tunnel {
	return first(p.tunnels, func(t *tunnel) bool { return t.PLSPID == id })
}

func (p *PCC) named(name string) *tunnel {
	return first(p.tunnels, func(t *tunnel) bool { return t.Name == name })
}

func (p *PCC) known() []*LSP {
	lsps := make([]*LSP, len(p.tunnels))
	for i, t := range p.tunnels {
		lsps[i] = &t.LSP
	}
	return lsps
}
