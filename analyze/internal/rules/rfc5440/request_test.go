package rfc5440_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func cancellation(requestID uint32) pcep.Message {
	return pcep.Notify(pcep.RP(requestID, 0).WithoutP(), pcep.Notification(1, 1))
}

func requestPairs() []Pair {
	return []Pair{
		{Rule: "request-rp-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(EndPoints()), Fault("request-rp-missing", "6/1"))
			x.PCESends(PCErr(6, 1), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.SVEC(0, 1), pcep.RP(1, 0), EndPoints()))
		}},
		{Rule: "request-endpoints-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, 0), pcep.Bandwidth(1e6)), Fault("request-endpoints-missing", "6/3"))
			x.PCESends(Rejection(1, 6, 3), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, 0), pcep.EndPoints("2001:db8::1", "2001:db8::9"), pcep.Bandwidth(1e6)))
		}},
		{Rule: "request-rro-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, Reoptimization), EndPoints(), pcep.Bandwidth(1e6)), Fault("request-rro-missing", "6/2"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, Reoptimization), EndPoints(), pcep.Bandwidth(0)))
			x.PCCSends(pcep.Request(pcep.RP(2, Reoptimization), EndPoints(), pcep.Bandwidth(1e6), RRO(1), pcep.ActualBandwidth(2e6)))
		}},
		{Rule: "request-p-flag", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, 0).WithoutP(), EndPoints()), Fault("request-p-flag", "10/1"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, pcep.LSPA(7, 7), pcep.Bandwidth(1e6), pcep.Metric(2, 0, 0), pcep.IRO(Route(1)...), pcep.LoadBalancing(2, 1e3)))
		}},
		{Rule: "reply-unknown-request", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCESends(Reply(2), Fault("reply-unknown-request", "8/0"))
			x.PCCSends(Rejection(2, 8, 0), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Batch(Request(1), Request(2)))
			x.PCESends(Reply(2))
			x.PCESends(Reply(1))
		}},
		{Rule: "request-unanswered", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1), Warning("request-unanswered").ByReceiver())
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCESends(pcep.Reply(pcep.RP(1, 0), pcep.NoPath(0, pcep.NoPathVector(2))))
			x.PastWindow()
		}},
		{Rule: "request-id-zero", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(0), Warning("request-id-zero"))
			x.PCESends(Rejection(0, 8, 0), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(0xffffffff))
		}},
		{Rule: "metric-duplicate", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, pcep.Metric(TEMetric, MetricBound, 50), pcep.Metric(TEMetric, MetricBound, 60)), Warning("metric-duplicate"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, pcep.Metric(TEMetric, MetricBound, 50), pcep.Metric(TEMetric, 0, 0)))
		}},
		{Rule: "request-during-overload", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Notify(pcep.Notification(2, 1)))
			x.PastGrace()
			x.PCCSends(Request(1), Warning("request-during-overload"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Notify(pcep.Notification(2, 1, pcep.OverloadDuration(10))))
			x.Wait(x.Options.AnswerWindow)
			x.PCCSends(Request(1))
			x.PCESends(pcep.Notify(pcep.Notification(2, 1)))
			x.PCESends(pcep.Notify(pcep.Notification(2, 2)))
			x.PastGrace()
			x.PCCSends(Request(2))
		}},
		{Rule: "notification-rp-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Notify(pcep.Notification(1, 1)), Warning("notification-rp-missing"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCESends(pcep.Notify(pcep.RP(1, 0).WithoutP(), pcep.Notification(1, 2)))
		}},
	}
}

func requestScenarios() []Scenario {
	return []Scenario{
		{Name: "END-POINTS needs the P flag", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, 0), EndPoints().WithoutP()), Fault("request-p-flag", "10/1"))
		}},
		{Name: "each request of a message needs END-POINTS", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, 0), EndPoints(), pcep.RP(2, 0)), Fault("request-endpoints-missing", "6/3"))
		}},
		{Name: "a reply to a faulty request is acting on it", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, 0).WithoutP(), EndPoints()), Fault("request-p-flag", "10/1"), Unanswered("10/1"))
			x.PCESends(Reply(1))
		}},
		{Name: "a request that the PCC gives up on was unanswered", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1), Warning("request-unanswered").ByReceiver())
			x.Wait(x.Options.AnswerWindow / 2)
			x.PCCSends(cancellation(1))
		}},
		{Name: "a reply may cross a cancellation", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.Cross(cancellation(1), Reply(1))
			x.PastWindow()
		}},
		{Name: "a late reply is to a known request", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1), Warning("request-unanswered").ByReceiver())
			x.PastWindow()
			x.PCESends(Reply(1))
		}},
		{Name: "a PCErr answers a request", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCESends(Rejection(1, 5, 2), Blameless())
			x.PastWindow()
		}},
		{Name: "a PCE may cancel a request", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCESends(pcep.Notify(pcep.RP(1, 0).WithoutP(), pcep.Notification(1, 2)))
			x.PastWindow()
		}},
		{Name: "a stateless session needs no synchronization", Script: func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.PCCSends(Request(1))
			x.PCESends(Reply(1))
			x.PastWindow()
			x.PastWindow()
		}},
		{Name: "a PCC may cancel a request that it no longer needs", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PastGrace()
			x.PCCSends(cancellation(1))
			x.PastWindow()
		}},
		{Name: "no PCErr is owed for a reply that the PCC discards", Script: func(x *Exchange) {
			rp := func(id uint32) pcep.Object { return pcep.RP(id, 0, pcep.SetupType(1)) }
			tooDeep := pcep.ERO(pcep.Labels(16001, 16002, 16003, 16004)...)
			x.Start()
			x.PCCSends(pcep.Request(rp(1), EndPoints(), rp(2), EndPoints()))
			_, crossing := x.Cross(cancellation(2), pcep.Reply(rp(2), tooDeep))
			x.Earn(x.PCE, crossing, Fault("sr-msd-exceeded"))
			x.PCESends(pcep.Reply(rp(1), pcep.NoPath(0)))
			x.PCESends(pcep.Reply(rp(1), tooDeep), Fault("sr-msd-exceeded"))
			x.PastWindow()
		}},
	}
}
