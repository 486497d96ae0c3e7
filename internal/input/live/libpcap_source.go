//go:build pcap

package live

import (
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/gopacket/pcap"

	"github.com/pcepdump/pcepdump/internal/input/capture"
)

// pcapSource is a capture.Source on libpcap.
type pcapSource struct {
	link     capture.LinkType
	progress progress
	outages  outageWatch
	// libpcap counts a drop when it happens, ahead of the packets that it still
	// holds. So lost is announced when reading gets to lostBy, and until then no
	// clock vouches for the capture.
	counted, lost int
	lostBy        time.Time

	stoppedAt atomic.Pointer[time.Time]
	mu        sync.Mutex   // guards the rest
	handle    *pcap.Handle // nil once stopped
	rest      []capture.Record
	end       error
}

func (s *pcapSource) Next(r *capture.Record) error {
	for {
		if done, err := s.step(r); done {
			return err
		}
	}
}

// Ready is always false, as libpcap cannot tell.
func (s *pcapSource) Ready() bool { return false }

func (s *pcapSource) Close() error {
	now := time.Now()
	s.stoppedAt.CompareAndSwap(nil, &now)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.drain()
	return nil
}

func (s *pcapSource) step(r *capture.Record) (done bool, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stoppedAt.Load() != nil {
		s.drain()
	}
	switch {
	case s.handle != nil:
		return s.read(r), nil
	case len(s.rest) == 0:
		return true, s.end
	}
	*r, s.rest = s.rest[0], s.rest[1:]
	return true, nil
}

// read reports whether it filled in r.
func (s *pcapSource) read(r *capture.Record) bool {
	now := time.Now()
	if s.outages.due(now) {
		if blind := s.outages.look(false, false); !blind.IsZero() {
			*r = outageRecord(s.link, blind)
			return true
		}
	}
	if s.progress.clockDue(now) && s.clock(r) {
		return true
	}
	data, info, err := s.handle.ReadPacketData()
	switch {
	case err == nil:
		r.Packet = capture.Packet{Time: info.Timestamp.UTC(), Link: s.link, Data: data, WireLength: info.Length}
		s.progress.packet(r)
		return true
	case errors.Is(err, pcap.NextErrorTimeoutExpired):
		s.progress.advance(now.Add(-batchDelay - transitMargin))
	default:
		s.finish(fmt.Errorf("%w: %w", ErrGone, err))
	}
	return false
}

func (s *pcapSource) clock(r *capture.Record) bool {
	if s.lost == 0 {
		s.countDrops()
		s.lostBy = time.Now()
	}
	if s.lost > 0 && s.progress.reached.Before(s.lostBy) {
		return false
	}
	s.progress.clock(r, s.link, loss{s.lost, s.lostBy})
	s.lost = 0
	return true
}

func (s *pcapSource) countDrops() {
	if stats, err := s.handle.Stats(); err == nil && stats.PacketsDropped > s.counted {
		s.lost, s.counted = s.lost+stats.PacketsDropped-s.counted, stats.PacketsDropped
	}
}

// drain reads up to the time of Close.
func (s *pcapSource) drain() {
	stoppedAt := *s.stoppedAt.Load()
	for s.handle != nil && s.progress.reached.Before(stoppedAt) && time.Since(stoppedAt) < drainLimit {
		var r capture.Record
		if s.read(&r) {
			s.rest = append(s.rest, r)
		}
	}
	if s.handle != nil {
		s.finish(io.EOF)
	}
}

func (s *pcapSource) finish(reason error) {
	var last capture.Record
	s.countDrops()
	if blind := s.outages.look(false, true); !blind.IsZero() {
		s.rest = append(s.rest, outageRecord(s.link, blind))
	}
	s.progress.clock(&last, s.link, loss{s.lost, time.Now()})
	s.handle.Close()
	s.rest, s.handle, s.end = append(s.rest, last), nil, reason
}
