package rfc8745_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestRequestsThatComeToNothing(t *testing.T) {
	created := func(t pcep.Tunnel) pcep.Tunnel { return t.With(pcep.Create) }
	overflow := Fault("ppag-1plus1-overflow", "26/10")
	deleteAll := pcep.Initiate(pcep.SRP(2).WithR(), pcep.LSP(0, 0))
	Scenarios(t,
		Scenario{Name: "a retry is no second member", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PastGrace()
			x.PCESends(Working(1).Initiate(2))
			x.PCCSends(created(Working(1)).Report(1))
			x.PCCSends(Refusal(2, 23, 1), Rightly())
		}},
		Scenario{Name: "a request under another name is", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PastGrace()
			x.PCESends(Working(2).Initiate(2), overflow)
		}},
		Scenario{Name: "an instantiation that a PCC at its limit may drop holds no place", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PCESends(Protecting(2).Initiate(2))
			x.PCCSends(Refusal(1, 19, 6), Blameless())
			x.PastGrace()
			x.PCESends(Protecting(3).Initiate(3))
			x.PCCSends(created(Protecting(3)).Report(3))
		}},
		Scenario{Name: "another refusal drops nothing else", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PCESends(Protecting(2).Initiate(2))
			x.PCCSends(Refusal(1, 24, 1), Blameless())
			x.PCESends(Protecting(3).Initiate(3), overflow)
		}},
		Scenario{Name: "an update that a revocation overtook holds no place", Script: func(x *Exchange) {
			x.Start(LSP(2), LSP(3))
			x.PCESends(Protecting(2).Update(1))
			x.PCCSends(Kept(2).Report(0))
			x.PastGrace()
			x.PCESends(Protecting(3).Update(2))
			x.PCCSends(Protecting(3).Report(2))
		}},
		Scenario{Name: "a deletion of all frees the place of an instantiation before it", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PCESends(deleteAll)
			x.PCESends(Working(2).Initiate(3))
			x.PCCSends(created(Working(1)).Report(1))
			x.PCCSends(Created(1).Deleted(2))
			x.PCCSends(created(Working(2)).Report(3))
		}},
		Scenario{Name: "but not of one after it", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(deleteAll)
			x.PCESends(Working(1).Initiate(3))
			x.PCESends(Working(2).Initiate(4), overflow)
		}},
		Scenario{Name: "a deletion of all covers the LSPs that are synchronized after it", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCESends(deleteAll)
			x.Sync(created(Working(1)))
			x.PastGrace()
			x.PCESends(Working(2).Named("lsp-1").Initiate(3))
			x.PCCSends(Created(1).Deleted(2))
			x.PCCSends(created(Working(2)).Named("lsp-1").Report(3))
		}},
		Scenario{Name: "but no configured one", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCESends(deleteAll)
			x.Sync(Working(1))
			x.PastGrace()
			x.PCESends(Working(2).Initiate(3), overflow)
		}},
	)
}
