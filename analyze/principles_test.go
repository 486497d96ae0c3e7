package analyze_test

import (
	"crypto/tls"
	"reflect"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// complete expects the session to be seen from both Opens with no gap, or not.
func (x *exchange) complete(want bool) {
	x.then(func(t *testing.T, r analyze.Result) {
		if info := r.Sessions[0].Info(); info.Complete != want || (info.Blind == "") != want {
			t.Errorf("Complete is %t because %q, want %t", info.Complete, info.Blind, want)
		}
	})
}

// evidenceScenarios show that there is no accusation without proof.
func evidenceScenarios() []scenario {
	return []scenario{
		{"a session seen from its Opens is complete", func(x *exchange) {
			x.start(lsp(1))
			x.complete(true)
			x.status("report-name-missing", analyze.Passed)
			x.status("ppag-1plus1-overflow", analyze.NotExercised)
		}},
		{"after a late start, history is unknown", func(x *exchange) {
			x.startUnseen(lsp(1), lsp(2), created(3), created(4))
			x.pcc(lsp(1).Named("").Report(7))
			x.pcc(lsp(1).Named("").In(ppag().WithR()).Report(0))
			x.pcc(created(4).Named("").Report(0))
			x.pastGrace()
			x.pce(lsp(2).Update(8))
			x.pce(created(3).Delete(9))
			x.pce(reply(5))
			x.complete(false)
			x.status("report-name-missing", analyze.Unknown)
			x.status("update-unknown-lsp", analyze.Unknown)
			x.status("stateful-not-negotiated", analyze.Unknown)
		}},
		{"after a late start, rules about one message apply", func(x *exchange) {
			x.startUnseen()
			x.nameless(1)
			x.pcc(refusal(1, 24, 1), wrongCode("10/8"))
		}},
		{"after a late start, what is seen counts", func(x *exchange) {
			x.startUnseen()
			x.pcc(working(1).Report(0))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"), unanswered("26/10"))
			x.pcc(kept(3).Report(0))
			x.pastWindow()
			x.pce(lsp(3).Update(1), fault("update-not-delegated", "19/1"))
		}},
		{"after a late start, a PCErr may be about something unseen", func(x *exchange) {
			x.startUnseen(working(1), protecting(2))
			x.pcc(working(3).Report(0))
			x.pce(pcerr(26, 10), blameless())
			x.pce(pcerr(6, 9), blameless())
		}},
		{"after a late start, the answer may be to a fault that cannot be seen", func(x *exchange) {
			x.startUnseen(kept(1))
			x.pce(pcep.Update(pcep.SRP(1), target(1)), fault("ero-missing", "6/9"))
			x.pcc(refusal(1, 19, 1), rightly())
		}},
		{"with one direction, rules about one message apply and no answer is missing", func(x *exchange) {
			x.startUnseen()
			x.earn(x.PCE, x.PCE.Answer(lsp(1).Named("").Initiate(1)), fault("initiate-name-missing", "10/8"))
			x.Miss(func() { x.pcc(refusal(1, 10, 8)) })
			x.Silence(time.Minute)
			x.PCE.Answer(pcep.Close(1))
			x.status("error-missing", analyze.Unknown)
		}},
		{"an encrypted session is not judged", func(x *exchange) {
			x.negotiateTLS(tls.VersionTLS12)
			for range 3 {
				x.Silence(2 * time.Minute)
				x.pcc(append(pcep.Message{23, 3, 3, 0, 32}, make([]byte, 32)...)) // application data
			}
			x.PCC.Finish()
			x.then(func(t *testing.T, r analyze.Result) {
				if blind := r.Sessions[0].Info().Blind; r.Judged != 0 || blind == "" {
					t.Errorf("%d messages were judged, and the reason is %q", r.Judged, blind)
				}
			})
		}},
		{"a lost report may have named the LSP", func(x *exchange) {
			x.start()
			x.lose(x.PCC, lsp(1).Report(0))
			x.pastGrace()
			x.pce(lsp(1).Update(1))
			x.pcc(lsp(1).Named("").Report(1))
			x.complete(false)
		}},
		{"a lost report may have freed a place, a name or a delegation", func(x *exchange) {
			x.start(working(1), kept(2))
			x.lose(x.PCC, pcep.Batch(removed(working(1)).Report(0), lsp(2).Report(0)))
			x.pastGrace()
			x.pce(lsp(2).Update(1))
			x.pcc(working(3).Named("lsp-1").Report(0))
		}},
		{"what is reported again after a gap counts again", func(x *exchange) {
			x.start(working(1))
			x.lose(x.PCC, pcep.Keepalive())
			x.pcc(working(1).Report(0))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"a report after a gap that leaves out the association does not prove it", func(x *exchange) {
			x.start(working(1))
			x.lose(x.PCC, lsp(1).In(ppag().WithR()).Report(0))
			x.pcc(lsp(1).Report(0))
			x.pcc(working(2).Report(0))
		}},
		{"what was negotiated outlasts a gap", func(x *exchange) {
			x.start(sr(1, 16009))
			x.lose(x.PCC, pcep.Keepalive())
			x.pce(sr(1, 16002, 16003, 16004, 16009).Update(1), fault("sr-msd-exceeded", "10/3"))
		}},
		{"the answer may have been lost", func(x *exchange) {
			x.overflow()
			x.lose(x.PCE, pcerr(26, 10))
			x.pastWindow()
			x.status("error-missing", analyze.Unknown)
		}},
		{"the right answer may have been lost after a held one", func(x *exchange) {
			x.overflow()
			x.pce(pcerr(26, 3), blameless())
			x.lose(x.PCE, pcerr(26, 10))
			x.pastWindow()
		}},
		{"a PCErr may answer a lost message", func(x *exchange) {
			x.overflow()
			x.lose(x.PCC, forN(3).Report(0))
			x.pce(pcerr(26, 6), blameless())
		}},
		{"a lost PCUpd may have returned the delegation", func(x *exchange) {
			x.start(created(1))
			x.lose(x.PCE, orphan(1).Via().Update(1))
			x.pcc(orphan(1).Report(1))
		}},
		{"a lost PCInitiate may have created the LSP", func(x *exchange) {
			x.start()
			x.lose(x.PCE, lsp(1).Initiate(1))
			x.pcc(created(1).Report(1))
		}},
		{"a gap from the PCE leaves the PCC's reports known", func(x *exchange) {
			x.start(working(1))
			x.lose(x.PCE, pcep.Keepalive())
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"lost Keepalives are no silence", func(x *exchange) {
			x.start()
			x.Miss(func() { x.Wait(10 * time.Minute) })
			x.Wait(time.Second)
		}},
		{"a gap in one session leaves another known", func(x *exchange) {
			x.start()
			first := x.Session
			x.Session = x.Connect(elsewhere, controller)
			x.Open(pccOpen(), pceOpen())
			x.lose(x.PCC, pcep.EndOfSync())
			x.Session = first
			x.pcc(lsp(1).Named("").Report(0), fault("report-name-missing"))
		}},
	}
}

// proposalScenarios show that reports are facts and requests are proposals.
func proposalScenarios() []scenario {
	return []scenario{
		{"a request changes nothing until it is confirmed", func(x *exchange) {
			x.start(lsp(1), created(2))
			x.pce(working(1).Update(1))
			x.pce(created(2).Delete(2))
			x.pce(lsp(3).Initiate(3))
			x.lsps("lsp-1", "lsp-2")
			x.members()
		}},
		{"a confirmed PCUpd joins the group", func(x *exchange) {
			x.start(lsp(1))
			x.pce(working(1).Update(1))
			x.pcc(working(1).Report(1))
			x.members("7: 1 working")
		}},
		{"a pending request counts toward the limit", func(x *exchange) {
			x.start()
			x.pce(working(1).Initiate(1))
			x.pce(working(2).Initiate(2), fault("ppag-1plus1-overflow", "26/10"))
			x.pcc(working(1).With(pcep.Create).Report(1))
			x.pcc(refusal(2, 26, 10), rightly())
			x.members("7: 1 working")
		}},
		{"a refused request leaves nothing", func(x *exchange) {
			x.start()
			x.pce(working(1).Initiate(1))
			x.pcc(refusal(1, 24, 3), blameless())
			x.pce(working(1).Initiate(2))
			x.pcc(working(1).With(pcep.Create).Report(2))
		}},
		{"a pending departure makes room", func(x *exchange) {
			x.start(working(1), lsp(2))
			x.pastGrace()
			x.pce(pcep.Batch(lsp(1).In(ppag().WithR()).Update(1), working(2).Update(2)))
			x.pcc(lsp(1).In(ppag().WithR()).Report(1))
			x.pcc(working(2).Report(2))
		}},
		{"a pending deletion makes room", func(x *exchange) {
			x.start(working(1).With(pcep.Create))
			x.pastGrace()
			x.pce(created(1).Delete(1))
			x.pce(working(2).Initiate(2))
			x.pcc(created(1).Deleted(1))
			x.pcc(working(2).With(pcep.Create).Report(2))
		}},
		{"two pending updates of one LSP are one member", func(x *exchange) {
			x.start(lsp(1))
			x.pce(working(1).Update(1))
			x.pce(working(1).Update(2))
			x.pcc(working(1).Report(2))
		}},
		{"a report blames the PCC, also for a delegated LSP", func(x *exchange) {
			x.start(working(1), lsp(2))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
	}
}

// oneCauseScenarios show that one cause gives one finding.
func oneCauseScenarios() []scenario {
	sharing := protecting(2).Via(route(1)...)
	return []scenario{
		{"a lasting fault gives one finding", func(x *exchange) {
			x.overflow()
			x.pce(pcerr(26, 10), rightly())
			x.pcc(working(2).Report(0))
			x.pcc(working(1).Report(0))
			x.pcc(lsp(2).Report(0))
		}},
		{"a state that goes wrong again is reported again", func(x *exchange) {
			x.overflow()
			x.pcc(removed(working(2)).Report(0))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"a nameless LSP is reported once", func(x *exchange) {
			x.start()
			x.pcc(lsp(1).Named("").Report(0), fault("report-name-missing").times(1))
			x.pcc(lsp(1).Named("").Report(0))
			x.pcc(lsp(1).Report(0))
			x.lsps("lsp-1")
		}},
		{"confirming a faulty request is only a missing answer", func(x *exchange) {
			x.start(working(1))
			x.pastGrace()
			x.pce(working(2).Initiate(1), fault("ppag-1plus1-overflow", "26/10"), unanswered("26/10"))
			x.pcc(working(2).With(pcep.Create).Report(1))
			x.pastWindow()
		}},
		{"a habit is one finding for each side, with a count", func(x *exchange) {
			x.start()
			report := pcep.Report(lspObject(1).WithP(), ero(1), rro(1))
			x.pcc(report, note("stateful-object-flags").times(3))
			x.pcc(report)
			x.pcc(report)
			x.pce(pcep.Update(pcep.SRP(1).WithP(), target(1), ero(1)), note("stateful-object-flags").times(1))
		}},
		{"hops shared during a reroute are not reported", func(x *exchange) {
			x.start(working(1), sharing)
			x.Wait(x.options.AnswerWindow / 2)
			x.pcc(working(1).Resignalled().Via(route(5)...).Report(0))
			x.pcc(removed(working(1)).Report(0))
			x.pastWindow()
		}},
		{"nor when the capture ends within the window", func(x *exchange) {
			x.start(working(1), sharing.Without(pcep.Delegate))
			x.Wait(x.options.AnswerWindow / 2)
		}},
		{"hops that stay shared are reported once", func(x *exchange) {
			x.start(working(1))
			x.pcc(sharing.Report(0), warning("ppag-not-disjoint"))
			for range 6 {
				x.Wait(x.options.AnswerWindow * 2 / 3)
				x.pcc(sharing.Report(0))
			}
		}},
	}
}

// roleScenarios show that roles come from behaviour.
func roleScenarios() []scenario {
	return []scenario{
		{"with only Opens, the PCC is who connected", func(x *exchange) {
			x.open(pcep.Open(), pcep.Open())
			x.routerIsPCC()
		}},
		{"message types outrank who connected", func(x *exchange) {
			x.Session = x.Connect(controller+":50000", router)
			x.PCC, x.PCE = x.PCE, x.PCC
			x.Open(pccOpen(), pceOpen())
			x.Sync(lsp(1))
			x.pce(lsp(1).Update(1))
			x.routerIsPCC()
		}},
		{"after a late start, a PCUpd shows the PCE", func(x *exchange) {
			x.startUnseen(lsp(1))
			x.pce(lsp(1).Update(1))
			x.routerIsPCC()
		}},
		{"one PCE can be the client of a second", func(x *exchange) {
			x.open(pcep.Open(), pcep.Open())
			x.pcc(request(1))
			x.pce(reply(1))
			x.pce(request(1))
			x.pcc(reply(1))
			x.pastWindow()
		}},
		{"a PCE may be the PCC of another session", func(x *exchange) {
			x.start(lsp(1))
			x.Session = x.Connect(controller, elsewhere)
			x.Open(pccOpen(), pceOpen())
			x.Sync(lsp(1))
		}},
	}
}

func TestTimeIsCaptureTime(t *testing.T) {
	for _, s := range everyScript() {
		x := s.script.play()
		segments := x.Segments()
		for i := range segments {
			segments[i].Time = segments[i].Time.AddDate(40, 0, 0)
		}
		if now, later := summary(judge(x.Segments(), x.options).Findings), summary(judge(segments, x.options).Findings); !reflect.DeepEqual(now, later) {
			t.Errorf("%s: forty years on, the findings are\n%q, not\n%q", s.name, later, now)
		}
	}
}

func summary(findings []*analyze.Finding) []string {
	var lines []string
	for _, f := range findings {
		lines = append(lines, describe(f))
	}
	return lines
}
