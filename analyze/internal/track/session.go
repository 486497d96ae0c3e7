package track

import (
	"bytes"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Session is one TCP connection, and the PCEP on it.
type Session struct {
	Network *Network
	// Router and ID are zero until the connection has shown PCEP.
	Router   *Router
	ID       int
	Conn     *reassembly.Connection
	Speakers [2]Speaker
	Notes    Notes

	Handshake   Handshake
	selfNoticed bool
	blindUntil  Instant

	pcc       reassembly.Side
	RoleProof RoleProof
	Agreed    Agreement
	// usesAlgorithms says that some entry has named an SR algorithm.
	usesAlgorithms bool
	TLS            *reassembly.TLS

	// Now is its clock, which only its own events move.
	Now, nextDue Instant
	alarms       alarms
	// ringing is the length of the alarm that is ringing, if one is.
	ringing time.Duration
	// holding says that the timers were due at the last event, and have not been looked at.
	holding bool
	// First and Last are messages.
	First, Last Mark
	// Over says that a Close, FIN or reset was seen, and ended that no event will follow.
	Over, ended bool
	Ending      Ending

	exchanges exchanges
	// Size counts its LSPs, group members and open exchanges.
	Size    int
	WasShed bool

	// Host is set only in the stand-in of a session for messages of no known sender.
	Host, standIn *Session

	// unframed holds bytes that came before the connection was known to be PCEP.
	unframed [2]*Unframed
	// Earlier and Later are sessions between the same hosts that overlap this one.
	Earlier, Later *Session
	// successorBegan is when a later session began, in which its router went on to report to its PCE.
	successorBegan Instant
}

func newSession(n *Network, conn *reassembly.Connection) *Session {
	return new(Session).reset(n, conn)
}

func (s *Session) reset(n *Network, conn *reassembly.Connection) *Session {
	*s = Session{Network: n, Conn: conn, nextDue: never}
	for i := range s.Speakers {
		sp := &s.Speakers[i]
		sp.Session, sp.Side, sp.Peer = s, reassembly.Side(i), &s.Speakers[i^1]
		sp.digested.offset = alwaysKnown
		sp.Table.pcc = sp
	}
	if conn.Transcript != 0 {
		s.blindUntil = never // it shows no stall and no loss, so its silences prove nothing
	}
	s.guessRoles()
	return s
}

// begin makes the connection a session.
func (t *Tracker) begin(s *Session) {
	s.Network.begin(s)
	for side, found := range s.unframed {
		if found != nil {
			s.unframed[side] = nil
			Publish(&t.Bus, found)
		}
	}
}

// SetUp reports that the session has got past its opening, seen or not.
func (s *Session) SetUp() bool {
	pcc := s.PCC()
	return s.Established() || pcc.PastOpening() || pcc.Peer.PastOpening() ||
		!pcc.FromStart() && !pcc.SinceOpen && pcc.HasSent(dissect.MessageKeepalive)
}

// Superseded reports that the router has gone on with a new session to the same PCE,
// and left this one without a word, as after a reboot.
func (s *Session) Superseded() bool {
	return s.successorBegan != 0 && s.PCC().Last.Time <= s.successorBegan
}

// Unframed is bytes that stand where a message should start, and are no PCEP header.
type Unframed struct {
	Act
	// Start is the first few of them.
	Start []byte
}

func (t *Tracker) unframed(from *Speaker, event *reassembly.Event) {
	const kept = 8
	from.Heard, from.Garbled = true, true
	found := &Unframed{ActBy(from, markOf(event, 0), Label{}), bytes.Clone(event.Data[:min(kept, len(event.Data))])}
	if s := from.Session; s.ID == 0 {
		s.unframed[from.Side] = found
	} else {
		Publish(&t.Bus, found)
	}
	from.loseTrack()
}

// Secured is the TLS server's choice of version and cipher suite.
type Secured struct {
	Act
	*reassembly.TLS
}

func (t *Tracker) secure(s *Session, event *reassembly.Event) {
	versionIsNew := event.TLS.Version != 0 && (s.TLS == nil || s.TLS.Version == 0)
	s.TLS = event.TLS
	if s.RoleProof == ByGuess {
		s.setPCC(s.TLS.Client) // RFC 8253 §3.2
	}
	if s.Unreadable() {
		s.Speakers[0].loseTrack()
		s.Speakers[1].loseTrack()
	}
	if versionIsNew {
		Publish(&t.Bus, &Secured{ActBy(&s.Speakers[s.TLS.Client.Peer()], markOf(event, 0), Label{}), s.TLS})
	}
}

// Unreadable reports that TLS hides the session.
func (s *Session) Unreadable() bool {
	return s.TLS != nil && s.TLS.State != reassembly.TLSDecrypted && s.TLS.State != reassembly.TLSHandshake
}
