package rfc9059_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestGroupOfEarlierSession(t *testing.T) {
	reconnect := func(x *Exchange, tunnels ...pcep.Tunnel) {
		x.PCCSends(pcep.Close(1))
		x.PCC.Finish()
		x.PCE.Finish()
		x.PastGrace()
		start(x, tunnels...)
		x.PastWindow()
	}
	WholeScenarios(t,
		Scenario{Name: "its partner has left", Script: func(x *Exchange) {
			start(x, there(), back())
			x.PCCSends(Removed(back()).Report(0))
			reconnect(x, there())
		}},
		Scenario{Name: "the PCE has returned one delegation", Script: func(x *Exchange) {
			start(x, there(), back())
			x.PCESends(back().Without(pcep.Delegate).Via().Update(1))
			x.PCCSends(back().Without(pcep.Delegate).Report(1))
			reconnect(x, there(), back().Without(pcep.Delegate))
		}},
		Scenario{Name: "a new group needs both", Script: func(x *Exchange) {
			start(x, Created(3))
			reconnect(x, Created(3), there())
			x.Earn(x.PCC, 0, Warning("bidir-partner-missing").Somewhere())
		}},
	)
}

func TestFarEndFollowsOriginator(t *testing.T) {
	far := func(flags uint32) pcep.Tunnel { return InTunnel(back(), 77).In(single(flags)).Without(pcep.Delegate) }
	Scenarios(t,
		Scenario{Name: "the change takes a while to reach it", Script: func(x *Exchange) {
			startOn(x, Tail, far(0))
			farEnd := x.Session
			start(x, there(), back())
			x.PastGrace()
			x.PCCSends(pcep.Batch(there().In(single(pcepext.CoRouted)).Report(0), back().In(single(pcepext.Reverse|pcepext.CoRouted)).Report(0)))
			x.PastGrace()
			x.On(farEnd).PCCSends(far(pcepext.CoRouted).Report(0))
			x.PastWindow()
		}},
		Scenario{Name: "it changes by itself", Script: func(x *Exchange) {
			start(x, there(), back())
			startOn(x, Tail, far(0))
			x.PastGrace()
			x.PCCSends(far(pcepext.CoRouted).Report(0), Fault("bidir-corouted-mismatch"))
			x.PCESends(PCErr(26, 18), Rightly())
			x.PastWindow()
		}},
	)
}
