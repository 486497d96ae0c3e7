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
		Scenario{Name: "a PCC ignores a trigger's path, and any fault in it", Script: func(x *Exchange) {
			stateful, deep := pcep.Stateful(pcep.CanUpdate|pcep.CanTriggerResync), SR(1, 16001, 16002, 16003, 16004)
			x.Establish(pcep.Open(stateful, RSVPAndSR(0, SIDDepth)), pcep.Open(stateful, RSVPAndSR(UnlimitedDepth, 0)))
			x.Sync(deep)
			trigger := pcep.Update(pcep.SRP(1, pcep.SetupType(1)), pcep.LSP(1, pcep.Sync|pcep.Delegate), pcep.ERO(deep.Route...))
			x.PCESends(trigger)
			x.PCCSends(deep.Report(1))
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

func TestTriggerOfAnIncrementalSynchronization(t *testing.T) {
	triggerAt := func(x *Exchange, pceVersion uint64, earns ...Expectation) {
		stateful := pcep.Stateful(pcep.CanUpdate | pcep.IncludesDBVersion | pcep.CanDeltaSync | pcep.CanTriggerInitialSync)
		x.Establish(pcep.Open(stateful, pcep.DBVersion(9)), pcep.Open(stateful, pcep.DBVersion(pceVersion)))
		x.PCESends(trigger(1), earns...)
	}
	Scenarios(t,
		Scenario{Name: "it may not be ignored", Script: func(x *Exchange) {
			triggerAt(x, 4, Warning("update-unanswered").ByReceiver())
			x.PastWindow()
		}},
		Scenario{Name: "unless there is nothing to synchronize", Script: func(x *Exchange) {
			triggerAt(x, 9)
			x.PastWindow()
		}},
		Scenario{Name: "20/4 is untrue with the F flag in both Opens", Script: func(x *Exchange) {
			triggerAt(x, 4)
			x.PCCSends(Refusal(1, 20, 4), Fault("error-unfounded").Saying("F flag"))
		}},
		Scenario{Name: "after a skipped synchronization it is for want of the T flag", Script: func(x *Exchange) {
			triggerAt(x, 9)
			x.PCCSends(Refusal(1, 20, 4), Blameless())
		}},
	)
}

func TestTriggerWithAnUnansweredSRPID(t *testing.T) {
	Scenarios(t, Scenario{Name: "it needs an ID of its own", Script: func(x *Exchange) {
		open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerResync))
		x.Establish(open, open)
		x.Sync(LSP(1), LSP(2))
		x.PCESends(LSP(1).Update(1))
		x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(2, pcep.Sync|pcep.Delegate), pcep.ERO()), Fault("srp-id-reused"))
	}})
}
