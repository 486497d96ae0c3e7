package track_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// roleScenarios show that roles come from behaviour.
func roleScenarios() []Scenario {
	return []Scenario{
		{Name: "with only Opens, the PCC is who connected", Script: func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.WantRouterAsPCC()
		}},
		{Name: "message types outrank who connected", Script: func(x *Exchange) {
			x.Session = x.Connect(Controller+":50000", Router)
			x.PCC, x.PCE = x.PCE, x.PCC
			x.Open(PCCOpen(), PCEOpen())
			x.Sync(LSP(1))
			x.PCESends(LSP(1).Update(1))
			x.WantRouterAsPCC()
		}},
		{Name: "after a late start, a PCUpd shows the PCE", Script: func(x *Exchange) {
			x.StartUnseen(LSP(1))
			x.PCESends(LSP(1).Update(1))
			x.WantRouterAsPCC()
		}},
		{Name: "one PCE can be the client of a second", Script: func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.PCCSends(Request(1))
			x.PCESends(Reply(1))
			x.PCESends(Request(1))
			x.PCCSends(Reply(1))
			x.PastWindow()
		}},
		{Name: "a PCE may be the PCC of another session", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.Session = x.Connect(Controller, Elsewhere)
			x.Open(PCCOpen(), PCEOpen())
			x.Sync(LSP(1))
		}},
	}
}
