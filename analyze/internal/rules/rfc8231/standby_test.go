package rfc8231_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestStandbyThatTakesLess(t *testing.T) {
	listsNothing := pcep.Open(Stateful())
	standby := func(x *Exchange, fromPCC, fromPCE pcep.Message, tunnels ...pcep.Tunnel) {
		x.Session = x.Connect(Router, Standby)
		x.Open(fromPCC, fromPCE)
		x.Sync(tunnels...)
	}
	Scenarios(t, []Scenario{
		{Name: "a PCE with no list of setup types need not be told of an SR path", Script: func(x *Exchange) {
			primary := x.StartBetween(Router, Controller)
			standby(x, PCCOpen(), listsNothing)
			x.On(primary).PCCSends(SR(1, 16001).Report(0))
			x.PastWindow()
		}},
		{Name: "unless it is told of others", Script: func(x *Exchange) {
			primary := x.StartBetween(Router, Controller, SR(1, 16001))
			standby(x, PCCOpen(), listsNothing, SR(1, 16001).Without(pcep.Delegate))
			x.On(primary).PCCSends(SR(2, 16002).Report(0), Warning("report-withheld"))
			x.PastWindow()
		}},
		{Name: "a PCC that did not list disjoint groups to a PCE must leave them out", Script: func(x *Exchange) {
			x.StartBetween(Router, Controller, LSP(1).In(Disjoint(pcep.LinkDiverse)))
			standby(x, listsNothing, PCEOpen(), Kept(1))
			x.PastWindow()
		}},
		{Name: "one that did must not", Script: func(x *Exchange) {
			x.StartBetween(Router, Controller, LSP(1).In(Disjoint(pcep.LinkDiverse)))
			x.StartBetween(Router, Standby)
			x.PCCSends(Kept(1).Report(0), Warning("sessions-disagree"))
			x.PastWindow()
		}},
		{Name: "a member leaves the group that one PCE refused, whether or not the PCErr is captured", Script: func(x *Exchange) {
			x.StartBetween(Router, Controller, Working(1))
			x.StartBetween(Router, Standby, Working(1).Without(pcep.Delegate))
			x.PCESends(PCErr(26, 3), Blameless())
			x.PCCSends(Kept(1).In(PPAG().WithR()).Report(0))
			x.PastWindow()
		}},
	}...)
}

func TestRequestForAnLSPOfAnotherPCE(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "no PCE may be asked", Script: func(x *Exchange) {
			x.StartBetween(Router, Controller, LSP(1))
			x.StartBetween(Router, Standby, Kept(1))
			x.PastGrace()
			x.PCCSends(Request(1, LSPObject(1)), Warning("request-while-delegated").Saying(Controller))
			x.PCESends(Reply(1))
			x.PastWindow()
		}},
		Scenario{Name: "the revocation may show after the request", Script: func(x *Exchange) {
			first := x.StartBetween(Router, Controller, LSP(1))
			x.StartBetween(Router, Standby, Kept(1))
			x.PastGrace()
			x.PCCSends(Request(1, LSPObject(1)))
			x.PCESends(Reply(1))
			x.On(first).PCCSends(Kept(1).Report(0))
			x.PastWindow()
		}},
	)
}
