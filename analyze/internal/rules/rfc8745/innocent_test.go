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
		{Name: "the PCC synchronizes a shared hop that the PCE chose in the session before", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(onSharedHop.Update(1), Warning("ppag-not-disjoint"))
			x.PCCSends(onSharedHop.Report(1))
			x.PastWindow()
			x.PCCSends(pcep.Close(1))
			x.PCC.Finish()
			x.Start(Working(1), onSharedHop)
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
	}
}
