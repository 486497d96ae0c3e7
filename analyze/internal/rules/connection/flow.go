package connection

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var stalled = &judge.Rule{
	ID: "connection-stalled", Section: "3.8.6.1", Level: judge.Advisory, Severity: judge.Warning,
	Summary:    "A side stops reading its connection",
	Meaning:    "Its TCP receive window stays at zero for the answer window (--answer-window). Meanwhile nobody is blamed for silence or for a missing answer.",
	Why:        "The peer can send nothing, not even a Keepalive, so state goes stale and a dead timer may run out.",
	UsualCause: "The process is overloaded, blocked or stopped, while its kernel keeps the connection open.",
	Judge: judge.Among[track.Connected]().And(judge.On(func(v *judge.Verdict, s *track.Stalled) {
		v.Blame(judge.WholeMessage, "The %s stopped reading: its TCP receive window stayed at zero for more than %s, so the %s at %s could send nothing. "+
			"Its process may be overloaded or stuck.", s.Sender, phrase.Seconds(v.AnswerWindow), s.Receiver, s.Receiver.Address()).
			Beside("Last sent to it", s.Receiver.LastSaid.Mark)
	})),
}

var blackHole = &judge.Rule{
	ID: "connection-black-hole", Section: "3.7.2", Level: judge.Advisory, Severity: judge.Warning,
	Summary: "Large packets are lost while small ones pass",
	Meaning: "Data goes unacknowledged for the answer window (--answer-window), or until the connection ends, while smaller packets pass in both directions. " +
		"It can be seen in a capture taken at either end. Meanwhile nobody is blamed for silence or for a missing answer.",
	Why:        "The session comes up, and then hangs at the first large message, usually in the synchronization.",
	UsualCause: "A link or tunnel with a smaller MTU, and a filter that drops the ICMP messages which would say so.",
	Judge: judge.Among[track.Connected]().And(judge.On(func(v *judge.Verdict, h *track.BlackHoled) {
		lost := fmt.Sprintf("A segment of %d bytes from the %s was sent again and again, and not acknowledged", h.Size, h.Sender)
		if h.Size == 0 {
			lost = fmt.Sprintf("Data from the %s never arrived (%d bytes were outstanding)", h.Sender, h.Outstanding)
		}
		passed := ""
		if h.Largest > 0 {
			passed = fmt.Sprintf(" The largest that got through had %d bytes.", h.Largest)
		}
		v.Blame(judge.WholeMessage, "%s, while smaller packets passed both ways.%s The path MTU from %s to %s is probably smaller than the sender assumes: "+
			"check the MTU of links and tunnels, the TCP MSS, and filters on ICMP.", lost, passed, h.Sender.Address(), h.Receiver.Address())
	})),
}

var cutShort = &judge.Rule{
	ID: "message-cut-short", Section: "6.1", Level: judge.Advisory, Severity: judge.Warning,
	Summary:    "The connection ends inside a message",
	Meaning:    "The sender closes the connection before a message has the length in its header. The capture lost nothing, and TCP did not hold the rest back.",
	Why:        "The receiver never reads the message. If its length was too great, the messages after it were swallowed too.",
	UsualCause: "A wrong Message-Length, or a process that died while writing.",
	Judge: judge.Among[track.Released]().And(judge.On(func(v *judge.Verdict, c *track.MessageCut) {
		if !v.Knows(c.ByChoice) {
			return
		}
		what := "the header of a message"
		if c.Length > 0 {
			what = fmt.Sprintf("a message (%s), after %d of the %d bytes that its header promises", dissect.MessageType(c.Part[1]), len(c.Part), c.Length)
		}
		v.Blame(judge.WholeMessage, "The %s ended the connection inside %s. The length is wrong, or the process died while writing.", c.Sender, what).
			Beside("End", c.End)
	})),
}
