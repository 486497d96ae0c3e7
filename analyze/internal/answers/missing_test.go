package answers_test

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// missingScenarios show when the lack of a PCErr is proven.
func missingScenarios() []Scenario {
	return []Scenario{
		{Name: "echoing the SRP-ID in a report shows that the request was carried out", Script: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1, Unanswered("10/8"))
			x.PCCSends(Created(1).Report(1))
		}},
		{Name: "a missing answer is not also an unanswered request", Script: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1, Unanswered("10/8"))
			x.PastWindow()
		}},
		{Name: "the receiver's Close makes the answer missing at once", Script: func(x *Exchange) {
			x.StartOverflowing(Unanswered("26/10"))
			x.PCESends(pcep.Close(1))
		}},
		{Name: "so does its FIN", Script: func(x *Exchange) {
			x.StartOverflowing(Unanswered("26/10"))
			x.Earn(x.PCE, x.PCE.Finish(), Note("session-ended-without-close"))
		}},
		{Name: "so does its reset", Script: func(x *Exchange) {
			x.StartOverflowing(Unanswered("26/10"))
			x.Earn(x.PCE, x.PCE.Reset(), Note("session-ended-without-close"))
		}},
		{Name: "a Close that crosses the fault owes nothing", Script: func(x *Exchange) {
			x.Start(Working(1))
			report, _ := x.Cross(Working(2).Report(0), pcep.Close(1))
			x.Earn(x.PCC, report, Fault("ppag-1plus1-overflow", "26/10"))
			x.PCE.Finish()
		}},
		{Name: "nor does a reset that does not acknowledge it", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.Earn(x.PCC, x.PCC.Push(Working(2).Report(0)), Fault("ppag-1plus1-overflow", "26/10"))
			x.Earn(x.PCE, x.PCE.Reset(), Note("session-ended-without-close"))
		}},
		{Name: "if the capture ends first, the answer is unknown", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.Wait(x.Options.AnswerWindow - time.Second)
			x.WantStatus("error-missing", analyze.Unknown)
		}},
		{Name: "if the offender closes first, the answer is unknown", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCCSends(pcep.Close(1), Note("connection-kept-after-close").ByReceiver())
			x.Silence(time.Minute)
			x.PCE.Finish()
			x.WantStatus("error-missing", analyze.Unknown)
		}},
		{Name: "also if it only sends a FIN", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.Earn(x.PCC, x.PCC.Finish(), Note("session-ended-without-close"))
		}},
		{Name: "a receiver that never got the fault owes nothing", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.Earn(x.PCC, x.PCC.Push(Working(2).Report(0)), Fault("ppag-1plus1-overflow", "26/10"))
			x.Silence(time.Minute)
			x.PCC.Push(pcep.Keepalive())
			x.PCE.Push(pcep.Keepalive())
		}},
		{Name: "another session's traffic does not prove this one alive", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.Silence(time.Minute)
			x.Session = x.Connect(Elsewhere, Controller)
			x.Open(PCCOpen(), PCEOpen())
		}},
		{Name: "nothing is owed once a later request for the LSP is answered", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(pcep.SRP(1), Target(1)), Fault("ero-missing", "6/9"))
			x.PCESends(LSP(1).Update(2))
			x.PCCSends(LSP(1).Report(2))
			x.PastWindow()
		}},
		{Name: "a PCErr for a higher SRP-ID cancels it too", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(pcep.SRP(1), Target(1)), Fault("ero-missing", "6/9"))
			x.PCESends(LSP(1).Update(2))
			x.PCCSends(Refusal(2, 24, 2), Blameless())
			x.PastWindow()
		}},
		{Name: "an answer after the window was missing, and is not blamed again", Script: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1, Unanswered("10/8"))
			x.PastWindow()
			x.PCCSends(Refusal(1, 10, 8), Rightly())
		}},
	}
}
