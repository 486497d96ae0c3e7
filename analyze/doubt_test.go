package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

// doubtScenarios show the border between what a capture proves and what it leaves open.
func doubtScenarios() []scenario {
	overflow := fault("ppag-1plus1-overflow", "26/10")
	return []scenario{
		{"a PCErr with no ID may have refused the pending member", func(x *exchange) {
			x.start(working(1))
			x.pce(protecting(2).Initiate(1))
			x.pcc(pcerr(24, 1), blameless(), note("error-request-unnamed"))
			x.pce(protecting(2).Initiate(2))
			x.pcc(protecting(2).With(pcep.Create).Report(2))
			x.pastWindow()
		}},
		{"a request with no SRP is owed its PCErr", func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(target(1), ero(1)), fault("srp-missing", "6/10"), unanswered("6/10"))
			x.pastWindow()
		}},
		{"so is one with no RP", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(endPoints()), fault("request-rp-missing", "6/1"), unanswered("6/1"))
			x.pastWindow()
		}},
		{"6/10 may name the only SRP of the message", func(x *exchange) {
			x.start(lsp(1), lsp(2))
			x.pce(pcep.Update(pcep.SRP(1), target(1), ero(1), target(2), ero(2)), fault("srp-missing", "6/10"))
			x.pcc(refusal(1, 6, 10), rightly())
			x.pastWindow()
		}},
		{"the right code under another SRP-ID is no answer", func(x *exchange) {
			x.start()
			x.nameless(1, unanswered("10/8"))
			x.pcc(refusal(7, 10, 8), warning("srp-id-unknown"), blameless().perhaps())
			x.pastWindow()
		}},
		{"a PCErr goes first to the fault whose answer cannot have been lost", func(x *exchange) {
			x.overflow()
			x.lose(x.PCE, pcerr(26, 10))
			x.pcc(working(3).Report(0), overflow)
			x.pce(pcerr(26, 10), rightly())
			x.pastWindow()
		}},
		{"one PCErr for two faults of a message leaves the next to the next message", func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), lspObject(2)), fault("ero-missing", "6/9"), fault("ero-missing", "6/9"),
				note("report-rro-missing").perhaps())
			x.pce(pcerr(6, 9), rightly())
			x.pcc(pcep.Report(lspObject(3)), fault("ero-missing", "6/9"))
			x.pce(pcerr(6, 9), rightly())
			x.pastWindow()
		}},
		{"a side that must close after its PCErr owes no more", func(x *exchange) {
			x.start()
			x.pcc(unidentified(lsp(1)).Report(0), fault("lsp-identifiers-missing", "6/11"))
			x.pcc(unidentified(lsp(2)).Report(0), fault("lsp-identifiers-missing", "6/11"))
			x.pce(pcerr(6, 11), rightly())
			x.pce(pcep.Close(1))
		}},
		{"the removal of an old path need not have the D flag", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(asPath(lsp(1), 11).Report(0))
			x.pcc(removed(kept(1)).Report(0))
			x.pastGrace()
			x.pce(lsp(1).Update(1))
			x.pcc(asPath(lsp(1), 11).Report(1))
		}},
		{"but it may be a revocation", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(asPath(lsp(1), 11).Report(0))
			x.pcc(removed(kept(1)).Report(0))
			x.pastGrace()
			x.pce(lsp(1).Update(1))
			x.pcc(refusal(1, 19, 1), blameless())
		}},
		{"a role goes with the path that had it", func(x *exchange) {
			x.start(working(1))
			x.pcc(asPath(protecting(1), 11).Report(0))
			x.pcc(removed(asPath(lsp(1), 11)).Report(0))
			x.pcc(protecting(2).Report(0))
		}},
		{"a gap does not turn a surplus member against the sound one", func(x *exchange) {
			x.overflow()
			x.pce(pcerr(26, 10), rightly())
			x.lose(x.PCC, pcep.Keepalive())
			x.pcc(working(2).Report(0))
			x.pcc(working(1).Report(0))
		}},
		{"an LSP with a path in each role is no make-before-break", func(x *exchange) {
			x.start(working(1))
			x.pcc(asPath(protecting(1), 11).Via(route(3)...).Report(0))
			x.pcc(working(2).Report(0))
			x.pce(pcerr(26, 10), blameless())
		}},
		{"a confirmed update binds the PCE, though the report leaves the group out", func(x *exchange) {
			x.start(lsp(1), lsp(2))
			x.pce(protecting(1).Update(1))
			x.pcc(lsp(1).Report(1))
			x.pce(protecting(2).Update(2), overflow)
			x.pcc(refusal(2, 26, 10), rightly())
		}},
		{"it does not bind the PCC", func(x *exchange) {
			x.start(lsp(1))
			x.pce(protecting(1).Update(1))
			x.pcc(lsp(1).Report(1))
			x.pcc(protecting(2).Report(0))
			x.pce(pcerr(26, 10), blameless())
		}},
		{"no delegation was revoked, and no speaker named", func(x *exchange) {
			x.start(created(1))
			x.pce(pcerr(19, 7), fault("error-unfounded").saying("has the D flag"))
			x.pce(pcerr(23, 2), fault("error-unfounded").saying("SPEAKER-ENTITY-ID"))
		}},
		{"the PCE may have refused the rival of a member that the capture sees late", func(x *exchange) {
			x.startUnseen(working(1))
			x.pcc(working(2).Report(0))
			x.pce(pcerr(26, 10), blameless())
			x.pcc(working(1).Report(0), overflow)
			x.pastWindow()
		}},
		{"a lost update may have ended a membership", func(x *exchange) {
			x.start(working(1))
			x.lose(x.PCE, lsp(1).Update(1))
			x.pcc(lsp(1).Report(1))
			x.pcc(working(2).Report(0))
		}},
	}
}
