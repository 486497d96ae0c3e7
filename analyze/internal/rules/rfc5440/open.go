package rfc5440

import (
	"hash/maphash"
	"net/netip"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var openFirst = &judge.Rule{
	ID: "session-open-first", Section: "6.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(1, 1).Or(25, 2),
	Repeat:     judge.OncePerSide,
	Summary:    "A message before the sender's Open",
	Meaning:    "A side's first message must be an Open or, for PCEPS, a StartTLS. Only a PCErr, and a Close after that, may come before it.",
	Why:        "The receiver must refuse the session.",
	UsualCause: "The sender kept its session state across a TCP reconnect.",
	Judge: judge.On(func(v *judge.Verdict, m *track.SentUnopened) {
		// An attempt that is refused may end with a Close (RFC 8253 §3.3, Figure 5).
		mayClose := m.Sender.HasSent(dissect.MessagePCErr) || m.Sender.HasSent(dissect.MessageStartTLS)
		refuses := m.Message.Type == dissect.MessagePCErr || m.Message.Type == dissect.MessageClose && mayClose
		if !refuses && v.Knows(m.Sender.FromStart()) && v.Breaks(!m.Opens) {
			v.Blame(judge.WholeMessage, "The %s sent a %s before its Open.", m.Sender, m.Message.Type)
		}
	}),
}

var openRepeated = &judge.Rule{
	ID: "session-open-repeated", Section: "6.2", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(1, 0).Or(9, 0), Repeat: judge.OncePerSide,
	Summary:    "An Open on a session that is already up",
	Meaning:    "A second Open is legal only while the first is being negotiated. After one, the capabilities count as unknown.",
	Why:        "The two ends may now disagree on timers and capabilities.",
	UsualCause: "An attempt to change a setting without closing the session.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		if negotiationOf(o.Receiver).refusal != nil {
			v.Pass() // 1/4 asks for another Open, whatever the peer sent after it
		} else if v.Breaks(o.Session.Established()) && v.Knows(o.Receiver.FromStart() || o.Sender.PastOpening()) {
			v.Blame(judge.WholeMessage, "The %s sent another Open after the session was up.", o.Sender).Beside("Accepted Open", o.Sender.Opening.Mark)
		}
	}),
}

var openUnanswered = &judge.Rule{
	ID: "open-unanswered", Section: "6.2", Level: judge.Must, Severity: judge.Warning,
	Summary:    "An Open gets neither a Keepalive nor a PCErr",
	Meaning:    "The receiver of an Open must accept it with a Keepalive or refuse it with a PCErr, within the 60 s of the KeepWait timer.",
	Why:        "The session never comes up.",
	UsualCause: "The listener accepts TCP while its PCEP process is stuck or not configured for this peer.",
	Judge: judge.On(func(v *judge.Verdict, w *track.OpenWaitEnded) {
		if !w.Answered && (answers.RefusedAsSecond(w.Session) || wasTurnedDown(w.Sender) || w.Sender.AwaitsStartTLS()) {
			return
		}
		answerWouldShow := w.Sender.FromStart() && w.Receiver.FromStart() && w.Sender.Received(w.Receiver.Opening.Offset)
		if v.Knows(w.Answered || answerWouldShow) && v.Breaks(!w.Answered) {
			v.Blame(judge.WholeMessage, "The %s neither accepted nor refused this Open within %s.", w.Sender, phrase.Seconds(track.KeepWait))
		}
	}),
}

var openDeadTimer = &judge.Rule{
	ID: "open-dead-timer", Section: "7.3", Level: judge.Should, Severity: judge.Note,
	Allows: judge.PCErr(1, 3).Or(1, 4), Repeat: judge.OncePerSide,
	Summary:    "A dead timer that does not suit the Keepalive interval",
	Meaning:    "With Keepalive 0 the dead timer should be 0 too. Otherwise it has to be longer than the interval; four times is recommended.",
	Why:        "The peer may declare a healthy session dead.",
	UsualCause: "One timer was configured and the other left at its default.",
	Judge: judge.On(func(v *judge.Verdict, opened *track.Opened) {
		if o := opened.Open; v.Breaks(o.DeadTimer != 0 && (o.Keepalive == 0 || o.DeadTimer <= o.Keepalive)) {
			v.Blame(o.Span, "The Open has a dead timer of %d s with a Keepalive interval of %d s.", o.DeadTimer, o.Keepalive)
		}
	}),
}

// sessionIDs holds the latest accepted Open of each direction between two hosts.
// Its keys are hashes, which are a tenth of the size.
type sessionIDs struct{ judge.Memory[uint64, usedID] }

type usedID struct {
	id uint8
	at track.Mark
}

var directionSeed = maphash.MakeSeed()

func directionOf(sp *track.Speaker) uint64 {
	return maphash.Comparable(directionSeed, struct {
		hosts track.Hosts
		from  netip.Addr
	}{sp.Session.Hosts(), sp.Address()})
}

var sessionIDRepeated = &judge.Rule{
	ID: "session-id-repeated", Section: "7.3", Level: judge.Advisory, Severity: judge.Note,
	Summary: "A new session has the session ID of the one before",
	Meaning: "A speaker must increment the ID for each session. " +
		"A restart or a counter that wraps looks the same, so it is never more than a note.",
	Why:        "The two sessions look the same in a log.",
	UsualCause: "The process restarted, or always sends one number.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		before, found := track.Note[sessionIDs](&o.Session.Network.Notes).Get(directionOf(o.Sender))
		first := !o.Sender.HasSent(dissect.MessageOpen) && o.Sender.FromStart()
		if found && first && v.Breaks(before.id == o.Open.SessionID) {
			v.Blame(o.Open.Span, "The Open has session ID %d, as in the session before.", before.id).Beside("Earlier Open", before.at)
		}
	}).And(judge.On(func(_ *judge.Verdict, o *track.OpenAccepted) {
		// Two speakers on one address cannot be told apart.
		if o.Sender.Address() != o.Receiver.Address() {
			track.Note[sessionIDs](&o.Session.Network.Notes).Set(directionOf(o.Sender), usedID{o.Capabilities.SessionID, o.At})
		}
	})),
}
