package track

import (
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

// A hindrance is a cause of silence for which a speaker is not to blame: a shut
// window, data that goes unacknowledged, or a capture that is blind. No wait runs
// out during one, and each starts again when it ends.
type hindrances struct {
	// shutUntil is for its own window, and stuckUntil for its own data. Each is
	// when that last ended, or never while it lasts.
	shutUntil, stuckUntil Instant
	// stall and stuck are nil unless there is a fact that time may yet prove.
	stall *stall
	stuck *stuck
}

func (h *hindrances) awaitsProof() bool { return h.stall != nil || h.stuck != nil }

// Stalled is a receive window that has been zero for the answer window. It stands
// at the packet that shut it.
type Stalled struct{ Act }

type stall struct {
	at    Mark
	since Instant
}

// BlackHoled is data of the sender that has gone unacknowledged for the answer
// window, or to the end, while smaller packets passed both ways.
type BlackHoled struct {
	Act
	// Size is that of the segment, or 0 if it never reached the capture. Outstanding
	// is all that is unacknowledged, and Largest the largest segment that got through.
	Size, Outstanding, Largest int
}

type stuck struct {
	at       Mark
	since    Instant
	evidence *reassembly.Evidence
}

// mutedUntil is when what it sends could last fail to show.
func (sp *Speaker) mutedUntil() Instant {
	return max(sp.Peer.shutUntil, sp.stuckUntil, sp.Session.blindUntil)
}

func (s *Session) hinderedUntil() Instant {
	return max(s.Speakers[0].mutedUntil(), s.Speakers[1].mutedUntil())
}

// UnhinderedSince reports that from then until now, no window was shut, no data
// went unacknowledged and the capture was not blind. Only then does silence prove anything.
func (s *Session) UnhinderedSince(then Instant) bool { return s.hinderedUntil() <= max(then, 0) }

// BlindUntil is when the capture could last have missed its packets.
func (s *Session) BlindUntil() Instant { return s.blindUntil }

// CouldSend reports that nothing has kept its messages back, or out of the capture, within the grace period.
func (sp *Speaker) CouldSend() bool {
	s := sp.Session
	return sp.mutedUntil() <= max(s.Now.Add(-s.Network.Grace), 0)
}

// Backlogged reports that TCP has held its data back within the grace period. What
// comes now may have been written before that began, whatever it has acknowledged since.
func (sp *Speaker) Backlogged() bool {
	s := sp.Session
	return max(sp.Peer.shutUntil, sp.stuckUntil) > max(s.Now.Add(-s.Network.Grace), 0)
}

// ranOut reports whether a wait of some length, which would end at due, is over.
// If not, the clock wakes up for it.
func (s *Session) ranOut(due Instant, length time.Duration) bool {
	return s.passed(max(due, s.hinderedUntil().Add(length)))
}

// relieve ends a hindrance.
func (s *Session) relieve(until *Instant) {
	*until = s.Now
	s.wakeAt(s.Now)
}

func (sp *Speaker) shutWindow(event *reassembly.Event) {
	sp.Peer.digest()
	sp.Heard, sp.shutUntil, sp.stall = true, never, nil
	if s := sp.Session; event.Cause == reassembly.ZeroWindow {
		sp.stall = &stall{markOf(event, 0), s.Now}
		s.wakeAt(s.Now)
	}
}

func (sp *Speaker) openWindow() {
	sp.stall = nil
	sp.Session.relieve(&sp.shutUntil)
}

func (t *Tracker) timeStall(sp *Speaker) {
	s, stall := sp.Session, sp.stall
	if stall != nil && !s.Over && s.passed(max(stall.since, s.blindUntil).Add(s.Network.AnswerWindow)) {
		sp.stall = nil
		Publish(&t.Bus, &Stalled{ActBy(sp, stall.at, Label{})})
	}
}

func (sp *Speaker) getStuck(event *reassembly.Event) {
	if sp.stuckUntil != never {
		sp.digest()
		sp.stuckUntil, sp.stuck = never, &stuck{at: markOf(event, 0), since: instantOf(event.Time)}
		if event.Cause == reassembly.Resent {
			sp.stuck.since = instantOf(event.Evidence.Since)
		}
	}
	if sp.stuck != nil {
		sp.stuck.evidence = event.Evidence
		sp.Session.wakeAt(sp.Session.Now)
	}
}

func (sp *Speaker) getThrough() {
	sp.stuck = nil
	sp.Session.relieve(&sp.stuckUntil)
}

// Unacknowledged reports that its data is not getting through.
func (sp *Speaker) Unacknowledged() bool { return sp.stuckUntil == never }

func (t *Tracker) timeBlackHole(sp *Speaker) {
	if s := sp.Session; sp.stuck != nil && s.passed(max(sp.stuck.since, s.blindUntil).Add(s.Network.AnswerWindow)) {
		t.publishBlackHole(sp)
	}
}

func (t *Tracker) publishBlackHole(sp *Speaker) {
	if sp.stuck == nil {
		return
	}
	at, e := sp.stuck.at, sp.stuck.evidence
	if larger := e.Size > e.Largest || e.Size == 0 && e.Outstanding > e.Largest; larger && e.PathAlive {
		sp.stuck = nil
		Publish(&t.Bus, &BlackHoled{ActBy(sp, at, Label{}), e.Size, e.Outstanding, e.Largest})
	}
}

// Blinded says that the capture may have missed packets of the connection. Its sender means nothing.
type Blinded struct{ Act }

func (t *Tracker) blind(s *Session, event *reassembly.Event) {
	s.blindUntil = max(s.blindUntil, instantOf(event.Evidence.Until))
	Publish(&t.Bus, &Blinded{ActBy(&s.Speakers[0], markOf(event, 0), Label{})})
}
