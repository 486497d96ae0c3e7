package transcript

import (
	"bytes"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/input/hextext"
	"github.com/pcepdump/pcepdump/internal/input/printout"
	"github.com/pcepdump/pcepdump/reassembly"
)

type moment struct {
	frame reassembly.Frame
	time  time.Time
}

// A session is one connection of a text.
type session struct {
	*reassembly.Connection
	a     *Assembler
	key   key
	sides [2]direction
	last  moment
	holes int // as many of the Assembler's as it has had

	// logger is the side that keeps the log.
	logger reassembly.Side
	// pcc is a side only if rolesKnown. byRole says that the sides are only roles.
	pcc                reassembly.Side
	rolesKnown, byRole bool
	// directed says that the text has named a side other than by its role.
	directed bool
	// unattributedOpens counts those of no known sender, and pastOpening says that more has followed.
	unattributedOpens            int
	pastOpening, refused, closed bool
	// mingled says that its messages may be those of several sessions.
	mingled  bool
	previous []byte
}

type direction struct {
	// sent is how many bytes it has sent, and received how many of its peer's it is taken to have.
	sent, received    int64
	opened, lateStart bool
}

func newSession(a *Assembler, k key, item *printout.Item, at moment) *session {
	// Nothing shows how the sessions of a text stand to each other, so each is a capture of its own.
	conn := &reassembly.Connection{ID: a.ids, Capture: a.ids, Transcript: reassembly.Log}
	if item.Stream != 0 {
		conn.Transcript = reassembly.FollowedStream
	}
	s := &session{Connection: conn, a: a, key: k, last: at, holes: a.holes}
	var from reassembly.Side
	if item.Role == hextext.PCE || item.Sender == hextext.PCE {
		from = 1
	}
	if s.logger = from; item.Sender == hextext.Peer {
		s.logger = from.Peer()
	}
	conn.Ends[from], conn.Ends[from.Peer()] = item.Source, item.Destination
	conn.PCCFirst = isRole(item.Role) || isRole(item.Sender)
	s.rolesKnown = conn.PCCFirst
	return s
}

func isRole(sender hextext.Sender) bool { return sender == hextext.PCC || sender == hextext.PCE }

// senderOf goes by the text's word, or else by the type of the message.
func senderOf(item *printout.Item) hextext.Sender {
	if item.Sender == hextext.Unknown {
		return printout.RoleOf(item.Data)
	}
	return item.Sender
}

func (s *session) sideOf(item *printout.Item) (side reassembly.Side, known bool) {
	switch sender := senderOf(item); {
	case sender == hextext.Unknown:
		return 0, false
	case sender == hextext.PCC:
		return s.pcc, true
	case sender == hextext.PCE:
		return s.pcc.Peer(), true
	case sender == hextext.Peer:
		return s.logger.Peer(), true
	case sender == hextext.Logger:
		return s.logger, true
	case item.Source == s.Ends[0]:
		return 0, true
	}
	return 1, true
}

// isOverAt reports that a message cannot be of this session, or that its side in it is beyond telling.
func (s *session) isOverAt(item *printout.Item) bool {
	if item.Kind != printout.Message {
		return false
	}
	sender := senderOf(item)
	return s.opensAgain(item) || isRole(sender) && s.directed && !s.rolesKnown || sender != hextext.Unknown && !isRole(sender) && s.byRole
}

// opensAgain recognizes a new session in a log, which shows no connection.
func (s *session) opensAgain(item *printout.Item) bool {
	if s.Transcript != reassembly.Log || dissect.MessageType(item.Data[1]) != dissect.MessageOpen {
		return false
	}
	side, known := s.sideOf(item)
	repeated := known && s.sides[side].opened || !known && s.unattributedOpens >= 2
	return s.closed || s.pastOpening || repeated && !s.refused
}

func (s *session) addMessage(item *printout.Item, at moment) {
	kind := dissect.MessageType(item.Data[1])
	if s.directed && item.Sender == hextext.Unknown && kind != dissect.MessageKeepalive && bytes.Equal(item.Data, s.previous) {
		return // the log quotes it again, as in a complaint
	}
	s.previous = append(s.previous[:0], item.Data...)
	from, known := s.sideOf(item)
	s.reportGaps(at, kind == dissect.MessageOpen && known)
	s.learn(item, from, known)
	if !known {
		e := s.newEvent(reassembly.Message, 0, reassembly.Unattributed, at)
		e.Data = item.Data
		s.a.handle(e)
		return
	}
	// What a side says next shows that it has had the messages before, unless it only leaves.
	if kind != dissect.MessageClose {
		s.acknowledge(from, reassembly.Implied, at)
	}
	s.sides[from].sent += int64(len(item.Data))
	e := s.newEvent(reassembly.Message, from, 0, at)
	e.Data, e.Offset = item.Data, s.sides[from].sent
	s.a.handle(e)
	// A log proves when its keeper had a message, if its clock is finer than the grace period.
	if stamp := item.Stamp; item.Sender == hextext.Peer && s.sides[s.logger].sent > 0 && !stamp.Coarse && stamp.Time.Equal(item.Time) {
		s.acknowledge(s.logger, 0, at)
	}
}

func (s *session) learn(item *printout.Item, from reassembly.Side, known bool) {
	if sender, role := senderOf(item), printout.RoleOf(item.Data); isRole(sender) {
		s.byRole, s.rolesKnown = !s.directed, true
	} else if s.directed = s.directed || known; known && role != hextext.Unknown && !s.rolesKnown {
		if s.pcc, s.rolesKnown = from, true; role == hextext.PCE {
			s.pcc = from.Peer()
		}
	}
	switch dissect.MessageType(item.Data[1]) {
	case dissect.MessageOpen:
		if s.sides[from].opened = s.sides[from].opened || known; !known {
			s.unattributedOpens++
		}
	case dissect.MessagePCErr:
		s.refused = true
	case dissect.MessageClose:
		s.closed = true
	case dissect.MessageKeepalive, dissect.MessageStartTLS:
	default:
		s.pastOpening = true
	}
}

func (s *session) addUnframed(item *printout.Item, at moment) {
	from, _ := s.sideOf(item)
	s.reportGaps(at, false)
	e := s.newEvent(reassembly.Unframed, from, 0, at)
	e.Data = item.Data
	s.a.handle(e)
}

// reportGaps says what may be missing before a message. Only a followed stream that
// opens with its Opens is known to be there from the start.
func (s *session) reportGaps(at moment, isOpen bool) {
	lost := s.holes != s.a.holes || s.mingled && s.pastOpening
	s.holes = s.a.holes
	for side := range reassembly.Side(2) {
		if d := &s.sides[side]; !d.lateStart && (s.Transcript == reassembly.Log || !isOpen && !d.opened) {
			d.lateStart = true
			s.a.handle(s.newEvent(reassembly.Gap, side, reassembly.LateStart, at))
		}
		if lost {
			s.a.handle(s.newEvent(reassembly.Gap, side, reassembly.Lost, at))
		}
	}
}

func (s *session) acknowledge(by reassembly.Side, cause reassembly.Cause, at moment) {
	if d, sent := &s.sides[by], s.sides[by.Peer()].sent; d.received < sent {
		d.received = sent
		e := s.newEvent(reassembly.Acknowledged, by, cause, at)
		e.Offset = sent
		s.a.handle(e)
	}
}

func (s *session) end() {
	s.mingled = false
	s.reportGaps(s.last, false)
	s.a.handle(s.newEvent(reassembly.Ended, 0, reassembly.EndOfInput, s.last))
}

func (s *session) newEvent(kind reassembly.EventKind, from reassembly.Side, cause reassembly.Cause, at moment) *reassembly.Event {
	s.last = at
	s.a.event = reassembly.Event{Kind: kind, From: from, Cause: cause, Conn: s.Connection, Frame: at.frame, Time: at.time}
	return &s.a.event
}
