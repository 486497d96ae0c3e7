package track_test

import (
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

// crossingScenarios show when a sender must have known of its peer's change.
func crossingScenarios() []Scenario {
	return []Scenario{
		{Name: "a PCUpd may cross a revocation", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.Cross(Kept(1).Report(0), LSP(1).Update(1))
			x.PCCSends(Refusal(1, 19, 1), Rightly())
		}},
		{Name: "a PCUpd may cross a removal", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.Cross(Removed(LSP(1)).Report(0), LSP(1).Update(1))
			x.PCCSends(Refusal(1, 19, 3), Rightly())
		}},
		{Name: "a deletion may cross a removal", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PastGrace()
			x.Cross(Removed(Created(1)).Report(0), Created(1).Delete(1))
			x.PCCSends(Refusal(1, 19, 3), Rightly())
		}},
		{Name: "a PCInitiate may cross the report of the same name", Script: func(x *Exchange) {
			x.Start()
			x.PastGrace()
			x.Cross(Kept(1).Report(0), LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 23, 1), Rightly())
		}},
		{Name: "a PCInitiate may cross the report that fills the group", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PastGrace()
			x.Cross(Protecting(2).Report(0), Protecting(3).Initiate(1))
			x.PCCSends(Refusal(1, 26, 10), Rightly())
		}},
		{Name: "a report may cross the PCInitiate that fills the group", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PastGrace()
			x.PCE.Push(Protecting(3).Initiate(1))
			x.PCC.Push(Protecting(2).Report(0))
			x.PCCSends(Refusal(1, 26, 10), Rightly())
		}},
		{Name: "a change acknowledged within the grace may be ignored", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCCSends(Kept(1).Report(0))
			x.Silence(x.Options.Grace * 9 / 10)
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(Refusal(1, 19, 1), Rightly())
		}},
		{Name: "a change acknowledged before the grace may not", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(Kept(1).Report(0))
			x.Silence(x.Options.Grace)
			x.PCESends(LSP(1).Update(1), Fault("update-not-delegated", "19/1"))
		}},
		{Name: "the grace runs from the acknowledgement", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCC.Push(Kept(1).Report(0))
			x.Silence(10 * time.Second)
			x.PCESends(LSP(1).Update(1))
		}},
		{Name: "an LSP that was never delegated needs no grace", Script: func(x *Exchange) {
			x.Start(Kept(1))
			x.PCESends(LSP(1).Update(1), Fault("update-not-delegated", "19/1"))
		}},
		{Name: "repeating a revocation does not renew the grace", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(Kept(1).Report(0))
			x.PastGrace()
			x.PCCSends(Kept(1).Report(0))
			x.PCESends(LSP(1).Update(1), Fault("update-not-delegated", "19/1"))
		}},
		{Name: "19/1 is right when the revocation is still on its way", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCE.Push(LSP(1).Update(1))
			x.PCC.Push(Kept(1).Report(0))
			x.PCCSends(Refusal(1, 19, 1), Rightly())
		}},
		{Name: "a request that crossed a change need not be refused", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.Cross(Kept(1).Report(0), LSP(1).Update(1)) // RFC 8231 §5.7.2.1 lets the PCC ignore it
			x.PastWindow()
		}},
		{Name: "19/1 is not disproved when the PCE had returned the delegation", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCESends(Kept(1).Via().Update(1))
			x.PCESends(LSP(1).Update(2))
			x.PCCSends(Refusal(2, 19, 1), Rightly())
		}},
		{Name: "a report may cross the return of a delegation", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.Cross(Created(1).Report(0), Orphan(1).Via().Update(1))
			x.PCCSends(Orphan(1).Report(1))
			x.PCCSends(Orphan(1).Report(0))
		}},
	}
}
