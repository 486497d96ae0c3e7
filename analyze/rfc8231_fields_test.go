package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

// statefulFieldPairs are the rules of RFC 8231 on single fields, and on path requests in a stateful session.
func statefulFieldPairs() []pair {
	pathless := asPath(lsp(1), 0).Without(pcep.Up).Via()
	return []pair{
		{"request-before-sync", func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			x.pcc(lsp(1).With(pcep.Sync).Report(0))
			x.pcc(request(1), warning("request-before-sync"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pcc(request(1))
		}},
		{"delegation-without-path", func(x *exchange) {
			x.options.Strict = true
			x.start()
			x.pcc(pathless.Report(0), fault("delegation-without-path"))
		}, func(x *exchange) {
			x.options.Strict = true
			x.start(pathless.Without(pcep.Delegate))
			x.pcc(request(1, pcep.LSP(1, 0)))
			x.pce(reply(1))
			x.pcc(lsp(1).Report(0))
		}},
		{"request-while-delegated", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(request(1, pcep.LSP(1, 0)), warning("request-while-delegated"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pcc(kept(1).Report(0))
			x.pcc(request(1, pcep.LSP(1, 0)))
		}},
		{"report-rro-missing", func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), ero(1)), note("report-rro-missing"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(2).With(pcep.GoingUp).Report(0))
		}},
		{"error-id-missing", func(x *exchange) {
			x.start()
			x.nameless(1)
			x.pcc(pcerr(10, 8), warning("error-id-missing"))
			x.pastWindow() // it is still the answer
		}, func(x *exchange) {
			x.start()
			x.nameless(1)
			x.pcc(refusal(1, 10, 8), rightly())
		}},
		{"plsp-id-reserved", func(x *exchange) {
			x.start()
			highest := lsp(1)
			highest.PLSPID = 0xfffff
			x.pcc(highest.Report(0), warning("plsp-id-reserved"))
		}, func(x *exchange) {
			x.start()
			highest := lsp(1)
			highest.PLSPID = 0xffffe
			x.pcc(highest.Report(0))
		}},
		{"lsp-state-reserved", func(x *exchange) {
			x.start()
			x.pcc(lsp(1).With(5<<4).Report(0), warning("lsp-state-reserved"))
		}, func(x *exchange) {
			x.start()
			x.pcc(lsp(1).With(pcep.GoingUp).Report(0))
		}},
		{"update-flags", func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Delegate|pcep.Remove), ero(1)), note("update-flags"))
			x.lsps("lsp-1")
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Delegate), ero(1)))
		}},
		{"tunnel-id-changed", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(inTunnel(lsp(1), 11).Report(0), note("tunnel-id-changed"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(1).Resignalled().Report(0))
		}},
		{"name-not-printable", func(x *exchange) {
			x.start()
			x.pcc(lsp(1).Named("red\x00").Report(0), note("name-not-printable"))
		}, func(x *exchange) {
			x.start()
			x.pcc(lsp(1).Named("red ~").Report(0)) // its padding is no terminator
		}},
	}
}
