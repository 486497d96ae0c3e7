package track_test

import (
	"crypto/tls"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// evidenceScenarios show that there is no accusation without proof.
func evidenceScenarios() []Scenario {
	return []Scenario{
		{Name: "a session seen from its Opens is complete", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.WantComplete(true)
			x.WantStatus("report-name-missing", analyze.Passed)
			x.WantStatus("ppag-1plus1-overflow", analyze.NotExercised)
		}},
		{Name: "after a late start, history is unknown", Script: func(x *Exchange) {
			x.StartUnseen(LSP(1), LSP(2), Created(3), Created(4))
			x.PCCSends(LSP(1).Named("").Report(7))
			x.PCCSends(LSP(1).Named("").In(PPAG().WithR()).Report(0))
			x.PCCSends(Created(4).Named("").Report(0))
			x.PastGrace()
			x.PCESends(LSP(2).Update(8))
			x.PCESends(Created(3).Delete(9))
			x.PCESends(Reply(5))
			x.WantComplete(false)
			x.WantStatus("report-name-missing", analyze.Unknown)
			x.WantStatus("update-unknown-lsp", analyze.Unknown)
			x.WantStatus("stateful-not-negotiated", analyze.Unknown)
		}},
		{Name: "after a late start, rules about one message apply", Script: func(x *Exchange) {
			x.StartUnseen()
			x.InitiateNameless(1)
			x.PCCSends(Refusal(1, 24, 1), WrongCode("10/8"))
		}},
		{Name: "after a late start, what is seen counts", Script: func(x *Exchange) {
			x.StartUnseen()
			x.PCCSends(Working(1).Report(0))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10")) // the 26/10 may have come before the capture
			x.PCCSends(Kept(3).Report(0))
			x.PastWindow()
			x.PCESends(LSP(3).Update(1), Fault("update-not-delegated", "19/1"))
		}},
		{Name: "after a late start, a PCErr may be about something unseen", Script: func(x *Exchange) {
			x.StartUnseen(Working(1), Protecting(2))
			x.PCCSends(Working(3).Report(0))
			x.PCESends(PCErr(26, 10), Blameless())
			x.PCESends(PCErr(6, 9), Blameless())
		}},
		{Name: "after a late start, the answer may be to a fault that cannot be seen", Script: func(x *Exchange) {
			x.StartUnseen(Kept(1))
			x.PCESends(pcep.Update(pcep.SRP(1), Target(1)), Fault("ero-missing", "6/9"))
			x.PCCSends(Refusal(1, 19, 1), Rightly())
		}},
		{Name: "with one direction, rules about one message apply and no answer is missing", Script: func(x *Exchange) {
			x.StartUnseen()
			x.Earn(x.PCE, x.PCE.Answer(LSP(1).Named("").Initiate(1)), Fault("initiate-name-missing", "10/8"))
			x.Miss(func() { x.PCCSends(Refusal(1, 10, 8)) })
			x.Silence(time.Minute)
			x.PCE.Answer(pcep.Close(1))
			x.WantStatus("error-missing", analyze.Unknown)
		}},
		{Name: "an encrypted session is not judged", Script: func(x *Exchange) {
			x.NegotiateTLS(tls.VersionTLS12)
			for range 3 {
				x.Silence(2 * time.Minute)
				x.PCCSends(append(pcep.Message{23, 3, 3, 0, 32}, make([]byte, 32)...)) // application data
			}
			x.PCC.Finish()
			x.Then(func(t *testing.T, r analyze.Result) {
				if blind := r.Sessions[0].Info().Blind; r.Judged != 0 || blind == "" {
					t.Errorf("%d messages were judged, and the reason is %q", r.Judged, blind)
				}
			})
		}},
		{Name: "a lost report may have named the LSP", Script: func(x *Exchange) {
			x.Start()
			x.Lose(x.PCC, LSP(1).Report(0))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(LSP(1).Named("").Report(1))
			x.WantComplete(false)
		}},
		{Name: "a lost report may have freed a place, a name or a delegation", Script: func(x *Exchange) {
			x.Start(Working(1), Kept(2))
			x.Lose(x.PCC, pcep.Batch(Removed(Working(1)).Report(0), LSP(2).Report(0)))
			x.PastGrace()
			x.PCESends(LSP(2).Update(1))
			x.PCCSends(Working(3).Named("lsp-1").Report(0))
		}},
		{Name: "what is reported again after a gap counts again", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.Lose(x.PCC, pcep.Keepalive())
			x.PCCSends(Working(1).Report(0))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "a report after a gap that leaves out the association does not prove it", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.Lose(x.PCC, LSP(1).In(PPAG().WithR()).Report(0))
			x.PCCSends(LSP(1).Report(0))
			x.PCCSends(Working(2).Report(0))
		}},
		{Name: "what was negotiated outlasts a gap", Script: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.Lose(x.PCC, pcep.Keepalive())
			x.PCESends(SR(1, 16002, 16003, 16004, 16009).Update(1), Fault("sr-msd-exceeded", "10/3"))
		}},
		{Name: "the answer may have been lost", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.Lose(x.PCE, PCErr(26, 10))
			x.PastWindow()
			x.WantStatus("error-missing", analyze.Unknown)
		}},
		{Name: "the right answer may have been lost after a held one", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCESends(PCErr(26, 3), Blameless())
			x.Lose(x.PCE, PCErr(26, 10))
			x.PastWindow()
		}},
		{Name: "a PCErr may answer a lost message", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.Lose(x.PCC, ForN(3).Report(0))
			x.PCESends(PCErr(26, 6), Blameless())
		}},
		{Name: "a lost PCUpd may have returned the delegation", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.Lose(x.PCE, Orphan(1).Via().Update(1))
			x.PCCSends(Orphan(1).Report(1))
		}},
		{Name: "a lost PCInitiate may have created the LSP", Script: func(x *Exchange) {
			x.Start()
			x.Lose(x.PCE, LSP(1).Initiate(1))
			x.PCCSends(Created(1).Report(1))
		}},
		{Name: "a gap from the PCE leaves the PCC's reports known", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.Lose(x.PCE, pcep.Keepalive())
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "lost Keepalives are no silence", Script: func(x *Exchange) {
			x.Start()
			x.Miss(func() { x.Wait(10 * time.Minute) })
			x.Wait(time.Second)
		}},
		{Name: "a gap in one session leaves another known", Script: func(x *Exchange) {
			x.Start()
			first := x.Session
			x.Session = x.Connect(Elsewhere, Controller)
			x.Open(PCCOpen(), PCEOpen())
			x.Lose(x.PCC, pcep.EndOfSync())
			x.Session = first
			x.PCCSends(LSP(1).Named("").Report(0), Fault("report-name-missing"))
		}},
	}
}
