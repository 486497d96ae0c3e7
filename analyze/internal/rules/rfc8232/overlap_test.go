package rfc8232_test

import (
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func triggerOne(srpID, plspID uint32) pcep.Message {
	return pcep.Update(pcep.SRP(srpID), pcep.LSP(plspID, pcep.Sync|pcep.Delegate), pcep.ERO())
}

func overlapScenarios() []Scenario {
	return []Scenario{
		{Name: "each of two triggers may get its synchronization", Script: func(x *Exchange) {
			resynchronize(x, pcep.ERO())
			x.PCESends(trigger(2))
			for id := range uint32(2) {
				x.PCCSends(LSP(1).With(pcep.Sync).Report(id + 1))
				x.PCCSends(pcep.EndOfSync())
			}
		}},
		{Name: "a trigger may come during the first synchronization", Script: func(x *Exchange) {
			openOffering(x, pcep.CanTriggerResync)
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0))
			x.PCESends(trigger(1))
			x.PCCSends(pcep.EndOfSync())
			x.PCCSends(LSP(1).With(pcep.Sync).Report(1))
			x.PCCSends(pcep.EndOfSync())
		}},
		{Name: "the answer to a trigger for one LSP never has the S flag", Script: func(x *Exchange) {
			openOffering(x, pcep.CanTriggerResync)
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0))
			x.PCESends(triggerOne(1, 1))
			x.PCCSends(LSP(1).Report(1))
			x.PCCSends(pcep.EndOfSync())
		}},
		{Name: "a PCC with only the F flag owes no 20/4 for a resynchronization", Script: func(x *Exchange) {
			first := pcep.CanUpdate | pcep.CanTriggerInitialSync
			x.Establish(pcep.Open(pcep.Stateful(first)), pcep.Open(pcep.Stateful(first|pcep.CanTriggerResync)))
			x.PCESends(trigger(1))
			x.Sync(LSP(1))
			x.PCESends(triggerOne(2, 1), Fault("sync-trigger-not-negotiated"))
			x.PCCSends(LSP(1).Report(2))
		}},
		{Name: "an incremental first synchronization purges nothing", Script: func(x *Exchange) {
			capability := pcep.Stateful(pcep.CanUpdate | pcep.IncludesDBVersion | pcep.CanDeltaSync | pcep.CanTriggerInitialSync)
			open := pcep.Open(capability, pcep.DBVersion(42))
			x.Establish(open, open)
			x.PCCSends(versioned(43).Report(0))
			x.PCESends(trigger(1))
			x.PCCSends(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0), pcep.DBVersion(43)), pcep.ERO()))
			x.PastGrace()
			x.PCESends(LSP(1).Update(2))
			x.PCCSends(versioned(44).Report(2))
		}},
		{Name: "a refused resynchronization leaves no LSP stale", Script: func(x *Exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerResync))
			primary := x.StartBetween(Router, Controller)
			x.Session = x.Connect(Router, Standby)
			x.Open(open, open)
			x.Sync()
			standby := x.Session
			x.On(primary).PCCSends(LSP(1).Report(0))
			x.On(standby).PCCSends(Kept(1).Report(0))
			x.Silence(time.Second)
			x.PCESends(trigger(1))
			x.PCCSends(Refusal(1, 20, 5), Blameless())
			x.PastWindow()
		}},
	}
}
