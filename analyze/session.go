package analyze

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Session is one PCEP session. It is live: the Analyzer goes on changing it
// until its connection ends.
type Session struct {
	lane     *lane
	options  *Options
	id       int // 0 until the connection has shown PCEP
	conn     *reassembly.Connection
	speakers [2]speaker

	pcc       reassembly.Side
	roleProof roleProof
	agreed    agreement
	tls       *reassembly.TLS

	now, nextDue instant
	first, last  mark
	// over says that a Close, FIN or reset was seen, and ended that no event will follow.
	over, ended bool
	ending      ending

	ledger     ledger
	watches    queue[*watch]
	suspicions queue[suspicion]
	listings   map[listingKey]listing
	size       int // its share of Analyzer.liveState
	wasShed    bool

	// garbage is unframed bytes that came before it was known to be PCEP.
	garbage [2]*garbage
	// elder and younger are sessions between the same hosts that overlap this one.
	elder, younger *Session
	// independent says that its messages, but for an Open, touch no other session.
	independent bool
	queued      []queuedEvent
}

// ending is how a session ended.
type ending struct {
	by          *speaker // nil if neither side was seen to end it
	how, reason string
}

type garbage struct {
	at    mark
	start []byte
}

func newSession(l *lane, conn *reassembly.Connection) *Session {
	s := &Session{lane: l, options: &l.options, conn: conn, nextDue: never}
	for i := range s.speakers {
		sp := &s.speakers[i]
		sp.session, sp.side, sp.peer = s, reassembly.Side(i), &s.speakers[i^1]
		sp.digested = alwaysKnown
		sp.asPCC.pcc = sp
	}
	s.guessRoles()
	return s
}

// begin makes the connection a session.
func (s *Session) begin() {
	if s.id != 0 {
		return
	}
	a := s.lane.Analyzer
	a.sessions++
	s.id = a.sessions
	hosts := s.hosts()
	if elder := a.byHosts[hosts]; elder != nil && !elder.over && elder.state() != Opening {
		// Two that are both still opening are a collision (RFC 5440 Appendix A).
		s.elder, elder.younger = elder, s
	}
	a.byHosts[hosts] = s
	for i := range s.speakers {
		s.judgeGarbage(&s.speakers[i])
	}
}

// hostPair is the two addresses of a session in a fixed order, with the lower of
// its ports, which tells apart PCEs that share a host.
type hostPair struct {
	low, high netip.Addr
	port      uint16
}

func (s *Session) hosts() hostPair {
	low, high := s.conn.Ends[0], s.conn.Ends[1]
	if low.Compare(high) > 0 {
		low, high = high, low
	}
	return hostPair{low.Addr(), high.Addr(), min(low.Port(), high.Port())}
}

// receive judges one message and applies it.
func (s *Session) receive(from *speaker, m *dissect.Message, at mark, offset int64) {
	if s.first.message == 0 {
		s.first = at
	}
	from.heard = true
	s.endSilence(from, m.Type)
	s.learnRoles(from, m.Type)

	c := s.checkAt(from, at)
	c.message, c.offset = m, offset
	c.dispatch()

	s.last = at
	from.messages++
	if from.unackedSince == 0 {
		from.unackedSince = s.now
	}
	from.previous, from.last = from.last, sent{at, offset}
	from.silence.restart(from)
	from.noteType(m)
}

func (s *Session) unframed(from *speaker, event *reassembly.Event) {
	const shown = 8
	from.heard, from.garbled = true, true
	s.garbage[from.side] = &garbage{markOf(event, 0), append([]byte{}, event.Data[:min(shown, len(event.Data))]...)}
	if s.id != 0 {
		s.judgeGarbage(from)
	}
	from.loseTrack()
}

func (s *Session) judgeGarbage(from *speaker) {
	if found := s.garbage[from.side]; found != nil {
		s.garbage[from.side] = nil
		c := s.checkAt(from, found.at)
		c.unframed = found.start
		c.judge(messageMalformed)
	}
}

func (s *Session) secure(event *reassembly.Event) {
	s.begin()
	versionIsNew := event.TLS.Version != 0 && (s.tls == nil || s.tls.Version == 0)
	s.tls = event.TLS
	if s.roleProof == byGuess {
		s.pcc = s.tls.Client // RFC 8253 §3.2
	}
	if s.unreadable() {
		s.speakers[0].loseTrack()
		s.speakers[1].loseTrack()
	}
	if versionIsNew {
		s.checkAt(&s.speakers[s.tls.Client.Peer()], markOf(event, 0)).run(onTLS)
	}
}

func (s *Session) unreadable() bool {
	return s.tls != nil && s.tls.State != reassembly.TLSDecrypted && s.tls.State != reassembly.TLSHandshake
}

func (c *check) receiveClose() {
	end := ending{by: c.sender, how: "closed"}
	if c.close = dissect.FindObject[*dissect.Close](c.message.Objects); c.close != nil {
		end.reason = c.close.Reason.String()
		c.run(onClose)
	}
	if c.sender.closed == nil {
		c.sender.closed = &sent{c.at, c.offset}
	}
	c.session.finish(end, c.at)
}

func (s *Session) disconnect(from *speaker, event *reassembly.Event) {
	from.heard = true
	s.released()
	if s.over || s.id == 0 {
		return
	}
	how := "disconnected"
	if event.Kind == reassembly.Reset {
		how = "reset"
	}
	at := markOf(event, 0)
	s.checkAt(from, at).run(onDisconnect)
	s.finish(ending{by: from, how: how}, at)
}

// finish ends the session on the word of one side, which then owes nothing more
// and is owed nothing more.
func (s *Session) finish(end ending, at mark) {
	if !s.over {
		s.over, s.ending = true, end
		s.settleAll(end.by, at)
	}
}

// end settles what the connection left open, and lets go of all but the state
// that a report shows.
func (s *Session) end(cause reassembly.Cause) {
	s.settleAll(nil, mark{})
	if s.roleProof < byRequests {
		s.judgeRoles()
	}
	if !s.over && cause == reassembly.Replaced {
		s.over, s.ending = true, ending{how: "replaced by a new connection"}
	}
	s.ended = true
	s.ledger, s.listings = ledger{}, nil
	for i := range s.speakers {
		sp := &s.speakers[i]
		sp.recentAcks, sp.conduct = queue[ack]{}, conduct{}
		sp.asPCC.keepOnlyWhatIsShown()
	}
}

func (s *Session) recount() {
	size := s.ledger.size() + s.speakers[0].asPCC.size() + s.speakers[1].asPCC.size()
	s.lane.liveState += size - s.size
	s.size = size
}

// shed forgets the session's state, as if the capture of it began now.
func (s *Session) shed() {
	s.wasShed = true
	s.speakers[0].loseTrack()
	s.speakers[1].loseTrack()
	s.settleAll(nil, mark{})
	s.ledger = ledger{}
	for i := range s.speakers {
		sp := &s.speakers[i]
		sp.asPCC = lspTable{pcc: sp, reporting: sp.asPCC.reporting}
	}
}
