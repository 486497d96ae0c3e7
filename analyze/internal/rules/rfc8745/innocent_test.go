package rfc8745_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// innocentScenarios show states of a group that are not the doing of the side that shows them.
func innocentScenarios() []Scenario {
	kept := func(t pcep.Tunnel) pcep.Tunnel { return t.Without(pcep.Delegate) }
	onSharedHop := Protecting(2).Via(Route(1)...)
	return []Scenario{
		{Name: "the PCC cannot delegate an LSP that a PCE created and has not claimed", Script: func(x *Exchange) {
			x.Start(Working(1), kept(Protecting(2)).With(pcep.Create))
			x.PastWindow()
		}},
		{Name: "the PCC confirms a returned delegation without the SRP-ID", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(Kept(2).Via().Update(1))
			x.PCCSends(kept(Protecting(2)).Report(0))
			x.PastWindow()
		}},
		{Name: "the PCE returns both, and only one is reported", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(pcep.Batch(Kept(1).Via().Update(1), Kept(2).Via().Update(2)), Warning("update-unanswered").ByReceiver())
			x.PCCSends(kept(Working(1)).Report(1))
			x.PastWindow()
		}},
		{Name: "the PCE claims both orphans, and the PCC refuses one", Script: func(x *Exchange) {
			x.Start(kept(Working(1)).With(pcep.Create), kept(Protecting(2)).With(pcep.Create))
			x.PastGrace()
			x.PCESends(pcep.Batch(pcep.Initiate(pcep.SRP(1), Target(1)), pcep.Initiate(pcep.SRP(2), Target(2))))
			x.PCCSends(Working(1).With(pcep.Create).Report(1))
			x.PCCSends(Refusal(2, 24, 2), Blameless())
			x.PastWindow()
		}},
		{Name: "a path crosses the report that the partner has moved there", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			moved := Protecting(2).Via(Route(3)...)
			x.Cross(Working(1).Via(Route(3)...).Report(0), moved.Update(1))
			x.PCCSends(moved.Report(1))
			x.PastWindow()
		}},
		{Name: "the PCC fails to move the partner out of the way", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(pcep.Batch(Working(1).Via(Route(3)...).Update(1), onSharedHop.Update(2)))
			x.PCCSends(WithTLVs(Working(1), pcep.LSPError(8)).Report(1), Note("report-path-differs").Perhaps())
			x.PCCSends(onSharedHop.Report(2))
			x.PastWindow()
		}},
		{Name: "the PCC fails later to move the partner out of the way", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(pcep.Batch(onSharedHop.Update(1), Working(1).Via(Route(3)...).Update(2)))
			x.PCCSends(onSharedHop.Report(1))
			x.PCCSends(Refusal(2, 24, 2), Blameless())
			x.PastWindow()
		}},
		{Name: "the tail end records its node ID before its interface", Script: func(x *Exchange) {
			recorded := func(t pcep.Tunnel) pcep.Message {
				route := Route(t.PLSPID)
				return pcep.Report(LSPObject(t.PLSPID), t.Groups[0], pcep.ERO(route[:2]...), pcep.RRO(route[0], pcep.Hops(Elsewhere)[0], route[1]).Patch(19, 0x20))
			}
			x.Start()
			x.PCCSends(recorded(Working(1)))
			x.PCCSends(recorded(Protecting(2)))
			x.PastWindow()
		}},
		{Name: "26/10 for an update that crosses a swap of roles", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(Working(1).Via(Route(5)...).Update(1))
			x.PCCSends(pcep.Batch(Protecting(1).Report(0), Working(2).Report(0)))
			x.PCCSends(Refusal(1, 26, 10), Rightly())
			x.PastWindow()
		}},
		{Name: "26/10 for an update that crosses the replacement of its member", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(Working(1).Via(Route(5)...).Update(1))
			x.PCCSends(LSP(1).In(PPAG().WithR()).Report(0))
			x.PCCSends(Working(3).Report(0))
			x.PCCSends(Refusal(1, 26, 10), Rightly())
			x.PastWindow()
		}},
		{Name: "the R flag follows a departure from all groups", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PastGrace()
			x.PCESends(LSP(1).In(pcep.Association(1, 0xffff, Router).WithR()).Update(1))
			x.PCCSends(LSP(1).Report(1))
			x.PastGrace()
			x.PCCSends(LSP(1).In(PPAG().WithR()).Report(0))
			x.PastWindow()
		}},
		{Name: "a standby PCE is told one LSP at a time of the swap that the active one asked for", Script: func(x *Exchange) {
			active := x.StartBetween(Router, Controller, Working(1), Protecting(2))
			standby := x.StartBetween(Router, Standby, kept(Working(1)), kept(Protecting(2)))
			x.PastGrace()
			x.On(active).PCESends(pcep.Batch(Protecting(1).Update(1), Working(2).Update(2)))
			x.PCCSends(Protecting(1).Report(1))
			x.On(standby).PCCSends(kept(Protecting(1)).Report(0))
			x.On(active).PCCSends(Working(2).Report(2))
			x.On(standby).PCCSends(kept(Working(2)).Report(0))
			x.PastWindow()
		}},
		{Name: "a standby PCE is told of a replacement before the deletion that made room", Script: func(x *Exchange) {
			old, next := Working(1).With(pcep.Create), Working(3).With(pcep.Create)
			active := x.StartBetween(Router, Controller, old)
			standby := x.StartBetween(Router, Standby, kept(old))
			x.PastGrace()
			x.On(active).PCESends(old.Delete(1))
			x.PCESends(Working(3).Initiate(2))
			x.PCCSends(next.Report(2))
			x.On(standby).PCCSends(kept(next).Report(0))
			x.On(active).PCCSends(old.Deleted(1))
			x.On(standby).PCCSends(kept(Removed(old)).Report(0))
			x.PastWindow()
		}},
	}
}

// guiltyScenarios are their neighbours, in which the blame stands.
func guiltyScenarios() []Scenario {
	return []Scenario{
		{Name: "the PCE moves both onto one hop in one message", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			first, second := Working(1).Via(Route(3)...), Protecting(2).Via(Route(3)...)
			x.PCESends(pcep.Batch(first.Update(1), second.Update(2)), Warning("ppag-not-disjoint"))
			x.PCCSends(first.Report(1))
			x.PCCSends(second.Report(2))
			x.PastWindow()
		}},
		{Name: "the PCE creates both on one hop, and they come up later", Script: func(x *Exchange) {
			x.Start()
			first, second := Working(1), Protecting(2).Via(Route(1)...)
			x.PCESends(pcep.Batch(first.Initiate(1), second.Initiate(2)), Warning("ppag-not-disjoint"))
			x.PCCSends(first.With(pcep.Create).Without(pcep.Up).Report(1))
			x.PCCSends(second.With(pcep.Create).Without(pcep.Up).Report(2))
			x.PCCSends(first.With(pcep.Create).Report(0))
			x.PCCSends(second.With(pcep.Create).Report(0))
			x.PastWindow()
		}},
		{Name: "the PCC overflows a group of its own accord before both PCEs", Script: func(x *Exchange) {
			active := x.StartBetween(Router, Controller, Working(1))
			standby := x.StartBetween(Router, Standby, Working(1).Without(pcep.Delegate))
			x.PastGrace()
			x.On(active).PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
			x.On(standby).PCCSends(Working(2).Without(pcep.Delegate).Report(0)) // told once for the router
		}},
	}
}
