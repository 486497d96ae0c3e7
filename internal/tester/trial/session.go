package trial

import (
	"errors"
	"io"
	"net/netip"
	"os"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/link"
	"github.com/pcepdump/pcepdump/internal/tester/record"
)

// pollInterval is how often the tester looks at its timers, and at what the device has acknowledged.
const pollInterval = 50 * time.Millisecond

// A session is one connection with the device.
type session struct {
	run            *run
	conn           link.Conn
	wire           *record.Connection
	tester, device netip.Addr
	ours, theirs   Offer
	// standard says that the Open was the usual one, so that the next case may use the session.
	standard bool
	// confirmed says that the tester has accepted the device's Open, and accepted the reverse.
	confirmed, accepted bool
	// over says that the connection has ended, or either side has sent a Close.
	over bool
	// disconnected says that the device has ended the connection, and closed that the tester has.
	disconnected, closed bool
	// deaf says that the device has left a probe unanswered.
	deaf         bool
	closing      *dissect.Close
	lastSent     time.Time
	refusedAt    time.Time // if the device's latest word is a PCErr
	lastID       uint32    // of SRP and RP objects
	firstFinding int

	lsps    table
	replies []*Entry // owed to the device
}

// poll sends what is due, and takes in what comes until the deadline.
func (s *session) poll(deadline time.Time) {
	r := s.run
	if interval := time.Duration(s.ours.keepalive()) * time.Second; s.confirmed && interval > 0 && r.since(s.lastSent) >= interval-pollInterval {
		s.write(Bare(dissect.MessageKeepalive))
	}
	count, err := s.conn.Read(r.buffer, deadline)
	now := r.network.Now()
	switch {
	case err == nil, errors.Is(err, os.ErrDeadlineExceeded), errors.Is(err, io.EOF):
		s.wire.Delivered(now, s.conn.Unacknowledged())
	default:
		s.wire.Reset(now)
		s.lose("resets the connection")
	}
	if count > 0 {
		s.wire.Received(now, r.buffer[:count])
	}
	if errors.Is(err, io.EOF) {
		s.wire.Finished(now)
		s.lose("closes the connection")
	}
	r.tick(now)
	s.takeMessages("")
	for len(s.replies) > 0 {
		reply := s.replies[0]
		s.replies = s.replies[1:]
		s.write(reply)
	}
}

func (s *session) lose(how string) {
	s.over, s.disconnected = true, true
	s.run.log.event(s.run, how, true)
}

// waitFor polls until done holds, and reports whether it does. It gives up when
// the time has passed, the session is over, or the run is interrupted.
func (s *session) waitFor(limit time.Duration, done func() bool) bool {
	deadline := s.run.network.Now().Add(limit)
	for !done() {
		now := s.run.network.Now()
		if s.over || s.run.ctx.Err() != nil || !now.Before(deadline) {
			return false
		}
		s.poll(now.Add(min(pollInterval, deadline.Sub(now))))
	}
	return true
}

func (s *session) pause(length time.Duration) { s.waitFor(length, func() bool { return false }) }

// awaitHangUp gives a device that has just sent a PCErr the moment in which some end the session.
func (s *session) awaitHangUp() {
	if !s.refusedAt.IsZero() {
		s.pause(overdue - s.run.since(s.refusedAt))
	}
}

// drain takes in what has come already, so that it is not taken for an answer to what is sent next.
func (s *session) drain() {
	for start, frames := s.run.network.Now(), -1; !s.over && frames != s.run.recorder.Frames() && s.run.since(start) < time.Second; {
		frames = s.run.recorder.Frames()
		s.poll(s.run.network.Now())
	}
}

// send returns the message as the analyzer read it, or nil if the session is over.
func (s *session) send(purpose Purpose, entries ...*Entry) *record.Message {
	s.drain()
	return s.transmit(purpose, entries)
}

func (s *session) write(e *Entry) { s.transmit("", []*Entry{e}) }

func (s *session) transmit(purpose Purpose, entries []*Entry) *record.Message {
	r := s.run
	data, err := encode(entries)
	if err != nil {
		r.log.giveUp(Inconclusive, "The tester cannot build the message: "+err.Error()+".")
		return nil
	}
	if s.over {
		return nil
	}
	s.lastSent = r.network.Now()
	r.unswept = r.unswept || entries[0].instantiates()
	if s.conn.Write(data, s.lastSent.Add(r.window())) != nil {
		s.wire.Reset(s.lastSent)
		s.lose("resets the connection")
		return nil
	}
	s.wire.Sent(s.lastSent, data)
	messages := s.takeMessages(purpose)
	if i := slices.IndexFunc(messages, func(m *record.Message) bool { return !m.FromDevice }); i >= 0 {
		s.lsps.asked(messages[i])
		return messages[i]
	}
	return nil
}

func (s *session) takeMessages(purpose Purpose) []*record.Message {
	messages := s.run.recorder.Take()
	for _, m := range messages {
		if m.FromDevice {
			s.read(m)
		}
		s.run.log.message(m, purpose, &s.lsps)
	}
	return messages
}

func (s *session) read(m *record.Message) {
	switch m.Type {
	case dissect.MessageOpen:
		if open := dissect.FindObject[*dissect.Open](m.Objects); open != nil {
			s.theirs = Offer{open}
		}
	case dissect.MessageKeepalive:
		s.accepted = s.ours.Open != nil
	case dissect.MessageClose:
		s.over, s.closing = true, dissect.FindObject[*dissect.Close](m.Objects)
	default:
		if s.refusedAt = (time.Time{}); m.Type == dissect.MessagePCErr {
			s.refusedAt = m.Time
		}
		s.lsps.learn(m)
		if !s.run.log.holds(m) {
			s.replies = append(s.replies, s.answers(m)...)
		}
	}
}

// answers returns what a lawful peer that wants to change nothing says to the device's own requests.
func (s *session) answers(m *record.Message) (answers []*Entry) {
	for _, request := range m.Requests {
		if request.RP != nil {
			answers = append(answers, s.reply(request.RP).With(&dissect.NoPath{}))
		}
	}
	for _, request := range slices.Concat(m.Updates, m.Initiations) {
		if request.SRP != nil {
			answers = append(answers, s.answerPCE(m.Type, &request))
		}
	}
	return answers
}

// close ends the session in order, and gives the device a moment to do the same.
func (s *session) close() {
	if s.confirmed {
		s.write(Bare(dissect.MessageClose, &dissect.Close{Reason: dissect.CloseUnexplained}))
	}
	s.confirmed = false
	if !s.disconnected {
		s.waitFor(lingering, func() bool { return s.conn.Unacknowledged() == 0 })
	}
	s.wire.Closed(s.run.network.Now())
	s.conn.Close()
	s.over, s.closed = true, true
}

// lingering is how long a last message may take to be acknowledged.
const lingering = 500 * time.Millisecond

func (s *session) nextID() uint32 {
	s.lastID++
	return s.lastID
}

// agreed reports that both Opens have a flag of the stateful capability.
func (s *session) agreed(flag func(*dissect.StatefulCapability) bool) bool {
	return s.ours.Open != nil && s.theirs.Open != nil && flag(s.ours.Stateful()) && flag(s.theirs.Stateful())
}

func (o Offer) keepalive() uint8 {
	if o.Open == nil {
		return 0
	}
	return o.Keepalive
}
