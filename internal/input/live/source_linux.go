//go:build !pcap

package live

import (
	"cmp"
	"io"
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

	closing atomic.Bool
	mu      sync.Mutex // guards the rest
	ring    *ring      // nil once stopped
	// What a stopped capture has yet to deliver: rest, a clock at stoppedAt, and end.
	rest      []stretch
	stoppedAt time.Time
	end       error
}

// A stretch is some lost packets and then some captured ones.
type stretch struct {
	lost  int
	block block
}

func (s *socketSource) Next(r *capture.Record) error {
	for s.block.packets == 0 {
		if clocked, err := s.refill(r); clocked || err != nil {
			return err
		}
	}
	s.block.read(s.link, &r.Packet)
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
	if err := s.ring.countDrops(); err != nil {
		return false, err
	}
	lost := s.ring.takeLost()
	// A loss that is still to be announced may lie anywhere before its place.
	whole := lost == 0 && len(s.ring.losses) == 0
	if whole && empty {
		s.progress.advance(now.Add(-transitMargin))
	}
	switch {
	case lost > 0 || whole && s.progress.clockDue(now):
		s.progress.clock(r, s.link, lost)
		return true, nil
	case s.ring.ready():
		s.block, err = s.ring.take(s.block.data)
		return false, err
	case s.ring.socket.device().Ifindex < 0:
		return false, ErrGone
	}
	return false, s.ring.socket.wait()
}

func (s *socketSource) refillStopped(r *capture.Record) (clocked bool, err error) {
	lost := 0
	switch {
	case len(s.rest) > 0:
		lost, s.block = s.rest[0].lost, s.rest[0].block
		s.rest = s.rest[1:]
		if lost == 0 {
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
	s.end = cmp.Or(s.drain(), s.ring.close(), reason)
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
			if err := s.ring.socket.wait(); err != nil {
				return err
			}
		}
		if !s.ring.ready() {
			err := s.ring.countDrops()
			next.lost += s.ring.takeLost() + s.ring.waiting()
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
