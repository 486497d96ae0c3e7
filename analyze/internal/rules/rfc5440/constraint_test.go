package rfc5440_test

import (
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// The flags of an SVEC object.
const (
	svecLinkDiverse = 1 << iota
	svecNodeDiverse
	svecSRLGDiverse
)

// askDiverse has the PCC ask for two paths, and the PCE give the first.
func askDiverse(x *Exchange, svec pcep.Object, first ...pcep.Subobject) {
	x.Start()
	x.PCCSends(pcep.Batch(pcep.Request(svec), Request(1), Request(2)))
	x.PCESends(pcep.Reply(pcep.RP(1, 0), pcep.ERO(first...)))
}

func bound(metricType uint8, limit float32) pcep.Object {
	return pcep.Metric(metricType, MetricBound, limit).WithP()
}

func constraintPairs() []Pair {
	reoptimize := func(objects ...pcep.Object) pcep.Message {
		return pcep.Request(append([]pcep.Object{pcep.RP(1, Reoptimization), EndPoints(), pcep.LSP(1, 0)}, objects...)...)
	}
	return []Pair{
		{Rule: "request-id-reused", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCCSends(pcep.Request(pcep.RP(1, 0), pcep.EndPoints(Router, Elsewhere)), Warning("request-id-reused"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCCSends(Request(1))
			x.PCESends(Reply(1))
			x.PCCSends(pcep.Request(pcep.RP(1, 0), pcep.EndPoints(Router, Elsewhere)))
		}},
		{Rule: "request-bandwidth-missing", Fires: func(x *Exchange) {
			x.Start(FollowedBy(Kept(1), pcep.Bandwidth(1e6)))
			x.PCCSends(reoptimize(RRO(1)), Note("request-bandwidth-missing"))
		}, NearMiss: func(x *Exchange) {
			x.Start(FollowedBy(Kept(1), pcep.Bandwidth(0)))
			x.PCCSends(reoptimize(RRO(1)))
		}},
		{Rule: "reply-metric-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, pcep.Metric(TEMetric, MetricComputed, 0)))
			x.PCESends(pcep.Reply(pcep.RP(1, 0), ERO(1), pcep.Metric(1, 0, 30)), Note("reply-metric-missing"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, pcep.Metric(TEMetric, MetricComputed, 0)))
			x.PCESends(pcep.Reply(pcep.RP(1, 0), ERO(1), pcep.Metric(TEMetric, 0, 30)))
		}},
		{Rule: "reply-constraint-ignored", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, pcep.Bandwidth(1e6).WithP()))
			x.PCESends(pcep.Reply(pcep.RP(1, 0), ERO(1), pcep.Bandwidth(1e6).WithI()), Note("reply-constraint-ignored"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, pcep.Metric(TEMetric, MetricBound, 50).WithP(), pcep.Metric(1, MetricBound, 50)))
			x.PCESends(pcep.Reply(pcep.RP(1, 0), ERO(1), pcep.Metric(1, MetricBound, 50).WithI()))
		}},
		{Rule: "svec-request-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Batch(pcep.Request(pcep.SVEC(0, 1, 2)), Request(1)), Warning("svec-request-missing").Saying("Request-ID 2"))
			x.PCESends(Rejection(1, 7, 0), Blameless())
			x.Wait(2 * time.Minute)
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Batch(pcep.Request(pcep.SVEC(0, 1, 2)), Request(1)))
			x.Wait(10 * time.Second)
			x.PCCSends(Request(2))
			x.PCESends(pcep.Batch(Reply(1), Reply(2)))
			x.Wait(2 * time.Minute)
		}},
		{Rule: "svec-paths-overlap", Fires: func(x *Exchange) {
			askDiverse(x, pcep.SVEC(svecNodeDiverse, 1, 2).WithP(), Route(1)...)
			x.PCESends(Reply(2), Warning("svec-paths-overlap").Saying("198.51.100.1"))
		}, NearMiss: func(x *Exchange) {
			askDiverse(x, pcep.SVEC(svecNodeDiverse, 1, 2).WithP(), Route(2)...)
			x.PCESends(Reply(2))
		}},
	}
}

func constraintScenarios() []Scenario {
	return []Scenario{
		{Name: "link-diverse paths may share a node", Script: func(x *Exchange) {
			askDiverse(x, pcep.SVEC(svecLinkDiverse, 1, 2).WithP(), Route(1)...)
			x.PCESends(Reply(2))
		}},
		{Name: "link-diverse paths may not share an unnumbered link", Script: func(x *Exchange) {
			link := pcep.Unnumbered(Elsewhere, 4)
			askDiverse(x, pcep.SVEC(svecLinkDiverse, 1, 2).WithP(), link)
			x.PCESends(pcep.Reply(pcep.RP(2, 0), pcep.ERO(link)), Warning("svec-paths-overlap"))
		}},
		{Name: "SRLG-diverse paths may not share an SRLG", Script: func(x *Exchange) {
			askDiverse(x, pcep.SVEC(svecSRLGDiverse, 1, 2).WithP(), append(Route(1), pcep.SRLGs(5, 6))...)
			x.PCESends(pcep.Reply(pcep.RP(2, 0), pcep.ERO(append(Route(2), pcep.SRLGs(6))...)), Warning("svec-paths-overlap").Saying("SRLG 6"))
		}},
		{Name: "an SVEC without the P flag may be ignored", Script: func(x *Exchange) {
			askDiverse(x, pcep.SVEC(svecNodeDiverse, 1, 2), Route(1)...)
			x.PCESends(Reply(2))
		}},
		{Name: "the missing request of an SVEC may lie in a gap", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Batch(pcep.Request(pcep.SVEC(0, 1, 2)), Request(1)))
			x.Lose(x.PCC, Request(2))
			x.Wait(2 * time.Minute)
		}},
		{Name: "refusing one request of an SVEC cancels the others", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Batch(pcep.Request(pcep.SVEC(0, 1, 2)), Request(1), Request(2)))
			x.PCESends(Rejection(1, 4, 1), Blameless())
			x.PCESends(Rejection(1, 7, 0), Blameless())
			x.PastWindow()
		}},
		{Name: "an overloaded PCE is not sent the rest of an SVEC", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Batch(pcep.Request(pcep.SVEC(0, 1, 2)), Request(1)))
			x.PCESends(pcep.Notify(pcep.RP(1, 0).WithoutP(), pcep.Notification(2, 1)))
			x.Wait(2 * time.Minute)
		}},
		{Name: "an SVEC that got NO-PATH does not bind later requests with its IDs", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Batch(pcep.Request(pcep.SVEC(svecNodeDiverse, 1, 2).WithP()), Request(1), Request(2)))
			x.PCESends(pcep.Reply(pcep.RP(1, 0), pcep.NoPath(0), pcep.RP(2, 0), pcep.NoPath(0)))
			x.PCCSends(pcep.Batch(Request(1), Request(2)))
			x.PCESends(pcep.Batch(Reply(1), Reply(2)))
		}},
		{Name: "a repeated bound does not bind the PCE", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, bound(TEMetric, 60), bound(TEMetric, 50)), Warning("metric-duplicate"))
			x.PCESends(pcep.Reply(pcep.RP(1, 0), ERO(1), pcep.Metric(TEMetric, 0, 55)))
		}},
		{Name: "a repeated SID depth need not be refused", Script: func(x *Exchange) {
			const sidDepthMetric = 11
			x.Start()
			x.PCCSends(Request(1, bound(sidDepthMetric, SIDDepth), bound(sidDepthMetric, SIDDepth+1)), Warning("metric-duplicate"), Fault("sr-metric-exceeds-msd"))
			x.PCESends(Reply(1))
		}},
		{Name: "a path beside NO-PATH need not keep the bound", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, bound(TEMetric, 50)))
			x.PCESends(pcep.Reply(pcep.RP(1, 0), pcep.NoPath(0), bound(TEMetric, 50), ERO(1), pcep.Metric(TEMetric, 0, 55)))
		}},
		{Name: "an LSP without bandwidth may ask for some without an RRO", Script: func(x *Exchange) {
			x.Start(FollowedBy(Kept(1), pcep.Bandwidth(0)), FollowedBy(Kept(2), pcep.Bandwidth(1e3)))
			x.PCCSends(pcep.Request(pcep.RP(1, Reoptimization), EndPoints(), pcep.LSP(1, 0), pcep.Bandwidth(1e6)))
			x.PCESends(Reply(1))
			x.PCCSends(pcep.Request(pcep.RP(2, Reoptimization), EndPoints(), pcep.LSP(2, 0), pcep.Bandwidth(1e6)), Fault("request-rro-missing", "6/2"))
		}},
	}
}
