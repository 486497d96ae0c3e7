package rfc5440_test

import (
	"testing"
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestRefusedSession(t *testing.T) {
	opens := func(x *Exchange, fromPCE pcep.Message, earns ...Expectation) {
		x.Dial()
		x.PCCSends(PCCOpen())
		x.PCESends(fromPCE, earns...)
	}
	propose := func(x *Exchange, types pcep.TLV, earns ...Expectation) {
		opens(x, PCEOpen())
		x.PCCSends(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(20, 80, 1, Stateful(), types)), Blameless())
		x.PCESends(PCErr(10, 12), earns...)
	}
	Scenarios(t, []Scenario{
		{Name: "a side whose Open is refused need not answer the peer's", Script: func(x *Exchange) {
			opens(x, PCEOpen())
			x.PCESends(PCErr(1, 3), Blameless(), Note("session-kept-after-error"))
			linger(x, 100*time.Second)
		}},
		{Name: "whatever the code", Script: func(x *Exchange) {
			opens(x, PCEOpen())
			x.PCESends(PCErr(1, 8), Blameless())
			linger(x, 100*time.Second)
		}},
		{Name: "but for 1/4", Script: func(x *Exchange) {
			opens(x, PCEOpen(), Warning("open-unanswered").ByReceiver())
			x.PCESends(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(20, 80, 1)), Blameless())
			linger(x, 70*time.Second)
		}},
		{Name: "it need not refuse a faulty one either", Script: func(x *Exchange) {
			opens(x, openWithoutSRCapability(), Fault("sr-capability-missing", "10/12"))
			x.PCESends(PCErr(1, 3), Blameless())
			x.PCC.Finish()
		}},
		{Name: "it must not accept a faulty one", Script: func(x *Exchange) {
			opens(x, openWithoutSRCapability(), Fault("sr-capability-missing", "10/12"), Unanswered("10/12"))
			x.PCESends(PCErr(1, 3), Blameless())
			x.PCCSends(pcep.Keepalive())
		}},
		{Name: "no PCErr is owed to a peer that has said that the session must end", Script: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1)
			x.PCESends(pcep.Notify(pcep.Notification(4, 1)))
			x.PCCSends(pcep.Close(1))
		}},
		{Name: "1/4 asks for a second Open, though a Keepalive came before it", Script: func(x *Exchange) {
			x.Establish(openWith(5, 1), openWith(30, 1))
			x.PCESends(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(30, 120, 1)), Blameless())
			x.PCCSends(openWith(30, 1))
		}},
		{Name: "10/12 may be about a counter-proposal", Script: func(x *Exchange) {
			propose(x, pcep.SetupTypes([]uint8{1}), Blameless())
		}},
		{Name: "not if that has the sub-TLV too", Script: func(x *Exchange) {
			propose(x, RSVPAndSR(UnlimitedDepth, 0), Fault("error-unfounded"))
		}},
	}...)
}

func TestDeadTimerStartsWithTheSession(t *testing.T) {
	acceptLate := func(x *Exchange, then time.Duration, earns ...Expectation) {
		x.Dial()
		x.PCCSends(openWith(10, 1))
		x.PCESends(openWith(30, 1))
		x.PCCSends(pcep.Keepalive(), earns...)
		x.Silence(45 * time.Second)
		x.PCESends(pcep.Keepalive())
		x.Silence(then)
		x.PCCSends(pcep.Keepalive())
	}
	Scenarios(t, []Scenario{
		{Name: "the peer's Open is slow", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(openWith(10, 1))
			x.Silence(45 * time.Second)
			x.PCE.Send(openWith(30, 1), pcep.Keepalive())
			x.PCCSends(pcep.Keepalive())
		}},
		{Name: "the peer's Keepalive is slow", Script: func(x *Exchange) { acceptLate(x, 10*time.Second) }},
		{Name: "the silence goes on", Script: func(x *Exchange) { acceptLate(x, 45*time.Second, Warning("session-dead-timer")) }},
	}...)
}

// A capture that lacks the notification, or the Opens, cannot show why the PCE is silent.
func TestRequestsThatMayWait(t *testing.T) {
	overload := pcep.Notify(pcep.Notification(2, 1))
	dropFirst := pcep.Notify(pcep.RP(1, 0).WithoutP(), pcep.Notification(2, 1))
	synchronizeAfterAsking := func(x *Exchange, takes time.Duration, earns ...Expectation) {
		x.Establish(PCCOpen(), PCEOpen())
		x.PCCSends(Request(1), earns...)
		x.Wait(takes)
		x.Sync(LSP(1))
		x.PastWindow()
	}
	WholeScenarios(t, []Scenario{
		{Name: "one that is sent during an overload", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(overload)
			x.PastGrace()
			x.PCCSends(Request(1), Warning("request-during-overload"))
			x.PastWindow()
		}},
		{Name: "not one after it", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(overload)
			x.PCESends(pcep.Notify(pcep.Notification(2, 2)))
			x.PCCSends(Request(1), Warning("request-unanswered").ByReceiver())
			x.PastWindow()
		}},
		{Name: "one that crosses the notification", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.Cross(Request(2), dropFirst)
			x.PastWindow()
		}},
		{Name: "not one that the PCE had, and did not cancel", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCCSends(Request(2), Warning("request-unanswered").ByReceiver())
			x.PCESends(dropFirst)
			x.PastWindow()
		}},
		{Name: "a PCC's own overload means nothing", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1), Warning("request-unanswered").ByReceiver())
			x.PCCSends(overload)
			x.PastWindow()
		}},
		{Name: "a repeated notification gives the PCC no new grace", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(overload)
			x.PastGrace()
			x.PCESends(overload)
			x.PCCSends(Request(1), Warning("request-during-overload"))
		}},
		{Name: "one before a long synchronization", Script: func(x *Exchange) { synchronizeAfterAsking(x, time.Minute) }},
		{Name: "not before a short one", Script: func(x *Exchange) {
			synchronizeAfterAsking(x, time.Second, Warning("request-unanswered").ByReceiver())
		}},
		{Name: "not the last of an SVEC", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Batch(pcep.Request(pcep.SVEC(0, 1, 2)), Request(1)))
			x.PCCSends(Request(2), Warning("request-unanswered").ByReceiver())
			x.PastWindow()
		}},
	}...)
}

func TestCausesOfAClose(t *testing.T) {
	srv6 := LSP(1).Via(pcep.RawSubobject(40, append([]byte{0, 2, 0, 0, 0, 1}, make([]byte, 16)...)))
	srv6.SetupType = 3
	closeOnInitiate := func(x *Exchange, fromPCC pcep.Message, earns ...Expectation) {
		x.Establish(fromPCC, openWithSRv6())
		x.Sync()
		x.PCESends(srv6.Initiate(1), Warning("srv6-not-negotiated").Perhaps())
		x.PCCSends(pcep.Close(3), earns...)
	}
	closeOnReply := func(x *Exchange, delay time.Duration, earns ...Expectation) {
		x.Start()
		x.PCCSends(Request(1))
		x.Wait(delay)
		x.PCESends(Reply(1))
		x.PCCSends(pcep.Close(4), earns...)
	}
	Scenarios(t, []Scenario{
		{Name: "an SRv6 PCInitiate is malformed to a PCC without SRv6", Script: func(x *Exchange) { closeOnInitiate(x, pcep.Open(Stateful())) }},
		{Name: "it is not to one with it", Script: func(x *Exchange) { closeOnInitiate(x, openWithSRv6(), Warning("close-unfounded")) }},
		{Name: "a late reply may be unknown", Script: func(x *Exchange) { closeOnReply(x, 6*time.Second) }},
		{Name: "a prompt one is not", Script: func(x *Exchange) { closeOnReply(x, 0, Warning("close-unfounded")) }},
	}...)
}

func TestFragmentsShareARequestID(t *testing.T) {
	const fragmented = 0x2000
	Scenarios(t, Scenario{Name: "the last has no F flag", Script: func(x *Exchange) {
		x.Start()
		x.PCCSends(pcep.Request(pcep.RP(1, fragmented), EndPoints()))
		x.PCCSends(pcep.Request(pcep.RP(1, 0), pcep.EndPoints(Router, Elsewhere)))
	}})
}
