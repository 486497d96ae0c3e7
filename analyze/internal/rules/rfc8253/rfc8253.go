// Package rfc8253 judges PCEPS: StartTLS, and what TLS then agrees on.
package rfc8253

import (
	"crypto/tls"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Document is its rules.
var Document = judge.Document{Name: "RFC 8253", Rules: []*judge.Rule{startLate, wrongAnswer, versionOld, unencrypted}}

var startLate = &judge.Rule{
	ID: "starttls-late", Section: "3.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(25, 1),
	Allows:     judge.PCErr(1, 1).Or(25, 3).Or(25, 4),
	Summary:    "StartTLS after other PCEP messages",
	Meaning:    "StartTLS must be a side's first message. One that was in flight when the peer's Open was sent is not a fault.",
	Why:        "A session cannot be secured once it has begun, so the receiver must close it.",
	UsualCause: "The order of an early draft, which sent StartTLS after the Open.",
	Judge: judge.On(func(v *judge.Verdict, m *track.StartTLSSent) {
		switch {
		case m.Sender.Messages > 0:
			v.Blame(judge.WholeMessage, "The %s sent StartTLS after other messages.", m.Sender).Beside("Earlier message", m.Sender.Last.Mark)
		case v.Knows(m.Sender.FromStart()):
			if v.Pass(); m.Receiver.HasSent(dissect.MessageOpen) {
				v.Excuse()
			}
		}
	}),
}

var wrongAnswer = &judge.Rule{
	ID: "starttls-wrong-answer", Section: "3.2", Level: judge.Must, Severity: judge.Warning,
	Summary: "StartTLS is refused with a code that does not fit",
	Meaning: "A peer that will not use TLS answers PCErr 25/3 or 25/4, and one that does not know the message 1/1 or Error-Type 2. A second connection gets Error-Type 9. " +
		"25/1 and 25/2 say that StartTLS came late or not at all, which is untrue of a first message.",
	Why:        "The code tells the sender whether to try again without TLS.",
	UsualCause: "One code is used for every failure.",
	Judge: judge.On(func(v *judge.Verdict, e *track.ErrorSent) {
		peer, sent := e.Receiver, e.Error
		if peer.Messages != 1 || !peer.HasSent(dissect.MessageStartTLS) || e.Sender.Messages > 0 || !v.Knows(peer.FromStart() && e.Sender.FromStart()) {
			return
		}
		// Under an early type, or malformed, it is "any other message" to the receiver.
		fits := peer.Garbled || slices.ContainsFunc(sent.Codes, judge.PCErr(1, 0).Or(2, 0).Or(9, 0).Or(25, 3).Or(25, 4).Or(25, 5).Cover)
		if v.Breaks(!fits) {
			v.Blame(sent.Span, "The %s answered StartTLS with PCErr %s; a refusal is %s.", e.Sender, phrase.Codes(sent.Codes...), phrase.AnyCode(judge.PCErr(25, 3).Or(25, 4))).
				Beside("StartTLS", peer.Last.Mark).Expecting(judge.PCErr(25, 3).Or(25, 4)).Observing(sent.Codes...)
			v.SpellsOut()
		}
	}),
}

var versionOld = &judge.Rule{
	ID: "tls-version-old", Section: "3.4", Level: judge.Must, Severity: judge.Error,
	Summary:    "PCEPS over a version of TLS before 1.2",
	Meaning:    "TLS 1.2 or later is required. The finding is the client's if it offered no more, and otherwise the server's.",
	Why:        "The older versions have known weaknesses.",
	UsualCause: "An old TLS library, or no minimum version in its settings.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Secured) {
		switch {
		case !v.Breaks(s.Version < tls.VersionTLS12) || !v.Knows(s.OfferedVersion != 0):
		case s.OfferedVersion < tls.VersionTLS12:
			v.About(s.Receiver, s.At, track.Label{}).
				Blame(judge.WholeMessage, "The %s offered no more than %s; TLS 1.2 or later is required.", s.Receiver, tls.VersionName(s.OfferedVersion))
		default:
			v.Blame(judge.WholeMessage, "The session uses %s; TLS 1.2 or later is required.", tls.VersionName(s.Version))
		}
	}),
}

// nullCipherSuites are the registered suites that authenticate and do not encrypt.
var nullCipherSuites = []uint16{
	0x0001, 0x0002, 0x002c, 0x002d, 0x002e, 0x003b, 0x00b0, 0x00b1, 0x00b4, 0x00b5, 0x00b8, 0x00b9,
	0xc001, 0xc006, 0xc00b, 0xc010, 0xc015, 0xc039, 0xc03a, 0xc03b, 0xc0b4, 0xc0b5,
}

var unencrypted = &judge.Rule{
	ID: "tls-unencrypted", Section: "3.4", Level: judge.Should, Severity: judge.Warning,
	Summary:    "PCEPS with a cipher suite that does not encrypt",
	Meaning:    "A suite that gives confidentiality is recommended (also §7). The finding is the server's, which chose it.",
	Why:        "Anyone on the path can read the network's topology and traffic plan.",
	UsualCause: "A setting for debugging that was left on.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Secured) {
		if v.Breaks(slices.Contains(nullCipherSuites, s.CipherSuite)) {
			v.Blame(judge.WholeMessage, "The session uses cipher suite 0x%04x, which does not encrypt.", s.CipherSuite)
		}
	}),
}
