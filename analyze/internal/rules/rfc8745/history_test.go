package rfc8745_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// historyScenarios show reports that only bring to light what happened earlier, each beside a guilty one.
func historyScenarios() []Scenario {
	overlap, onSharedHop := Warning("ppag-not-disjoint"), Protecting(2).Via(Route(1)...)
	kept := func(t pcep.Tunnel) pcep.Tunnel { return t.Without(pcep.Delegate) }
	steerWhileDown := func(x *Exchange, down, moved pcep.Tunnel) {
		x.Start(Working(1), Protecting(2))
		x.PCCSends(down.Without(pcep.Up).Report(0), Note("lsp-error-code-missing"))
		x.PastGrace()
		x.PCESends(moved.Update(1))
		x.PCCSends(moved.Report(1))
		x.PastGrace()
	}
	steerAndClose := func(x *Exchange, moved pcep.Tunnel, earns ...Expectation) {
		x.Start(Working(1), Protecting(2))
		x.PastGrace()
		x.PCESends(moved.Update(1), earns...)
		x.PCCSends(moved.Report(1))
		x.PastWindow()
		x.PCCSends(pcep.Close(1))
		x.PCC.Finish()
	}
	replaceAfterGap := func(x *Exchange) {
		x.Start(Working(1), Protecting(2))
		x.Lose(x.PCC, LSP(2).Resignalled().In(PPAG().WithR()).Report(0))
		x.PCCSends(Protecting(3).Report(0))
	}
	return []Scenario{
		{Name: "the PCC reports the PCE's route before it echoes the SRP-ID", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(onSharedHop.Update(1), overlap)
			x.PCCSends(onSharedHop.Report(0))
			x.PCCSends(onSharedHop.Report(1))
			x.PastWindow()
		}},
		{Name: "a pending request for another route does not excuse the PCC", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(Protecting(2).Via(Route(3)...).Update(1))
			x.PCCSends(onSharedHop.Report(0), overlap)
			x.PCCSends(Refusal(1, 24, 2), Blameless())
			x.PastWindow()
		}},
		{Name: "an LSP comes back up on a route that the PCE has given to its partner", Script: func(x *Exchange) {
			steerWhileDown(x, Working(1), onSharedHop)
			x.PCCSends(Working(1).Report(0))
			x.PastWindow()
		}},
		{Name: "so does one that was down without a route", Script: func(x *Exchange) {
			steerWhileDown(x, Working(1).Via(), onSharedHop)
			x.PCCSends(Working(1).Report(0))
			x.PastWindow()
		}},
		{Name: "an LSP comes back up on a new route, which is its partner's", Script: func(x *Exchange) {
			steerWhileDown(x, Working(1), Protecting(2).Via(Route(3)...))
			x.PCCSends(Working(1).Via(Route(3)...).Report(0), overlap)
			x.PastWindow()
		}},
		{Name: "the PCC synchronizes the route that the PCE chose in the session before", Script: func(x *Exchange) {
			steerAndClose(x, onSharedHop, overlap)
			x.Start(Working(1), onSharedHop)
			x.PastWindow()
		}},
		{Name: "the PCC synchronizes another route than the PCE chose", Script: func(x *Exchange) {
			steerAndClose(x, Protecting(2).Via(Route(3)...))
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(Working(1).With(pcep.Sync).Report(0))
			x.PCCSends(onSharedHop.With(pcep.Sync).Report(0), overlap)
			x.Sync()
			x.PastWindow()
		}},
		{Name: "the PCC hands a standby PCE the routes that the active one chose", Script: func(x *Exchange) {
			active := x.StartBetween(Router, Controller, Working(1), Protecting(2))
			standby := x.StartBetween(Router, Standby, kept(Working(1)), kept(Protecting(2)))
			x.PastGrace()
			x.On(active).PCESends(onSharedHop.Update(1), overlap)
			x.PCCSends(onSharedHop.Report(1))
			x.On(standby).PCCSends(kept(onSharedHop).Report(0))
			x.PastWindow()
			x.On(active).PCESends(pcep.Close(1))
			x.PCC.Finish()
			x.On(standby).PCCSends(pcep.Batch(Working(1).Report(0), onSharedHop.Report(0)))
			x.PastWindow()
		}},
		{Name: "a gap hides that an LSP left on its new path, and the old one goes", Script: func(x *Exchange) {
			replaceAfterGap(x)
			x.PCCSends(Protecting(2).Report(0))
			x.PCCSends(Removed(Protecting(2)).Report(0))
			x.PastWindow()
		}},
		{Name: "a path that stays after a gap is one too many", Script: func(x *Exchange) {
			replaceAfterGap(x)
			x.PCCSends(Protecting(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
	}
}
