package answers_test

import (
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func settlingScenarios() []Scenario {
	overflow := Fault("ppag-1plus1-overflow", "26/10")
	return []Scenario{
		{Name: "a wrong code is found after a late start in which both sides have spoken", Script: func(x *Exchange) {
			x.StartUnseen()
			x.Wait(time.Second)
			x.InitiateNameless(1)
			x.PCCSends(Refusal(1, 6, 14), WrongCode("10/8"))
		}},
		{Name: "after a late start, an unseen member may explain 26/9 for an overflow", Script: func(x *Exchange) {
			x.StartUnseen()
			x.Wait(time.Second)
			x.PCCSends(Working(1).Report(0))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
			x.PCESends(PCErr(26, 9), Blameless())
			x.PastWindow()
		}},
		{Name: "a wrong code is found after a gap that both sides are past", Script: func(x *Exchange) {
			x.Start()
			x.Lose(x.PCC, pcep.Keepalive())
			x.Lose(x.PCE, pcep.Keepalive())
			x.Wait(time.Minute)
			x.InitiateNameless(1)
			x.PCCSends(Refusal(1, 24, 1), WrongCode("10/8"))
		}},
		{Name: "an answer is missing after a late start when the request is carried out", Script: func(x *Exchange) {
			x.StartUnseen()
			x.PCESends(pcep.Initiate(pcep.SRP(1), pcep.LSP(0, pcep.Delegate, pcep.Name("lsp-1")), EndPoints()), Fault("ero-missing", "6/9"), Unanswered("6/9"))
			x.PCCSends(Created(1).Report(1))
		}},
		{Name: "a wrong code is settled by the receiver's Close", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCESends(PCErr(26, 9), WrongCode("26/10"))
			x.PCESends(pcep.Close(1))
			x.PCE.Finish()
		}},
		{Name: "a member with two faults may be answered with either code", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(InTunnel(Working(2), 11).Report(0), Fault("ppag-tunnel-mismatch"), Fault("ppag-1plus1-overflow").Perhaps())
			x.PCESends(PCErr(26, 10), Rightly())
			x.PastWindow()
		}},
		{Name: "a member of another type and tunnel may be answered with either code", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(InTunnel(ForN(2), 11).Report(0), Fault("ppag-tunnel-mismatch"), Fault("ppag-type-mismatch").Perhaps())
			x.PCESends(PCErr(26, 6), Rightly())
			x.PastWindow()
		}},
		{Name: "a deletion with two faults may be answered with either code", Script: func(x *Exchange) {
			x.Start(Kept(1))
			x.PastGrace()
			x.PCESends(LSP(1).Delete(1), Fault("delete-not-delegated"), Fault("delete-not-initiated"))
			x.PCCSends(Refusal(1, 19, 9), Rightly())
			x.PastWindow()
		}},
		{Name: "a repeated fault may be refused each time", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCESends(PCErr(26, 10), Rightly())
			x.PCCSends(Working(2).Report(0))
			x.PCESends(PCErr(26, 10), Rightly())
			x.PCCSends(Working(2).Resignalled().Report(0))
			x.PCESends(PCErr(26, 10), Rightly())
			x.PastWindow()
		}},
		{Name: "a fault that is put right may still be refused", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCCSends(Removed(Working(2)).Report(0))
			x.PCESends(PCErr(26, 10), Rightly())
		}},
		{Name: "a fault that is proven and one that crossed may be answered with either code", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			_, update := x.Cross(Kept(1).Report(0), pcep.Update(pcep.SRP(1), Target(1)))
			x.Earn(x.PCE, update, Fault("ero-missing"))
			x.PCCSends(Refusal(1, 19, 1), Rightly())
			x.PastWindow()
		}},
		{Name: "a PCErr in a working session may be about no request", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(PCErr(20, 5), Blameless())
			x.PCCSends(LSP(1).Report(1))
		}},
		{Name: "a request with no SRP is owed its PCErr", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(Target(1), ERO(1)), Fault("srp-missing", "6/10"), Unanswered("6/10"))
			x.PastWindow()
		}},
		{Name: "so is one with no RP", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(EndPoints()), Fault("request-rp-missing", "6/1"), Unanswered("6/1"))
			x.PastWindow()
		}},
		{Name: "6/10 may name the only SRP of the message", Script: func(x *Exchange) {
			x.Start(LSP(1), LSP(2))
			x.PCESends(pcep.Update(pcep.SRP(1), Target(1), ERO(1), Target(2), ERO(2)), Fault("srp-missing", "6/10"))
			x.PCCSends(Refusal(1, 6, 10), Rightly())
			x.PastWindow()
		}},
		{Name: "the right code under another SRP-ID is no answer", Script: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1, Unanswered("10/8"))
			x.PCCSends(Refusal(7, 10, 8), Warning("srp-id-unknown"), Blameless().Perhaps())
			x.PastWindow()
		}},
		{Name: "a PCErr goes first to the fault whose answer cannot have been lost", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.Lose(x.PCE, PCErr(26, 10))
			x.PCCSends(Working(3).Report(0), overflow)
			x.PCESends(PCErr(26, 10), Rightly())
			x.PastWindow()
		}},
		{Name: "one PCErr for two faults of a message leaves the next to the next message", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), LSPObject(2)), Fault("ero-missing", "6/9"), Fault("ero-missing", "6/9"),
				Note("report-rro-missing").Perhaps())
			x.PCESends(PCErr(6, 9), Rightly())
			x.PCCSends(pcep.Report(LSPObject(3)), Fault("ero-missing", "6/9"))
			x.PCESends(PCErr(6, 9), Rightly())
			x.PastWindow()
		}},
		{Name: "a side that must close after its PCErr owes no more", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Unidentified(LSP(1)).Report(0), Fault("lsp-identifiers-missing", "6/11"))
			x.PCCSends(Unidentified(LSP(2)).Report(0), Fault("lsp-identifiers-missing", "6/11"))
			x.PCESends(PCErr(6, 11), Rightly())
			x.PCESends(pcep.Close(1))
		}},
		{Name: "no delegation was revoked, and no speaker named", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(PCErr(19, 7), Fault("error-unfounded").Saying("has the D flag"))
			x.PCESends(PCErr(23, 2), Fault("error-unfounded").Saying("SPEAKER-ENTITY-ID"))
		}},
	}
}
