package rfc8281_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestDeletionOfAllInSilence(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "it may not be ignored", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(Created(0).Delete(1), Warning("update-unanswered").ByReceiver())
			x.PastWindow()
		}},
		Scenario{Name: "unless there is nothing to delete", Script: func(x *Exchange) {
			x.Start(LSP(1), Orphan(2))
			x.PCESends(Created(0).Delete(1))
			x.PastWindow()
		}},
		Scenario{Name: "or the PCC is at its limit", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(LSP(2).Initiate(1))
			x.PCCSends(Refusal(1, 19, 6), Blameless())
			x.PCESends(Created(0).Delete(2))
			x.PastWindow()
		}},
	)
}
