package rfc8231_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func statefulPairs() []Pair {
	return []Pair{
		{Rule: "stateful-not-negotiated", Fires: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open())
			x.PCCSends(Kept(1).With(pcep.Sync).Report(0), Fault("stateful-not-negotiated", "19/5"))
			x.PCESends(PCErr(19, 5), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open(pcep.Stateful(0)))
			x.Sync(Kept(1))
		}},
		{Rule: "update-not-negotiated", Fires: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open(pcep.Stateful(0)))
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0), Fault("update-not-negotiated", "19/1"))
		}, NearMiss: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open(pcep.Stateful(pcep.CanUpdate)))
			x.Sync(LSP(1))
		}},
		{Rule: "srp-missing", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(Target(1), ERO(1)), Fault("srp-missing", "6/10"))
			x.PCCSends(PCErr(6, 10), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1), RRO(1))) // a report needs none
			x.PCESends(pcep.Update(pcep.SRP(1), Target(1), ERO(1)))
		}},
		{Rule: "lsp-missing", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(pcep.SRP(1), ERO(1)), Fault("lsp-missing", "6/8"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(pcep.SRP(1), Target(1), ERO(1)))
		}},
		{Rule: "ero-missing", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(pcep.SRP(1), Target(1)), Fault("ero-missing", "6/9"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(pcep.SRP(1), Target(1), pcep.ERO()))
		}},
		{Rule: "lsp-identifiers-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(Unidentified(LSP(1)).Report(0), Fault("lsp-identifiers-missing", "6/11"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(2))
			x.PCCSends(Unidentified(SR(1, 16009)).Report(0))
		}},
		{Rule: "report-name-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).Named("").Report(0), Fault("report-name-missing"))
			x.PastWindow() // no PCErr is owed
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(1).Named("").Report(0))
		}},
		{Rule: "name-changed", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(1).Named("renamed").Report(0), Fault("name-changed").Saying("lsp-1", "renamed"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(1).Report(0))
			x.PCCSends(Removed(LSP(1)).Report(0))
			x.PCCSends(LSP(1).Named("renamed").Report(0)) // a new LSP with the old PLSP-ID
		}},
		{Rule: "name-duplicate", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(2).Named("lsp-1").Report(0), Fault("name-duplicate").Saying("lsp-1"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(Removed(LSP(1)).Report(0))
			x.PCCSends(LSP(2).Named("lsp-1").Report(0))
		}},
		{Rule: "update-unknown-lsp", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCESends(LSP(2).Update(1), Fault("update-unknown-lsp", "19/3"))
			x.PCCSends(Refusal(1, 19, 3), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(2).Report(0))
			x.PCESends(LSP(2).Update(1))
		}},
		{Rule: "update-not-delegated", Fires: func(x *Exchange) {
			x.Start(Kept(1))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1), Fault("update-not-delegated", "19/1"))
			x.PCCSends(Refusal(1, 19, 1), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start(Kept(1))
			x.PCCSends(LSP(1).Report(0))
			x.PCESends(LSP(1).Update(1))
		}},
		{Rule: "srp-id-reserved", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(0xffffffff), Fault("srp-id-reserved"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(0xfffffffe))
			x.PCCSends(LSP(1).Report(0xfffffffe))
			x.PCESends(LSP(1).Update(1)) // it may wrap
			x.PCCSends(LSP(1).Report(1))
		}},
		{Rule: "srp-id-reused", Fires: func(x *Exchange) {
			x.Start(LSP(1), LSP(2))
			x.PCESends(LSP(1).Update(1))
			x.PCESends(LSP(2).Update(1), Fault("srp-id-reused"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1), LSP(2))
			x.PCESends(LSP(1).Update(1))
			x.PCESends(LSP(2).Update(2))
		}},
		{Rule: "srp-id-unknown", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(1).Report(5), Warning("srp-id-unknown"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(5))
			x.PCCSends(LSP(1).Report(5))
			x.PastWindow()
			x.PCCSends(LSP(1).Report(5))
		}},
		{Rule: "update-unanswered", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1), Warning("update-unanswered").ByReceiver())
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1))
			x.PCESends(LSP(1).Update(2))
			x.PCCSends(LSP(1).Report(2)) // acknowledges both
			x.PastWindow()
		}},
		{Rule: "sync-flag", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0), Warning("sync-flag"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(2).Report(0))
		}},
		{Rule: "sync-marker-form", Fires: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(pcep.Report(pcep.LSP(0, 0)), Warning("sync-marker-form"))
			x.PCCSends(LSP(1).Report(0)) // the synchronization has still ended
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(pcep.EndOfSync())
		}},
		{Rule: "update-before-sync", Fires: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0))
			x.PCESends(LSP(1).Update(1), Warning("update-before-sync"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1))
		}},
		{Rule: "stateful-object-flags", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1).WithI(), ERO(1), RRO(1)), Note("stateful-object-flags"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1).WithP(), RRO(1)))
		}},
		{Rule: "report-path-differs", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Via(Route(5)...).Update(1))
			x.PCCSends(LSP(1).Via(Route(6)...).Report(1), Note("report-path-differs").Saying("198.51.100.5", "198.51.100.6"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Via(Route(5)...).Update(1))
			x.PCCSends(LSP(1).Via(Route(5)...).Report(1))
		}},
	}
}
