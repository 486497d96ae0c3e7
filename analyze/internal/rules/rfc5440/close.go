package rfc5440

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var afterClose = &judge.Rule{
	ID: "session-after-close", Section: "6.8", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "A message after the session was closed",
	Meaning:    "Neither side may send anything after a Close. A message that was in flight when the peer's Close was sent is not a fault.",
	Why:        "The message is lost, and the sender may believe that it took effect.",
	UsualCause: "A send queue that is not emptied on Close.",
	Judge: judge.Among[track.Closed]().And(judge.On(func(v *judge.Verdict, m *track.SentWhenOver) {
		closed := m.Sender.Close
		if theirs := m.Receiver.Close; closed == nil && theirs != nil && m.Sender.HadTimeFor(theirs.Offset) {
			closed = theirs
		}
		if closed != nil {
			v.Blame(judge.WholeMessage, "The %s sent a %s after the session was closed.", m.Sender, m.Message.Type).Beside("Close", closed.Mark)
		}
	})),
}

var endedWithoutClose = &judge.Rule{
	ID: "session-ended-without-close", Section: "6.8", Level: judge.Advisory, Severity: judge.Note,
	Summary:    "The connection ended with no Close",
	Meaning:    "A side that ends a session sends a Close first, or a PCErr that says why. The finding shows the last message, other than a Keepalive, that it was sent.",
	Why:        "A peer that vanishes has often crashed on that message.",
	UsualCause: "The process was killed, or failed.",
	Judge: judge.On(func(v *judge.Verdict, _ *track.Closed) { v.Pass() }).And(judge.On(func(v *judge.Verdict, d *track.Disconnected) {
		sp, peer := d.Sender, d.Receiver
		explained := sp.LastError != 0 && sp.LastError == sp.Last.Message || peer.LastError != 0 && peer.LastError == d.Session.Last.Message
		if v.Breaks(!explained) && v.Knows(sp.NothingLostSinceLast() && peer.NothingLostSinceLast() && !d.Session.Unreadable() && sp.CouldSend()) {
			v.Blame(judge.WholeMessage, "The %s ended the connection without a Close.", sp).Beside("Last sent to it", peer.LastSaid.Mark)
		}
	})),
}

var closeUnfounded = &judge.Rule{
	ID: "close-unfounded", Section: "7.17", Level: judge.Advisory, Severity: judge.Warning,
	Summary: "The capture disproves the reason in a Close",
	Meaning: "The dead timer had not run out, or the peer had sent nothing malformed or unknown. SR hops are malformed to a side that does not support SR, " +
		"and so may an EXRS or a subobject of RFC 7897 be.",
	Why:        "The reason sends engineers to the wrong side.",
	UsualCause: "The sender failed to parse a legal message, or did not read its socket in time.",
	Judge: judge.On(func(v *judge.Verdict, c *track.Closed) {
		reason := c.Close.Reason
		if reason < dissect.CloseDeadTimer || reason > dissect.CloseUnknownMessages || !v.Knows(c.Receiver.SinceOpen) {
			return
		}
		if reason == dissect.CloseDeadTimer && !v.Knows(c.Session.ShowsTiming() && c.Session.UnhinderedSince(c.At.Time.Add(-c.Receiver.DeadTimer()))) {
			return
		}
		if disproof := disproveReason(v, c); v.Breaks(disproof != "") {
			v.Blame(c.Close.Span, "The %s closed the session with reason %d (%s), but %s.", c.Sender, uint8(reason), reason, disproof).Beside("Last received", c.Receiver.Last.Mark)
		}
	}),
}

// disproveReason returns, as a clause, what the capture shows against the reason of a Close.
func disproveReason(v *judge.Verdict, c *track.Closed) string {
	switch peer, reason := c.Receiver, c.Close.Reason; {
	case reason == dissect.CloseDeadTimer:
		return disproveDeadTimer(v, c)
	case reason == dissect.CloseMalformed && peer.SentForeignHops():
	case reason == dissect.CloseMalformed && !peer.Garbled && !peer.Deviated && !judge.WasBlamed(peer):
		return fmt.Sprintf("no fault was found in any message from the %s", peer)
	case reason == dissect.CloseUnknownRequests && !peer.PastOpening():
		return fmt.Sprintf("the %s sent no request or reply", peer)
	case reason == dissect.CloseUnknownRequests && peer.OnlyBaseTypes() && !peer.Garbled && c.Sender.AllRequestsSeen() && awaitedEachReply(c.Sender):
		return eachReplyAwaited
	case reason == dissect.CloseUnknownMessages && peer.OnlyBaseTypes():
		return fmt.Sprintf("every message from the %s was of a type in RFC 5440", peer)
	}
	return ""
}

func disproveDeadTimer(v *judge.Verdict, c *track.Closed) string {
	peer := c.Receiver
	heard := peer.Last
	if !c.Sender.Received(heard.Offset) {
		heard = peer.Previous
	}
	quiet, limit := c.At.Time.Since(heard.Time), peer.DeadTimer()
	nearMiss := peer.LongSilenceEnded != 0 && c.Session.Now.Since(peer.LongSilenceEnded) <= v.AnswerWindow
	switch {
	case peer.Announced() == nil || !c.Sender.Received(heard.Offset) || nearMiss:
	case peer.Announced().Keepalive == 0:
		return fmt.Sprintf("the %s announced that it sends no Keepalives", peer)
	case quiet < limit-v.Grace:
		return fmt.Sprintf("the %s was heard %s earlier, and its dead timer is %s", peer, phrase.Seconds(quiet), phrase.Seconds(limit))
	}
	return ""
}

// released marks a session whose connection has had a FIN or reset.
type released bool

var keptAfterClose = &judge.Rule{
	ID: "connection-kept-after-close", Section: "6.8", Level: judge.Must, Severity: judge.Note,
	Summary:    "The TCP connection stays open after a Close",
	Meaning:    "The receiver of a Close must close the connection. It is flagged if neither side has sent a FIN or reset within the answer window (--answer-window).",
	Why:        "The peer's next connection may be refused as a second session.",
	UsualCause: "Each side waits for the other to close first.",
	Judge: judge.On(func(v *judge.Verdict, f *track.Finished) {
		s, receiver, closed := f.Session, f.Receiver, f.Sender.Close
		if s.Ending.How != track.ByClose {
			return
		}
		v.AfterEnd(closed.Time.Add(v.AnswerWindow), func(v *judge.Verdict) {
			noneLost := max(receiver.LastGap, receiver.Peer.LastGap) < closed.Time
			if !bool(*track.Note[released](&s.Notes)) && v.Knows(s.EndWouldShow() && noneLost && receiver.Received(closed.Offset)) {
				v.About(receiver, closed.Mark, track.Label{}).
					Blame(judge.WholeMessage, "The %s received this Close, and the TCP connection was still open %s later.", receiver, phrase.Seconds(v.AnswerWindow))
			}
		})
	}).And(judge.On(func(v *judge.Verdict, r *track.Released) {
		if done := track.Note[released](&r.Session.Notes); !*done && r.Session.Ending.How == track.ByClose {
			*done = true
			v.Pass()
		}
	})),
}
