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

func TestDeletionOfAllSparesAnOrphan(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "a later delegation may not be revoked", Script: func(x *Exchange) {
			x.Start(Orphan(1))
			x.PCESends(Created(0).Delete(1))
			x.PastWindow()
			x.PCCSends(Created(1).Report(0))
			x.PCCSends(Orphan(1).Report(0), Fault("initiate-delegation-revoked", "19/7"))
		}},
		Scenario{Name: "one that crosses the deletion falls under it", Script: func(x *Exchange) {
			x.Start(Orphan(1))
			x.Cross(Created(1).Report(0), Created(0).Delete(1))
			x.PCESends(Created(1).Initiate(2))
			x.PCCSends(Created(1).Deleted(1))
			x.PCCSends(Created(1).Report(2))
		}},
	)
}
