package rfc8281_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func takeOver(srpID, plspID uint32) pcep.Message {
	return pcep.Initiate(pcep.SRP(srpID), pcep.LSP(plspID, pcep.Delegate))
}

func TestRequestForAnLSPWithoutPaths(t *testing.T) {
	losePath := func(x *Exchange, lsp pcep.Tunnel) {
		x.Start(lsp)
		x.PCCSends(Removed(lsp).Report(0))
		x.PastGrace()
	}
	// A capture that ends before the answer cannot tell such an LSP from one that is gone.
	WholeScenarios(t, []Scenario{
		{Name: "it may be deleted", Script: func(x *Exchange) {
			losePath(x, Created(1))
			x.PCESends(Created(1).Delete(1))
			x.PCCSends(AsPath(Created(1), 0).Deleted(1))
			x.PastWindow()
		}},
		{Name: "unless the PCC no longer has it", Script: func(x *Exchange) {
			losePath(x, Created(1))
			x.PCESends(Created(1).Delete(1), Fault("delete-unknown-lsp", "19/3"))
			x.PCCSends(Refusal(1, 19, 3), Rightly())
			x.PastWindow()
		}},
		{Name: "it may be taken over", Script: func(x *Exchange) {
			losePath(x, Orphan(1))
			x.PCESends(takeOver(1, 1))
			x.PCCSends(Created(1).Resignalled().Report(1))
			x.PastWindow()
		}},
		{Name: "it may be refused as not delegated", Script: func(x *Exchange) {
			losePath(x, Kept(1))
			x.PCESends(LSP(1).Update(1), Fault("update-unknown-lsp", "19/3"))
			x.PCCSends(Refusal(1, 19, 1), Rightly())
			x.PastWindow()
		}},
	}...)
}

func TestTakeOverAfterADeletionOfAll(t *testing.T) {
	Scenarios(t, Scenario{Name: "the LSP is not being deleted, so its delegation may not be revoked", Script: func(x *Exchange) {
		x.Start(Created(1), Orphan(2))
		x.PCESends(pcep.Initiate(pcep.SRP(1).WithR(), pcep.LSP(0, 0)))
		x.PCCSends(Created(1).Deleted(1))
		x.PCESends(takeOver(2, 2))
		x.PCCSends(Created(2).Report(2))
		x.PCCSends(Orphan(2).Report(0), Fault("initiate-delegation-revoked", "19/7"))
	}})
}

func TestBreakBeforeMake(t *testing.T) {
	lsp := Created(1)
	next := lsp.Resignalled().Named("")
	Scenarios(t, []Scenario{
		{Name: "a deletion may be in the queue", Script: func(x *Exchange) {
			x.Start(lsp)
			x.PCESends(lsp.Update(1))
			x.PCESends(lsp.Delete(2))
			x.PCCSends(Removed(lsp).Report(0))
			x.PCCSends(next.Report(1))
			x.PCCSends(next.Deleted(2))
			x.PastWindow()
		}},
		{Name: "a deletion of all covers the new path", Script: func(x *Exchange) {
			x.Start(lsp)
			x.Cross(pcep.Batch(Removed(lsp).Report(0), next.Report(0)), Created(0).Delete(1))
			x.PastGrace()
			x.PCESends(lsp.Initiate(2))
			x.PCCSends(next.Deleted(1))
			x.PCCSends(lsp.Report(2))
		}},
		{Name: "nothing comes back after a confirmed deletion", Script: func(x *Exchange) {
			x.Start(lsp)
			x.PCESends(lsp.Delete(1))
			x.PCCSends(lsp.Deleted(1))
			x.PCCSends(next.Report(0), Fault("report-name-missing"), Warning("create-flag-unfounded"))
		}},
	}...)
}
