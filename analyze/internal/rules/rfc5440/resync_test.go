package rfc5440_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestAPathRequestMayWaitForAResynchronization(t *testing.T) {
	resynchronize := func(x *Exchange, earns ...Expectation) {
		open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerResync))
		x.Establish(open, open)
		x.Sync(LSP(1))
		request, _ := x.Cross(Request(1), pcep.Update(pcep.SRP(1), pcep.LSP(0, pcep.Sync), pcep.ERO()))
		x.Earn(x.PCC, request, earns...)
		x.PCCSends(LSP(1).With(pcep.Sync).Report(1))
	}
	Scenarios(t,
		Scenario{Name: "while it goes on", Script: func(x *Exchange) {
			resynchronize(x)
			x.PastWindow()
			x.PCCSends(pcep.EndOfSync())
			x.PCESends(Reply(1))
		}},
		Scenario{Name: "not once it has ended", Script: func(x *Exchange) {
			resynchronize(x, Warning("request-unanswered").ByReceiver())
			x.PCCSends(pcep.EndOfSync())
			x.PastWindow()
		}},
	)
}
