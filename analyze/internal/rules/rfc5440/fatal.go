package rfc5440

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// fatalErrors gives the text by which the sender of each code must end the session.
var fatalErrors = []struct {
	codes judge.Codes
	by    judge.Citation
	// onlyInSync confines that to the first synchronization.
	onlyInSync bool
}{
	{judge.PCErr(1, 1).Or(1, 2).Or(1, 3).Or(1, 5).Or(1, 6).Or(1, 7), rfc("5440", "6.2"), false},
	{judge.PCErr(6, 11), rfc("8231", "7.3.1"), false},
	{judge.PCErr(6, 14), rfc("8623", "7.1.1"), false},
	{judge.PCErr(20, 1).Or(20, 5), rfc("8231", "5.6"), true},
	{judge.PCErr(6, 12).Or(20, 2).Or(20, 6), rfc("8232", "3.2"), false},
	{judge.PCErr(20, 7), rfc("8232", "3.3.2"), false},
	{judge.PCErr(25, 1).Or(25, 2).Or(25, 3).Or(25, 4), rfc("8253", "3.2"), false},
	{judge.PCErr(25, 5), rfc("8253", "3.3"), false},
	{judge.PCErr(21, 1).Or(21, 2), rfc("8408", "5"), false},
	{judge.PCErr(10, 12).Or(10, 21), rfc("8664", "5.1"), false},
	{judge.PCErr(10, 33).Or(19, 17), rfc("9050", "5.4"), false},
	{judge.PCErr(6, 18), rfc("9358", "4"), false},
	{judge.PCErr(10, 34), rfc("9603", "5.1"), false},
	{judge.PCErr(19, 16), rfc("9604", "8"), false},
	{judge.PCErr(10, 44), rfc("9862", "5.1"), false},
}

func rfc(number, section string) judge.Citation {
	return judge.Citation{Document: "RFC " + number, Section: section}
}

var keptAfterError = &judge.Rule{
	ID: "session-kept-after-error", Section: "6.2", Level: judge.Must, Severity: judge.Note,
	Summary: "A session goes on after an error that must end it",
	Meaning: "The sender of PCErr 1/x (except 1/4 for a first Open), 6/11, 6/12, 6/18, 10/12, 10/21, 10/33, 10/34, 10/44, 19/16, 19/17, 20/2, 20/6, 20/7, 21/1, 21/2, 25/x or notification 4/1 must close the session, " +
		"and so must a PCE that sends 6/14, and the sender of 20/1 or 20/5 during the synchronization. It must do so within the answer window (--answer-window). The finding cites the text for the code.",
	Why:        "The two ends go on with state that one of them has rejected.",
	UsualCause: "Every PCErr is treated as one that refuses a single message.",
	Judge: judge.On(func(v *judge.Verdict, e *track.ErrorSent) {
		inSync := e.Session.PCC().Table.SyncPhase() == track.SyncRunning
		for _, sent := range e.Error.Codes {
			if groundsToClose.Cover(sent) || answers.EndsForExtension(e.Error) {
				track.Note[answers.GroundToClose](&e.Sender.Notes).Sent = e.At.Time
			}
			if sent == negotiable && refusesSecondOpen(e) {
				awaitClose(v, e.Entry, e.Error.Span, phrase.Codes(sent)+" for a second Open", rfc("5440", "6.2"))
			}
			if sent == draftNameMissing && e.Sender.IsPCC() {
				continue // only from a PCE is it RFC 8623's code
			}
			for _, fatal := range fatalErrors {
				if fatal.codes.Cover(sent) && (inSync || !fatal.onlyInSync) {
					awaitClose(v, e.Entry, e.Error.Span, phrase.Codes(sent), fatal.by)
				}
			}
		}
	}).And(judge.On(func(v *judge.Verdict, n *track.Notified) {
		for _, object := range n.Notifications {
			if track.NoticeOf(object) == track.ResourceLimitExceeded {
				awaitClose(v, n.Entry, object.Span, "notification 4/1 (resource limit exceeded)", rfc("8231", "6.1"))
			}
		}
	}), judge.On(func(v *judge.Verdict, f *track.Finished) {
		if answers.HadToClose(f.Sender) {
			v.Pass()
		}
	})),
}

// firstRefused is the first Open that a side called negotiable.
type firstRefused struct{ open track.MessageID }

// refusesSecondOpen notes a PCErr 1/4, and reports that the peer has had its one more try (§6.2).
func refusesSecondOpen(e *track.ErrorSent) bool {
	first, latest := track.Note[firstRefused](&e.Sender.Notes), &e.Receiver.Opening
	if first.open == 0 {
		first.open = latest.Message
	}
	return latest.Message != first.open && e.Sender.Received(latest.Offset)
}

// groundsToClose are the codes whose sender should or may end the session (RFC 8231 §5.4, §5.6, RFC 8232 §6.2, RFC 8281 §6, RFC 8623 §9).
var groundsToClose = judge.PCErr(19, 2).Or(19, 5).Or(19, 7).Or(19, 11).Or(19, 12).Or(19, 13).Or(20, 1).Or(20, 5)

// closedForCause reports that a side ended the session as the RFCs have it do for some
// error, and so need not have read what came behind that (§6.9, §7.4.2, Appendix A).
func closedForCause(sp *track.Speaker) bool {
	const notSupported, unknownRequest = 2, 8
	s := sp.Session
	switch s.Ending.Reason {
	case dissect.CloseMalformed:
		if sp.Peer.Garbled || sp.Peer.SentForeignHops() || !sp.Peer.SinceOpen {
			return true
		}
	case dissect.CloseUnknownRequests, dissect.CloseUnknownMessages:
		if sp.HasSentErrorType(unknownRequest) || sp.HasSentErrorType(notSupported) || !sp.SinceOpen {
			return true
		}
	}
	return answers.HadToClose(sp) || answers.HadGroundToClose(sp, s.Now)
}

func awaitClose(v *judge.Verdict, e *track.Entry, at dissect.Span, what string, by judge.Citation) {
	s, sp, stamp := e.Session, e.Sender, e.Session.Stamp()
	if answers.FatalErrorOf(sp) != nil {
		return
	}
	sent := track.Note[answers.FatalError](&sp.Notes)
	v.At(e.At.Time.Add(v.AnswerWindow), func(v *judge.Verdict) {
		if sent.Overdue = true; v.Knows(s.NoGapSince(stamp) && s.EndWouldShow()) {
			v.Blame(at, "The %s sent %s, and the session was still open %s later.", sp, what, phrase.Seconds(v.AnswerWindow)).Citing(by)
		}
	})
}
