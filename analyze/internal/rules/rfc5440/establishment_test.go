package rfc5440_test

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func openWith(keepalive, sessionID uint8) pcep.Message {
	return pcep.RawMessage(1, pcep.OpenObject(keepalive, 4*keepalive, sessionID))
}

// haggle has the PCE refuse the PCC's Keepalive interval of 5 s, and propose 30 s.
func haggle(x *Exchange, earns ...Expectation) {
	x.Dial()
	x.PCCSends(openWith(5, 1))
	x.PCESends(openWith(30, 1))
	x.PCCSends(pcep.Keepalive())
	x.PCESends(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(30, 120, 1)), append(earns, Blameless())...)
}

// linger lets time pass on a connection that carries nothing but a late acknowledgement.
func linger(x *Exchange, d time.Duration) {
	x.Silence(d)
	x.PCE.Acknowledge()
}

// secondSession ends a session whose PCC had session ID 7, and connects again.
func secondSession(x *Exchange) {
	x.Dial()
	x.Session.Open(openWith(30, 7), openWith(30, 1))
	x.PCCSends(pcep.Close(1))
	x.PCE.Finish()
	x.Dial()
}

func establishmentPairs() []Pair {
	return []Pair{
		{Rule: "session-id-repeated", Fires: func(x *Exchange) {
			secondSession(x)
			x.PCCSends(openWith(30, 7), Note("session-id-repeated"))
		}, NearMiss: func(x *Exchange) {
			secondSession(x)
			x.PCCSends(openWith(30, 8))
		}},
		{Rule: "open-unchanged", Fires: func(x *Exchange) {
			haggle(x)
			x.PCCSends(openWith(5, 2), Warning("open-unchanged"))
			x.PCESends(PCErr(1, 5), Rightly())
		}, NearMiss: func(x *Exchange) {
			haggle(x)
			x.PCCSends(openWith(30, 1))
		}},
		{Rule: "open-proposal-missing", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open())
			x.PCESends(PCErr(1, 4), Note("open-proposal-missing"), Blameless())
		}, NearMiss: func(x *Exchange) {
			haggle(x)
		}},
		{Rule: "open-wait-exceeded", Fires: func(x *Exchange) {
			haggle(x, Note("open-wait-exceeded"))
			linger(x, 100*time.Second)
		}, NearMiss: func(x *Exchange) {
			haggle(x)
			x.Silence(time.Minute)
			x.PCESends(PCErr(1, 2), Blameless())
			x.PCE.Finish()
		}},
		{Rule: "open-timeout-unfounded", Fires: func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.Silence(time.Minute)
			x.PCESends(PCErr(1, 7), Warning("open-timeout-unfounded").Saying("Keepalive"))
		}, NearMiss: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open())
			x.PCESends(pcep.Open())
			x.Silence(time.Minute)
			x.Cross(pcep.Keepalive(), PCErr(1, 7))
			x.Earn(x.PCE, 0, Blameless().Somewhere())
		}},
		{Rule: "session-kept-after-error", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(PCErr(21, 1), Blameless(), Note("session-kept-after-error").Saying("21/1"))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(PCErr(21, 1), Blameless())
			x.PCESends(pcep.Close(1))
		}},
		{Rule: "connection-kept-after-close", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Close(1), Note("connection-kept-after-close").ByReceiver())
			linger(x, time.Minute)
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Close(1))
			x.PCC.Finish()
			linger(x, time.Minute)
		}},
		{Rule: "object-foreign", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1), RRO(1), pcep.RP(1, 0)), Warning("object-foreign").Saying("RP"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1), RRO(1), EndPoints()))
		}},
		{Rule: "error-request-unnamed", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(PCErr(24, 3), Note("error-request-unnamed").Saying("SRP"), Blameless())
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 24, 3), Blameless())
		}},
	}
}

func establishmentScenarios() []Scenario {
	return []Scenario{
		{Name: "a Keepalive has no body", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.RawMessage(2, pcep.RawObject(200, 1, nil)), Warning("object-foreign"))
		}},
		{Name: "a PCErr may echo any object", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Error(pcep.Code(4, 1), pcep.NoPath(0)), Blameless())
		}},
		{Name: "an attempt that never came up does not use its session ID", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open())
			x.PCESends(PCErr(1, 3), Blameless())
			x.PCE.Finish()
			x.Dial()
			x.PCCSends(pcep.Open())
		}},
		{Name: "1/2 is disproved by an Open that came in time", Script: func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.Silence(time.Minute)
			x.PCESends(PCErr(1, 2), Warning("open-timeout-unfounded").Saying("Open"))
		}},
		{Name: "both sides are judged when no Open comes", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(), Warning("open-unanswered").ByReceiver(), Warning("session-never-up").ByReceiver().Somewhere(), Note("open-wait-exceeded"))
			linger(x, 100*time.Second)
		}},
		{Name: "a PCE that is over its limit must close", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Notify(pcep.Notification(4, 1)), Note("session-kept-after-error"))
			x.PastWindow()
		}},
		{Name: "20/1 ends no session after the synchronization", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(PCErr(20, 1), Blameless())
			x.PastWindow()
		}},
		{Name: "a Close may lie in a gap", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(PCErr(21, 1), Blameless())
			x.Lose(x.PCE, pcep.Close(1))
			linger(x, time.Minute)
			x.WantStatus("session-kept-after-error", analyze.Unknown)
		}},
	}
}
