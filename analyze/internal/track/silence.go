package track

import (
	"time"

	"github.com/pcepdump/pcepdump/dissect"
)

// Silent is a time in which the sender sent no message: one that a Keepalive has
// ended, or that has outlasted its dead timer. It stands at the message before.
type Silent struct {
	Act
	// For leaves out the time up to the end of the last hindrance.
	For time.Duration
	// Proven says that the capture can have missed no message of that time.
	Proven bool
}

// silence is the time since a side's last message.
type silence struct {
	since Instant
	epoch epoch
	// tooLong says that it has been published for outlasting the dead timer.
	tooLong bool
}

// DeadTimer returns how long the side may be silent, or 0 for no known limit.
func (sp *Speaker) DeadTimer() time.Duration {
	if announced := sp.Announced(); announced != nil && announced.Keepalive != 0 {
		return announced.DeadTimer
	}
	return 0
}

// NothingLostSinceLast reports that its direction is captured, with no gap since its last message.
func (sp *Speaker) NothingLostSinceLast() bool { return sp.unbrokenSince(sp.silence.epoch) }

// PastDeadTimer reports that it has been silent for so long, and still is, that its peer may have given the session up.
func (sp *Speaker) PastDeadTimer() bool { return sp.silence.tooLong && sp.NothingLostSinceLast() }

// silentSince is the start of the silence for which it has no excuse. Its peer's data
// going unacknowledged is none: that is also how a side looks that has died.
func (sp *Speaker) silentSince() Instant { return max(sp.silence.since, sp.mutedUntil(), sp.shutUntil) }

func (t *Tracker) timeSilence(sp *Speaker) {
	s, limit := sp.Session, sp.DeadTimer()
	if limit != 0 && !s.Over && s.Established() && !sp.silence.tooLong && s.passed(sp.silentSince().Add(limit)) {
		t.publishSilence(sp)
		sp.silence.tooLong = true
	}
}

// endSilence notes a message, before it is read.
func (t *Tracker) endSilence(sp *Speaker, by dissect.MessageType) {
	s := sp.Session
	if limit := sp.DeadTimer(); limit != 0 && s.Now.Since(sp.silence.since) >= limit-s.Network.Grace {
		sp.LongSilenceEnded = s.Now
	}
	if by == dissect.MessageKeepalive && s.Established() && !sp.silence.tooLong && !s.Over {
		t.publishSilence(sp)
	}
}

func (t *Tracker) publishSilence(sp *Speaker) {
	now := sp.Session.Now
	PublishFrom(&t.outlets.silent, &t.Bus, Silent{ActBy(sp, sp.Last.Mark, Label{}), now.Since(min(now, sp.silentSince())), sp.epoch == sp.silence.epoch && sp.Session.ShowsTiming()})
}

func (sp *Speaker) restartSilence() {
	if sp.silence.tooLong {
		sp.Session.wakeAt(sp.Session.Now)
	}
	sp.silence = silence{since: sp.Session.Now, epoch: sp.epoch}
}
