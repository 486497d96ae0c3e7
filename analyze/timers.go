package analyze

import (
	"time"

	"github.com/pcepdump/pcepdump/dissect"
)

// keepWait is how long an Open may go unanswered (RFC 5440 §6.2).
const keepWait = time.Minute

// advance moves the session's clock and ends each wait that has run out.
func (s *Session) advance(now instant) {
	if now <= s.now {
		return
	}
	s.now = now
	if now <= s.nextDue {
		return
	}
	s.nextDue = never
	s.expireExchanges()
	s.expireSuspicions(false)
	s.expireWatches()
	for i := range s.speakers {
		s.checkSilence(&s.speakers[i])
		s.checkOpenWait(&s.speakers[i])
		s.checkDeadlines(&s.speakers[i])
	}
}

// watchUntil makes sure that advance looks at the timers once due has passed.
func (s *Session) watchUntil(due instant) { s.nextDue = min(s.nextDue, due) }

// passed reports whether due is behind us, and otherwise keeps watch for it.
func (s *Session) passed(due instant) bool {
	if s.now > due {
		return true
	}
	s.watchUntil(due)
	return false
}

// settleAll ends every wait, because the side by ended the session or, if it is
// nil, because the capture has no more of it.
func (s *Session) settleAll(by *speaker, at mark) {
	for s.ledger.overdue.first != nil {
		s.forget(s.ledger.overdue.first)
	}
	for s.ledger.waiting.first != nil {
		x := s.ledger.waiting.first
		how := cutShort
		if by == x.from.peer {
			how = sessionEnded
		}
		s.conclude(x, how, at)
		s.forget(x)
	}
	s.expireSuspicions(true)
	s.dropWatches()
}

// silence is the time since a side's last message.
type silence struct {
	since instant
	epoch epoch
	// told says that this silence has been judged too long.
	told bool
	// lastLong is when a silence that came near the dead timer last ended.
	lastLong instant
}

func (q *silence) restart(sp *speaker) {
	if q.told {
		sp.session.watchUntil(sp.session.now)
	}
	q.since, q.epoch, q.told = sp.session.now, sp.epoch, false
}

// deadTimer returns how long the side may be silent, or 0 for no known limit.
func (sp *speaker) deadTimer() time.Duration {
	if announced := sp.announced(); announced != nil && announced.Keepalive != 0 {
		return announced.DeadTimer
	}
	return 0
}

func (s *Session) checkSilence(sp *speaker) {
	limit := sp.deadTimer()
	if limit == 0 || s.over || !s.established() || sp.silence.told || !s.passed(sp.silence.since.add(limit)) {
		return
	}
	s.checkAt(sp, sp.last.mark).run(onSilence)
	sp.silence.told = true
}

// endSilence notes a message, before it is judged.
func (s *Session) endSilence(sp *speaker, by dissect.MessageType) {
	if limit := sp.deadTimer(); limit != 0 && s.now.since(sp.silence.since) >= limit-s.options.Grace {
		sp.silence.lastLong = s.now
	}
	if by == dissect.MessageKeepalive && sp.opening.accepted && !sp.silence.told && !s.over {
		s.checkAt(sp, sp.last.mark).run(onSilence)
	}
}

func (s *Session) checkOpenWait(sp *speaker) {
	o := &sp.opening
	if o.capabilities != nil && !o.answered && !s.over && s.passed(o.time.add(keepWait).add(s.options.Grace)) {
		s.checkAt(sp.peer, o.mark).judge(openUnanswered)
		o.answered = true
	}
}

// openAnswered notes that the peer of sp has accepted or refused its Open.
func (s *Session) openAnswered(sp *speaker) {
	if o := &sp.opening; o.capabilities != nil && !o.answered {
		o.answered = true
		s.checkAt(sp.peer, o.mark).judge(openUnanswered)
	}
}
