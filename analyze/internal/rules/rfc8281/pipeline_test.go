package rfc8281_test

import (
	"testing"
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func giveBack(srpID uint32) pcep.Message { return Orphan(1).Via().Update(srpID) }

// pipelineScenarios have a PCE that sends a request before the one before it is answered.
func pipelineScenarios() []Scenario {
	return []Scenario{
		{Name: "a second return may meet a new delegation", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(giveBack(1))
			x.PCESends(giveBack(2))
			x.PCCSends(Orphan(1).Report(1))
			x.PCCSends(Created(1).Report(0))
			x.PCCSends(Orphan(1).Report(2))
			x.PastWindow()
		}},
		{Name: "a claim counts behind an unanswered request", Script: func(x *Exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanInstantiate | pcep.CanTriggerResync))
			x.Establish(open, open)
			x.Sync(Orphan(1))
			x.PastGrace()
			x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Sync), pcep.ERO()))
			x.PCESends(pcep.Initiate(pcep.SRP(2), Target(1)))
			x.PCESends(Created(1).Delete(3))
			x.PCCSends(Orphan(1).Report(1))
			x.PCCSends(Created(1).Report(2))
			x.PCCSends(Created(1).Deleted(3))
		}},
		{Name: "19/3 may come while the deletion of all is carried out", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(Created(0).Delete(1))
			x.PCESends(Created(1).Update(2))
			x.PCCSends(Refusal(2, 19, 3), Rightly())
			x.Silence(3 * time.Second)
			x.PCCSends(Created(1).Deleted(1))
		}},
		{Name: "the refusal of a second deletion leaves the first", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(Created(1).Delete(1))
			x.PCESends(Created(1).Delete(2))
			x.PCCSends(Refusal(2, 19, 3), Rightly())
			x.Silence(3 * time.Second)
			x.PCCSends(Created(1).Deleted(1))
		}},
		{Name: "a deletion of all covers an instantiation before it", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCESends(Created(0).Delete(2))
			x.PCCSends(Created(1).Report(1))
			x.PastGrace()
			x.PCESends(LSP(2).Named("lsp-1").Initiate(3))
			x.PCCSends(Created(1).Deleted(2))
			x.PCCSends(Created(2).Named("lsp-1").Report(3))
		}},
		{Name: "a deletion may cross the reuse of its PLSP-ID", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PastGrace()
			x.PCCSends(Removed(Created(1)).Report(0))
			x.PCCSends(InTunnel(LSP(1), 11).Named("next").Report(0))
			x.PCESends(Created(1).Delete(1))
			x.PCCSends(Refusal(1, 19, 9), Rightly())
		}},
		{Name: "an LSP may be reported after its signalling error", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 24, 3), Blameless())
			x.PCCSends(Created(1).Without(pcep.Up).Report(0))
			x.PastWindow()
		}},
	}
}

func TestInstantiationOutlivesItsSession(t *testing.T) {
	WholeScenarios(t, Scenario{Name: "it is completed after a reconnect", Script: func(x *Exchange) {
		x.Start()
		x.PCESends(LSP(1).Initiate(1))
		x.Earn(x.PCE, x.PCE.Reset(), Note("session-ended-without-close"))
		x.PastWindow()
		x.Start()
		x.PCCSends(Created(1).Report(0))
	}})
}
