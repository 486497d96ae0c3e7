package rfc8232_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestAnswerToTrigger(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "a resynchronization may not be ignored", Script: func(x *Exchange) {
			resynchronize(x, pcep.ERO(), Warning("update-unanswered").ByReceiver())
			x.PastWindow()
		}},
		Scenario{Name: "nor may the first synchronization", Script: func(x *Exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerInitialSync))
			x.Establish(open, open)
			x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(0, pcep.Sync), pcep.ERO()), Warning("update-unanswered").ByReceiver())
			x.PastWindow()
		}},
		Scenario{Name: "a marker without the SRP-ID answers it", Script: func(x *Exchange) {
			resynchronize(x, pcep.ERO())
			x.PCCSends(pcep.EndOfSync())
			x.PastWindow()
		}},
		Scenario{Name: "so does 20/5", Script: func(x *Exchange) {
			resynchronize(x, pcep.ERO())
			x.PCCSends(PCErr(20, 5), Blameless())
			x.PastWindow()
		}},
		Scenario{Name: "20/4 is untrue with the T flag in both Opens", Script: func(x *Exchange) {
			resynchronize(x, pcep.ERO())
			x.PCCSends(Refusal(1, 20, 4), Fault("error-unfounded").Saying("T flag"))
			x.PastWindow()
		}},
	)
}
