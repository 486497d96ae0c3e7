package rfc8697_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestSeveralDeparturesReportedLate(t *testing.T) {
	working := pcep.Working(pcep.OnePlusOne)
	both := LSP(1).In(PPAG().WithR(), OtherPPAG().WithR())
	leave := func(asked pcep.Tunnel, reported pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Start(LSP(1).In(PPAG(working), OtherPPAG(working)))
			x.PCESends(asked.Update(1))
			x.PCCSends(LSP(1).Report(1))
			x.PastGrace()
			x.PCCSends(reported.Report(0), earns...)
		}
	}
	all := LSP(1).In(pcep.Association(1, 0xffff, Router).WithR())
	Scenarios(t,
		Scenario{Name: "each was asked for", Script: leave(both, both)},
		Scenario{Name: "all were asked for at once", Script: leave(all, both)},
		Scenario{Name: "the group never was", Script: leave(all, LSP(1).In(pcep.Association(1, 9, Router).WithR()), Fault("association-unknown"))},
	)
}
