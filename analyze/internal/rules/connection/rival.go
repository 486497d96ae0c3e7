package connection

import (
	"cmp"
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// usualDeadTimer is the one that RFC 5440 §7.3 recommends.
const usualDeadTimer = 2 * time.Minute

// isInSession reports that the callee may still hold a session with the caller,
// and so may turn a second connection away (RFC 5440 Appendix A).
func isInSession(callee *track.Speaker, now track.Instant) bool {
	rival := callee.Session.Rival()
	if rival == nil {
		return false
	}
	same := &rival.Speakers[0]
	if same.Address() != callee.Address() {
		same = same.Peer
	}
	// Silence shows nothing under encryption, or from a side that sends no Keepalives (§6.3).
	if open := same.Announced(); rival.Unreadable() || open != nil && open.Keepalive == 0 {
		return true
	}
	alive := func(sp *track.Speaker) bool {
		return sp.Messages > 0 && now.Since(max(sp.Last.Time, rival.BlindUntil())) < cmp.Or(sp.DeadTimer(), usualDeadTimer)
	}
	// A callee whose Keepalives are held back keeps the session until the caller's dead timer runs out.
	return alive(same) || !rival.UnhinderedSince(same.Last.Time) && alive(same.Peer)
}

// hasRival reports that the hosts have another session, which one of them may still hold to be alive.
func hasRival(s *track.Session) bool {
	outlasted := func(sp *track.Speaker) bool {
		return sp.DeadTimer() != 0 && sp.NothingLostSinceLast() && s.Now.Since(sp.Last.Time) > sp.DeadTimer()+s.Network.AnswerWindow
	}
	rival := s.Rival()
	return rival != nil && (!outlasted(&rival.Speakers[0]) || !outlasted(&rival.Speakers[1]))
}
