package rfc8745_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func placeScenarios() []Scenario {
	surplus := Fault("ppag-1plus1-overflow", "26/10")
	leaving := func(t pcep.Tunnel) pcep.Tunnel { return t.In(PPAG().WithR()) }
	onOtherRouter := func(t pcep.Tunnel) pcep.Tunnel { return Between(t, OtherRouter, Tail) }
	return []Scenario{
		{Name: "an LSP that leaves on its new path frees its place at once", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(leaving(LSP(2).Resignalled()).Report(0))
			x.PCCSends(Protecting(3).Report(0))
			x.PCCSends(Removed(Protecting(2)).Report(0))
			x.WantMembers("7: 1 working", "7: 3 protection")
		}},
		{Name: "an LSP that leaves on its old path keeps its place", Script: func(x *Exchange) {
			x.Start(Working(1), Working(1).Resignalled())
			x.PCCSends(leaving(LSP(1)).Report(0))
			x.PCCSends(Working(2).Report(0), surplus)
		}},
		{Name: "a new path that states the group again holds the place", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(LSP(1).Resignalled().Report(0))
			x.PCCSends(Working(1).Resignalled().Report(0))
			x.PCCSends(Working(2).Report(0), surplus)
		}},
		{Name: "a group outlasts a reroute that leaves it out", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(LSP(1).Resignalled().Report(0))
			x.PCCSends(Removed(LSP(1)).Report(0))
			x.PastGrace()
			x.PCESends(leaving(LSP(1).Resignalled()).Update(1))
			x.PCCSends(leaving(LSP(1).Resignalled()).Report(1))
			x.WantMembers()
		}},
		{Name: "an LSP with a path in each role leaves one of them", Script: func(x *Exchange) {
			second := AsPath(Protecting(1), 11).Via(Route(3)...)
			x.Start(Working(1), second)
			x.PCCSends(leaving(second).Report(0))
			x.PCCSends(Protecting(2).Report(0))
			x.PCCSends(Working(3).Report(0), surplus)
		}},
		{Name: "a member that the PCE refused is held against nobody", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Working(1).Report(0))
			x.PCESends(pcep.Error(pcep.Code(26, 7), pcep.LSP(1, 0)), Blameless())
			x.PCCSends(Working(2).Report(0))
			x.PCCSends(Working(3).Report(0), surplus)
		}},
		{Name: "the refusal of a surplus member leaves the others in place", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCESends(PCErr(26, 10))
			x.PCCSends(Working(3).Report(0), surplus)
		}},
		{Name: "an orphan does not count against the LSP that takes its name", Script: func(x *Exchange) {
			x.Start(Working(1).With(pcep.Create).Without(pcep.Delegate))
			x.PCESends(Working(2).Named("lsp-1").Initiate(1))
			x.PCCSends(Working(2).Named("lsp-1").With(pcep.Create).Report(1))
		}},
		{Name: "members on two head-ends are compared", Script: func(x *Exchange) {
			x.StartBetween(Router, Controller, Working(1))
			x.StartBetween(OtherRouter, Controller)
			x.PastGrace()
			x.PCCSends(onOtherRouter(Protecting(2)).Report(0), Fault("ppag-endpoint-mismatch", "26/9").Saying("on "+Router), Unanswered("26/9"))
			x.PastWindow()
		}},
		{Name: "a PCC owes no PCErr for another router's member", Script: func(x *Exchange) {
			x.StartBetween(Router, Controller, Working(1))
			x.StartBetween(OtherRouter, Controller)
			x.PastGrace()
			member := onOtherRouter(Protecting(2))
			x.PCESends(member.Initiate(1), Fault("ppag-endpoint-mismatch"))
			x.PCCSends(member.With(pcep.Create).Report(1))
			x.PCCSends(member.With(pcep.Create).Report(0))
			x.PastWindow()
		}},
		{Name: "a head-end that is heard no more has no members", Script: func(x *Exchange) {
			x.Unplugged(x.StartBetween(Router, Controller, Working(1)))
			x.StartBetween(OtherRouter, Controller)
			x.PCCSends(onOtherRouter(Protecting(2)).Report(0))
			x.PastWindow()
		}},
		{Name: "routers of different PCEs are not compared", Script: func(x *Exchange) {
			x.StartBetween(Router, Controller, Working(1))
			x.StartBetween(OtherRouter, Standby, onOtherRouter(Protecting(2)))
			x.PastWindow()
		}},
	}
}

// fragileScenarios each rest on one message, without which they are a real fault to any observer.
func fragileScenarios() []Scenario {
	lingering := func(x *Exchange) {
		x.PCCSends(LSP(2).Resignalled().In(PPAG().WithR()).Report(0))
		x.PCCSends(Protecting(3).Report(0))
		x.PCCSends(Protecting(2).Report(0)) // the old path, as it was
		x.PCCSends(Removed(Protecting(2)).Report(0))
		x.WantMembers("7: 1 working", "7: 3 protection")
	}
	return []Scenario{
		{Name: "the old path of an LSP that has left does not bring it back", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			lingering(x)
		}},
		{Name: "nor does it when a gap hides which path is the old one", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.Lose(x.PCC, Protecting(2).Report(0))
			lingering(x)
		}},
		{Name: "a member that a PCErr without an LSP may have refused is held against nobody", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Working(1).Report(0))
			x.PCESends(PCErr(26, 11), Blameless())
			x.PCCSends(OneOfN(2).Report(0))
		}},
		{Name: "the PCC does not answer for a shared hop that a PCRep gave", Script: func(x *Exchange) {
			x.Start(Working(1).Without(pcep.Delegate))
			x.PastGrace()
			x.PCCSends(Request(1, Protecting(2).Groups[0]))
			x.PCESends(Reply(1))
			x.PCCSends(Protecting(2).Via(Route(1)...).Without(pcep.Delegate).Report(0))
			x.PastWindow()
		}},
		{Name: "a PCC may create the LSP and then refuse its group", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PCCSends(Created(1).Report(1))
			x.PCCSends(Refusal(1, 26, 7), Blameless())
			x.PastWindow()
		}},
		{Name: "the PCC does not answer for telling a standby PCE of the hop that the active one chose", Script: func(x *Exchange) {
			kept := func(t pcep.Tunnel) pcep.Tunnel { return t.Without(pcep.Delegate) }
			onSharedHop := Protecting(2).Via(Route(1)...)
			active := x.StartBetween(Router, Controller, Working(1), Protecting(2))
			standby := x.StartBetween(Router, Standby, kept(Working(1)), kept(Protecting(2)))
			x.PastGrace()
			x.On(active).PCESends(onSharedHop.Update(1), Warning("ppag-not-disjoint"))
			x.PCCSends(onSharedHop.Report(1))
			x.On(standby).PCCSends(kept(onSharedHop).Report(0))
			x.PastWindow()
		}},
	}
}
