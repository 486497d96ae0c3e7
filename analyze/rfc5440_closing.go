package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var closingRules = []*Rule{sessionKeptAfterError, connectionKeptAfterClose}

// fatalErrors gives the text by which the sender of each code must end the session.
var fatalErrors = map[dissect.ErrorCode]Citation{
	code(1, 1): rfc("5440", "6.2"), code(1, 2): rfc("5440", "6.2"), code(1, 3): rfc("5440", "6.2"),
	code(1, 5): rfc("5440", "6.2"), code(1, 6): rfc("5440", "6.2"), code(1, 7): rfc("5440", "6.2"),
	code(6, 11): rfc("8231", "7.3.1"),
	code(6, 12): rfc("8232", "3.2"), code(20, 2): rfc("8232", "3.2"), code(20, 6): rfc("8232", "3.2"), code(20, 7): rfc("8232", "3.3.2"),
	code(25, 1): rfc("8253", "3.2"), code(25, 2): rfc("8253", "3.2"), code(25, 3): rfc("8253", "3.2"),
	code(25, 4): rfc("8253", "3.2"), code(25, 5): rfc("8253", "3.3"),
	code(21, 1): rfc("8408", "5"), code(21, 2): rfc("8408", "5"),
	code(10, 12): rfc("8664", "5.1"), code(10, 21): rfc("8664", "5.1"),
}

// fatalInSync holds the codes that end a session only during its first synchronization.
var fatalInSync = codes(code(20, 1), code(20, 5))

var resourceLimitExceeded = notice{4, 1}

// A farewell is a message after which its sender must end the session.
type farewell struct {
	at     mark
	span   dissect.Span
	what   string
	by     Citation
	epochs [2]epoch
	judged bool
}

func (s *Session) epochs() [2]epoch { return [2]epoch{s.speakers[0].epoch, s.speakers[1].epoch} }

// farewell returns the PCErr or notification in hand, if it is one.
func (c *check) farewell() *farewell {
	if c.notification != nil {
		for _, object := range c.notification.Notifications {
			if (notice{object.Type, object.Value}) == resourceLimitExceeded {
				return &farewell{span: object.Span, what: "notification 4/1 (resource limit exceeded)", by: rfc("8231", "6.1")}
			}
		}
		return nil
	}
	for _, sent := range c.answer.codes {
		by, fatal := fatalErrors[sent]
		if slices.Contains(fatalInSync, sent) {
			by, fatal = rfc("8231", "5.6"), c.session.table().syncPhase() == syncRunning
		}
		if fatal {
			return &farewell{span: c.answer.span, what: spelled(codes(sent)), by: by}
		}
	}
	return nil
}

// hadToClose reports that it has just sent an error after which it must end the
// session, and so could answer nothing more.
func (sp *speaker) hadToClose() bool {
	return sp.conduct.farewell != nil && !sp.conduct.farewell.judged
}

func (s *Session) checkFarewell(sp *speaker) {
	if f := sp.conduct.farewell; f != nil && !f.judged && s.passed(f.at.time.add(s.options.AnswerWindow)) {
		f.judged = true
		c := s.checkAt(sp, f.at)
		c.rule = sessionKeptAfterError
		if c.knows(f.epochs == s.epochs() && s.endWouldShow()) && c.breaks(true) {
			if finding := c.blame(f.span, "The %s sent %s, and the session was still open %s later.", sp.name(), f.what, seconds(s.options.AnswerWindow)); finding != nil {
				finding.Citation = f.by
			}
		}
	}
}

// endWouldShow reports that the capture holds both directions, and segments without data too.
func (s *Session) endWouldShow() bool {
	return s.conn.Handshake && s.speakers[0].heard && s.speakers[1].heard
}

var sessionKeptAfterError = &Rule{
	ID: "session-kept-after-error", Citation: rfc("5440", "6.2"), Level: Must, Severity: Note,
	Summary: "A session goes on after an error that must end it",
	Meaning: "The sender of 1/x (but 1/4), 6/11, 6/12, 10/12, 10/21, 20/2, 20/6, 20/7, 21/1, 21/2, 25/x or notification 4/1 must close the session, " +
		"and so must that of 20/1 or 20/5 during the synchronization. It has the answer window to do so. The finding cites the text for the code.",
	Why:        "The two ends go on with state that one of them has rejected.",
	UsualCause: "Every PCErr is treated as one that refuses a single message.",
	on:         onError | onNotification | onClose | onDisconnect,
	judge: func(c *check) {
		pending := c.sender.conduct.farewell
		switch {
		case c.answer == nil && c.notification == nil:
			if pending != nil && !pending.judged {
				c.breaks(false)
			}
		case pending == nil:
			if f := c.farewell(); f != nil {
				f.at, f.epochs = c.at, c.session.epochs()
				c.sender.conduct.farewell = f
				c.session.watchUntil(c.at.time.add(c.options.AnswerWindow))
			}
		}
	},
}

// checkRelease times the connection from the Close that the speaker received.
func (s *Session) checkRelease(sp *speaker) {
	if closed := sp.peer.closed; closed != nil && !sp.conduct.releaseJudged && s.passed(closed.time.add(s.options.AnswerWindow)) {
		s.speakers[0].conduct.releaseJudged, s.speakers[1].conduct.releaseJudged = true, true
		c := s.checkAt(sp, closed.mark)
		c.rule = connectionKeptAfterClose
		noneLost := max(sp.lastGap, sp.peer.lastGap) < closed.time
		if c.knows(s.endWouldShow() && noneLost && sp.received(closed.offset)) && c.breaks(true) {
			c.blame(wholeMessage, "The %s received this Close, and the TCP connection was still open %s later.", sp.name(), seconds(s.options.AnswerWindow))
		}
	}
}

// released is told of a FIN or reset.
func (s *Session) released() {
	first, second := &s.speakers[0], &s.speakers[1]
	if !first.conduct.releaseJudged && (first.closed != nil || second.closed != nil) {
		s.lane.results[connectionKeptAfterClose.index].Checked++
	}
	first.conduct.releaseJudged, second.conduct.releaseJudged = true, true
}

var connectionKeptAfterClose = &Rule{
	ID: "connection-kept-after-close", Citation: rfc("5440", "6.8"), Level: Must, Severity: Note,
	Summary:    "The TCP connection stays open after a Close",
	Meaning:    "The receiver of a Close must close the connection. It is told if neither side has sent a FIN or reset within the answer window.",
	Why:        "The peer's next connection may be refused as a second session.",
	UsualCause: "Each side waits for the other to close first.",
	on:         onClose,
	judge:      func(c *check) { c.session.watchUntil(c.at.time.add(c.options.AnswerWindow)) },
}
