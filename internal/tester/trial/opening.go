package trial

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/record"
)

const (
	// handshakes is how many may fail in a row before the device counts as gone.
	handshakes = 4
	// openFirst is how long the tester waits for a PCE's Open before it sends its own.
	openFirst = 500 * time.Millisecond
	// longestSync bounds the wait for a router that goes on reporting.
	longestSync = 5 * time.Minute
)

// timers are those of the tester's Open, in seconds.
type timers struct{ keepalive, dead uint8 }

// usualTimers are for a device that refuses short ones (RFC 5440 §7.3).
var usualTimers = timers{30, 120}

// shortTimers bring a device that has stopped reading back soon, but not before the probe is overdue.
func shortTimers(window time.Duration) timers {
	dead := max(4, min(math.Ceil((probeAfter+window+overdue).Seconds()), math.MaxUint8))
	return timers{uint8(dead) / 4, uint8(dead)}
}

// connect ends the present session, and returns the next connection once the device has spoken or kept silent.
func (r *run) connect() (*session, error) {
	r.endSession()
	r.log.steps = nil
	deadline := r.network.Now().Add(r.ConnectTimeout)
	for range handshakes {
		conn, err := r.network.Connect(r.ctx, deadline)
		if err != nil {
			return nil, err
		}
		tester, device := conn.Ends()
		s := &session{run: r, conn: conn, tester: tester.Addr(), device: device.Addr(), firstFinding: len(r.recorder.Findings)}
		s.wire, s.lsps = r.recorder.Connect(r.network.Now(), tester, device), newTable(r.created)
		if r.session, r.headEnd = s, s.tester; r.Device == analyze.PCC {
			r.headEnd = s.device
		}
		r.log.event(r, "connects", r.Device == analyze.PCC)
		patience := r.window()
		if r.Device == analyze.PCE {
			patience = openFirst
		}
		s.waitFor(patience, func() bool { return s.theirs.Open != nil })
		// A connection may have waited in the backlog until the device gave it up.
		if s.drain(); !s.over {
			if r.theirs.Open == nil {
				r.theirs = s.theirs
			}
			return s, nil
		}
		r.endSession()
		r.rest()
	}
	return nil, errors.New("it closes each connection at once")
}

// rest gives a PCE time to let go of the last session. A router chooses its own time.
func (r *run) rest() {
	if r.Device == analyze.PCE {
		r.network.Sleep(r.ctx, time.Second)
	}
}

// open returns a new session that is up. The edit, if any, changes the tester's Open.
func (r *run) open(edit func(Offer)) (*session, error) {
	var refusal error
	for range handshakes {
		s, err := r.connect()
		if err != nil {
			return nil, err
		}
		if refusal = s.handshake(edit); refusal == nil || edit != nil || r.ctx.Err() != nil {
			return s, refusal
		}
		r.endSession()
		r.rest()
	}
	return nil, refusal
}

// handshake follows RFC 5440 §6.2, and takes the timers that the device proposes.
func (s *session) handshake(edit func(Offer)) error {
	r := s.run
	ours := r.offer()
	if s.standard = edit == nil; edit != nil {
		edit(ours)
	}
	for range 2 {
		sent := s.sendOpen(SetUp, ours)
		var refusal *record.Message
		s.waitFor(r.window(), func() bool {
			if s.theirs.Open != nil && !s.confirmed {
				s.confirm()
			}
			refusal = r.log.refusalSince(sent)
			return refusal != nil || s.accepted && s.confirmed
		})
		if r.theirs.Open == nil {
			r.theirs = s.theirs
		}
		if refusal == nil {
			break
		}
		proposal := dissect.FindObject[*dissect.Open](refusal.Objects)
		if proposal == nil || (timers{proposal.Keepalive, proposal.DeadTimer}) == r.timers {
			if s.standard {
				r.timers = usualTimers
			}
			return fmt.Errorf("it refuses the Open with %s", codesPhrase(codesOf(refusal)))
		}
		r.timers, s.accepted = timers{proposal.Keepalive, proposal.DeadTimer}, false
		ours.Keepalive, ours.DeadTimer = proposal.Keepalive, proposal.DeadTimer
	}
	if !s.accepted || !s.confirmed || s.over {
		return errors.New("it does not finish the handshake")
	}
	return nil
}

func (s *session) sendOpen(purpose Purpose, ours Offer) *record.Message {
	s.drain()
	s.ours = ours
	return s.transmit(purpose, []*Entry{Bare(dissect.MessageOpen, ours.Open)})
}

func (s *session) confirm() {
	s.confirmed = true
	s.write(Bare(dissect.MessageKeepalive))
}

// synchronize waits for a router's LSPs, or tells a PCE that the tester has none (RFC 8231 §5.6).
func (s *session) synchronize() {
	if !Stateful.In(s.ours) || !Stateful.In(s.theirs) {
		return
	}
	if s.run.Device == analyze.PCE {
		s.send(SetUp, s.endOfSync())
		return
	}
	for start := s.run.network.Now(); !s.lsps.synchronized && s.run.since(start) < longestSync; {
		reports := s.lsps.reports
		if !s.waitFor(s.run.window(), func() bool { return s.lsps.reports > reports }) {
			return
		}
	}
}

func (r *run) endSession() {
	if s := r.session; s != nil && !s.closed {
		s.removeOurLSPs()
		s.close()
	}
}
