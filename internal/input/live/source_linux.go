//go:build !pcap

package live

import (
	"cmp"
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/capture"
)

// socketSource is a capture.Source on a packet socket.
type socketSource struct {
	// These belong to the reader.
	link     capture.LinkType
	block    block
	progress progress
	// carriers are the interfaces that packets have come from since the last refill.
	carriers []int

	closing atomic.Bool
	mu      sync.Mutex // guards the rest
	ring    *ring      // nil once stopped
	prober  *linkProber
	outages outageWatch
	bounced bool // the interface has been down since the last look
	// What a stopped capture has yet to deliver: lastOutage, rest, a clock at stoppedAt, and end.
	lastOutage capture.Span
	rest       []stretch
	stoppedAt  time.Time
	end        error
}

// A stretch is some lost packets and then some captured ones.
type stretch struct {
	lost  loss
	block block
}

func (s *socketSource) Next(r *capture.Record) error {
	for s.block.packets == 0 {
		if clocked, err := s.refill(r); clocked || err != nil {
			return err
		}
	}
	if index := s.block.read(s.link, &r.Packet); len(s.carriers) < maxWatchedLinks && !slices.Contains(s.carriers, index) {
		s.carriers = append(s.carriers, index)
	}
	s.progress.packet(r)
	return nil
}

func (s *socketSource) Ready() bool {
	if s.block.packets > 0 {
		return true
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.ring == nil || s.ring.ready()
}

func (s *socketSource) Close() error {
	s.closing.Store(true)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stop(io.EOF)
	return nil
}

// refill takes one step: it fetches a block, waits a little for one, or fills
// r with a clock record and says so.
func (s *socketSource) refill(r *capture.Record) (clocked bool, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closing.Load() {
		s.stop(io.EOF)
	}
	if s.ring == nil {
		return s.refillStopped(r)
	}

	if clocked, err = s.refillRunning(r); err != nil {
		s.stop(err)
	}
	return clocked, nil
}

func (s *socketSource) refillRunning(r *capture.Record) (clocked bool, err error) {
	now, empty := time.Now(), s.ring.empty()
	for _, index := range s.carriers {
		s.outages.add(index)
	}
	s.carriers = s.carriers[:0]
	// No clock may pass the start of an outage, nor a packet its end, before it is told.
	if s.bounced || s.outages.due(now) {
		if blind := s.lookForOutage(false); !blind.IsZero() {
			*r = outageRecord(s.link, blind)
			return true, nil
		}
	}
	if err := s.ring.countDrops(); err != nil {
		return false, err
	}
	lost := s.ring.takeLost()
	// A loss that is still to be announced may lie anywhere before its place.
	whole := lost.packets == 0 && len(s.ring.losses) == 0
	if whole && empty {
		s.progress.advance(now.Add(-transitMargin))
	}
	switch {
	case lost.packets > 0 || whole && s.progress.clockDue(now):
		s.progress.clock(r, s.link, lost)
		return true, nil
	case s.ring.ready():
		s.block, err = s.ring.take(s.block.data)
		return false, err
	case s.ring.socket.device().Ifindex < 0:
		return false, ErrGone
	}
	s.bounced, err = s.ring.socket.wait()
	return false, err
}

func (s *socketSource) lookForOutage(final bool) capture.Span {
	bounced := s.ring.socket.wentDown() || s.bounced
	s.bounced = false
	return s.outages.look(bounced, final)
}

func (s *socketSource) refillStopped(r *capture.Record) (clocked bool, err error) {
	var lost loss
	switch {
	case !s.lastOutage.IsZero():
		*r, s.lastOutage = outageRecord(s.link, s.lastOutage), capture.Span{}
		return true, nil
	case len(s.rest) > 0:
		lost, s.block = s.rest[0].lost, s.rest[0].block
		s.rest = s.rest[1:]
		if lost.packets == 0 {
			return false, nil
		}
	case !s.stoppedAt.IsZero():
		s.progress.advance(s.stoppedAt)
		s.stoppedAt = time.Time{}
	default:
		return false, s.end
	}
	s.progress.clock(r, s.link, lost)
	return true, nil
}

// stop ends the capture for the given reason, saving what the kernel holds.
func (s *socketSource) stop(reason error) {
	if s.ring == nil {
		return
	}
	s.stoppedAt = time.Now().Add(-transitMargin)
	s.lastOutage = s.lookForOutage(true)
	s.end = cmp.Or(s.drain(), s.ring.close(), s.prober.close(), reason)
	s.ring = nil
}

func (s *socketSource) drain() error {
	if err := s.ring.socket.rejectAll(); err != nil {
		return err
	}
	// The kernel's timer hands over the block that is being filled.
	deadline := time.Now().Add(drainLimit)
	for {
		next := stretch{lost: s.ring.takeLost()}
		for !s.ring.ready() && !s.ring.empty() && time.Now().Before(deadline) {
			if _, err := s.ring.socket.wait(); err != nil {
				return err
			}
		}
		if !s.ring.ready() {
			err := s.ring.countDrops()
			next.lost.add(s.ring.takeLost())
			next.lost.add(loss{s.ring.waiting(), time.Now()})
			s.rest = append(s.rest, next)
			return err
		}
		var err error
		if next.block, err = s.ring.take(nil); err != nil {
			return err
		}
		s.rest = append(s.rest, next)
	}
}
