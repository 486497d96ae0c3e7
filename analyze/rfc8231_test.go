package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

func statefulPairs() []pair {
	return []pair{
		{"stateful-not-negotiated", func(x *exchange) {
			x.open(pccOpen(), pcep.Open())
			x.pcc(kept(1).With(pcep.Sync).Report(0), fault("stateful-not-negotiated", "19/5"))
			x.pce(pcerr(19, 5), rightly())
		}, func(x *exchange) {
			x.open(pccOpen(), pcep.Open(pcep.Stateful(0)))
			x.Sync(kept(1))
		}},
		{"update-not-negotiated", func(x *exchange) {
			x.open(pccOpen(), pcep.Open(pcep.Stateful(0)))
			x.pcc(lsp(1).With(pcep.Sync).Report(0), fault("update-not-negotiated", "19/1"))
		}, func(x *exchange) {
			x.open(pccOpen(), pcep.Open(pcep.Stateful(pcep.CanUpdate)))
			x.Sync(lsp(1))
		}},
		{"srp-missing", func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(target(1), ero(1)), fault("srp-missing", "6/10"))
			x.pcc(pcerr(6, 10), rightly())
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pcc(pcep.Report(lspObject(1), ero(1), rro(1))) // a report needs none
			x.pce(pcep.Update(pcep.SRP(1), target(1), ero(1)))
		}},
		{"lsp-missing", func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(pcep.SRP(1), ero(1)), fault("lsp-missing", "6/8"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(pcep.SRP(1), target(1), ero(1)))
		}},
		{"ero-missing", func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(pcep.SRP(1), target(1)), fault("ero-missing", "6/9"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(pcep.SRP(1), target(1), pcep.ERO()))
		}},
		{"lsp-identifiers-missing", func(x *exchange) {
			x.start()
			x.pcc(unidentified(lsp(1)).Report(0), fault("lsp-identifiers-missing", "6/11"))
		}, func(x *exchange) {
			x.start(lsp(2))
			x.pcc(unidentified(sr(1, 16009)).Report(0))
		}},
		{"report-name-missing", func(x *exchange) {
			x.start()
			x.pcc(lsp(1).Named("").Report(0), fault("report-name-missing"))
			x.pastWindow() // no PCErr is owed
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(1).Named("").Report(0))
		}},
		{"name-changed", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(1).Named("renamed").Report(0), fault("name-changed").saying("lsp-1", "renamed"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(1).Report(0))
			x.pcc(removed(lsp(1)).Report(0))
			x.pcc(lsp(1).Named("renamed").Report(0)) // a new LSP with the old PLSP-ID
		}},
		{"name-duplicate", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(2).Named("lsp-1").Report(0), fault("name-duplicate").saying("lsp-1"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pcc(removed(lsp(1)).Report(0))
			x.pcc(lsp(2).Named("lsp-1").Report(0))
		}},
		{"update-unknown-lsp", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.pce(lsp(2).Update(1), fault("update-unknown-lsp", "19/3"))
			x.pcc(refusal(1, 19, 3), rightly())
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(2).Report(0))
			x.pce(lsp(2).Update(1))
		}},
		{"update-not-delegated", func(x *exchange) {
			x.start(kept(1))
			x.pastGrace()
			x.pce(lsp(1).Update(1), fault("update-not-delegated", "19/1"))
			x.pcc(refusal(1, 19, 1), rightly())
		}, func(x *exchange) {
			x.start(kept(1))
			x.pcc(lsp(1).Report(0))
			x.pce(lsp(1).Update(1))
		}},
		{"srp-id-reserved", func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(0xffffffff), fault("srp-id-reserved"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(0xfffffffe))
			x.pcc(lsp(1).Report(0xfffffffe))
			x.pce(lsp(1).Update(1)) // it may wrap
			x.pcc(lsp(1).Report(1))
		}},
		{"srp-id-reused", func(x *exchange) {
			x.start(lsp(1), lsp(2))
			x.pce(lsp(1).Update(1))
			x.pce(lsp(2).Update(1), fault("srp-id-reused"))
		}, func(x *exchange) {
			x.start(lsp(1), lsp(2))
			x.pce(lsp(1).Update(1))
			x.pce(lsp(2).Update(2))
		}},
		{"srp-id-unknown", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(1).Report(5), warning("srp-id-unknown"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(5))
			x.pcc(lsp(1).Report(5))
			x.pastWindow()
			x.pcc(lsp(1).Report(5))
		}},
		{"update-unanswered", func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(1), warning("update-unanswered").byReceiver())
			x.pastWindow()
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(1))
			x.pce(lsp(1).Update(2))
			x.pcc(lsp(1).Report(2)) // acknowledges both
			x.pastWindow()
		}},
		{"sync-flag", func(x *exchange) {
			x.start()
			x.pcc(lsp(1).With(pcep.Sync).Report(0), warning("sync-flag"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(2).Report(0))
		}},
		{"sync-marker-form", func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			x.pcc(pcep.Report(pcep.LSP(0, 0)), warning("sync-marker-form"))
			x.pcc(lsp(1).Report(0)) // the synchronization has still ended
			x.pastWindow()
		}, func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			x.pcc(pcep.EndOfSync())
		}},
		{"update-before-sync", func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			x.pcc(lsp(1).With(pcep.Sync).Report(0))
			x.pce(lsp(1).Update(1), warning("update-before-sync"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(1))
		}},
		{"stateful-object-flags", func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1).WithI(), ero(1), rro(1)), note("stateful-object-flags"))
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), ero(1).WithP(), rro(1)))
		}},
		{"report-path-differs", func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Via(route(5)...).Update(1))
			x.pcc(lsp(1).Via(route(6)...).Report(1), note("report-path-differs").saying("198.51.100.5", "198.51.100.6"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Via(route(5)...).Update(1))
			x.pcc(lsp(1).Via(route(5)...).Report(1))
		}},
	}
}
