package connection

import (
	"fmt"
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// fairWait is how long a side must have waited for its peer, to be excused for hanging up.
const fairWait = 5 * time.Second

// timedOut marks a connection that has had its finding.
type timedOut bool

var neverUp = &judge.Rule{
	ID: "session-never-up", Section: "6.2", Level: judge.Advisory, Severity: judge.Warning,
	Summary: "TCP connects, and the session never comes up",
	Meaning: "The connection ends before both Opens are accepted, or a minute passes without that, and no PCErr says why. " +
		"The offender is the side that hung up, unless it had waited 5 s for the other. A second connection, made while a session is up, may be dropped.",
	Why:        "The router has no session with this PCE, though the port is open.",
	UsualCause: "The PCE does not know this peer, expects TLS or fails on the Open. A health check or a port scan connects and sends nothing.",
	Judge: judge.On(func(v *judge.Verdict, c *track.Connected) {
		s, at := c.Session, c.At
		pairOf(s).connected[rank(c.Sender)] = at.Time
		v.At(at.Time.Add(track.KeepWait).Add(v.Grace), func(v *judge.Verdict) { blameMissingOpen(v, s) })
	}).And(judge.On(func(v *judge.Verdict, w *track.OpenWaitEnded) {
		if !w.Answered && w.Sender.Announced() != nil && w.Sender.Received(w.Receiver.Opening.Offset) {
			blameTimeout(v, w.Sender, "did not answer the Open")
		}
	}), judge.On(func(v *judge.Verdict, e *track.ConnectionEnded) {
		s := e.Session
		switch down := s.NotUpYet(); {
		case s.CameUp():
			v.Pass()
		case down == track.No, !s.Over, s.ToSelf(), s.Handshake.Done == track.Mark{}, bool(*track.Note[timedOut](&s.Notes)):
		case v.Knows(down == track.Yes && s.Ending.By != nil && !s.Ending.Hindered && !s.Ending.By.AcknowledgementLost()) && !hasRival(s) && !collided(s):
			blameEarlyEnd(v, s)
		}
	})),
}

// collided reports that both hosts called at once, so that one connection had to go (RFC 5440 Appendix A).
func collided(s *track.Session) bool {
	theirs := pairOf(s).connected[rank(&s.Speakers[1])]
	return theirs != 0 && theirs.Since(s.Handshake.Done.Time).Abs() < track.KeepWait
}

func blameMissingOpen(v *judge.Verdict, s *track.Session) {
	mute := s.PCC()
	if owesHandshake(mute) && s.Now.Since(max(mute.Last.Time, mute.Peer.Last.Time)) >= fairWait {
		blameTimeout(v, mute, noHandshake)
		return
	}
	if mute.AwaitsStartTLS() && mute.Peer.Messages > 0 && s.Now.Since(mute.Last.Time) >= fairWait {
		blameTimeout(v, mute.Peer, noStartTLS)
		return
	}
	if mute.Messages > 0 {
		mute = mute.Peer
	}
	switch asked := mute.Peer.Last.Time; {
	case mute.Messages > 0:
	case !mute.IsPCC() && mute.Peer.Messages == 1 && s.Now.Since(asked) < fairWait:
		// A PCE that may use TLS must wait for the PCC's first message (RFC 8253 §3.2).
		v.At(asked.Add(track.KeepWait), func(v *judge.Verdict) { blameMissingOpen(v, s) })
	default:
		blameTimeout(v, mute, "sent no Open")
	}
}

const (
	noStartTLS  = "did not answer StartTLS"
	noHandshake = "did not begin the TLS handshake"
)

// owesHandshake reports that both sides have sent StartTLS, and that this one is the TLS client (RFC 8253 §3.2).
func owesHandshake(sp *track.Speaker) bool {
	return sp.IsPCC() && sp.LastSaid.Type == dissect.MessageStartTLS && sp.Peer.HasSent(dissect.MessageStartTLS)
}

func blameTimeout(v *judge.Verdict, mute *track.Speaker, failure string) {
	s := mute.Session
	down, told := s.NotUpYet(), track.Note[timedOut](&s.Notes)
	if down == track.No || s.ToSelf() || bool(*told) || !v.Knows(down == track.Yes && !hasRival(s)) {
		return
	}
	*told = true
	against(v, mute, s.Handshake.Done).Blame(judge.WholeMessage, "%s, and the %s %s in %s. %s", connected(s), mute, failure, phrase.Seconds(track.KeepWait), whyMute(mute)).
		Beside("Last sent to it", mute.Peer.LastSaid.Mark)
}

func blameEarlyEnd(v *judge.Verdict, s *track.Session) {
	end := &s.Ending
	by, peer := end.By, end.By.Peer
	awaited, unheard := "", peer.Messages == 0 || openCrossedEnd(peer)
	switch {
	case by.HasSent(dissect.MessageStartTLS) && peer.Messages == 0, by.AwaitsStartTLS():
		awaited = noStartTLS
	case owesHandshake(peer):
		awaited = noHandshake
	case by.Announced() == nil && (by.IsPCC() || !unheard):
	case unheard:
		awaited = "sent no Open"
	case peer.Announced() != nil && !by.Opening.Accepted && peer.Received(by.Opening.Offset):
		awaited = "did not answer the Open"
	}
	since := s.Handshake.Done
	if by.Announced() != nil {
		since = by.Opening.Mark
	} else if by.LastSaid.Type == dissect.MessageStartTLS {
		since = by.LastSaid.Mark
	}
	if awaited == noHandshake && peer.Last.Time > since.Time && end.ReadLast {
		since = peer.Last.Mark // the handshake follows the later StartTLS
	}
	if awaited != "" && end.At.Time.Since(since.Time) >= fairWait {
		against(v, peer, end.At).Blame(judge.WholeMessage, "%s, and the %s %s in the %s that the %s waited. %s", connected(s), peer, awaited, between(since, end.At), by, whyMute(peer)).
			Beside("Last sent to it", by.Opening.Mark)
		return
	}
	against(v, by, end.At).Blame(judge.WholeMessage, "%s, and the %s ended the connection %s %s, with no PCErr. %s", connected(s), by, manner(end), stage(by), whyHungUp(by)).
		Beside("Last sent to it", end.After.Mark)
}

// openCrossedEnd reports that the side's Open came too late for its peer to read before hanging up.
func openCrossedEnd(sp *track.Speaker) bool {
	end := &sp.Session.Ending
	return sp.Announced() != nil && !end.ReadOpen && end.At.Time.Since(sp.Opening.Time) < sp.Session.Network.Grace
}

func connected(s *track.Session) string {
	return fmt.Sprintf("%s connected to %s", s.Speakers[0].Address(), s.Conn.Ends[1])
}

func stage(sp *track.Speaker) string {
	if sp.HasSent(dissect.MessageOpen) {
		return "before the session was up"
	}
	return "before sending an Open"
}

func whyMute(sp *track.Speaker) string {
	if sp.IsPCC() && sp.Messages == 0 {
		return "It may be a health check or a port scan, or its PCEP process is stuck."
	}
	return "Its PCEP process may be stuck, or not configured for this peer."
}

func whyHungUp(sp *track.Speaker) string {
	if sp.IsPCC() && sp.Messages == 0 {
		return "It may be a health check or a port scan, or it was being stopped."
	}
	return "It may not be configured for this peer, expect TLS, have failed on the Open or have been stopping; its log should say."
}

// manner says how a side ended a connection.
func manner(end *track.Ending) string {
	switch {
	case end.How == track.ByNewConnection:
		return "by connecting anew"
	case end.How == track.ByFIN:
		return "by a FIN"
	case end.How == track.ByReset:
		return "by a reset"
	case end.HasReason:
		return fmt.Sprintf("by a Close of reason %d (%s)", uint8(end.Reason), end.Reason)
	}
	return "by a Close"
}
