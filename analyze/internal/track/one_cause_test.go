package track_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// oneCauseScenarios show that one cause gives one finding.
func oneCauseScenarios() []Scenario {
	sharing := Protecting(2).Via(Route(1)...)
	return []Scenario{
		{Name: "a lasting fault gives one finding", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCESends(PCErr(26, 10), Rightly())
			x.PCCSends(Working(2).Report(0))
			x.PCCSends(Working(1).Report(0))
			x.PCCSends(LSP(2).Report(0))
		}},
		{Name: "a state that goes wrong again is reported again", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCCSends(Removed(Working(2)).Report(0))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "a nameless LSP is reported once", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).Named("").Report(0), Fault("report-name-missing").Times(1))
			x.PCCSends(LSP(1).Named("").Report(0))
			x.PCCSends(LSP(1).Report(0))
			x.WantLSPs("lsp-1")
		}},
		{Name: "confirming a faulty request is only a missing answer", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PastGrace()
			x.PCESends(Working(2).Initiate(1), Fault("ppag-1plus1-overflow", "26/10"), Unanswered("26/10"))
			x.PCCSends(Working(2).With(pcep.Create).Report(1))
			x.PastWindow()
		}},
		{Name: "a habit is one finding for each side, with a count", Script: func(x *Exchange) {
			x.Start()
			report := pcep.Report(LSPObject(1).WithP(), ERO(1), RRO(1))
			x.PCCSends(report, Note("stateful-object-flags").Times(3))
			x.PCCSends(report)
			x.PCCSends(report)
			x.PCESends(pcep.Update(pcep.SRP(1).WithP(), Target(1), ERO(1)), Note("stateful-object-flags").Times(1))
		}},
		{Name: "hops shared during a reroute are not reported", Script: func(x *Exchange) {
			x.Start(Working(1), sharing)
			x.Wait(x.Options.AnswerWindow / 2)
			x.PCCSends(Working(1).Resignalled().Via(Route(5)...).Report(0))
			x.PCCSends(Removed(Working(1)).Report(0))
			x.PastWindow()
		}},
		{Name: "nor when the capture ends within the window", Script: func(x *Exchange) {
			x.Start(Working(1), sharing.Without(pcep.Delegate))
			x.Wait(x.Options.AnswerWindow / 2)
		}},
		{Name: "hops that stay shared are reported once", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(sharing.Report(0), Warning("ppag-not-disjoint"))
			for range 6 {
				x.Wait(x.Options.AnswerWindow * 2 / 3)
				x.PCCSends(sharing.Report(0))
			}
		}},
	}
}
