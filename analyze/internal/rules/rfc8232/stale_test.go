package rfc8232_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestUpdateDuringResync(t *testing.T) {
	refused := func(plspID uint32, earns Expectation) Script {
		return func(x *Exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerResync))
			x.Establish(open, open)
			x.Sync(LSP(1), LSP(2))
			x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(0, pcep.Sync), pcep.ERO()))
			x.PCCSends(LSP(1).With(pcep.Sync).Report(1))
			x.PCESends(LSP(plspID).Update(2))
			x.PCCSends(Refusal(2, 19, 3), earns)
			x.PastGrace()
			x.PCCSends(pcep.EndOfSync())
		}
	}
	Scenarios(t,
		Scenario{Name: "19/3 may be true of an LSP that is left out", Script: refused(2, Blameless())},
		Scenario{Name: "not of one that is reported again", Script: refused(1, Fault("error-unfounded"))},
	)
}
