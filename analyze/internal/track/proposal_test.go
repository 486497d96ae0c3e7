package track_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// proposalScenarios show that reports are facts and requests are proposals.
func proposalScenarios() []Scenario {
	return []Scenario{
		{Name: "a request changes nothing until it is confirmed", Script: func(x *Exchange) {
			x.Start(LSP(1), Created(2))
			x.PCESends(Working(1).Update(1))
			x.PCESends(Created(2).Delete(2))
			x.PCESends(LSP(3).Initiate(3))
			x.WantLSPs("lsp-1", "lsp-2")
			x.WantMembers()
		}},
		{Name: "a confirmed PCUpd joins the group", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(Working(1).Update(1))
			x.PCCSends(Working(1).Report(1))
			x.WantMembers("7: 1 working")
		}},
		{Name: "a pending request counts toward the limit", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PCESends(Working(2).Initiate(2), Fault("ppag-1plus1-overflow", "26/10"))
			x.PCCSends(Working(1).With(pcep.Create).Report(1))
			x.PCCSends(Refusal(2, 26, 10), Rightly())
			x.WantMembers("7: 1 working")
		}},
		{Name: "a refused request leaves nothing", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PCCSends(Refusal(1, 24, 3), Blameless())
			x.PCESends(Working(1).Initiate(2))
			x.PCCSends(Working(1).With(pcep.Create).Report(2))
		}},
		{Name: "a pending departure makes room", Script: func(x *Exchange) {
			x.Start(Working(1), LSP(2))
			x.PastGrace()
			x.PCESends(pcep.Batch(LSP(1).In(PPAG().WithR()).Update(1), Working(2).Update(2)))
			x.PCCSends(LSP(1).In(PPAG().WithR()).Report(1))
			x.PCCSends(Working(2).Report(2))
		}},
		{Name: "a pending deletion makes room", Script: func(x *Exchange) {
			x.Start(Working(1).With(pcep.Create))
			x.PastGrace()
			x.PCESends(Created(1).Delete(1))
			x.PCESends(Working(2).Initiate(2))
			x.PCCSends(Created(1).Deleted(1))
			x.PCCSends(Working(2).With(pcep.Create).Report(2))
		}},
		{Name: "two pending updates of one LSP are one member", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(Working(1).Update(1))
			x.PCESends(Working(1).Update(2))
			x.PCCSends(Working(1).Report(2))
		}},
		{Name: "a report blames the PCC, also for a delegated LSP", Script: func(x *Exchange) {
			x.Start(Working(1), LSP(2))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "a request that was never answered holds no place for ever", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1), Warning("update-unanswered").ByReceiver())
			x.PastWindow()
			x.PCESends(Working(1).Initiate(2))
			x.PCCSends(Working(1).With(pcep.Create).Report(2))
		}},
		{Name: "a slow instantiation is still the PCE's", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1), Warning("update-unanswered").ByReceiver())
			x.PastWindow()
			x.PCCSends(Created(1).Report(1))
		}},
	}
}
