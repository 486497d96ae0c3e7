package rfc5440_test

import (
	"testing"
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestRequestThatCrossesALongerOverload(t *testing.T) {
	overloaded := pcep.Notify(pcep.Notification(2, 1, pcep.OverloadDuration(10)))
	// The second notice comes just before the first runs out.
	requestAfter := func(pause time.Duration, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.PCESends(overloaded)
			x.Silence(9800 * time.Millisecond)
			x.PCESends(overloaded)
			x.Silence(pause)
			x.PCCSends(Request(1), earns...)
			x.PCESends(Reply(1))
		}
	}
	Scenarios(t, []Scenario{
		{Name: "the PCC has waited for as long as it knew of", Script: requestAfter(400 * time.Millisecond)},
		{Name: "the first notice still holds", Script: requestAfter(0, Warning("request-during-overload"))},
		{Name: "the PCC has had time for the second", Script: requestAfter(2*time.Second, Warning("request-during-overload"))},
	}...)
}

func TestCancellationAfterAFaultyReply(t *testing.T) {
	cancelAfter := func(pause time.Duration, id uint32, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints()))
			x.PCESends(Reply(1), append(earns, Fault("pst-mismatch", "21/2"))...)
			x.Silence(pause)
			x.PCCSends(pcep.Notify(pcep.RP(id, 0).WithoutP(), pcep.Notification(1, 1)))
			x.PastWindow()
		}
	}
	Scenarios(t, []Scenario{
		{Name: "one that crosses it lets the PCC drop it", Script: cancelAfter(0, 1)},
		{Name: "a later one does not", Script: cancelAfter(5*time.Second, 1, Unanswered("21/2"))},
		{Name: "nor one of another request", Script: cancelAfter(0, 2, Unanswered("21/2"))},
	}...)
}
