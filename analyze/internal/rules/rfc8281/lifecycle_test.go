package rfc8281_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// reclaim asks for control of an orphan, as SRP-ID 1.
func reclaim(plspID uint32) pcep.Message {
	return pcep.Initiate(pcep.SRP(1), Target(plspID))
}

func lifecycleScenarios() []Scenario {
	return []Scenario{
		{Name: "the PCE's own Open must have the I flag", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open(pcep.Stateful(pcep.CanUpdate)))
			x.Sync()
			x.PCESends(LSP(1).Initiate(1), Fault("initiate-not-negotiated"))
		}},
		{Name: "an orphan's name may be used again", Script: func(x *Exchange) {
			x.Start(Orphan(1))
			x.PastGrace()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Created(1).Report(1))
		}},
		{Name: "a name is free once its deletion is asked for", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PastGrace()
			x.PCESends(Created(1).Delete(1))
			x.PCESends(LSP(2).Named("lsp-1").Initiate(2))
			x.PCCSends(Created(1).Deleted(1))
			x.PCCSends(Created(2).Named("lsp-1").Report(2))
		}},
		{Name: "names differ by case", Script: func(x *Exchange) {
			x.Start(Kept(1))
			x.PastGrace()
			x.PCESends(LSP(2).Named("LSP-1").Initiate(1))
		}},
		{Name: "an instantiation needs an ERO", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Initiate(pcep.SRP(1), pcep.LSP(0, pcep.Admin, pcep.Name("new")), EndPoints()), Fault("ero-missing", "6/9"))
		}},
		{Name: "an instantiation needs an SRP", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Initiate(pcep.LSP(0, pcep.Admin, pcep.Name("new")), EndPoints(), ERO(1)), Fault("srp-missing", "6/10"))
		}},
		{Name: "each instantiation of a message needs a name", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Batch(LSP(1).Initiate(1), LSP(2).Named("").Initiate(2)), Fault("initiate-name-missing", "10/8"))
			x.PCCSends(Created(1).Report(1))
			x.PCCSends(Refusal(2, 10, 8), Rightly())
			x.PastWindow()
		}},
		{Name: "19/9 is right for reclaiming a configured LSP", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCESends(reclaim(1), Fault("initiate-plsp-id-nonzero"))
			x.PCCSends(Refusal(1, 19, 9), Rightly())
		}},
		{Name: "19/3 is right for reclaiming an unknown LSP", Script: func(x *Exchange) {
			x.Start()
			x.PastGrace()
			x.PCESends(reclaim(1), Fault("initiate-plsp-id-nonzero"))
			x.PCCSends(Refusal(1, 19, 3), Rightly())
		}},
		{Name: "a new LSP's report needs the D flag", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Orphan(1).Report(1), Fault("initiate-report-flags"))
		}},
		{Name: "later reports need the C flag", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCCSends(LSP(1).Report(0), Fault("initiate-report-flags"))
			x.PCCSends(LSP(1).Report(0))
		}},
		{Name: "removal is no revocation", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(Created(1).Delete(1))
			x.PCCSends(Orphan(1).Deleted(1))
		}},
		{Name: "deleting all is answered once for each LSP", Script: func(x *Exchange) {
			x.Start(Created(1), Created(2), LSP(3))
			x.PCESends(Created(0).Delete(1))
			x.PCCSends(Created(1).Deleted(1))
			x.PCCSends(Created(2).Deleted(1))
			x.PastWindow()
			x.WantLSPs("lsp-3")
		}},
		{Name: "an LSP may go down before it is removed", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(Created(1).Delete(1))
			x.PCCSends(pcep.Batch(pcep.Report(pcep.SRP(1).WithR()), Created(1).With(pcep.GoingDown).Report(0)))
			x.PCCSends(Created(1).Deleted(1))
			x.WantLSPs()
		}},
		{Name: "a PCInitiate can go unanswered", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1), Warning("update-unanswered").ByReceiver())
			x.PastWindow()
		}},
		{Name: "a signalling error may follow the first report", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PCCSends(Working(1).With(pcep.Create | pcep.GoingUp).Report(1))
			x.PCCSends(pcep.Error(pcep.SRP(1), pcep.Code(24, 3, pcep.RSVPError(Tail, 24, 5))), Blameless())
		}},
		{Name: "a name in use that the PCC accepts is one cause", Script: func(x *Exchange) {
			x.Start(Kept(1))
			x.PastGrace()
			x.PCESends(LSP(2).Named("lsp-1").Initiate(1), Fault("initiate-name-in-use"), Unanswered("23/1"))
			x.PCCSends(Created(2).Named("lsp-1").Report(1), Fault("name-duplicate").Perhaps())
		}},
		{Name: "a reclaimed orphan may not be revoked", Script: func(x *Exchange) {
			x.Start(Orphan(1))
			x.PCESends(reclaim(1))
			x.PCCSends(Created(1).Report(1))
			x.PCCSends(Orphan(1).Report(0), Fault("initiate-delegation-revoked", "19/7"))
		}},
	}
}
