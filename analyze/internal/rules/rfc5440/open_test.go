package rfc5440_test

import (
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func withTimers(keepalive, deadTimer uint8) pcep.Message {
	return pcep.RawMessage(1, pcep.OpenObject(keepalive, deadTimer, 1))
}

func openPairs() []Pair {
	return []Pair{
		{Rule: "message-incomplete", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.RawMessage(1), Fault("message-incomplete").Saying("OPEN"))
			x.PCESends(PCErr(1, 1), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
		}},
		{Rule: "session-open-repeated", Fires: func(x *Exchange) {
			x.Start()
			x.PastGrace()
			x.PCCSends(PCCOpen(), Warning("session-open-repeated"))
		}, NearMiss: func(x *Exchange) {
			x.Dial()
			x.PCCSends(withTimers(1, 4))
			x.PCESends(pcep.Open())
			x.PCCSends(pcep.Keepalive())
			x.PCESends(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(30, 120, 1)), Blameless())
			x.PCCSends(withTimers(30, 120))
			x.PCESends(pcep.Keepalive())
		}},
		{Rule: "open-unanswered", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(), Warning("open-unanswered").ByReceiver(), Warning("session-never-up").ByReceiver().Somewhere())
			x.PCESends(pcep.Open())
			x.PCCSends(pcep.Keepalive())
			x.Silence(70 * time.Second)
			x.PCCSends(pcep.Keepalive())
		}, NearMiss: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open())
			x.PCESends(pcep.Open())
			x.PCCSends(pcep.Keepalive())
			x.Silence(50 * time.Second)
			x.PCESends(pcep.Keepalive())
			x.PastWindow()
		}},
		{Rule: "open-dead-timer", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(withTimers(30, 20), Note("open-dead-timer"))
			x.PCESends(withTimers(0, 120), Note("open-dead-timer"))
		}, NearMiss: func(x *Exchange) {
			x.Establish(withTimers(30, 90), withTimers(0, 0))
		}},
	}
}
