package rfc8281_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func removeEverything(srpID uint32) pcep.Message {
	return pcep.Initiate(pcep.SRP(srpID).WithR(), pcep.LSP(0, 0))
}

// triggerOne has the PCE ask for a report of LSP 1, which it initiated.
func triggerOne(x *Exchange, flags pcep.LSPFlags) {
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanInstantiate | pcep.CanTriggerResync))
	x.Establish(open, open)
	x.Sync(Created(1))
	x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Sync|flags), pcep.ERO()))
}

// overtakenScenarios have an LSP change before a report can say so.
func overtakenScenarios() []Scenario {
	return []Scenario{
		{Name: "a trigger without the D flag may return the delegation", Script: func(x *Exchange) {
			triggerOne(x, 0)
			x.PCCSends(Orphan(1).Report(1))
			x.PastWindow()
		}},
		{Name: "a trigger with the D flag does not", Script: func(x *Exchange) {
			triggerOne(x, pcep.Delegate)
			x.PCCSends(Orphan(1).Report(1), Fault("initiate-delegation-revoked", "19/7"))
		}},
		{Name: "a deletion acknowledges an instantiation that never completed", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Created(1).With(pcep.GoingUp).Report(0))
			x.PCESends(Created(1).Delete(2))
			x.PCCSends(Created(1).Named("").Deleted(2))
			x.PastWindow()
		}},
		{Name: "a deletion of all acknowledges it too", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCESends(removeEverything(2))
			x.PCCSends(Created(1).Deleted(2))
			x.PastWindow()
		}},
		{Name: "a deletion of all covers an orphan that was claimed before it", Script: func(x *Exchange) {
			x.Start(Orphan(1))
			x.PCESends(reclaim(1))
			x.PCESends(removeEverything(2))
			x.PCCSends(Orphan(1).Deleted(2))
			x.PastWindow()
		}},
		{Name: "the removal of a new path may say why an update failed", Script: func(x *Exchange) {
			x.Start(SR(1, 16001))
			x.PCESends(SR(1, 16002, 16003).Update(1))
			x.PCCSends(SR(1, 16002).Resignalled().With(pcep.GoingUp).Report(1))
			x.PCCSends(WithTLVs(Removed(SR(1, 16002).Resignalled()), pcep.LSPError(4)).Report(0))
			x.PastWindow()
		}},
	}
}

// Loss can put the sessions in another order, and so the removal after the request.
func TestNameFreedInAnotherSession(t *testing.T) {
	WholeScenarios(t, Scenario{Name: "a name is free once any PCE is told of the removal", Script: func(x *Exchange) {
		primary := x.StartBetween(Router, Controller, LSP(1))
		standby := x.StartBetween(Router, Standby, Kept(1))
		x.PastGrace()
		x.On(primary).PCCSends(Removed(LSP(1)).Report(0))
		x.On(standby).PCESends(LSP(2).Named("lsp-1").Initiate(1))
		x.PCCSends(Removed(Kept(1)).Report(0))
		x.PCCSends(Created(2).Named("lsp-1").Report(1))
		x.On(primary).PCCSends(Orphan(2).Named("lsp-1").Report(0))
		x.PastWindow()
	}})
}
