package rfc8281_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func initiatePairs() []Pair {
	return []Pair{
		{Rule: "initiate-not-negotiated", Fires: func(x *Exchange) {
			x.Establish(pcep.Open(pcep.Stateful(pcep.CanUpdate)), PCEOpen())
			x.Sync()
			x.PCESends(LSP(1).Initiate(1), Fault("initiate-not-negotiated"))
		}, NearMiss: func(x *Exchange) {
			x.Establish(pcep.Open(Stateful()), PCEOpen())
			x.Sync()
			x.PCESends(LSP(1).Initiate(1))
		}},
		{Rule: "initiate-name-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Named("").Initiate(1), Fault("initiate-name-missing", "10/8"))
			x.PCCSends(Refusal(1, 10, 8), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Created(1).Report(1))
			x.PCESends(Created(1).Delete(2)) // needs no name
		}},
		{Rule: "initiate-name-in-use", Fires: func(x *Exchange) {
			x.Start(Kept(1))
			x.PastGrace()
			x.PCESends(LSP(2).Named("lsp-1").Initiate(1), Fault("initiate-name-in-use", "23/1"))
			x.PCCSends(Refusal(1, 23, 1), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start(Kept(1))
			x.PCCSends(Removed(Kept(1)).Report(0))
			x.PastGrace()
			x.PCESends(LSP(2).Named("lsp-1").Initiate(1))
		}},
		{Rule: "initiate-plsp-id-nonzero", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Initiate(pcep.SRP(1), pcep.LSP(5, pcep.Admin, pcep.Name("new")), EndPoints(), ERO(5)), Fault("initiate-plsp-id-nonzero", "19/8"))
			x.PCCSends(Refusal(1, 19, 8), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start(Orphan(5))
			x.PastGrace()
			x.PCESends(reclaim(5))
			x.PCCSends(Created(5).Report(1))
			x.PCESends(LSP(6).Initiate(2))
		}},
		{Rule: "initiate-report-flags", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(LSP(1).Report(1), Fault("initiate-report-flags"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Created(1).Report(1))
		}},
		{Rule: "initiate-delegation-revoked", Fires: func(x *Exchange) {
			x.Start(Created(1))
			x.PCCSends(Orphan(1).Report(0), Fault("initiate-delegation-revoked", "19/7"))
			x.PCESends(PCErr(19, 7), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start(Created(1))
			x.PCCSends(Created(1).Report(0))
			x.PCESends(Orphan(1).Via().Update(1)) // returns the delegation
			x.PCCSends(Orphan(1).Report(1))
		}},
		{Rule: "delete-unknown-lsp", Fires: func(x *Exchange) {
			x.Start(Created(1))
			x.PastGrace()
			x.PCESends(Created(2).Delete(1), Fault("delete-unknown-lsp", "19/3"))
			x.PCCSends(Refusal(1, 19, 3), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start(Created(1), Created(2))
			x.PastGrace()
			x.PCESends(Created(2).Delete(1))
			x.PCESends(Created(0).Delete(2)) // all of them
		}},
		{Rule: "delete-not-delegated", Fires: func(x *Exchange) {
			x.Start(Orphan(1))
			x.PastGrace()
			x.PCESends(Created(1).Delete(1), Fault("delete-not-delegated", "19/1"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Created(1))
			x.PastGrace()
			x.PCESends(Orphan(1).Delete(1)) // the request's own D flag does not count
		}},
		{Rule: "delete-not-initiated", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCESends(LSP(1).Delete(1), Fault("delete-not-initiated", "19/9"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Created(1))
			x.PastGrace()
			x.PCESends(LSP(1).Delete(1))
		}},
		{Rule: "delete-report-flag", Fires: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(Created(1).Delete(1))
			x.PCCSends(Removed(Created(1)).Report(1), Warning("delete-report-flag"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(Created(1).Delete(1))
			x.PCCSends(Created(1).Deleted(1))
		}},
		{Rule: "speaker-id-unfounded", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(WithTLVs(LSP(1), pcep.SpeakerID("pce-1")).Report(0), Fault("speaker-id-unfounded", "23/2"))
		}, NearMiss: func(x *Exchange) {
			x.Start(WithTLVs(Created(1), pcep.SpeakerID("pce-1")))
		}},
		{Rule: "create-flag-unfounded", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(Created(1).Report(0), Warning("create-flag-unfounded"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Created(1))             // from an earlier session
			x.PCCSends(Orphan(2).Report(0)) // another PCE's
			x.PCESends(LSP(3).Initiate(1))
			x.PCCSends(Created(3).Report(1))
		}},
		{Rule: "initiate-name-differs", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Created(1).Named("other").Report(1), Warning("initiate-name-differs").Saying("lsp-1", "other"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Created(1).Report(1))
		}},
		{Rule: "initiate-attributes-differ", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(FollowedBy(LSP(1), pcep.LSPA(3, 3), pcep.Bandwidth(1e6)).Initiate(1))
			x.PCCSends(FollowedBy(Created(1), pcep.LSPA(7, 7), pcep.Bandwidth(1e6)).Report(1), Note("initiate-attributes-differ").Saying("priorities"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(FollowedBy(LSP(1), pcep.LSPA(3, 3), pcep.Bandwidth(1000)).Initiate(1))
			x.PCCSends(FollowedBy(Created(1), pcep.LSPA(3, 3), pcep.Bandwidth(1024)).Report(1))
		}},
	}
}
