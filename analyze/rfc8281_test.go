package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

// reclaim asks for control of an orphan, as SRP-ID 1.
func reclaim(plspID uint32) pcep.Message {
	return pcep.Initiate(pcep.SRP(1), target(plspID))
}

// orphan is a PCE-initiated LSP that no PCE controls.
func orphan(n uint32) pcep.Tunnel { return created(n).Without(pcep.Delegate) }

func initiatePairs() []pair {
	return []pair{
		{"initiate-not-negotiated", func(x *exchange) {
			x.open(pcep.Open(pcep.Stateful(pcep.CanUpdate)), pceOpen())
			x.Sync()
			x.pce(lsp(1).Initiate(1), fault("initiate-not-negotiated"))
		}, func(x *exchange) {
			x.open(pcep.Open(stateful()), pceOpen())
			x.Sync()
			x.pce(lsp(1).Initiate(1))
		}},
		{"initiate-name-missing", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Named("").Initiate(1), fault("initiate-name-missing", "10/8"))
			x.pcc(refusal(1, 10, 8), rightly())
		}, func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(created(1).Report(1))
			x.pce(created(1).Delete(2)) // needs no name
		}},
		{"initiate-name-in-use", func(x *exchange) {
			x.start(kept(1))
			x.pastGrace()
			x.pce(lsp(2).Named("lsp-1").Initiate(1), fault("initiate-name-in-use", "23/1"))
			x.pcc(refusal(1, 23, 1), rightly())
		}, func(x *exchange) {
			x.start(kept(1))
			x.pcc(removed(kept(1)).Report(0))
			x.pastGrace()
			x.pce(lsp(2).Named("lsp-1").Initiate(1))
		}},
		{"initiate-plsp-id-nonzero", func(x *exchange) {
			x.start()
			x.pce(pcep.Initiate(pcep.SRP(1), pcep.LSP(5, pcep.Admin, pcep.Name("new")), endPoints(), ero(5)), fault("initiate-plsp-id-nonzero", "19/8"))
			x.pcc(refusal(1, 19, 8), rightly())
		}, func(x *exchange) {
			x.start(orphan(5))
			x.pastGrace()
			x.pce(reclaim(5))
			x.pcc(created(5).Report(1))
			x.pce(lsp(6).Initiate(2))
		}},
		{"initiate-report-flags", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(lsp(1).Report(1), fault("initiate-report-flags"))
		}, func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(created(1).Report(1))
		}},
		{"initiate-delegation-revoked", func(x *exchange) {
			x.start(created(1))
			x.pcc(orphan(1).Report(0), fault("initiate-delegation-revoked", "19/7"))
			x.pce(pcerr(19, 7), rightly())
		}, func(x *exchange) {
			x.start(created(1))
			x.pcc(created(1).Report(0))
			x.pce(orphan(1).Via().Update(1)) // returns the delegation
			x.pcc(orphan(1).Report(1))
		}},
		{"delete-unknown-lsp", func(x *exchange) {
			x.start(created(1))
			x.pastGrace()
			x.pce(created(2).Delete(1), fault("delete-unknown-lsp", "19/3"))
			x.pcc(refusal(1, 19, 3), rightly())
		}, func(x *exchange) {
			x.start(created(1), created(2))
			x.pastGrace()
			x.pce(created(2).Delete(1))
			x.pce(created(0).Delete(2)) // all of them
		}},
		{"delete-not-delegated", func(x *exchange) {
			x.start(orphan(1))
			x.pastGrace()
			x.pce(created(1).Delete(1), fault("delete-not-delegated", "19/1"))
		}, func(x *exchange) {
			x.start(created(1))
			x.pastGrace()
			x.pce(orphan(1).Delete(1)) // the request's own D flag does not count
		}},
		{"delete-not-initiated", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.pce(lsp(1).Delete(1), fault("delete-not-initiated", "19/9"))
		}, func(x *exchange) {
			x.start(created(1))
			x.pastGrace()
			x.pce(lsp(1).Delete(1))
		}},
		{"delete-report-flag", func(x *exchange) {
			x.start(created(1))
			x.pce(created(1).Delete(1))
			x.pcc(removed(created(1)).Report(1), warning("delete-report-flag"))
		}, func(x *exchange) {
			x.start(created(1))
			x.pce(created(1).Delete(1))
			x.pcc(created(1).Deleted(1))
		}},
		{"speaker-id-unfounded", func(x *exchange) {
			x.start()
			x.pcc(withTLVs(lsp(1), pcep.SpeakerID("pce-1")).Report(0), fault("speaker-id-unfounded", "23/2"))
		}, func(x *exchange) {
			x.start(withTLVs(created(1), pcep.SpeakerID("pce-1")))
		}},
		{"create-flag-unfounded", func(x *exchange) {
			x.start()
			x.pcc(created(1).Report(0), warning("create-flag-unfounded"))
		}, func(x *exchange) {
			x.start(created(1))        // from an earlier session
			x.pcc(orphan(2).Report(0)) // another PCE's
			x.pce(lsp(3).Initiate(1))
			x.pcc(created(3).Report(1))
		}},
		{"initiate-name-differs", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(created(1).Named("other").Report(1), warning("initiate-name-differs").saying("lsp-1", "other"))
		}, func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(created(1).Report(1))
		}},
	}
}

func initiateScenarios() []scenario {
	return []scenario{
		{"the PCE's own Open must have the I flag", func(x *exchange) {
			x.open(pccOpen(), pcep.Open(pcep.Stateful(pcep.CanUpdate)))
			x.Sync()
			x.pce(lsp(1).Initiate(1), fault("initiate-not-negotiated"))
		}},
		{"an orphan's name may be used again", func(x *exchange) {
			x.start(orphan(1))
			x.pastGrace()
			x.pce(lsp(1).Initiate(1))
			x.pcc(created(1).Report(1))
		}},
		{"a name is free once its deletion is asked for", func(x *exchange) {
			x.start(created(1))
			x.pastGrace()
			x.pce(created(1).Delete(1))
			x.pce(lsp(2).Named("lsp-1").Initiate(2))
			x.pcc(created(1).Deleted(1))
			x.pcc(created(2).Named("lsp-1").Report(2))
		}},
		{"names differ by case", func(x *exchange) {
			x.start(kept(1))
			x.pastGrace()
			x.pce(lsp(2).Named("LSP-1").Initiate(1))
		}},
		{"an instantiation needs an ERO", func(x *exchange) {
			x.start()
			x.pce(pcep.Initiate(pcep.SRP(1), pcep.LSP(0, pcep.Admin, pcep.Name("new")), endPoints()), fault("ero-missing", "6/9"))
		}},
		{"an instantiation needs an SRP", func(x *exchange) {
			x.start()
			x.pce(pcep.Initiate(pcep.LSP(0, pcep.Admin, pcep.Name("new")), endPoints(), ero(1)), fault("srp-missing", "6/10"))
		}},
		{"each instantiation of a message needs a name", func(x *exchange) {
			x.start()
			x.pce(pcep.Batch(lsp(1).Initiate(1), lsp(2).Named("").Initiate(2)), fault("initiate-name-missing", "10/8"))
			x.pcc(created(1).Report(1))
			x.pcc(refusal(2, 10, 8), rightly())
			x.pastWindow()
		}},
		{"19/9 is right for reclaiming a configured LSP", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.pce(reclaim(1), fault("initiate-plsp-id-nonzero"))
			x.pcc(refusal(1, 19, 9), rightly())
		}},
		{"19/3 is right for reclaiming an unknown LSP", func(x *exchange) {
			x.start()
			x.pastGrace()
			x.pce(reclaim(1), fault("initiate-plsp-id-nonzero"))
			x.pcc(refusal(1, 19, 3), rightly())
		}},
		{"a new LSP's report needs the D flag", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(orphan(1).Report(1), fault("initiate-report-flags"))
		}},
		{"later reports need the C flag", func(x *exchange) {
			x.start(created(1))
			x.pcc(lsp(1).Report(0), fault("initiate-report-flags"))
			x.pcc(lsp(1).Report(0))
		}},
		{"removal is no revocation", func(x *exchange) {
			x.start(created(1))
			x.pce(created(1).Delete(1))
			x.pcc(orphan(1).Deleted(1))
		}},
		{"deleting all is answered once for each LSP", func(x *exchange) {
			x.start(created(1), created(2), lsp(3))
			x.pce(created(0).Delete(1))
			x.pcc(created(1).Deleted(1))
			x.pcc(created(2).Deleted(1))
			x.pastWindow()
			x.lsps("lsp-3")
		}},
		{"an LSP may go down before it is removed", func(x *exchange) {
			x.start(created(1))
			x.pce(created(1).Delete(1))
			x.pcc(pcep.Batch(pcep.Report(pcep.SRP(1).WithR()), created(1).With(pcep.GoingDown).Report(0)))
			x.pcc(created(1).Deleted(1))
			x.lsps()
		}},
		{"a PCInitiate can go unanswered", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1), warning("update-unanswered").byReceiver())
			x.pastWindow()
		}},
	}
}
