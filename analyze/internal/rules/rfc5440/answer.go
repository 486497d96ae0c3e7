package rfc5440

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// The codes of a missing name: RFC 8281's, and that of its early drafts.
var (
	nameMissing      = judge.Code(10, 8)
	draftNameMissing = judge.Code(6, 14)
)

var errorCodeWrong = &judge.Rule{
	ID: "error-code-wrong", Section: "7.15", Level: judge.Must, Severity: judge.Error,
	Summary: "A fault is answered with the wrong PCErr",
	Meaning: "Where the RFC names a code for a fault, the receiver must send that one. A message with several faults may get the code of any of them. These are accepted too: " +
		"a refusal of the whole feature (Error-Type 2, 3 or 4, or PCErr 19/6, 19/10, 26/1 or 26/11), 20/1 in a synchronization, Error-Type 5 for a path request, 1/3, 1/4, 1/5 or Error-Type 9 for an Open, " +
		"a code of an extension that it uses, or a code that became true while the message was in flight. The finding cites the RFC section of the original fault.",
	Why:        "The sender, and whoever reads its log, looks for the wrong fault.",
	UsualCause: "One catch-all code, or a number from a draft.",
	Judge: judge.On(func(v *judge.Verdict, a *answers.Answered) {
		x, sent, required := a.Exchange, a.Error, a.Owed.Codes()
		if !v.Refutes(a.Right) || !v.Knows(a.Sender.NoGapSince(x.Stamp) && !x.Ambiguous) {
			return
		}
		byDraft := !v.Draft && sent.Says(draftNameMissing) && slices.Contains(required, nameMissing)
		a.Owed.Cite(v.Given(a.Owed.Proof()).Blame(sent.Span, "The %s answered %s (%s) with PCErr %s; %s is required.", a.Sender, x.Title(), x.Where(), phrase.Codes(sent.Codes...), phrase.AnyCode(required))).
			Adding(swappedCode(sent.Codes[0], required...)).
			Adding(phrase.DraftHint(byDraft, "6/14 is the code of the early drafts")).
			Observing(sent.Codes...)
	}),
}

var errorMissing = &judge.Rule{
	ID: "error-missing", Section: "6.7", Level: judge.Must, Severity: judge.Error,
	Summary: "A fault gets no PCErr, though the RFC requires one",
	Meaning: "The PCErr counts as missing once the receiver carries the request out, accepts the Open, ends the session, or lets the answer window (--answer-window) pass. " +
		"None is required if the fault may have cleared before the request was read, or if the receiver may drop the request. " +
		"The finding points to the faulty message, and the offender is its receiver.",
	Why:        "The sender believes that all is well, and the two databases drift apart.",
	UsualCause: "The receiver does not make the check, or only writes it to its log.",
	Judge: judge.On(func(v *judge.Verdict, w *answers.OwedEnded) {
		x := w.Exchange
		if w.Outcome == track.Superseded || !v.Breaks(w.Outcome != track.Refused) || answers.RefusedAsSecond(w.Session) {
			return
		}
		if did := instead(v, w); v.Knows(did != "" && x.AnswerWouldShow() && w.Owed.Surely()) {
			w.Owed.Cite(v.Given(w.Owed.Proof()).Blame(w.Owed.Faults[0].Span, "The %s %s, though PCErr %s is required.", w.Sender, did, phrase.AnyCode(w.Owed.Codes()))).Beside("Instead", w.By)
		}
	}),
}

// instead says what the receiver did in place of sending the PCErr, or "" if it may yet have sent one.
func instead(v *judge.Verdict, w *answers.OwedEnded) string {
	switch {
	case w.Outcome == track.CarriedOut && w.Exchange.Type == dissect.MessageOpen:
		return "accepted the Open"
	case w.Outcome == track.CarriedOut && w.Exchange.Kind == track.PathRequest:
		return "answered with a reply"
	case w.Outcome == track.CarriedOut:
		return "answered with a report"
	case wasTurnedDown(w.Sender), w.Sender.AwaitsStartTLS():
	case w.Outcome == track.SessionEnded && !closedForCause(w.Sender) && !answers.HadToClose(w.Receiver):
		return "ended the session"
	case w.Outcome == track.WindowPassed && !answers.MayBeQueued(w.Exchange):
		return "sent no PCErr within " + phrase.Seconds(v.AnswerWindow)
	}
	return ""
}

var errorUnfounded = &judge.Rule{
	ID: "error-unfounded", Section: "7.15", Level: judge.Must, Severity: judge.Error,
	Summary: "The capture disproves a PCErr",
	Meaning: "The object that it calls missing is there, the LSP that it calls unknown or undelegated is neither, or the group that it calls wrong is valid. " +
		"A PCErr that names no request must be untrue of every message that it could answer. " +
		"It is not flagged if a message within the grace period (--grace) after it, on any session of the router, explains it.",
	Why:        "A legal message is refused, and its sender is blamed.",
	UsualCause: "The receiver's parser stopped early, or its state is not what it has reported.",
	Judge: judge.On(func(v *judge.Verdict, w *answers.Weighed) {
		if !v.Knows(!w.Unknown) || !v.Breaks(w.Disproof != "") {
			return
		}
		to := ""
		if w.LSP != (track.Label{}) {
			to = " in answer to a request for " + w.LSP.String()
		}
		finding := v.Blame(w.Error.Span, "The %s sent PCErr %s%s, but %s.", w.Sender, phrase.Codes(w.Code), to, w.Disproof).Observing(w.Error.Codes...)
		if w.Exchange != nil {
			finding.Beside("Request", w.Exchange.Mark)
		}
		finding.With(w.Evidence...)
	}),
}
