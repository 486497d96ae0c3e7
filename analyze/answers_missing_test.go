package analyze_test

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// missingAnswerScenarios show when the lack of a PCErr is proven.
func missingAnswerScenarios() []scenario {
	return []scenario{
		{"echoing the SRP-ID in a report shows that the request was carried out", func(x *exchange) {
			x.start()
			x.nameless(1, unanswered("10/8"))
			x.pcc(created(1).Report(1))
		}},
		{"a missing answer is not also an unanswered request", func(x *exchange) {
			x.start()
			x.nameless(1, unanswered("10/8"))
			x.pastWindow()
		}},
		{"the receiver's Close makes the answer missing at once", func(x *exchange) {
			x.overflow(unanswered("26/10"))
			x.pce(pcep.Close(1))
		}},
		{"so does its FIN", func(x *exchange) {
			x.overflow(unanswered("26/10"))
			x.earn(x.PCE, x.PCE.Finish(), note("session-ended-without-close"))
		}},
		{"so does its reset", func(x *exchange) {
			x.overflow(unanswered("26/10"))
			x.earn(x.PCE, x.PCE.Reset(), note("session-ended-without-close"))
		}},
		{"a Close that crosses the fault owes nothing", func(x *exchange) {
			x.start(working(1))
			report, _ := x.Cross(working(2).Report(0), pcep.Close(1))
			x.earn(x.PCC, report, fault("ppag-1plus1-overflow", "26/10"))
			x.PCE.Finish()
		}},
		{"nor does a reset that does not acknowledge it", func(x *exchange) {
			x.start(working(1))
			x.earn(x.PCC, x.PCC.Push(working(2).Report(0)), fault("ppag-1plus1-overflow", "26/10"))
			x.earn(x.PCE, x.PCE.Reset(), note("session-ended-without-close"))
		}},
		{"if the capture ends first, the answer is unknown", func(x *exchange) {
			x.overflow()
			x.Wait(x.options.AnswerWindow - time.Second)
			x.status("error-missing", analyze.Unknown)
		}},
		{"if the offender closes first, the answer is unknown", func(x *exchange) {
			x.overflow()
			x.pcc(pcep.Close(1), note("connection-kept-after-close").byReceiver())
			x.Silence(time.Minute)
			x.PCE.Finish()
			x.status("error-missing", analyze.Unknown)
		}},
		{"also if it only sends a FIN", func(x *exchange) {
			x.overflow()
			x.earn(x.PCC, x.PCC.Finish(), note("session-ended-without-close"))
		}},
		{"a receiver that never got the fault owes nothing", func(x *exchange) {
			x.start(working(1))
			x.earn(x.PCC, x.PCC.Push(working(2).Report(0)), fault("ppag-1plus1-overflow", "26/10"))
			x.Silence(time.Minute)
			x.PCC.Push(pcep.Keepalive())
			x.PCE.Push(pcep.Keepalive())
		}},
		{"another session's traffic does not prove this one alive", func(x *exchange) {
			x.overflow()
			x.Silence(time.Minute)
			x.Session = x.Connect(elsewhere, controller)
			x.Open(pccOpen(), pceOpen())
		}},
		{"nothing is owed once a later request for the LSP is answered", func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(pcep.SRP(1), target(1)), fault("ero-missing", "6/9"))
			x.pce(lsp(1).Update(2))
			x.pcc(lsp(1).Report(2))
			x.pastWindow()
		}},
		{"a PCErr for a higher SRP-ID cancels it too", func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(pcep.SRP(1), target(1)), fault("ero-missing", "6/9"))
			x.pce(lsp(1).Update(2))
			x.pcc(refusal(2, 24, 2), blameless())
			x.pastWindow()
		}},
		{"an answer after the window was missing, and is not blamed again", func(x *exchange) {
			x.start()
			x.nameless(1, unanswered("10/8"))
			x.pastWindow()
			x.pcc(refusal(1, 10, 8), rightly())
		}},
	}
}

// crossingScenarios show when a sender must have known of its peer's change.
func crossingScenarios() []scenario {
	return []scenario{
		{"a PCUpd may cross a revocation", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.Cross(kept(1).Report(0), lsp(1).Update(1))
			x.pcc(refusal(1, 19, 1), rightly())
		}},
		{"a PCUpd may cross a removal", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.Cross(removed(lsp(1)).Report(0), lsp(1).Update(1))
			x.pcc(refusal(1, 19, 3), rightly())
		}},
		{"a deletion may cross a removal", func(x *exchange) {
			x.start(created(1))
			x.pastGrace()
			x.Cross(removed(created(1)).Report(0), created(1).Delete(1))
			x.pcc(refusal(1, 19, 3), rightly())
		}},
		{"a PCInitiate may cross the report of the same name", func(x *exchange) {
			x.start()
			x.pastGrace()
			x.Cross(kept(1).Report(0), lsp(1).Initiate(1))
			x.pcc(refusal(1, 23, 1), rightly())
		}},
		{"a PCInitiate may cross the report that fills the group", func(x *exchange) {
			x.start(working(1))
			x.pastGrace()
			x.Cross(protecting(2).Report(0), protecting(3).Initiate(1))
			x.pcc(refusal(1, 26, 10), rightly())
		}},
		{"a report may cross the PCInitiate that fills the group", func(x *exchange) {
			x.start(working(1))
			x.pastGrace()
			x.PCE.Push(protecting(3).Initiate(1))
			x.PCC.Push(protecting(2).Report(0))
			x.pcc(refusal(1, 26, 10), rightly())
		}},
		{"a change acknowledged within the grace may be ignored", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.pcc(kept(1).Report(0))
			x.Silence(x.options.Grace * 9 / 10)
			x.pce(lsp(1).Update(1))
			x.pcc(refusal(1, 19, 1), rightly())
		}},
		{"a change acknowledged before the grace may not", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(kept(1).Report(0))
			x.Silence(x.options.Grace)
			x.pce(lsp(1).Update(1), fault("update-not-delegated", "19/1"))
		}},
		{"the grace runs from the acknowledgement", func(x *exchange) {
			x.start(lsp(1))
			x.PCC.Push(kept(1).Report(0))
			x.Silence(10 * time.Second)
			x.pce(lsp(1).Update(1))
		}},
		{"an LSP that was never delegated needs no grace", func(x *exchange) {
			x.start(kept(1))
			x.pce(lsp(1).Update(1), fault("update-not-delegated", "19/1"))
		}},
		{"repeating a revocation does not renew the grace", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(kept(1).Report(0))
			x.pastGrace()
			x.pcc(kept(1).Report(0))
			x.pce(lsp(1).Update(1), fault("update-not-delegated", "19/1"))
		}},
		{"19/1 is right when the revocation is still on its way", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.PCE.Push(lsp(1).Update(1))
			x.PCC.Push(kept(1).Report(0))
			x.pcc(refusal(1, 19, 1), rightly())
		}},
	}
}
