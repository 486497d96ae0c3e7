package rfc8281_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestARefusedRevocationLeavesThePCEInControl(t *testing.T) {
	revoke := func(x *Exchange) {
		x.Start(Created(1), Orphan(2))
		x.PCCSends(Orphan(1).Report(0), Fault("initiate-delegation-revoked", "19/7"))
		x.PCESends(PCErr(19, 7), Rightly())
		x.PastGrace()
	}
	Scenarios(t,
		Scenario{Name: "it may update the LSP", Script: func(x *Exchange) {
			revoke(x)
			x.PCESends(Created(1).Update(1))
			x.PCCSends(Refusal(1, 19, 1), Rightly())
		}},
		Scenario{Name: "it may delete it, and the PCC may comply", Script: func(x *Exchange) {
			revoke(x)
			x.PCESends(Created(1).Delete(1))
			x.PCCSends(Created(1).Deleted(1))
		}},
		Scenario{Name: "also if the first report lacks the D flag", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Created(1).Initiate(1))
			x.PCCSends(Orphan(1).Report(1), Fault("initiate-report-flags"))
			x.PCESends(PCErr(19, 7), Rightly())
			x.PastGrace()
			x.PCESends(Created(1).Delete(2))
			x.PCCSends(Created(1).Deleted(2))
		}},
		Scenario{Name: "it may not delete one that it never had", Script: func(x *Exchange) {
			revoke(x)
			x.PCESends(Created(2).Delete(1), Fault("delete-not-delegated", "19/1"))
			x.PCCSends(Refusal(1, 19, 1), Rightly())
		}},
	)
}
