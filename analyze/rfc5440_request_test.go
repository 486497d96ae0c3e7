package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

// The R and O flags of the RP object, and the B and C flags of METRIC.
const (
	reoptimization = 0x08
	looseAllowed   = 0x20
	bound          = 1
	computed       = 2
)

const teMetric = 2

func requestPairs() []pair {
	return []pair{
		{"request-rp-missing", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(endPoints()), fault("request-rp-missing", "6/1"))
			x.pce(pcerr(6, 1), rightly())
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.SVEC(0, 1), pcep.RP(1, 0), endPoints()))
		}},
		{"request-endpoints-missing", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, 0), pcep.Bandwidth(1e6)), fault("request-endpoints-missing", "6/3"))
			x.pce(rejection(1, 6, 3), rightly())
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, 0), pcep.EndPoints("2001:db8::1", "2001:db8::9"), pcep.Bandwidth(1e6)))
		}},
		{"request-rro-missing", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, reoptimization), endPoints(), pcep.Bandwidth(1e6)), fault("request-rro-missing", "6/2"))
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, reoptimization), endPoints(), pcep.Bandwidth(0)))
			x.pcc(pcep.Request(pcep.RP(2, reoptimization), endPoints(), pcep.Bandwidth(1e6), rro(1), pcep.ActualBandwidth(2e6)))
		}},
		{"request-p-flag", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, 0).WithoutP(), endPoints()), fault("request-p-flag", "10/1"))
		}, func(x *exchange) {
			x.start()
			x.pcc(request(1, pcep.LSPA(7, 7), pcep.Bandwidth(1e6), pcep.Metric(2, 0, 0), pcep.IRO(route(1)...), pcep.LoadBalancing(2, 1e3)))
		}},
		{"reply-unknown-request", func(x *exchange) {
			x.start()
			x.pcc(request(1))
			x.pce(reply(2), fault("reply-unknown-request", "8/0"))
			x.pcc(rejection(2, 8, 0), rightly())
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Batch(request(1), request(2)))
			x.pce(reply(2))
			x.pce(reply(1))
		}},
		{"request-unanswered", func(x *exchange) {
			x.start()
			x.pcc(request(1), warning("request-unanswered").byReceiver())
			x.pastWindow()
		}, func(x *exchange) {
			x.start()
			x.pcc(request(1))
			x.pce(pcep.Reply(pcep.RP(1, 0), pcep.NoPath(0, pcep.NoPathVector(2))))
			x.pastWindow()
		}},
		{"request-id-zero", func(x *exchange) {
			x.start()
			x.pcc(request(0), warning("request-id-zero"))
			x.pce(rejection(0, 8, 0), rightly())
		}, func(x *exchange) {
			x.start()
			x.pcc(request(0xffffffff))
		}},
		{"metric-duplicate", func(x *exchange) {
			x.start()
			x.pcc(request(1, pcep.Metric(teMetric, bound, 50), pcep.Metric(teMetric, bound, 60)), warning("metric-duplicate"))
		}, func(x *exchange) {
			x.start()
			x.pcc(request(1, pcep.Metric(teMetric, bound, 50), pcep.Metric(teMetric, 0, 0)))
		}},
		{"request-during-overload", func(x *exchange) {
			x.start()
			x.pce(pcep.Notify(pcep.Notification(2, 1)))
			x.pastGrace()
			x.pcc(request(1), warning("request-during-overload"))
		}, func(x *exchange) {
			x.start()
			x.pce(pcep.Notify(pcep.Notification(2, 1, pcep.OverloadDuration(10))))
			x.Wait(x.options.AnswerWindow)
			x.pcc(request(1))
			x.pce(pcep.Notify(pcep.Notification(2, 1)))
			x.pce(pcep.Notify(pcep.Notification(2, 2)))
			x.pastGrace()
			x.pcc(request(2))
		}},
		{"notification-rp-missing", func(x *exchange) {
			x.start()
			x.pcc(pcep.Notify(pcep.Notification(1, 1)), warning("notification-rp-missing"))
		}, func(x *exchange) {
			x.start()
			x.pcc(request(1))
			x.pce(pcep.Notify(pcep.RP(1, 0).WithoutP(), pcep.Notification(1, 2)))
		}},
	}
}

func cancellation(requestID uint32) pcep.Message {
	return pcep.Notify(pcep.RP(requestID, 0).WithoutP(), pcep.Notification(1, 1))
}

func requestScenarios() []scenario {
	return []scenario{
		{"END-POINTS needs the P flag", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, 0), endPoints().WithoutP()), fault("request-p-flag", "10/1"))
		}},
		{"each request of a message needs END-POINTS", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, 0), endPoints(), pcep.RP(2, 0)), fault("request-endpoints-missing", "6/3"))
		}},
		{"a reply to a faulty request is acting on it", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, 0).WithoutP(), endPoints()), fault("request-p-flag", "10/1"), unanswered("10/1"))
			x.pce(reply(1))
		}},
		{"a request that the PCC gives up on was unanswered", func(x *exchange) {
			x.start()
			x.pcc(request(1), warning("request-unanswered").byReceiver())
			x.Wait(x.options.AnswerWindow / 2)
			x.pcc(cancellation(1))
		}},
		{"a reply may cross a cancellation", func(x *exchange) {
			x.start()
			x.pcc(request(1))
			x.Cross(cancellation(1), reply(1))
			x.pastWindow()
		}},
		{"a late reply is to a known request", func(x *exchange) {
			x.start()
			x.pcc(request(1), warning("request-unanswered").byReceiver())
			x.pastWindow()
			x.pce(reply(1))
		}},
		{"a PCErr answers a request", func(x *exchange) {
			x.start()
			x.pcc(request(1))
			x.pce(rejection(1, 5, 2), blameless())
			x.pastWindow()
		}},
		{"a PCE may cancel a request", func(x *exchange) {
			x.start()
			x.pcc(request(1))
			x.pce(pcep.Notify(pcep.RP(1, 0).WithoutP(), pcep.Notification(1, 2)))
			x.pastWindow()
		}},
		{"a stateless session needs no synchronization", func(x *exchange) {
			x.open(pcep.Open(), pcep.Open())
			x.pcc(request(1))
			x.pce(reply(1))
			x.pastWindow()
			x.pastWindow()
		}},
	}
}
