package rfc8231_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestRemovals(t *testing.T) {
	revokeOnOldPath := Removed(Kept(1)).Report(0)
	deleteAll := pcep.Initiate(pcep.SRP(1).WithR(), pcep.LSP(0, 0))
	bareRemoval := func(srpID uint32) pcep.Message {
		return pcep.Report(pcep.SRP(srpID), pcep.LSP(1, pcep.Remove), pcep.ERO())
	}
	startWithResync := func(x *Exchange) {
		open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerResync))
		x.Establish(open, open)
		x.Sync(LSP(1))
	}
	Scenarios(t,
		Scenario{Name: "an update cannot bring back an LSP that was removed as a whole", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCCSends(Created(1).Deleted(0))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1), Fault("update-unknown-lsp", "19/3"), Unanswered("19/3"))
			x.PCCSends(LSP(1).Resignalled().Report(1))
			x.PastWindow()
		}},
		Scenario{Name: "an update may cross a revocation in the removal of an old path", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(1).Resignalled().Report(0))
			x.Cross(revokeOnOldPath, LSP(1).Update(1))
			x.PastWindow()
		}},
		Scenario{Name: "a later update needs some answer", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(1).Resignalled().Report(0))
			x.PCCSends(revokeOnOldPath)
			x.PastGrace()
			x.PCESends(LSP(1).Update(1), Warning("update-unanswered").ByReceiver())
			x.PastWindow()
		}},
		Scenario{Name: "a local removal does not hide that a deletion of all goes on", Script: func(x *Exchange) {
			x.Start(Created(1), Created(2), Created(3), LSP(4))
			x.PCESends(deleteAll)
			x.PCCSends(Created(1).Deleted(1))
			x.Wait(x.Options.AnswerWindow * 2 / 3)
			x.PCCSends(Created(2).Deleted(1))
			x.PCCSends(Removed(LSP(4)).Report(0))
			x.Wait(x.Options.AnswerWindow * 2 / 3)
			x.PCCSends(Created(3).Deleted(1))
			x.PastWindow()
		}},
		Scenario{Name: "nor that it is ignored", Script: func(x *Exchange) {
			x.Start(Created(1), LSP(4))
			x.PCESends(deleteAll, Warning("update-unanswered").ByReceiver())
			x.PCCSends(Removed(LSP(4)).Report(0))
			x.PastWindow()
		}},
		Scenario{Name: "a PCC has no identifiers for a triggered LSP that it cannot find", Script: func(x *Exchange) {
			startWithResync(x)
			x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Sync|pcep.Delegate), pcep.ERO()))
			x.PCCSends(bareRemoval(1))
			x.PastWindow()
		}},
		Scenario{Name: "it has for one that it removes", Script: func(x *Exchange) {
			startWithResync(x)
			x.PCCSends(bareRemoval(0), Fault("lsp-identifiers-missing", "6/11"))
		}},
		Scenario{Name: "a standby may be told of a group that outlasted a break-before-make", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Removed(LSP(1)).Report(0))
			x.PCCSends(LSP(1).Resignalled().Report(0))
			x.StartBetween(Router, Standby, Working(1).Without(pcep.Delegate).Resignalled())
			x.PastWindow()
		}},
	)
}

// This is no Scenario: a capture that ends before the PCC's answer is judged as it stands.
func TestUpdateMayBringBackAnLSPThatLostItsLastPath(t *testing.T) {
	x := Script(func(x *Exchange) {
		x.Start(LSP(1))
		x.PCCSends(Removed(LSP(1)).Report(0))
		x.PastGrace()
		x.PCESends(LSP(1).Update(1))
		x.PCCSends(LSP(1).Resignalled().Report(1))
		x.PastWindow()
	}).Play()
	for _, f := range Judge(x.Segments(), x.Options).Findings {
		t.Errorf("unexpected: %s", Describe(f))
	}
}
