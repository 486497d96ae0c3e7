package peer

import (
	"cmp"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// openingWait is both OpenWait and KeepWait (RFC 5440 §6.2).
const openingWait = time.Minute

func (s *Session) keepaliveDue() time.Time {
	if s.state != sessionUp || s.owner.config.Keepalive == 0 || s.silent {
		return time.Time{}
	}
	return s.lastSent.Add(time.Duration(s.owner.config.Keepalive) * time.Second)
}

func (s *Session) patienceEnds() time.Time {
	switch {
	case s.state < sessionUp && !s.waitsForever:
		return s.lastHeard.Add(openingWait)
	case s.state == sessionUp && s.theirs.deadTimer > 0:
		return s.lastHeard.Add(s.theirs.deadTimer)
	default:
		return time.Time{}
	}
}

func (s *Session) keepTime() {
	due := func(t time.Time) bool { return !t.IsZero() && !t.After(s.owner.now) }
	switch expired := due(s.patienceEnds()); {
	case expired && s.state < sessionUp && s.owner.commits(WaitEndless):
		s.waitsForever = true
	case expired && s.state < sessionUp:
		s.refuse(cmp.Or(when(s.state == openWait, noOpen), noKeepalive))
		s.end() // also if the PCErr is withheld
	case expired:
		s.owner.note(DeadTimerExpired, "")
		s.close(dissect.CloseDeadTimer)
	case due(s.keepaliveDue()) && s.owner.commits(KeepalivesStopped):
		s.silent = true
	case due(s.keepaliveDue()):
		s.owner.note(KeptAlive, "")
		s.send(pcep.Keepalive())
	}
}
