package analyze

import (
	"crypto/tls"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var tlsRules = []*Rule{startTLSLate, startTLSWrongAnswer, tlsVersionOld}

var startTLSLate = &Rule{
	ID: "starttls-late", Citation: rfc("8253", "3.2"), Level: Must, Severity: Error, Errors: codes(code(25, 1)),
	Summary:    "StartTLS after other PCEP messages",
	Meaning:    "StartTLS must be a side's first message. One that crossed the peer's Open is no fault.",
	Why:        "A session cannot be secured once it has begun, so the receiver must close it.",
	UsualCause: "The order of an early draft, which sent StartTLS after the Open.",
	on:         onMessage, about: unusual, allows: codes(code(1, 1), code(25, 3), code(25, 4)),
	judge: func(c *check) {
		if !isStartTLS(c.message) || !c.knows(c.sender.messages > 0 || c.sender.fromStart()) {
			return
		}
		if c.breaks(c.sender.messages > 0) {
			c.blame(wholeMessage, "The %s sent StartTLS after other messages.", c.sender.name()).because("Earlier message", c.sender.last.mark, "")
		} else if c.receiver.hasSent(dissect.MessageOpen) {
			c.excuse()
		}
	},
}

var startTLSWrongAnswer = &Rule{
	ID: "starttls-wrong-answer", Citation: rfc("8253", "3.2"), Level: Must, Severity: Warning,
	Summary: "StartTLS is refused with a code that does not fit",
	Meaning: "A peer that will not use TLS answers 25/3 or 25/4, and one that does not know the message 1/1 or 2. " +
		"25/1 and 25/2 say that StartTLS came late or not at all, which is untrue of a first message.",
	Why:        "The code tells the sender whether to try again without TLS.",
	UsualCause: "One code is used for every failure.",
	on:         onError,
	judge: func(c *check) {
		peer := c.receiver
		if peer.messages != 1 || !peer.hasSent(dissect.MessageStartTLS) || c.sender.messages > 0 || !c.knows(peer.fromStart() && c.sender.fromStart()) {
			return
		}
		fits := slices.ContainsFunc(c.answer.codes, func(sent dissect.ErrorCode) bool {
			return sent.Type == 1 || sent.Type == 2 || sent.Type == 25 && sent.Value >= 3
		})
		if c.breaks(!fits) {
			c.blameOwing(codes(code(25, 3), code(25, 4)), c.answer.span, "Answered %s to StartTLS; a refusal is 25/3 or 25/4.", spelled(c.answer.codes)).
				because("StartTLS", peer.last.mark, "").observed(c.answer.codes)
		}
	},
}

var tlsVersionOld = &Rule{
	ID: "tls-version-old", Citation: rfc("8253", "3.4"), Level: Must, Severity: Error,
	Summary:    "PCEPS over a version of TLS before 1.2",
	Meaning:    "TLS 1.2 or later is required. The finding is the server's, which chose the version.",
	Why:        "The older versions have known weaknesses.",
	UsualCause: "An old TLS library, or no minimum version in its settings.",
	on:         onTLS,
	judge: func(c *check) {
		if version := c.session.tls.Version; c.breaks(version < tls.VersionTLS12) {
			c.blame(wholeMessage, "The session uses %s; TLS 1.2 or later is required.", tls.VersionName(version))
		}
	},
}
