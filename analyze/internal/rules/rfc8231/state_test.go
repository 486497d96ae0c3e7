package rfc8231_test

import (
	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func stateScenarios() []Scenario {
	return []Scenario{
		{Name: "a PCUpd without the capability owes 19/2", Script: func(x *Exchange) {
			x.Establish(pcep.Open(), PCEOpen())
			x.PCESends(LSP(1).Update(1), Fault("stateful-not-negotiated", "19/2"))
			x.PCCSends(Refusal(1, 19, 2), Rightly())
		}},
		{Name: "a PCUpd without the U flag is one fault", Script: func(x *Exchange) {
			x.Establish(pcep.Open(pcep.Stateful(0)), PCEOpen())
			x.Sync(Kept(1))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1), Fault("update-not-negotiated", "19/1"))
		}},
		{Name: "a report needs an LSP object", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(pcep.SRP(0), ERO(1)), Fault("lsp-missing", "6/8"))
		}},
		{Name: "each report of a message needs an ERO", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), RRO(1), LSPObject(2), ERO(2), RRO(2)), Fault("ero-missing", "6/9"))
			x.WantLSPs("lsp-1", "lsp-2")
		}},
		{Name: "each request of a PCUpd needs an SRP", Script: func(x *Exchange) {
			x.Start(LSP(1), LSP(2))
			x.PCESends(pcep.Update(pcep.SRP(1), Target(1), ERO(1), Target(2), ERO(2)), Fault("srp-missing", "6/10"))
		}},
		{Name: "a name is needed during synchronization", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(LSP(1).Named("").With(pcep.Sync).Report(0), Fault("report-name-missing"))
		}},
		{Name: "a name is needed again in the next session", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(pcep.Close(1))
			x.PCC.Finish()
			x.Start()
			x.PCCSends(LSP(1).Named("").Report(0), Fault("report-name-missing"))
		}},
		{Name: "a new path of a known LSP needs no name", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(1).Resignalled().Named("").Report(0))
			x.WantFirstLSP("has two paths, the latest last", func(l analyze.LSP) bool { return len(l.Paths) == 2 && l.Paths[1].LSPID == 11 })
		}},
		{Name: "an LSP outlives the removal of its old path", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(1).Resignalled().Report(0))
			x.PCCSends(Removed(LSP(1)).Report(0))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1))
			x.WantFirstLSP("is up on one path", func(l analyze.LSP) bool { return len(l.Paths) == 1 && l.State == 1 })
		}},
		{Name: "a removed LSP is unknown", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(Removed(LSP(1)).Report(0))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1), Fault("update-unknown-lsp", "19/3"))
		}},
		{Name: "routers may use the same names and PLSP-IDs", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.Session = x.Connect(Elsewhere, Controller)
			x.Open(PCCOpen(), PCEOpen())
			x.Sync(Kept(1), Kept(2))
			x.WantLSPs("lsp-1", "lsp-2")
		}},
		{Name: "SRP-ID 0 is reserved", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(0), Fault("srp-id-reserved"))
		}},
		{Name: "PCUpd and PCInitiate share their SRP-IDs", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1))
			x.PCESends(LSP(2).Initiate(1), Fault("srp-id-reused"))
		}},
		{Name: "a PCErr can echo an unknown SRP-ID", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(Refusal(5, 24, 2), Warning("srp-id-unknown"), Blameless().Perhaps())
		}},
		{Name: "a higher SRP-ID for another LSP acknowledges nothing", Script: func(x *Exchange) {
			x.Start(LSP(1), LSP(2))
			x.PCESends(LSP(1).Update(1), Warning("update-unanswered").ByReceiver())
			x.PCESends(LSP(2).Update(2))
			x.PCCSends(LSP(2).Report(2))
			x.PastWindow()
		}},
		{Name: "a PCErr answers an update", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(Refusal(1, 24, 2), Blameless())
			x.PastWindow()
		}},
		{Name: "a report before the marker needs the S flag", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0))
			x.PCCSends(LSP(2).Report(0), Warning("sync-flag"))
			x.Sync()
		}},
		{Name: "the marker's ERO must be empty", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0)), ERO(1)), Warning("sync-marker-form"))
		}},
		{Name: "a PCE that returned a delegation may not update", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(Kept(1).Via().Update(1))
			x.PCCSends(Kept(1).Report(1))
			x.PastGrace()
			x.PCESends(LSP(1).Update(2), Fault("update-not-delegated", "19/1"))
		}},
		{Name: "an acknowledged SRP-ID may be used again", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(LSP(1).Report(1))
			x.PCESends(LSP(1).Update(1), Note("srp-id-not-increasing"))
			x.PCCSends(LSP(1).Report(1))
			x.PastWindow()
		}},
		{Name: "an LSP that is not yet synchronized is not unknown", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0))
			x.PastGrace()
			x.PCESends(LSP(2).Update(1), Warning("update-before-sync"))
			x.WantStatus("update-unknown-lsp", analyze.Unknown)
		}},
		{Name: "a PCRpt from the PCE goes the wrong way", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(LSP(1).Report(1))
			x.PCESends(LSP(2).Report(0), Fault("message-wrong-direction"))
			x.WantLSPs("lsp-1")
		}},
	}
}
