package rfc8231_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// reroute has the PCE move LSP(1) with SRP-ID 1, and the PCC report the new path.
func reroute(x *Exchange) {
	x.Start(LSP(1))
	x.PCESends(LSP(1).Via(Route(2)...).Update(1))
	x.PCCSends(LSP(1).Via(Route(2)...).Resignalled().Report(1))
}

// giveBack has the PCE return the delegation of LSP(1) with SRP-ID 1.
func giveBack(x *Exchange) {
	x.Start(LSP(1))
	x.PCESends(Kept(1).Via().Update(1))
}

func formPairs() []Pair {
	replyWithLSP := pcep.Reply(pcep.RP(1, 0), pcep.LSP(1, 0), ERO(1))
	zeros := pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0)
	down := LSP(1).Without(pcep.Up)
	return []Pair{
		{Rule: "lsp-object-not-negotiated", Fires: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open())
			x.PCCSends(Request(1, pcep.LSP(1, 0)), Warning("lsp-object-not-negotiated").Saying("PCE's Open"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Kept(1))
			x.PCCSends(Request(1, pcep.LSP(1, 0)))
		}},
		{Rule: "reply-lsp-unrequested", Fires: func(x *Exchange) {
			x.Start(Kept(1))
			x.PCCSends(Request(1))
			x.PCESends(replyWithLSP, Note("reply-lsp-unrequested"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Kept(1))
			x.PCCSends(Request(1, pcep.LSP(1, 0)))
			x.PCESends(replyWithLSP)
		}},
		{Rule: "srp-id-not-increasing", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(5))
			x.PCESends(LSP(2).Initiate(4), Note("srp-id-not-increasing"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(0xfffffffe))
			x.PCCSends(LSP(1).Report(0xfffffffe))
			x.PCESends(LSP(1).Update(1))
		}},
		{Rule: "delegation-return-with-path", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(Kept(1).Update(1), Note("delegation-return-with-path"))
		}, NearMiss: func(x *Exchange) {
			giveBack(x)
		}},
		{Rule: "delegation-return-ignored", Fires: func(x *Exchange) {
			giveBack(x)
			x.PCCSends(LSP(1).Report(1), Note("delegation-return-ignored"))
		}, NearMiss: func(x *Exchange) {
			giveBack(x)
			x.PCCSends(Kept(1).Report(1))
			x.PCCSends(LSP(1).Report(0))
		}},
		{Rule: "sync-marker-contents", Fires: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(pcep.Report(pcep.LSP(0, 0, zeros, pcep.Name("end")), pcep.ERO()), Note("sync-marker-contents"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
		}},
		{Rule: "sync-marker-missing", Fires: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0), Note("sync-marker-missing"))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			for n := range uint32(3) {
				x.PCCSends(LSP(n + 1).With(pcep.Sync).Report(0))
				x.Wait(x.Options.AnswerWindow / 2)
			}
			x.PCCSends(pcep.EndOfSync())
			x.PastWindow()
		}},
		{Rule: "lsp-error-code-missing", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(down.Report(0), Note("lsp-error-code-missing"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1), LSP(2))
			x.PCCSends(WithTLVs(down, pcep.LSPError(8), pcep.RSVPError(Elsewhere, 24, 5)).Report(0))
			x.PCCSends(LSP(2).Without(pcep.Up | pcep.Admin).Report(0))
		}},
		{Rule: "mbb-removal-srp-id", Fires: func(x *Exchange) {
			reroute(x)
			x.PCCSends(Removed(LSP(1)).Report(1), Note("mbb-removal-srp-id"))
		}, NearMiss: func(x *Exchange) {
			reroute(x)
			x.PCCSends(Removed(LSP(1)).Report(0))
		}},
		{Rule: "srp-id-echoed-again", Fires: func(x *Exchange) {
			x.Options.Strict = true
			reroute(x)
			x.PCCSends(LSP(1).Via(Route(2)...).Resignalled().Report(1), Note("srp-id-echoed-again"))
		}, NearMiss: func(x *Exchange) {
			x.Options.Strict = true
			reroute(x)
			x.PCCSends(LSP(1).Via(Route(2)...).Resignalled().Report(0))
		}},
		{Rule: "report-attribute-form", Fires: func(x *Exchange) {
			x.Options.Strict = true
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1), pcep.Bandwidth(1e6), RRO(1)), Note("report-attribute-form"))
		}, NearMiss: func(x *Exchange) {
			x.Options.Strict = true
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1), pcep.ActualBandwidth(1e6), pcep.Metric(TEMetric, MetricComputed, 30), RRO(1),
				pcep.Bandwidth(1e6), pcep.Metric(TEMetric, 0, 0)))
		}},
		{Rule: "message-wrong-direction", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(1).Update(1), Fault("message-wrong-direction"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1))
		}},
	}
}
