package analyze

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var errorRules = []*Rule{errorCodeWrong, errorMissing, errorIDMissing, errorCodeUnassigned, errorUnfounded, errorReported}

// oblige makes a finding about an answer carry what was owed, and why.
func (f *Finding) oblige(x *exchange) *Finding {
	if f == nil {
		return nil
	}
	f.Expected = x.owed()
	for _, cause := range slices.Backward(x.causes) {
		if x.stands(cause) {
			f.Citation = cause.finding.Citation
			f.Evidence = slices.Insert(f.Evidence, 0, Evidence{Place: cause.finding.Place, Label: "Cause", Text: cause.finding.Text})
		}
	}
	return f
}

var errorCodeWrong = &Rule{
	ID: "error-code-wrong", Citation: rfc("5440", "7.15"), Level: Must, Severity: Error,
	Summary: "A fault is answered with the wrong PCErr",
	Meaning: "Where the RFC names a code for a fault, the receiver must send that one. A message with several faults may get the code of any, " +
		"or a refusal of the whole feature (2, 3/x, 4/x, 19/6, 26/1, 26/11). The finding cites the rule of the fault.",
	Why:        "The sender, and whoever reads its log, looks for the wrong fault.",
	UsualCause: "One catch-all code, or a number from a draft.",
	on:         onAnswer,
	judge: func(c *check) {
		x, a := c.exchange, c.answer
		right := x.accepts(a)
		noneLost := x.epochs[c.sender.side] == c.sender.epoch && !x.ambiguous
		if !c.knows(right || noneLost) || !c.breaks(!right) {
			return
		}
		owed := x.owed()
		byDraft := a.has(draftNameMissing) && slices.Contains(owed, code(10, 8))
		c.blame(a.span, "Answered %s to %s (frame %d); %s is required.", spelled(a.codes), x.what(), x.number(), joined(owed, " or ")).
			adding(swappedCodeHint(a.codes[0])).
			adding(c.draftHint(byDraft, "6/14 is the code of the early drafts")).
			oblige(x).observed(a.codes)
	},
}

var errorMissing = &Rule{
	ID: "error-missing", Citation: rfc("5440", "6.7"), Level: Must, Severity: Error,
	Summary: "A fault gets no PCErr, though the RFC requires one",
	Meaning: "It is missing once the receiver carries the request out, ends the session, or lets the answer window pass. " +
		"The finding stands at the faulty message, and the offender is its receiver.",
	Why:        "The sender believes that all is well, and the two databases drift apart.",
	UsualCause: "The receiver does not make the check, or only writes it to its log.",
	on:         onOutcome,
	judge: func(c *check) {
		x := c.exchange
		owed := x.owed()
		var did string
		switch {
		case len(owed) == 0, c.outcome == superseded:
			return
		case c.outcome == answeredByError:
			c.breaks(false)
			return
		case c.outcome == actedOn:
			did = "answered with a report"
			if x.kind == entryPathRequest {
				did = "answered with a reply"
			}
		case c.outcome == sessionEnded && !c.sender.hadToClose():
			did = "ended the session"
		case c.outcome == windowPassed:
			did = "sent no PCErr in " + seconds(c.options.AnswerWindow)
		}
		if !c.knows(did != "" && x.answerWouldShow() && x.surelyOwed()) || !c.breaks(true) {
			return
		}
		c.blame(x.causes[0].finding.Span, "The %s %s, where %s is required.", c.sender.name(), did, spelledWith(owed, " or ")).
			because("Instead", c.outcomeAt, "").oblige(x)
	},
}

// surelyOwed reports that a fault obliges the receiver whatever its Open, if unseen, says.
func (x *exchange) surelyOwed() bool {
	return slices.ContainsFunc(x.causes, func(c cause) bool {
		return x.stands(c) && (c.needs == nil || x.from.peer.announced() != nil)
	})
}

var errorIDMissing = &Rule{
	ID: "error-id-missing", Citation: rfc("8231", "6.3"), Level: Must, Severity: Warning,
	Summary:    "The right PCErr, without the ID of the request",
	Meaning:    "A PCErr that answers a request must carry its SRP or RP object (also RFC 5440 §6.7).",
	Why:        "With several requests open, the sender cannot tell which one failed.",
	UsualCause: "Errors are sent by code that no longer has the request.",
	on:         onAnswer, repeat: habit,
	judge: func(c *check) {
		x := c.exchange
		if x.isRequest() && x.key != 0 && x.accepts(c.answer) && c.breaks(!c.answer.namesRequest()) {
			c.blame(c.answer.span, "The PCErr answers %s, and does not carry its ID, %d.", x.what(), x.key.id()).because("Request", x.mark, "")
		}
	},
}

// swappedCodeHint points out an unassigned code that is a known one with its two bytes swapped.
func swappedCodeHint(sent dissect.ErrorCode) string {
	if swapped := code(sent.Value, sent.Type); !sent.Assigned() && swapped.Assigned() {
		return fmt.Sprintf("With its two bytes swapped, %s is %s.", sent, spelled(codes(swapped)))
	}
	return ""
}

var errorCodeUnassigned = &Rule{
	ID: "error-code-unassigned", Citation: rfc("5440", "9.12"), Level: Advisory, Severity: Warning,
	Summary:    "A PCErr code that is not in the registry",
	Meaning:    "Error-Types and their values are assigned by IANA.",
	Why:        "The receiver cannot tell what went wrong.",
	UsualCause: "A number from a draft, or type and value in each other's place.",
	on:         onError,
	judge: func(c *check) {
		for _, sent := range c.answer.codes {
			byDraft := sent == draftNameMissing
			if known := sent.Assigned() || byDraft && c.options.Profile == ProfileDraft; c.breaks(!known) {
				c.blame(c.answer.span, "PCErr %s is not assigned.", sent).observed(codes(sent)).
					adding(swappedCodeHint(sent)).adding(c.draftHint(byDraft, "It is the early drafts' code for a missing name"))
			}
		}
	},
}

var errorUnfounded = &Rule{
	ID: "error-unfounded", Citation: rfc("5440", "7.15"), Level: Must, Severity: Error,
	Summary: "The capture disproves a PCErr",
	Meaning: "The object that it calls missing is there, the LSP that it calls unknown or undelegated is neither, or the group that it calls wrong is sound. " +
		"A PCErr that names no request must be untrue of every message that it could answer.",
	Why:        "A legal message is refused, and its sender is blamed.",
	UsualCause: "The receiver's parser stopped early, or its state is not what it has reported.",
	on:         onOtherError,
	judge: func(c *check) {
		a, x := c.answer, c.exchange
		if p := c.suspicion; p != nil {
			if truth := p.contradicted(); c.breaks(truth != "") {
				c.blame(a.span, "Answered %s to a request for %s, but %s.", spelled(codes(p.code)), c.label, truth).
					because("Request", p.request, "").because("Latest report", p.lsp.last, "").observed(a.codes)
			}
			return
		}
		if c.blamed || x != nil && (x.tolerant || x.expectsError && x.accepts(a)) {
			return
		}
		for _, sent := range a.codes {
			if c.suspect(sent) {
				c.blamed = true // error-reported waits with it
				return
			}
			if truth, known := c.disproof(sent); c.knows(known) && c.breaks(truth != "") {
				finding := c.blame(a.span, "Answered %s, but %s.", spelled(codes(sent)), truth).observed(a.codes)
				if x != nil {
					finding.because("Request", x.mark, "")
				}
				return
			}
		}
	},
}

var errorReported = &Rule{
	ID: "error-reported", Citation: rfc("5440", "6.7"), Level: Advisory, Severity: Note,
	Summary:    "A PCErr that no other rule accounts for",
	Meaning:    "The code is spelled out and joined to its request. Neither side is blamed.",
	Why:        "When no fault was found in the refused request, the cause lies in the receiver: a policy, a limit or a bug.",
	UsualCause: "Messages that crossed, a feature that the receiver lacks, or a path that it could not set up.",
	on:         onOtherError,
	judge: func(c *check) {
		if c.blamed || c.answer.told && c.exchange == nil {
			return
		}
		c.breaks(true)
		a, x := c.answer, c.exchange
		finding := c.blame(a.span, "The %s sent %s.", c.sender.name(), spelled(a.codes)).observed(a.codes)
		switch {
		case finding == nil:
		case c.suspicion != nil:
			finding.because("Request", c.suspicion.request, "")
		case x != nil:
			finding.adding(c.verdictOn(x)).because("Answers", x.mark, "")
		default:
			for _, earlier := range c.session.ledger.recent {
				if earlier.key != 0 && slices.Contains(a.keys(), earlier.key) {
					finding.because("Answers", earlier.at, "")
				}
			}
		}
		if a.has(code(6, 3)) && x != nil && x.kind == entryInstantiate {
			finding.adding(c.draftHint(true, "END-POINTS is optional in RFC 8281, and the early drafts require it"))
		}
	},
}

// verdictOn says what was found in a message that was refused.
func (c *check) verdictOn(x *exchange) string {
	switch {
	case x.tolerant, x.blamed && x.expectsError:
		return ""
	case x.expectsError && x.accepts(c.answer):
		return "That is a right answer to " + x.what().String() + ", for which nobody is blamed: it crossed a change, or came while one was pending."
	case !x.isRequest():
		return ""
	}
	return "No fault was found in " + x.what().String() + " that explains it."
}
