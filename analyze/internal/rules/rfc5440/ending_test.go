package rfc5440_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestSessionEndedForCause(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "nothing behind a malformed message needs an answer", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1).Patch(7, 13), Fault("message-malformed"))
			x.InitiateNameless(2)
			x.PCCSends(pcep.Close(3))
		}},
		Scenario{Name: "without one, reason 3 is no answer", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.InitiateNameless(2, Unanswered("10/8"))
			x.PCCSends(pcep.Close(3))
		}},
		Scenario{Name: "a PCC closes after five unknown replies", Script: func(x *Exchange) {
			x.Start()
			for i := range uint32(6) {
				x.PCESends(Reply(i+1), Fault("reply-unknown-request", "8/0"))
			}
			for i := range uint32(5) {
				x.PCCSends(Rejection(i+1, 8, 0), Rightly())
			}
			x.PCCSends(pcep.Close(4))
		}},
		Scenario{Name: "a PCE may close after 19/7", Script: func(x *Exchange) {
			x.Start(Created(1), Created(2))
			x.PastGrace()
			x.PCCSends(Orphan(1).Report(0), Fault("initiate-delegation-revoked", "19/7"))
			x.PCCSends(Orphan(2).Report(0), Fault("initiate-delegation-revoked", "19/7"))
			x.PCESends(PCErr(19, 7), Rightly())
			x.PCESends(pcep.Close(1))
		}},
		Scenario{Name: "20/5 in a synchronization answers no instantiation", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0))
			x.InitiateNameless(1)
			x.PCCSends(PCErr(20, 5), Blameless())
			x.PCCSends(pcep.Close(1))
		}},
		Scenario{Name: "20/1 after a report answers no path request", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(pcep.Request(pcep.RP(1, 0)), Fault("request-endpoints-missing", "6/3"))
			x.PCESends(pcep.Error(pcep.Code(20, 1), pcep.LSP(1, 0)), Blameless())
			x.PCESends(pcep.Close(1))
		}},
		Scenario{Name: "20/5 after the synchronization is a wrong answer", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.InitiateNameless(1)
			x.PCCSends(PCErr(20, 5), WrongCode("10/8"))
			x.PCCSends(pcep.Close(1))
		}},
	)
}
