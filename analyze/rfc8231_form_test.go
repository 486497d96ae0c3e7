package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

// reroute has the PCE move lsp(1) with SRP-ID 1, and the PCC report the new path.
func (x *exchange) reroute() {
	x.start(lsp(1))
	x.pce(lsp(1).Via(route(2)...).Update(1))
	x.pcc(lsp(1).Via(route(2)...).Resignalled().Report(1))
}

// giveBack has the PCE return the delegation of lsp(1) with SRP-ID 1.
func (x *exchange) giveBack() {
	x.start(lsp(1))
	x.pce(kept(1).Via().Update(1))
}

func formPairs() []pair {
	zeros := pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0)
	down := lsp(1).Without(pcep.Up)
	replyWithLSP := pcep.Reply(pcep.RP(1, 0), pcep.LSP(1, 0), ero(1))
	return []pair{
		{"lsp-object-not-negotiated", func(x *exchange) {
			x.open(pccOpen(), pcep.Open())
			x.pcc(request(1, pcep.LSP(1, 0)), warning("lsp-object-not-negotiated").saying("PCE's Open"))
		}, func(x *exchange) {
			x.start(kept(1))
			x.pcc(request(1, pcep.LSP(1, 0)))
		}},
		{"reply-lsp-unrequested", func(x *exchange) {
			x.start(kept(1))
			x.pcc(request(1))
			x.pce(replyWithLSP, note("reply-lsp-unrequested"))
		}, func(x *exchange) {
			x.start(kept(1))
			x.pcc(request(1, pcep.LSP(1, 0)))
			x.pce(replyWithLSP)
		}},
		{"srp-id-not-increasing", func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(5))
			x.pce(lsp(2).Initiate(4), note("srp-id-not-increasing"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(0xfffffffe))
			x.pcc(lsp(1).Report(0xfffffffe))
			x.pce(lsp(1).Update(1))
		}},
		{"delegation-return-with-path", func(x *exchange) {
			x.start(lsp(1))
			x.pce(kept(1).Update(1), note("delegation-return-with-path"))
		}, func(x *exchange) {
			x.giveBack()
		}},
		{"delegation-return-ignored", func(x *exchange) {
			x.giveBack()
			x.pcc(lsp(1).Report(1), note("delegation-return-ignored"))
		}, func(x *exchange) {
			x.giveBack()
			x.pcc(kept(1).Report(1))
			x.pcc(lsp(1).Report(0))
		}},
		{"sync-marker-contents", func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			x.pcc(pcep.Report(pcep.LSP(0, 0, zeros, pcep.Name("end")), pcep.ERO()), note("sync-marker-contents"))
		}, func(x *exchange) {
			x.start()
		}},
		{"sync-marker-missing", func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			x.pcc(lsp(1).With(pcep.Sync).Report(0), note("sync-marker-missing"))
			x.pastWindow()
		}, func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			for n := range uint32(3) {
				x.pcc(lsp(n + 1).With(pcep.Sync).Report(0))
				x.Wait(x.options.AnswerWindow / 2)
			}
			x.pcc(pcep.EndOfSync())
			x.pastWindow()
		}},
		{"lsp-error-code-missing", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(down.Report(0), note("lsp-error-code-missing"))
		}, func(x *exchange) {
			x.start(lsp(1), lsp(2))
			x.pcc(withTLVs(down, pcep.LSPError(8), pcep.RSVPError(elsewhere, 24, 5)).Report(0))
			x.pcc(lsp(2).Without(pcep.Up | pcep.Admin).Report(0))
		}},
		{"mbb-removal-srp-id", func(x *exchange) {
			x.reroute()
			x.pcc(removed(lsp(1)).Report(1), note("mbb-removal-srp-id"))
		}, func(x *exchange) {
			x.reroute()
			x.pcc(removed(lsp(1)).Report(0))
		}},
		{"srp-id-echoed-again", func(x *exchange) {
			x.options.Strict = true
			x.reroute()
			x.pcc(lsp(1).Via(route(2)...).Resignalled().Report(1), note("srp-id-echoed-again"))
		}, func(x *exchange) {
			x.options.Strict = true
			x.reroute()
			x.pcc(lsp(1).Via(route(2)...).Resignalled().Report(0))
		}},
		{"report-attribute-form", func(x *exchange) {
			x.options.Strict = true
			x.start()
			x.pcc(pcep.Report(lspObject(1), ero(1), pcep.Bandwidth(1e6), rro(1)), note("report-attribute-form"))
		}, func(x *exchange) {
			x.options.Strict = true
			x.start()
			x.pcc(pcep.Report(lspObject(1), ero(1), pcep.ActualBandwidth(1e6), pcep.Metric(teMetric, computed, 30), rro(1),
				pcep.Bandwidth(1e6), pcep.Metric(teMetric, 0, 0)))
		}},
		{"initiate-attributes-differ", func(x *exchange) {
			x.start()
			x.pce(followedBy(lsp(1), pcep.LSPA(3, 3), pcep.Bandwidth(1e6)).Initiate(1))
			x.pcc(followedBy(created(1), pcep.LSPA(7, 7), pcep.Bandwidth(1e6)).Report(1), note("initiate-attributes-differ").saying("priorities"))
		}, func(x *exchange) {
			x.start()
			x.pce(followedBy(lsp(1), pcep.LSPA(3, 3), pcep.Bandwidth(1000)).Initiate(1))
			x.pcc(followedBy(created(1), pcep.LSPA(3, 3), pcep.Bandwidth(1024)).Report(1))
		}},
	}
}
