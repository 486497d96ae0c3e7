package connection_test

import (
	"crypto/tls"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A story lists its errors and warnings, as "rule offender count". It is judged as
// a capture that knows when it was blind and how long it ran.
type story struct {
	name    string
	script  Script
	want    string
	neverUp bool
	// says must be in the text of a finding, and spares in none.
	says, spares string
	// only keeps the packets of one sender.
	only string
}

func (s *story) judge() analyze.Result {
	x := s.script.Play()
	if s.only != "" {
		return Judge(slices.DeleteFunc(x.Segments(), func(p reassembly.Segment) bool { return p.Src.Addr().String() != s.only }), x.Options)
	}
	analyzer := analyze.New(x.Options)
	assembler := reassembly.New(reassembly.Options{}, analyzer.Handle)
	x.Feed(assembler)
	assembler.Flush()
	return analyzer.Result()
}

func checkStories(t *testing.T, stories ...story) {
	for _, s := range stories {
		t.Run(s.name, func(t *testing.T) {
			result := s.judge()
			var got, texts []string
			for _, f := range result.Findings {
				texts = append(texts, Describe(f))
				if f.Severity != analyze.Note || f.Rule.ID == "sync-marker-missing" || f.Rule.ID == "session-kept-after-error" {
					got = append(got, fmt.Sprint(f.Rule.ID, " ", f.OffenderRole(), " ", f.Count))
				}
			}
			slices.Sort(got)
			text := strings.Join(texts, "\n")
			if strings.Join(got, ", ") != s.want || (len(result.NeverUp) > 0) != s.neverUp {
				t.Errorf("got %q and NeverUp %v, want %q and %t\n%s", got, result.NeverUp, s.want, s.neverUp, text)
			}
			if !strings.Contains(text, s.says) || s.spares != "" && strings.Contains(text, s.spares) {
				t.Errorf("want %q and not %q in\n%s", s.says, s.spares, text)
			}
		})
	}
}

func repeat(times int, pause time.Duration, script Script) Script {
	return func(x *Exchange) {
		for range times {
			script(x)
			x.Silence(pause)
		}
	}
}

func then(scripts ...Script) Script {
	return func(x *Exchange) {
		for _, script := range scripts {
			script(x)
		}
	}
}

func start(x *Exchange)  { x.Start() }
func refuse(x *Exchange) { x.Refuse(Router, Controller) }
func ignore(x *Exchange) { x.Unanswered(Router, Controller, 0) }

func longSilence(x *Exchange) { x.Silence(5 * time.Minute) }

func startFrom(port string) Script {
	return func(x *Exchange) { x.StartBetween(Router+port, Controller) }
}

func startWithoutKeepalives(x *Exchange) {
	open := pcep.RawMessage(1, pcep.OpenObject(0, 0, 1))
	x.Establish(open, open)
}

func closeInOrder(x *Exchange) { closeFor(1)(x) }

func closeFor(reason uint8) Script {
	return func(x *Exchange) {
		x.PCE.Send(pcep.Close(reason))
		x.PCE.Finish()
	}
}

func TestCalls(t *testing.T) {
	refusals := repeat(5, 10*time.Second, refuse)
	refuseAnotherPort := func(x *Exchange) { x.Refuse(Router+":50000", Controller) }
	checkStories(t,
		story{name: "only refusals", script: refusals, want: "connection-refused pce 5", neverUp: true},
		story{name: "each pair has its finding", script: func(x *Exchange) { refuse(x); x.Refuse(Elsewhere, Controller); start(x) },
			want: "connection-refused pce 1, connection-refused pce 1"},
		story{name: "a second connection beside a session", script: then(start, refuseAnotherPort)},
		story{name: "a session that has died is no excuse", want: "connection-refused pce 1, session-dead-timer pcc 1, session-dead-timer pce 1",
			script: then(start, func(x *Exchange) { x.Silence(3 * time.Minute) }, refuseAnotherPort)},
		story{name: "a second connection beside a session from a low port", script: then(startFrom(":1030"), refuseAnotherPort)},
		story{name: "a session without Keepalives is alive in silence", script: then(startWithoutKeepalives, longSilence, refuseAnotherPort)},
		story{name: "but not once it is closed", want: "connection-refused pce 1", script: then(startWithoutKeepalives, closeInOrder, refuseAnotherPort)},
		story{name: "an encrypted session shows no Keepalives", script: then(func(x *Exchange) {
			x.NegotiateTLS(tls.VersionTLS12)
			record := pcep.Message{23, 3, 3, 0, 4, 1, 2, 3, 4}
			repeat(6, 30*time.Second, func(x *Exchange) { x.PCC.Send(record); x.PCE.Send(record) })(x)
		}, refuseAnotherPort)},
		story{name: "unsigned SYNs", script: ignore, want: "connection-unanswered network 4", neverUp: true, says: "neither TCP-MD5 nor TCP-AO"},
		story{name: "a session follows", script: then(ignore, start)},
		story{name: "a long outage is told before it ends", script: then(start, closeInOrder, repeat(4, 30*time.Second, ignore), start),
			want: "connection-unanswered network 16", says: "later attempt was accepted", spares: "one direction"},
		story{name: "one direction, with a session after", script: then(refusals, start), only: Router},
		story{name: "one direction, with a session before", script: then(start, closeInOrder, refusals), only: Router},
		story{name: "one direction, with a session to another PCE", only: Router, script: then(func(x *Exchange) {
			x.Connect(Router, Elsewhere).Open(PCCOpen(), PCEOpen())
		}, refusals)},
	)
}

func TestNeverUp(t *testing.T) {
	open := func(x *Exchange) { x.Dial(); x.PCC.Send(PCCOpen()) }
	openLate := func(x *Exchange) {
		x.Dial()
		x.Silence(59 * time.Second)
		x.PCC.Send(PCCOpen())
		x.Silence(3 * time.Second)
	}
	agreeOnTLS := func(x *Exchange) { x.Dial(); x.PCC.Send(pcep.StartTLS()); x.PCE.Send(pcep.StartTLS()) }
	answerAndClose := then(func(x *Exchange) { x.PCE.Send(PCEOpen()) }, closeInOrder)
	checkStories(t,
		story{name: "a health check", script: repeat(3, time.Second, func(x *Exchange) { x.Dial(); x.PCC.Finish() }),
			want: "session-never-up pcc 3", neverUp: true, says: "health check"},
		story{name: "the PCE resets at once", script: func(x *Exchange) { x.Dial(); x.PCE.Reset() }, want: "session-never-up pce 1", neverUp: true},
		story{name: "the PCE sends a Close", script: then(open, answerAndClose), want: "session-never-up pce 1", neverUp: true, says: "Close of reason 1"},
		story{name: "the PCC tires of waiting", script: then(open, func(x *Exchange) { x.Silence(20 * time.Second); x.PCC.Finish() }),
			want: "session-never-up pce 1", neverUp: true, says: "sent no Open in the 20 s"},
		story{name: "the PCE's Open crosses the end of that wait", want: "session-never-up pce 1", neverUp: true,
			script: then(open, func(x *Exchange) { x.Silence(20 * time.Second); x.PCE.Push(PCEOpen()); x.PCC.Finish() })},
		story{name: "the PCC hangs up on a late Open that it has read", want: "session-never-up pcc 1", neverUp: true,
			script: then(open, func(x *Exchange) {
				x.Silence(20 * time.Second)
				x.PCE.Send(PCEOpen(), pcep.Keepalive())
				x.PCC.Finish()
			})},
		story{name: "the PCE may wait for a PCC that is slow to begin", script: then(openLate, func(x *Exchange) {
			x.PCE.Send(PCEOpen(), pcep.Keepalive())
			x.PCC.Send(pcep.Keepalive())
		})},
		story{name: "but must then answer", want: "open-unanswered pce 1, session-never-up pce 1", neverUp: true,
			script: then(openLate, func(x *Exchange) { x.PCE.Acknowledge() }, longSilence)},
		story{name: "the PCC tires of waiting for StartTLS", want: "session-never-up pce 1", neverUp: true, says: "did not answer StartTLS in the 20 s",
			script: func(x *Exchange) { x.Dial(); x.PCC.Send(pcep.StartTLS()); x.Silence(20 * time.Second); x.PCC.Finish() }},
		story{name: "the PCE tires of waiting for the TLS handshake", want: "session-never-up pcc 1", neverUp: true, says: "did not begin the TLS handshake",
			script: func(x *Exchange) { agreeOnTLS(x); x.Silence(20 * time.Second); x.PCE.Finish() }},
		story{name: "the TLS handshake never begins", want: "session-never-up pcc 1", neverUp: true, says: "did not begin the TLS handshake",
			script: then(agreeOnTLS, longSilence)},
		story{name: "it begins, and is not answered", script: then(agreeOnTLS, func(x *Exchange) {
			x.PCC.Send(TLSHello(1, tls.VersionTLS12, 0, 2, 0, 0x2f, 1, 0))
		}, longSilence)},
		story{name: "the PCE does not wait for it", want: "session-never-up pce 1", neverUp: true,
			script: func(x *Exchange) { agreeOnTLS(x); x.PCE.Finish() }},
		story{name: "nobody speaks, and then the end is not counted again", want: "session-never-up pcc 1", neverUp: true,
			script: func(x *Exchange) { x.Dial(); x.Silence(2 * time.Minute); x.PCE.Finish() }},
		story{name: "an Open is never answered", want: "open-unanswered pce 1, session-never-up pce 1", neverUp: true, script: then(open, func(x *Exchange) {
			x.PCE.Send(PCEOpen())
			x.PCC.Send(pcep.Keepalive())
			x.Silence(2 * time.Minute)
		})},
		story{name: "the capture lacks all that the PCC sent last", script: then(open, func(x *Exchange) {
			x.PCE.Push(PCEOpen(), pcep.Keepalive())
			x.Silence(20 * time.Second)
			x.PCE.Reset()
		})},
		story{name: "a PCErr says why", script: then(open, func(x *Exchange) { x.PCE.Send(PCErr(1, 3)); x.PCE.Finish() })},
		story{name: "the capture ends in the opening", script: open},
		story{name: "a later session works", script: then(open, answerAndClose, start), want: "session-never-up pce 1"},
		story{name: "a second connection is dropped", script: then(start, func(x *Exchange) { x.Connect(Router+":50000", Controller).PCE.Finish() })},
		story{name: "a session that died long ago is no excuse", want: "session-dead-timer pcc 1, session-dead-timer pce 1, session-never-up pce 1",
			script: then(start, longSilence, func(x *Exchange) { x.Connect(Router+":50000", Controller).PCE.Finish() })},
		story{name: "both call at once", script: func(x *Exchange) {
			x.Session = x.Connect(Router+":50000", Controller)
			x.Connect(Controller+":50001", Router).PCE.Finish()
			x.Open(PCCOpen(), PCEOpen())
		}},
	)
}

func TestFlapping(t *testing.T) {
	idle := func(x *Exchange) { x.Wait(time.Minute) }
	restartWithThreeRouters := func(x *Exchange) {
		var sessions []*fixtures.Session
		for _, port := range []string{":50001", ":50002", ":50003"} {
			x.Session = x.Connect(Router+port, Controller)
			x.Open(pcep.Open(Stateful(), pcep.SpeakerID("router"+port)), PCEOpen())
			x.Sync()
			sessions = append(sessions, x.Session)
		}
		for _, x.Session = range sessions {
			closeInOrder(x)
		}
	}
	askForPath := func(x *Exchange) { x.Establish(pcep.Open(), pcep.Open()); x.PCC.Send(Request(1)) }
	outwaitPCC := repeat(5, 25*time.Second, func(x *Exchange) { x.PCE.Send(pcep.Keepalive()) })
	checkStories(t,
		story{name: "orderly restarts name no message", script: repeat(4, time.Second, then(start, idle, closeInOrder)),
			want: "session-flapping pce 4", says: "restarted", spares: "may be the cause"},
		story{name: "a dead timer leaves no choice", script: repeat(3, time.Second, then(start, outwaitPCC, closeFor(2))),
			want: "session-dead-timer pcc 1, session-dead-timer pcc 1, session-dead-timer pcc 1"},
		story{name: "nor does a malformed message", want: "message-malformed pcc 1, message-malformed pcc 1, message-malformed pcc 1",
			script: repeat(3, time.Second, then(start, func(x *Exchange) { x.PCC.Send(pcep.Keepalive().Patch(0, 0x40)) }, closeFor(3)))},
		story{name: "whatever reason the Close gives", want: "message-malformed pcc 1, message-malformed pcc 1, message-malformed pcc 1",
			script: repeat(3, time.Second, then(start, func(x *Exchange) { x.PCC.Send(pcep.Keepalive().Patch(0, 0x40)) }, closeInOrder))},
		story{name: "nor does a PCErr that must end the session", want: "pst-unsupported pcc 1, pst-unsupported pcc 1, pst-unsupported pcc 1",
			script: repeat(3, time.Second, then(start, func(x *Exchange) {
				x.PCC.Send(pcep.Request(pcep.RP(1, 0, pcep.SetupType(3)), EndPoints()))
				x.PCE.Send(Rejection(1, 21, 1))
			}, closeInOrder))},
		story{name: "whatever is sent between the PCErr and the Close", want: "lsp-identifiers-missing pcc 1, lsp-identifiers-missing pcc 1, lsp-identifiers-missing pcc 1",
			script: repeat(3, time.Second, then(start, func(x *Exchange) {
				x.PCC.Send(Unidentified(LSP(1)).Report(0))
				x.PCE.Send(PCErr(6, 11), pcep.Keepalive())
			}, closeInOrder))},
		story{name: "such a PCErr without a fault is no excuse", want: "session-flapping pce 3",
			script: repeat(3, time.Second, then(start, func(x *Exchange) { x.PCE.Send(PCErr(20, 7), pcep.Keepalive()) }, closeInOrder))},
		story{name: "a session for one request may end with its refusal",
			script: repeat(3, time.Second, then(askForPath, func(x *Exchange) { x.PCE.Send(Rejection(1, 5, 1)) }, closeInOrder))},
		story{name: "but not with no answer", want: "session-flapping pce 3", script: repeat(3, time.Second, then(askForPath, closeInOrder))},
		story{name: "source ports below PCEP's", want: "session-flapping pce 3",
			script: then(startFrom(":1030"), closeInOrder, startFrom(":1031"), closeInOrder, startFrom(":1032"), closeInOrder)},
		story{name: "a PCE that connects anew", want: "session-flapping pce 3", says: "connecting anew", script: repeat(4, time.Second, func(x *Exchange) {
			x.Session = x.Connect(Controller, Router)
			x.PCC, x.PCE = x.PCE, x.PCC
			x.Open(PCCOpen(), PCEOpen())
			x.Sync()
		})},
		story{name: "a complaint without a fault is no excuse", script: repeat(3, time.Second, then(start, closeFor(3))),
			want: "close-unfounded pce 1, close-unfounded pce 1, close-unfounded pce 1, session-flapping pce 3"},
		story{name: "one restart ends the sessions of all routers behind an address", script: restartWithThreeRouters},
		story{name: "three restarts are flapping", script: repeat(3, time.Second, restartWithThreeRouters), want: "session-flapping pce 3"},
		story{name: "a refused Open made no session, though reports followed it", script: repeat(3, time.Second, func(x *Exchange) {
			x.Dial()
			x.Cross(PCCOpen(), PCEOpen())
			x.PCC.Send(pcep.Keepalive(), pcep.EndOfSync())
			x.PCE.Send(PCErr(1, 3))
			x.PCE.Finish()
		})},
		story{name: "an accepted one did", want: "session-flapping pce 3",
			script: repeat(3, time.Second, then(start, func(x *Exchange) { x.PCE.Send(PCErr(1, 3)); x.PCE.Finish() }))},
		story{name: "two are not enough", script: repeat(2, time.Second, then(start, closeInOrder))},
		story{name: "the side that ends most", want: "session-flapping pce 3", says: "two of them",
			script: then(repeat(2, time.Second, then(start, closeInOrder)), start, func(x *Exchange) { x.PCC.Reset() })},
		story{name: "an unseen end may have been forced", script: then(repeat(2, time.Second, then(start, closeInOrder)), start, start)},
		story{name: "a PCC that connects anew", script: repeat(4, time.Second, start), want: "session-flapping pcc 3", says: "connecting anew"},
		story{name: "one direction cannot show who", script: repeat(4, time.Second, then(start, closeInOrder)), only: Router},
		story{name: "a stall is the one cause", want: "connection-stalled pce 3", script: repeat(3, time.Second, then(start, func(x *Exchange) {
			x.PCE.ShutWindow()
			x.Wait(time.Minute)
			x.PCC.Reset()
		}))},
	)
}

// Each wait is tried under each cause of silence: nobody is blamed while it lasts or
// just after, and the blame comes once the whole time has passed again.
func TestSilenceHasACause(t *testing.T) {
	const outage = 200 * time.Second
	causes := []struct {
		name, finding string
		play          Script
	}{
		{"the peer's window", "connection-stalled pce 1", func(x *Exchange) { x.PCE.ShutWindow(); x.Wait(outage); x.PCE.OpenWindow() }},
		{"its own window", "connection-stalled pcc 1", func(x *Exchange) {
			x.PCC.ShutWindow()
			x.Silence(outage)
			x.PCC.OpenWindow()
		}},
		{"a black hole, seen at the sender", "connection-black-hole network 1", func(x *Exchange) {
			x.PCC.BlackHole(x.PCC, outage, slices.Repeat([]pcep.Message{pcep.Keepalive()}, 400)...)
			x.PCC.Unblock()
		}},
		{"a black hole, seen at the receiver", "connection-black-hole network 1", func(x *Exchange) {
			x.PCE.Send(pcep.Keepalive())
			x.PCC.BlackHole(x.PCE, outage, slices.Repeat([]pcep.Message{pcep.Keepalive()}, 400)...)
			x.PCC.Unblock()
		}},
		{"a blind capture", "", func(x *Exchange) { x.Blind(reassembly.LinkDown, func() { x.Silence(outage) }) }},
	}
	alive := func(x *Exchange, d time.Duration) { x.Wait(d) }
	waits := []struct {
		finding string
		begin   Script
		length  time.Duration
		pass    func(*Exchange, time.Duration)
	}{
		{"update-unanswered pcc 1", func(x *Exchange) { x.Start(LSP(1)); x.PCE.Send(LSP(1).Update(1)) }, 30 * time.Second, alive},
		{"sync-marker-missing pcc 1", func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCC.Send(LSP(1).With(pcep.Sync).Report(0))
		}, 30 * time.Second, alive},
		{"session-kept-after-error pcc 1", func(x *Exchange) { x.Start(); x.PCC.Send(PCErr(20, 7)) }, 30 * time.Second, alive},
		{"session-dead-timer pcc 1", start, 120 * time.Second, func(x *Exchange, d time.Duration) {
			for range 4 {
				x.Silence(d / 4)
				x.PCE.Send(pcep.Keepalive())
			}
		}},
	}
	list := func(findings ...string) string {
		return strings.Join(slices.Sorted(slices.Values(slices.DeleteFunc(findings, func(f string) bool { return f == "" }))), ", ")
	}
	for _, cause := range causes {
		for _, wait := range waits {
			after := func(d time.Duration) Script {
				return then(wait.begin, func(x *Exchange) { x.Options.AnswerWindow = 40 * time.Second }, cause.play, func(x *Exchange) { wait.pass(x, d) })
			}
			length := max(wait.length, 40*time.Second)
			checkStories(t,
				story{name: cause.name + "/not yet " + wait.finding, script: after(length - 2*time.Second), want: cause.finding},
				story{name: cause.name + "/" + wait.finding, script: after(length + 2*time.Second), want: list(cause.finding, wait.finding)},
			)
		}
	}
}

// Beside the PCE, nothing shows that the answer is stuck until the PCC acknowledges the next Keepalive.
func TestABlackHoleThatShowsLate(t *testing.T) {
	checkStories(t, story{name: "the answer is in it", want: "connection-black-hole network 1", script: func(x *Exchange) {
		x.Start(LSP(1))
		x.PCE.Send(LSP(1).Update(1))
		x.PCC.BlackHole(x.PCE, 100*time.Second, append(manyReports(), LSP(1).Report(1))...)
	}})
}

func TestEndingsUnderAHindrance(t *testing.T) {
	nameless := func(x *Exchange) { x.Start(); x.PCE.Send(LSP(1).Named("").Initiate(1)) }
	checkStories(t,
		story{name: "a reset with the answer held back", want: "initiate-name-missing pce 1", spares: "without a Close",
			script: then(nameless, func(x *Exchange) { x.PCE.ShutWindow(); x.Silence(5 * time.Second); x.PCC.Reset() })},
		story{name: "a reset with nothing in the way", want: "error-missing pcc 1, initiate-name-missing pce 1", says: "without a Close",
			script: then(nameless, func(x *Exchange) { x.Silence(5 * time.Second); x.PCC.Reset() })},
		story{name: "a dead timer that ran out behind a shut window", want: "connection-stalled pce 1", script: then(start, func(x *Exchange) {
			x.PCE.ShutWindow()
			x.Wait(time.Minute)
			x.PCE.Send(pcep.Close(2))
		})},
		story{name: "a message that the window cut", script: then(start, func(x *Exchange) {
			x.PCC.Send(LSP(1).Report(0)[:20])
			x.PCE.ShutWindow()
			x.PCC.Reset()
		})},
	)
}
