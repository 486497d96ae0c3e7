package rfc8745_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// causeScenarios show who answers for a pair that is split or shares a hop.
func causeScenarios() []Scenario {
	kept := func(t pcep.Tunnel) pcep.Tunnel { return t.Without(pcep.Delegate) }
	created := func(t pcep.Tunnel) pcep.Tunnel { return t.With(pcep.Create) }
	onSharedHop := Protecting(2).Via(Route(1)...)
	return []Scenario{
		{Name: "the PCE creates the partner of an LSP that is not delegated", Script: func(x *Exchange) {
			x.Start(kept(Working(1)))
			x.PastGrace()
			x.PCESends(Protecting(2).Initiate(1), Warning("ppag-split-delegation"))
			x.PCCSends(created(Protecting(2)).Report(1))
			x.PastWindow()
		}},
		{Name: "the PCE claims only one of two orphans", Script: func(x *Exchange) {
			x.Start(kept(created(Working(1))), kept(created(Protecting(2))))
			x.PastGrace()
			x.PCESends(pcep.Initiate(pcep.SRP(1), Target(1)), Warning("ppag-split-delegation"))
			x.PCCSends(created(Working(1)).Report(1))
			x.PastWindow()
		}},
		{Name: "the PCE returns one LSP before its partner is reported", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PastGrace()
			x.PCESends(Kept(1).Via().Update(1), Warning("ppag-split-delegation"))
			x.PCCSends(kept(Working(1)).Report(1))
			x.PCCSends(Protecting(2).Report(0))
			x.PastWindow()
		}},
		{Name: "the PCE chose the shared hop before the partner flapped", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(onSharedHop.Update(1), Warning("ppag-not-disjoint"))
			x.PCCSends(onSharedHop.Report(1))
			x.PCCSends(Working(1).Without(pcep.Up).Report(0), Note("lsp-error-code-missing"))
			x.PCCSends(Working(1).Report(0))
			x.PastWindow()
		}},
		{Name: "the PCC does not answer for the routes of LSPs that an earlier session created", Script: func(x *Exchange) {
			x.Start(created(Working(1)), created(onSharedHop))
			x.PastWindow()
		}},
		{Name: "nor for routes that the PCE may have given before the capture", Script: func(x *Exchange) {
			x.StartUnseen(Working(1), onSharedHop)
			x.PCCSends(Working(1).Report(0))
			x.PCCSends(onSharedHop.Report(0))
			x.PastWindow()
		}},
	}
}
