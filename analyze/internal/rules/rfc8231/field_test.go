package rfc8231_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// fieldPairs are the rules of RFC 8231 on single fields, and on path requests in a stateful session.
func fieldPairs() []Pair {
	pathless := AsPath(LSP(1), 0).Without(pcep.Up).Via()
	return []Pair{
		{Rule: "request-before-sync", Fires: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0))
			x.PCCSends(Request(1), Warning("request-before-sync"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(Request(1))
		}},
		{Rule: "delegation-without-path", Fires: func(x *Exchange) {
			x.Options.Strict = true
			x.Start()
			x.PCCSends(pathless.Report(0), Fault("delegation-without-path"))
		}, NearMiss: func(x *Exchange) {
			x.Options.Strict = true
			x.Start(pathless.Without(pcep.Delegate))
			x.PCCSends(Request(1, pcep.LSP(1, 0)))
			x.PCESends(Reply(1))
			x.PCCSends(LSP(1).Report(0))
		}},
		{Rule: "request-while-delegated", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(Request(1, pcep.LSP(1, 0)), Warning("request-while-delegated"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(Kept(1).Report(0))
			x.PCCSends(Request(1, pcep.LSP(1, 0)))
		}},
		{Rule: "report-rro-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1)), Note("report-rro-missing"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(2).With(pcep.GoingUp).Report(0))
		}},
		{Rule: "error-id-missing", Fires: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1)
			x.PCCSends(PCErr(10, 8), Warning("error-id-missing"))
			x.PastWindow() // it is still the answer
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1)
			x.PCCSends(Refusal(1, 10, 8), Rightly())
		}},
		{Rule: "plsp-id-reserved", Fires: func(x *Exchange) {
			x.Start()
			highest := LSP(1)
			highest.PLSPID = 0xfffff
			x.PCCSends(highest.Report(0), Warning("plsp-id-reserved"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			highest := LSP(1)
			highest.PLSPID = 0xffffe
			x.PCCSends(highest.Report(0))
		}},
		{Rule: "lsp-state-reserved", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).With(5<<4).Report(0), Warning("lsp-state-reserved"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).With(pcep.GoingUp).Report(0))
		}},
		{Rule: "update-flags", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Delegate|pcep.Remove), ERO(1)), Note("update-flags"))
			x.WantLSPs("lsp-1")
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Delegate), ERO(1)))
		}},
		{Rule: "tunnel-id-changed", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(InTunnel(LSP(1), 11).Report(0), Note("tunnel-id-changed"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(1).Resignalled().Report(0))
		}},
		{Rule: "name-not-printable", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).Named("red\x00").Report(0), Note("name-not-printable"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).Named("red ~").Report(0)) // its padding is no terminator
		}},
	}
}
