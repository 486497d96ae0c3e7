package peer

import (
	"encoding/binary"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

const (
	headerLength = 4
	longestBatch = 4096
)

// A role is what a PCC or a PCE adds to a Session.
type role interface {
	up()
	handle(*dissect.Message)
	down()
}

type sessionState int

const (
	openWait sessionState = iota
	keepWait
	sessionUp
	sessionEnded
)

// A Session is one end of a PCEP session (RFC 5440 §6).
type Session struct {
	owner        *speaker
	role         role
	remote       netip.Addr
	state        sessionState
	ours, theirs offer

	decoder             dissect.Decoder
	inbox               []byte
	queued, read        int // offsets in the peer's stream
	outbox              []pcep.Message
	lastSent, lastHeard time.Time

	// What StopsReading, KeepalivesStopped and WaitEndless have done to it.
	deaf, silent, waitsForever bool
}

// start sends the Open, unless the peer has a session already (RFC 5440 §7.15).
func (s *Session) start(owner *speaker, r role, remote netip.Addr, ours offer) {
	s.owner, s.role, s.remote, s.ours, s.lastHeard = owner, r, remote, ours, owner.now
	if slices.ContainsFunc(owner.sessions, func(other *Session) bool { return other.remote == remote }) {
		s.send(pcep.Error(secondSession.object()))
		s.state = sessionEnded
		return
	}
	owner.sessions = append(owner.sessions, s)
	owner.sessionIDs[remote]++
	s.send(s.open(owner.sessionIDs[remote]))
}

// Up reports that both Opens are accepted and the session has not ended.
func (s *Session) Up() bool { return s.state == sessionUp }

// Ended reports that the connection is to be closed, once Output has been sent.
func (s *Session) Ended() bool { return s.state == sessionEnded }

// Receive takes bytes from the peer, and acts on them at once.
func (s *Session) Receive(now time.Time, data []byte) {
	s.Queue(data)
	s.Process(now)
}

// Queue takes bytes from the peer, and leaves them for Process.
func (s *Session) Queue(data []byte) {
	if !s.Ended() && !s.deaf {
		s.inbox = append(s.inbox, data...)
		s.queued += len(data)
	}
}

// Process acts on each whole message that is queued.
func (s *Session) Process(now time.Time) {
	s.owner.Advance(now)
	for !s.Ended() && len(s.inbox) >= headerLength {
		length := int(binary.BigEndian.Uint16(s.inbox[2:]))
		if length < headerLength {
			s.close(dissect.CloseMalformed)
			return
		}
		if length > len(s.inbox) {
			return
		}
		m := s.decoder.Decode(s.inbox[:length])
		if m.Type != dissect.MessageKeepalive && s.owner.commits(StopsReading) {
			s.deaf, s.inbox = true, nil
			return
		}
		s.inbox, s.read, s.lastHeard = s.inbox[length:], s.read+length, now
		s.dispatch(m)
	}
}

// Output returns the bytes to send, once.
func (s *Session) Output() []byte {
	data := slices.Concat(s.outbox...)
	s.outbox = nil
	return data
}

// Close ends the session in order.
func (s *Session) Close() { s.close(dissect.CloseUnexplained) }

// Disconnect says that the connection is gone.
func (s *Session) Disconnect() {
	s.outbox = nil
	s.end()
}

func (s *Session) atPCE() bool {
	_, is := s.role.(*pceSession)
	return is
}

func (s *Session) dispatch(m *dissect.Message) {
	switch {
	case m.Type == dissect.MessageClose:
		s.Disconnect() // nothing more may be sent (RFC 5440 §6.8)
	case m.Type == dissect.MessageStartTLS && s.state != openWait:
		s.refuse(lateStartTLS) // RFC 8253 §3.2
	case s.state != sessionUp:
		s.establish(m)
	case slices.ContainsFunc(m.Faults, func(f dissect.Fault) bool { return !isMalformedSegment(f.Subobject) }):
		s.close(dissect.CloseMalformed)
	case !m.Type.Assigned():
		s.refuse(unsupportedCapability) // RFC 5440 §6.9
	default:
		s.role.handle(m)
	}
}

func (s *Session) send(m pcep.Message) {
	if s.Ended() {
		return
	}
	s.lastSent = s.owner.now
	m = s.markMandatory(m)
	if last := len(s.outbox) - 1; last >= 0 && s.owner.batches && combinable(s.outbox[last], m) {
		s.outbox[last] = pcep.Batch(s.outbox[last], m)
		s.owner.note(SeveralEntries, "")
		return
	}
	s.outbox = append(s.outbox, m)
}

func combinable(a, b pcep.Message) bool {
	switch dissect.MessageType(a[1]) {
	case dissect.MessagePCRpt, dissect.MessagePCUpd, dissect.MessagePCInitiate, dissect.MessagePCReq, dissect.MessagePCRep:
		return a[1] == b[1] && len(a)+len(b) <= longestBatch
	default:
		return false
	}
}

// refuse sends a PCErr, after the SRP or RP of the request if there is one.
func (s *Session) refuse(c code, request ...pcep.Object) { s.refuseFor(c, request, nil) }

// refuseFor is refuse with the objects that are at fault, which follow the code.
func (s *Session) refuseFor(c code, request, culprits []pcep.Object) {
	switch {
	case s.owner.commits(ErrorWithheld):
		return
	case s.owner.commits(ErrorMiscoded):
		c = c.mistaken()
	}
	s.owner.note(Refused(dissect.ErrorCode(c)), "")
	s.send(pcep.Error(slices.Concat(request, []pcep.Object{c.object()}, culprits)...))
	switch {
	case s.state != sessionUp:
		s.end() // RFC 5440 §6.2
	case s.endsWith(c):
		s.Close()
	}
}

func (s *Session) close(reason dissect.CloseReason) {
	s.send(pcep.Close(uint8(reason)))
	s.end()
}

func (s *Session) end() {
	if s.Ended() {
		return
	}
	s.state, s.inbox = sessionEnded, nil
	s.owner.sessions = slices.DeleteFunc(s.owner.sessions, func(other *Session) bool { return other == s })
	s.role.down()
}
