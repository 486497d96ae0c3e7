package analyze_test

import (
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

// An exchange is a conversation, with the findings that its messages earn
// written beside them. Any other finding fails the test.
type exchange struct {
	*fixtures.Capture
	*fixtures.Session // the one being spoken on

	opened   uint8 // sessions
	options  analyze.Options
	expected []expectation
	checks   []func(*testing.T, analyze.Result)
}

// A script plays an exchange.
type script func(x *exchange)

func (s script) play() *exchange {
	x := &exchange{Capture: fixtures.NewCapture(), options: analyze.DefaultOptions()}
	s(x)
	return x
}

// connect makes the TCP connection and no more.
func (x *exchange) connect() { x.Session = x.Connect(router, controller) }

// open connects and exchanges these Opens.
func (x *exchange) open(fromPCC, fromPCE pcep.Message) {
	x.connect()
	x.Open(fromPCC, fromPCE)
}

// Open is Session.Open, with a session ID that no earlier one had.
func (x *exchange) Open(fromPCC, fromPCE pcep.Message) {
	const sessionIDOffset = 11
	x.opened++
	x.Session.Open(fromPCC.Patch(sessionIDOffset, 100+x.opened), fromPCE.Patch(sessionIDOffset, 100+x.opened))
}

// start opens a session with every capability, and synchronizes these LSPs.
func (x *exchange) start(tunnels ...pcep.Tunnel) {
	x.open(pccOpen(), pceOpen())
	x.Sync(tunnels...)
}

// startUnseen is start, before the capture began.
func (x *exchange) startUnseen(tunnels ...pcep.Tunnel) { x.Miss(func() { x.start(tunnels...) }) }

// pcc has the PCC send a message, and returns its frame.
func (x *exchange) pcc(m pcep.Message, earns ...expectation) int {
	return x.earn(x.PCC, x.PCC.Send(m), earns...)
}

// pce has the PCE send a message, and returns its frame.
func (x *exchange) pce(m pcep.Message, earns ...expectation) int {
	return x.earn(x.PCE, x.PCE.Send(m), earns...)
}

// lose has a message arrive, and the capture show only its acknowledgement.
func (x *exchange) lose(sender *fixtures.Peer, m pcep.Message) {
	x.Miss(func() { sender.Answer(m) })
	x.other(sender).Acknowledge()
}

// earn expects findings at a frame that sender sent, and returns the frame.
func (x *exchange) earn(sender *fixtures.Peer, frame int, earns ...expectation) int {
	for _, e := range earns {
		offender := sender
		if e.blamesReceiver {
			offender = x.other(sender)
		}
		e.frame, e.offender = frame, offender.Address
		x.expected = append(x.expected, e)
	}
	return frame
}

func (x *exchange) other(p *fixtures.Peer) *fixtures.Peer {
	if p == x.PCC {
		return x.PCE
	}
	return x.PCC
}

// pastGrace lets the time pass in which a peer may not yet have acted on what it acknowledged.
func (x *exchange) pastGrace() { x.Silence(2 * x.options.Grace) }

// pastWindow lets the answer window pass, on sessions that stay alive.
func (x *exchange) pastWindow() { x.Wait(2 * x.options.AnswerWindow) }

// then adds a check of the result.
func (x *exchange) then(check func(*testing.T, analyze.Result)) { x.checks = append(x.checks, check) }

// status expects a rule to end with this status.
func (x *exchange) status(rule analyze.RuleID, want analyze.Status) {
	x.then(func(t *testing.T, r analyze.Result) {
		if got := statusOf(r, rule); got != want {
			t.Errorf("%s is %q, want %q", rule, got, want)
		}
	})
}

// routerIsPCC expects the first session to have the router as its PCC, and the controller as its PCE.
func (x *exchange) routerIsPCC() {
	x.then(func(t *testing.T, r analyze.Result) {
		info := r.Sessions[0].Info()
		if info.PCC.Address.Addr().String() != router || info.PCE.Address.Addr().String() != controller {
			t.Errorf("the PCC is %v and the PCE %v", info.PCC.Address, info.PCE.Address)
		}
	})
}

func statusOf(r analyze.Result, rule analyze.RuleID) analyze.Status {
	for _, outcome := range r.Rules {
		if outcome.Rule.ID == rule {
			return outcome.Status
		}
	}
	return "absent"
}

// judge runs segments through reassembly and a new Analyzer.
func judge(segments []reassembly.Segment, options analyze.Options) analyze.Result {
	analyzer := analyze.New(options)
	assembler := reassembly.New(reassembly.Options{}, analyzer.Handle)
	for i := range segments {
		assembler.Add(&segments[i])
	}
	assembler.Flush()
	return analyzer.Result()
}

// verify judges the exchange and compares the result with what it expects.
func (x *exchange) verify(t *testing.T) analyze.Result {
	t.Helper()
	result := judge(x.Segments(), x.options)
	compare(t, result.Findings, x.expected)
	for _, f := range result.Findings {
		checkPresentable(t, f)
	}
	for _, check := range x.checks {
		check(t, result)
	}
	return result
}
