package connection

import (
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/reassembly"
)

var refused = &judge.Rule{
	ID: "connection-refused", Section: "3.5.2", Level: judge.Advisory, Severity: judge.Warning,
	Summary: "A connection to the PCEP port is refused",
	Meaning: "A SYN is answered with a reset. It is flagged even if a later attempt is accepted, and the finding then says so. " +
		"A second connection, made while a session is up, may be refused.",
	Why:        "The router has no session with this PCE for as long as it lasts.",
	UsualCause: "The PCE is stopped or restarting, or listens on another address or port. A firewall may send the reset too.",
	Judge: judge.On(func(v *judge.Verdict, r *track.CallRefused) {
		if !v.Knows(!isInSession(r.Sender, r.At.Time)) {
			return
		}
		pairOf(r.Session).lastRefusal = v.Blame(judge.WholeMessage,
			"A connection from %s to %s was refused with a TCP reset. Nothing was listening there at the time, or a firewall rejected it.",
			r.Receiver.Address(), r.Session.Conn.Ends[r.Sender.Side])
	}).And(judge.On(func(v *judge.Verdict, a *track.CallAccepted) {
		v.Pass()
		noteRecovery(&pairOf(a.Session).lastRefusal, a.At)
	})),
}

// calls is the SYNs of a pair since its last answer. Some PCCs repeat a SYN and
// others try afresh, so they may be of one connection or of many.
type calls struct {
	// pending holds those that have not been blamed yet.
	pending   []track.Mark
	signature reassembly.Signature
	blamed    bool
	// answersShow is whether the capture holds the direction in which an answer would come.
	answersShow track.Certainty
}

const (
	maxPendingCalls = 64
	// answerTime is how long a SYN must go unanswered to count: TCP's first timeout (RFC 6298 §2.1).
	answerTime = time.Second
	// patience is how long calls may fail before that is told without waiting for the end of
	// the capture. It is longer where a connection may yet show that a direction is not captured.
	patience, patienceInDoubt = time.Minute, 5 * time.Minute
)

var unanswered = &judge.Rule{
	ID: "connection-unanswered", Section: "3.5", Level: judge.Advisory, Severity: judge.Warning,
	Summary: "Repeated attempts to connect get no answer",
	Meaning: "Two or more SYNs get neither a SYN-ACK nor a reset, and nothing follows. It is flagged at the end of the capture, or after a minute of trying; " +
		"after five minutes, if they carry neither TCP-MD5 nor TCP-AO and no answer from that address has been seen. It is not flagged if the capture is known to hold only one direction.",
	Why:        "The router has no session with this PCE, and neither side may log why.",
	UsualCause: "A TCP-MD5 or TCP-AO key that is wrong or on one side only, a firewall that drops the port, or a PCE that is down or has no route back.",
	Judge: judge.On(func(v *judge.Verdict, syn *track.Called) {
		p := pairOf(syn.Session)
		c := &p.calls
		if c.outOfPatience(syn.At.Time) {
			p.blameCalls(v, syn.Receiver)
		}
		if c.signature = syn.Signature; len(c.pending) < maxPendingCalls && syn.Session.UnhinderedSince(syn.At.Time) {
			c.pending = append(c.pending, syn.At)
		}
	}).And(judge.On(func(v *judge.Verdict, e *track.ConnectionEnded) {
		if s := e.Session; s.Handshake.Unanswered() && !e.Replaced {
			if p := pairOf(s); p.calls.repeated(s.Now) {
				p.blameCalls(v, e.Receiver)
			}
		}
	}), judge.On(func(v *judge.Verdict, a *track.CallAccepted) {
		v.Pass()
		p := pairOf(a.Session)
		p.calls = calls{answersShow: track.Yes}
		noteRecovery(&p.lastUnanswered, a.At)
	}), judge.On(func(_ *judge.Verdict, r *track.CallRefused) {
		pairOf(r.Session).calls = calls{answersShow: track.Yes}
	}), judge.On(func(_ *judge.Verdict, c *track.Connected) {
		pairOf(c.Session).calls = calls{}
		noteDirections(c.Sender, c.BothWays)
	}), judge.On(func(_ *judge.Verdict, e *track.ConnectionEnded) {
		// A session that began before the capture shows which directions it holds, too.
		if s := e.Session; s.ID != 0 && !s.Handshake.Called {
			noteDirections(s.PCC(), e.Sender.Heard && e.Receiver.Heard)
		}
	}), judge.On(func(_ *judge.Verdict, b *track.Blinded) {
		if b.Session.Handshake.Unanswered() {
			pairOf(b.Session).calls.pending = nil
		}
	})),
}

// oneWayCallers holds those of whom the capture was seen to hold one direction only.
// That casts doubt on their calls to other addresses too.
type oneWayCallers struct{ judge.Memory[caller, bool] }

type caller struct {
	address netip.Addr
	capture int
}

func callerOf(sp *track.Speaker) caller { return caller{sp.Address(), sp.Session.Conn.Capture} }

func noteDirections(sp *track.Speaker, bothWays bool) {
	if pairOf(sp.Session).calls.answersShow = track.Surely(bothWays); !bothWays {
		track.Note[oneWayCallers](&sp.Session.Network.Notes).Set(callerOf(sp), true)
	}
}

func seenOneWay(sp *track.Speaker) bool {
	seen, _ := track.Note[oneWayCallers](&sp.Session.Network.Notes).Get(callerOf(sp))
	return seen
}

func (c *calls) outOfPatience(now track.Instant) bool {
	wait := patienceInDoubt
	if c.answersShow == track.Yes || c.signature != 0 {
		wait = patience
	}
	return c.blamed || len(c.pending) > 1 && now.Since(c.pending[0].Time) >= wait
}

// repeated reports that a second SYN has had time for its answer.
func (c *calls) repeated(now track.Instant) bool {
	if c.blamed || len(c.pending) < 2 {
		return c.blamed
	}
	last := max(now, c.pending[len(c.pending)-1].Time)
	return last.Since(c.pending[1].Time) >= answerTime
}

func (p *pair) blameCalls(v *judge.Verdict, callee *track.Speaker) {
	c := &p.calls
	if len(c.pending) > 0 && v.Knows(c.answersShow == track.Yes || c.answersShow == track.Unsure && !seenOneWay(callee.Peer)) {
		for _, syn := range c.pending {
			f := against(v, callee, syn).Blame(judge.WholeMessage, "Attempts by %s to connect to %s got no answer. %s",
				callee.Peer.Address(), callee.Session.Conn.Ends[callee.Side], c.likelyCauses())
			if f != nil {
				p.lastUnanswered = f
			}
		}
		c.blamed = true
	}
	c.pending = c.pending[:0]
}

func (c *calls) likelyCauses() string {
	others := "a firewall drops them, or the PCE is down or has no route back."
	if c.answersShow != track.Yes {
		others += " A capture of only one direction would look the same."
	}
	switch c.signature {
	case reassembly.TCPMD5:
		return "The SYNs are signed with TCP-MD5: the PCE may have another key or none. Otherwise " + others
	case reassembly.TCPAO:
		return "The SYNs are signed with TCP-AO: the PCE may have another key or none. Otherwise " + others
	}
	return "The SYNs carry neither TCP-MD5 nor TCP-AO, which the PCE may require. Otherwise " + others
}

var toSelf = &judge.Rule{
	ID: "connection-to-self", Section: "3.5", Level: judge.Advisory, Severity: judge.Warning,
	Summary:    "A speaker is connected to itself",
	Meaning:    "Both ends are one address and port, which TCP allows as a simultaneous open.",
	Why:        "The router may show the session as up, though it reaches no PCE and answers its own messages.",
	UsualCause: "The router's own address is configured as that of the PCE.",
	Judge: judge.Among[track.Connected]().And(judge.On(func(v *judge.Verdict, c *track.ConnectedToSelf) {
		v.Blame(judge.WholeMessage, "%s is connected to itself, so every message that it receives is its own. Its own address is probably configured as the PCE's.",
			c.Session.Conn.Ends[0])
	})),
}
