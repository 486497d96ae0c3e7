package rfc5440_test

import (
	"testing"
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func openWithoutSRCapability() pcep.Message {
	return pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0, 1}))
}

func TestWhatTheRFCAllows(t *testing.T) {
	Scenarios(t, []Scenario{
		{Name: "an Open is ignored after Error-Type 9", Script: func(x *Exchange) {
			x.Dial()
			x.PCESends(PCEOpen())
			x.PCESends(PCErr(9, 1), Blameless())
			x.PCCSends(PCCOpen())
			x.Silence(70 * time.Second)
			x.Earn(x.PCC, x.PCC.Finish(), Note("session-ended-without-close"))
		}},
		{Name: "a faulty Open is ignored after Error-Type 9", Script: func(x *Exchange) {
			x.Dial()
			x.PCESends(PCEOpen())
			x.PCESends(PCErr(9, 1), Blameless())
			x.PCCSends(openWithoutSRCapability(), Fault("sr-capability-missing", "10/12"))
			x.PCE.Finish()
		}},
		{Name: "a faulty Open may be refused as a second session", Script: func(x *Exchange) {
			x.Dial()
			x.PCESends(PCEOpen())
			x.PCCSends(openWithoutSRCapability(), Fault("sr-capability-missing", "10/12"))
			x.PCESends(PCErr(9, 1), Rightly())
			x.PCE.Finish()
		}},
		{Name: "a faulty request may be refused by policy", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, 0), EndPoints().WithoutP(), pcep.Metric(TEMetric, MetricComputed, 0)), Fault("request-p-flag", "10/1"))
			x.PCESends(Rejection(1, 5, 1), Rightly())
			x.PastWindow()
		}},
		{Name: "a PCC's request timer may be shorter than the answer window", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.Wait(6 * time.Second)
			x.PCESends(Reply(1))
			x.PCCSends(Rejection(1, 8, 0), Blameless())
			x.PastWindow()
		}},
		{Name: "a cancelled request may get a reply, which the PCC may drop or refuse", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Batch(Request(1), Request(2)))
			x.PCCSends(cancellation(1))
			x.PCCSends(cancellation(2))
			x.PastGrace()
			x.PCESends(pcep.Batch(Reply(1), Reply(2)))
			x.PCCSends(Rejection(2, 8, 0), Blameless())
			x.PastWindow()
		}},
		{Name: "a PCC may open a session for each request", Script: func(x *Exchange) {
			for range 3 {
				x.Establish(pcep.Open(), pcep.Open())
				x.PCCSends(Request(1))
				x.PCESends(Reply(1))
				x.PCCSends(pcep.Close(1))
				x.PCC.Finish()
				x.Silence(time.Minute)
			}
		}},
		{Name: "the PCE may close such a session once it has replied", Script: func(x *Exchange) {
			for range 3 {
				x.Establish(pcep.Open(), pcep.Open())
				x.PCCSends(Request(1))
				x.PCESends(Reply(1))
				x.PCESends(pcep.Close(1))
				x.PCC.Finish()
				x.Silence(time.Minute)
			}
		}},
		{Name: "a session may be opened for each monitoring request", Script: func(x *Exchange) {
			const pcMonReq, pcMonRep = 8, 9
			liveness, pccID := pcep.RawObject(19, 1, []byte{0, 0, 0, 1, 0, 0, 0, 1}), pcep.RawObject(20, 1, []byte{192, 0, 2, 1})
			for range 3 {
				x.Establish(pcep.Open(), pcep.Open())
				x.PCCSends(pcep.RawMessage(pcMonReq, liveness, pccID))
				x.PCESends(pcep.RawMessage(pcMonRep, liveness, pccID))
				x.PCCSends(pcep.Close(1))
				x.PCC.Finish()
				x.Silence(time.Minute)
			}
		}},
		{Name: "SR hops are malformed to a side without SR", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open(Stateful()))
			x.Sync(SR(1, 16009))
			x.PCESends(pcep.Close(3))
		}},
		{Name: "they are not to a side with SR", Script: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(pcep.Close(3), Warning("close-unfounded"))
		}},
		{Name: "a faulty reply may come after the PCC's request timer", Script: func(x *Exchange) {
			rp := pcep.RP(1, 0, pcep.SetupType(1))
			x.Start()
			x.PCCSends(pcep.Request(rp, EndPoints()))
			x.Wait(6 * time.Second)
			x.PCESends(pcep.Reply(rp, pcep.ERO(pcep.Labels(16001, 16002, 16003, 16004)...)), Fault("sr-msd-exceeded"))
			x.PCCSends(Rejection(1, 8, 0), Rightly())
			x.PastWindow()
		}},
		{Name: "an Open may be repeated if that is what the peer proposes", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful()))
			x.PCESends(PCEOpen())
			x.PCESends(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(30, 120, 7, Stateful())), Blameless())
			x.PCCSends(pcep.Open(Stateful()))
		}},
		{Name: "two routers may be behind one address", Script: func(x *Exchange) {
			for _, port := range []string{":50001", ":50002"} {
				x.Session = x.Connect(Router+port, Controller)
				x.Open(pcep.Open(Stateful(), pcep.SpeakerID("router"+port)), PCEOpen())
				x.Sync()
			}
			x.Wait(time.Minute)
		}},
	}...)
}

// Without the PCErr, the PCC is all that is seen to end these sessions.
func TestFlappingOnThePeersWord(t *testing.T) {
	refused := func(x *Exchange, earns ...Expectation) {
		x.Start(LSP(1))
		x.PCESends(PCErr(20, 7), Blameless())
		x.PCCSends(pcep.Close(1), earns...)
		x.PCC.Finish()
	}
	WholeScenarios(t, Scenario{Name: "a PCE that sends a fatal PCErr ends the session, though the PCC closes first", Script: func(x *Exchange) {
		refused(x)
		refused(x)
		refused(x, Warning("session-flapping").ByReceiver().Times(3))
	}})
}

// These captures are taken at the PCE, which the PCC could not reach for a while.
func TestDuplicateAfterOutage(t *testing.T) {
	outage := func(x *Exchange) *fixtures.Session {
		x.Start()
		x.Silence(100 * time.Second)
		return x.Session
	}
	deliverBacklog := func(x *Exchange, first *fixtures.Session) {
		x.Silence(10 * time.Second)
		first.PCC.Send(pcep.Keepalive(), pcep.Keepalive(), pcep.Close(1))
		first.PCC.Finish()
	}
	reconnect := func(x *Exchange, earns ...Expectation) {
		x.Session = x.Connect(Router+":50000", Controller)
		x.PCCSends(PCCOpen(), earns...)
		x.PCESends(PCEOpen())
		x.Cross(pcep.Keepalive(), pcep.Keepalive())
	}
	WholeScenarios(t, []Scenario{
		{Name: "what TCP delivers late does not show the first session to be alive", Script: func(x *Exchange) {
			first := outage(x)
			reconnect(x)
			deliverBacklog(x, first)
		}},
		{Name: "nor if the second was refused", Script: func(x *Exchange) {
			first := outage(x)
			refuseSecondSession(x)
			x.PCE.Reset()
			deliverBacklog(x, first)
		}},
		{Name: "the next Keepalive does", Script: func(x *Exchange) {
			first := outage(x)
			reconnect(x, Warning("session-duplicate").Somewhere())
			first.Cross(pcep.Keepalive(), pcep.Keepalive())
			x.Silence(30 * time.Second)
			first.Cross(pcep.Keepalive(), pcep.Keepalive())
		}},
	}...)
}

func TestWhatAReplyIsHeldTo(t *testing.T) {
	rp, srRP := pcep.RP(1, 0), pcep.RP(1, 0, pcep.SetupType(1))
	twoWays := func(x *Exchange, secondFlags byte, earns ...Expectation) {
		const sidDepthMetric = 11
		attributes := func(id, flags byte) pcep.Object { return pcep.RawObject(45, 1, []byte{0, 0, 0, flags, 0, 0, 0, id}) }
		x.Start()
		x.PCCSends(pcep.Request(srRP, EndPoints(), bound(sidDepthMetric, 1)))
		x.PCESends(pcep.Reply(srRP, attributes(1, 0), pcep.ERO(pcep.Labels(16009)...), attributes(2, secondFlags), pcep.ERO(pcep.Labels(16002, 16001)...)),
			append(earns, Warning("multipath-not-negotiated"))...)
	}
	diverse := pcep.Batch(pcep.Request(pcep.SVEC(svecNodeDiverse, 1, 2).WithP()), Request(1), Request(2))
	askAgain := func(x *Exchange, again pcep.Message, earns ...Expectation) {
		x.Start()
		x.PCCSends(diverse)
		x.PCESends(pcep.Notify(rp.WithoutP(), pcep.RP(2, 0).WithoutP(), pcep.Notification(1, 2)))
		x.PCCSends(again)
		x.PCESends(pcep.Batch(Reply(1), Reply(2)), earns...)
	}
	Scenarios(t, []Scenario{
		{Name: "a bound is not for a reverse path", Script: func(x *Exchange) { twoWays(x, 8) }},
		{Name: "it is for a second forward path", Script: func(x *Exchange) { twoWays(x, 0, Warning("reply-bound-exceeded")) }},
		{Name: "a bound is not for the path of a server layer", Script: func(x *Exchange) {
			ask(x, bound(TEMetric, 50), pcep.RawObject(36, 1, []byte{0, 0, 0, 7}))
			x.PCESends(pcep.Reply(rp, ERO(1), pcep.Metric(TEMetric, 0, 20), ERO(2), pcep.Metric(TEMetric, 0, 90), pcep.RawObject(39, 1, []byte{150, 8, 0, 0})))
		}},
		{Name: "the path of a server layer may be loose", Script: func(x *Exchange) {
			ask(x, pcep.RawObject(36, 1, []byte{0, 0, 0, 7}))
			x.PCESends(pcep.Reply(rp, ERO(1), pcep.ERO(pcep.Hops(Tail)[0].Loose()), pcep.RawObject(39, 1, []byte{150, 8, 0, 0})))
		}},
		{Name: "the cost may stand before the only path", Script: func(x *Exchange) {
			ask(x, bound(TEMetric, 50))
			x.PCESends(pcep.Reply(rp, pcep.Metric(TEMetric, 0, 60), ERO(1)), Warning("reply-bound-exceeded"))
		}},
		{Name: "an echo of the bound does not hide the cost", Script: func(x *Exchange) {
			ask(x, bound(TEMetric, 50))
			x.PCESends(pcep.Reply(rp, ERO(1), bound(TEMetric, 50), pcep.Metric(TEMetric, 0, 60)), Warning("reply-bound-exceeded"))
		}},
		{Name: "an empty ERO is no NO-PATH", Script: func(x *Exchange) {
			ask(x)
			x.PCESends(pcep.Reply(rp, pcep.ERO()), Warning("reply-empty"))
		}},
		{Name: "an unnumbered hop can be loose", Script: func(x *Exchange) {
			ask(x)
			x.PCESends(pcep.Reply(rp, pcep.ERO(pcep.Unnumbered(Tail, 4).Loose())), Warning("reply-loose-hop"))
		}},
		{Name: "requests that are sent again without their SVEC are free of it", Script: func(x *Exchange) {
			askAgain(x, pcep.Batch(Request(1), Request(2)))
		}},
		{Name: "with it they are not", Script: func(x *Exchange) { askAgain(x, diverse, Warning("svec-paths-overlap")) }},
	}...)
}

func TestWhatThePeerCalledFor(t *testing.T) {
	closeOnSRv6 := func(x *Exchange, fromPCE pcep.Message, earns ...Expectation) {
		l := LSP(1).Via(pcep.RawSubobject(40, append([]byte{0, 2, 0, 0, 0, 1}, make([]byte, 16)...)))
		l.SetupType = 3
		x.Establish(openWithSRv6(), fromPCE)
		x.PCCSends(l.With(pcep.Sync).Report(0), Warning("srv6-not-negotiated").Perhaps())
		x.PCCSends(pcep.EndOfSync())
		x.PCESends(pcep.Close(3), earns...)
	}
	Scenarios(t, []Scenario{
		{Name: "SRv6 hops are malformed to a side without SRv6", Script: func(x *Exchange) { closeOnSRv6(x, pcep.Open(Stateful())) }},
		{Name: "they are not to a side with it", Script: func(x *Exchange) { closeOnSRv6(x, openWithSRv6(), Warning("close-unfounded")) }},
		{Name: "1/4 asks for a second Open, though a Keepalive follows it", Script: func(x *Exchange) {
			haggle(x)
			x.PCESends(pcep.Keepalive())
			x.PCCSends(openWith(30, 1))
		}},
	}...)
}

func openWithSRv6() pcep.Message {
	return pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0, 3}, pcep.RawTLV(27, []byte{0, 0, 0, 0})))
}
