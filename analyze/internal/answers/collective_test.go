package answers_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestOnePCErrForSeveralRequests(t *testing.T) {
	refuseBoth := func(earns Expectation, codes ...pcep.Object) Script {
		return func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.PCCSends(pcep.Request(pcep.SVEC(0, 1, 2), pcep.RP(1, 0), EndPoints(), pcep.RP(2, 0)), Fault("request-endpoints-missing", "6/3"))
			x.PCESends(pcep.Error(append([]pcep.Object{pcep.RP(1, 0).WithoutP(), pcep.RP(2, 0).WithoutP()}, codes...)...), earns)
		}
	}
	Scenarios(t,
		Scenario{Name: "of two codes, each may be for one request", Script: refuseBoth(Blameless(), pcep.Code(6, 3), pcep.Code(7, 0))},
		Scenario{Name: "a lone code is for both", Script: refuseBoth(Fault("error-unfounded"), pcep.Code(6, 3))},
		Scenario{Name: "each SRP-ID must be known", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(pcep.Error(pcep.SRP(1), pcep.SRP(77), pcep.Code(24, 2)), Warning("srp-id-unknown").Saying("77"), Blameless())
		}},
		Scenario{Name: "each RP must have the P flag clear", Script: func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.PCCSends(pcep.Batch(Request(1), Request(2)))
			x.PCESends(pcep.Error(pcep.RP(1, 0).WithoutP(), pcep.RP(2, 0), pcep.Code(5, 1)), Note("rp-p-flag-set"), Blameless(), Rightly())
		}},
	)
}
