package ruletest

import (
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

// An Exchange is a conversation, with the findings that its messages earn
// written beside them. Any other finding fails the test.
type Exchange struct {
	*fixtures.Capture
	*fixtures.Session // the one being spoken on

	// Options are those that the exchange is judged with. A script may change them.
	Options analyze.Options

	opened   uint8 // sessions
	expected []Expectation
	checks   []func(*testing.T, analyze.Result)
}

// A Script plays an exchange.
type Script func(x *Exchange)

// Play runs the script on a new Exchange, with the default options.
func (s Script) Play() *Exchange {
	x := &Exchange{Capture: fixtures.NewCapture(), Options: analyze.DefaultOptions()}
	s(x)
	return x
}

// Dial makes the TCP connection and no more.
func (x *Exchange) Dial() { x.Session = x.Connect(Router, Controller) }

// Establish connects and exchanges these Opens.
func (x *Exchange) Establish(fromPCC, fromPCE pcep.Message) {
	x.Dial()
	x.Open(fromPCC, fromPCE)
}

// Open is Session.Open, with a session ID that no earlier one had.
func (x *Exchange) Open(fromPCC, fromPCE pcep.Message) {
	const sessionIDOffset = 11
	x.opened++
	x.Session.Open(fromPCC.Patch(sessionIDOffset, 100+x.opened), fromPCE.Patch(sessionIDOffset, 100+x.opened))
}

// Start opens a session with every capability, and synchronizes these LSPs.
func (x *Exchange) Start(tunnels ...pcep.Tunnel) {
	x.Establish(PCCOpen(), PCEOpen())
	x.Sync(tunnels...)
}

// StartUnseen is Start, before the capture began.
func (x *Exchange) StartUnseen(tunnels ...pcep.Tunnel) { x.Miss(func() { x.Start(tunnels...) }) }

// PCCSends has the PCC send a message, and returns its frame.
func (x *Exchange) PCCSends(m pcep.Message, earns ...Expectation) int {
	return x.Earn(x.PCC, x.PCC.Send(m), earns...)
}

// PCESends has the PCE send a message, and returns its frame.
func (x *Exchange) PCESends(m pcep.Message, earns ...Expectation) int {
	return x.Earn(x.PCE, x.PCE.Send(m), earns...)
}

// Lose has a message arrive, and the capture show only its acknowledgement.
func (x *Exchange) Lose(sender *fixtures.Peer, m pcep.Message) {
	x.Miss(func() { sender.Answer(m) })
	x.other(sender).Acknowledge()
}

// Earn expects findings at a frame that sender sent, and returns the frame.
func (x *Exchange) Earn(sender *fixtures.Peer, frame int, earns ...Expectation) int {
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

func (x *Exchange) other(p *fixtures.Peer) *fixtures.Peer {
	if p == x.PCC {
		return x.PCE
	}
	return x.PCC
}

// PastGrace lets the time pass in which a peer may not yet have acted on what it acknowledged.
func (x *Exchange) PastGrace() { x.Silence(2 * x.Options.Grace) }

// PastWindow lets the answer window pass, on sessions that stay alive.
func (x *Exchange) PastWindow() { x.Wait(2 * x.Options.AnswerWindow) }

// Then adds a check of the result.
func (x *Exchange) Then(check func(*testing.T, analyze.Result)) { x.checks = append(x.checks, check) }

// Judge runs segments through reassembly and a new Analyzer.
func Judge(segments []reassembly.Segment, options analyze.Options) analyze.Result {
	analyzer := analyze.New(options)
	assembler := reassembly.New(reassembly.Options{}, analyzer.Handle)
	for i := range segments {
		assembler.Add(&segments[i])
	}
	assembler.Flush()
	return analyzer.Result()
}

// verify judges the exchange and compares the result with what it expects.
func (x *Exchange) verify(t *testing.T) analyze.Result {
	t.Helper()
	result := Judge(x.Segments(), x.Options)
	compare(t, result.Findings, x.expected)
	for _, f := range result.Findings {
		checkPresentable(t, f)
	}
	for _, check := range x.checks {
		check(t, result)
	}
	return result
}
