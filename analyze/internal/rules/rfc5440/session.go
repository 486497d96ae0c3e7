package rfc5440

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var deadTimer = &judge.Rule{
	ID: "session-dead-timer", Section: "7.3", Level: judge.Advisory, Severity: judge.Warning,
	Repeat:  judge.OncePerSide,
	Summary: "A side is silent for longer than its own dead timer",
	Meaning: "A side announces how long it may be silent, and any message restarts that time. " +
		"The finding points to its last message before the silence. It does not apply with Keepalive 0, " +
		"nor while a TCP receive window is zero, its data goes unacknowledged or the capture may be missing packets.",
	Why:        "The peer may drop the session, and with it every delegation.",
	UsualCause: "The Open announces timers that the sender does not use, or its process stalled.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Silent) {
		if limit := s.Sender.DeadTimer(); limit != 0 && v.Knows(s.Proven) && v.Breaks(s.For > limit) {
			v.Blame(judge.WholeMessage, "After this message the %s was silent for longer than the dead timer of %s that it announced.", s.Sender, phrase.Seconds(limit)).
				Adding(unreachable(s.Sender)).Beside("Open", s.Sender.Opening.Mark).Beside("Last sent to it", s.Receiver.LastSaid.Mark)
		}
	}),
}

func unreachable(silent *track.Speaker) string {
	if !silent.Peer.Unacknowledged() {
		return ""
	}
	return "It left data unacknowledged in TCP too, so its host or the path to it may be down."
}

// duplicateFound marks a session that has had its finding.
type duplicateFound bool

var duplicateSession = &judge.Rule{
	ID: "session-duplicate", Section: "7.15", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(9, 0), Repeat: judge.OncePerSide,
	Summary: "A second session between the same two peers",
	Meaning: "Two peers may have one session at a time. It is flagged once the first session proves to be still alive: " +
		"a reconnect after a crash is not a fault, even if the peer refuses it with Error-Type 9, or TCP delivers old messages after an outage. " +
		"Speakers with different SPEAKER-ENTITY-IDs may share an address.",
	Why:        "The receiver must keep the first session and ignore the second.",
	UsualCause: "The peer is configured twice, or two processes share an address.",
	Judge: judge.Among[track.Opened]().And(judge.On(func(v *judge.Verdict, m *track.SentInOverlap) {
		first, second := m.Session, m.Session.Later
		if second == nil || second.Over {
			return
		}
		opener := &second.Speakers[0]
		if mayBeStale(m.Sender) {
			*track.Note[backlog](&m.Sender.Notes) = backlog{m.At.Time}
		}
		if opener.Address() == m.Sender.Address() && !inBacklog(v, m.Sender, m.At) && m.At.Time.Since(opener.Opening.Time) >= v.Grace {
			blameSecondSession(v, first, second)
		}
	}), judge.On(func(v *judge.Verdict, e *track.ErrorSent) {
		if first := e.Session.Earlier; first != nil && e.Error.SaysType(answers.SecondSession) {
			blameIfStillInUse(v, first, e.Session)
		}
	})),
}

// A backlog is when a side's messages came again after a long pause. TCP goes on
// sending what was written during an outage, even once the session has been given up.
type backlog struct{ arrived track.Instant }

// mayBeStale reports that TCP has held the side's data back, or that two of its Keepalives
// should have come since its last message.
func mayBeStale(sp *track.Speaker) bool {
	interval := 30 * time.Second // recommended by §7.3
	if announced := sp.Announced(); announced != nil {
		interval = announced.Keepalive
	}
	return sp.Backlogged() || interval != 0 && sp.Messages > 0 && sp.Session.Now.Since(sp.Last.Time) > 2*interval
}

func inBacklog(v *judge.Verdict, sp *track.Speaker, message track.Mark) bool {
	b := track.Noted[backlog](&sp.Notes)
	return b != nil && message.Time.Since(b.arrived) <= v.Grace
}

func atAddressOf(sp *track.Speaker, other *track.Session) *track.Speaker {
	if same := &other.Speakers[0]; same.Address() == sp.Address() {
		return same
	}
	return &other.Speakers[1]
}

// isNewDuplicate reports that one speaker opened both sessions, and that this has not been told.
// Routers behind one address are told apart by their SPEAKER-ENTITY-IDs (RFC 8232 §3.3.2).
func isNewDuplicate(first, second *track.Session) bool {
	opener := &second.Speakers[0]
	open := opener.Opening.Capabilities
	if first.Over || !second.Conn.Handshake || open == nil || bool(*track.Note[duplicateFound](&second.Notes)) {
		return false
	}
	before := atAddressOf(opener, first).Opening.Capabilities
	return open.SpeakerID == "" || before != nil && (before.SpeakerID == "" || before.SpeakerID == open.SpeakerID)
}

// blameIfStillInUse waits for the opener of a refused session to speak on the first.
// The refusal only shows that its peer holds that one to be alive.
func blameIfStillInUse(v *judge.Verdict, first, second *track.Session) {
	opener := &second.Speakers[0]
	earlier := atAddressOf(opener, first)
	if !isNewDuplicate(first, second) {
		return
	}
	opened := opener.Opening.Mark
	if earlier.Last.Time > opened.Time && !inBacklog(v, earlier, earlier.Last.Mark) {
		blameSecondSession(v, first, second)
		return
	}
	inUse := v.Witnessed(0, judge.Witness{PCC: earlier, Shows: func() bool { return !mayBeStale(earlier) && !inBacklog(v, earlier, track.Mark{Time: first.Now}) }})
	v.About(earlier, earlier.Last.Mark, track.Label{}).Once(inUse, func(v *judge.Verdict) {
		if first.Later == second {
			blameSecondSession(v, first, second)
			return
		}
		// The second connection is gone, and can take no finding.
		v.Blame(judge.WholeMessage, "After this message the %s opened a second session, and went on using this one.", earlier).Beside("Second Open", opened)
	})
}

func blameSecondSession(v *judge.Verdict, first, second *track.Session) {
	if !isNewDuplicate(first, second) {
		return
	}
	opener := &second.Speakers[0]
	*track.Note[duplicateFound](&second.Notes) = true
	v.About(opener, opener.Opening.Mark, track.Label{}).
		Blame(judge.WholeMessage, "The %s opened a second session while session %d was alive.", opener, first.ID).Beside("First session", first.First)
}
