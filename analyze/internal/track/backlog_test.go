package track_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// What waited behind a shut window may have been written before what its sender has acknowledged since.
func TestBacklog(t *testing.T) {
	sendWhileShut := func(x *Exchange, p *fixtures.Peer, messages ...pcep.Message) {
		p.ShutWindow()
		x.PastGrace()
		p.Send(messages...)
		x.PastGrace()
		p.OpenWindow()
	}
	innocent := []Scenario{
		{Name: "an update waits while the delegation is revoked", Script: func(x *Exchange) {
			x.Start(LSP(1))
			sendWhileShut(x, x.PCC, Kept(1).Report(0))
			x.PCESends(LSP(1).Update(1))
		}},
		{Name: "a report waits while the session is closed", Script: func(x *Exchange) {
			x.Start()
			sendWhileShut(x, x.PCE, pcep.Close(1))
			x.PCCSends(LSP(1).Report(0))
		}},
		{Name: "a report waits while a new session is opened", Script: func(x *Exchange) {
			x.Start()
			first := x.Session
			x.PCE.ShutWindow()
			x.PCE.Acknowledge() // so that no one lost packet hides the shut window
			x.StartBetween(Router+":50000", Controller)
			x.PastGrace()
			first.PCE.OpenWindow()
			first.PCC.Send(pcep.Keepalive())
		}},
	}
	Scenarios(t, append(innocent,
		Scenario{Name: "a revocation from before is known", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(Kept(1).Report(0))
			x.PastGrace()
			sendWhileShut(x, x.PCC, pcep.Keepalive())
			x.PCESends(LSP(1).Update(1), Fault("update-not-delegated"))
		}},
		Scenario{Name: "so is any once the backlog has gone", Script: func(x *Exchange) {
			x.Start(LSP(1))
			sendWhileShut(x, x.PCC, Kept(1).Report(0))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1), Fault("update-not-delegated"))
		}})...)
}
