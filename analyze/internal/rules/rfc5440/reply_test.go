package rfc5440_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// ask starts a session and sends request 1.
func ask(x *Exchange, constraints ...pcep.Object) {
	x.Start()
	x.PCCSends(Request(1, constraints...))
}

func replyPairs() []Pair {
	loose := pcep.ERO(pcep.Hops(Tail)[0].Loose())
	return []Pair{
		{Rule: "reply-rp-missing", Fires: func(x *Exchange) {
			ask(x)
			x.PCESends(pcep.Reply(ERO(1)), Fault("reply-rp-missing"))
			x.PCCSends(PCErr(6, 1), Rightly())
		}, NearMiss: func(x *Exchange) {
			ask(x)
			x.PCESends(pcep.Reply(pcep.RP(1, 0), ERO(1), ERO(2))) // two paths in one response
		}},
		{Rule: "reply-empty", Fires: func(x *Exchange) {
			ask(x)
			x.PCESends(pcep.Reply(pcep.RP(1, 0)), Warning("reply-empty"))
		}, NearMiss: func(x *Exchange) {
			ask(x)
			x.PCESends(pcep.Reply(pcep.RP(1, 0), pcep.NoPath(0)))
		}},
		{Rule: "reply-p-flag", Fires: func(x *Exchange) {
			ask(x)
			x.PCESends(pcep.Reply(pcep.RP(1, 0).WithoutP(), ERO(1)), Warning("reply-p-flag"))
			x.PCCSends(Rejection(1, 10, 1), Rightly())
		}, NearMiss: func(x *Exchange) {
			ask(x)
			x.PCESends(Reply(1))
		}},
		{Rule: "rp-p-flag-set", Fires: func(x *Exchange) {
			ask(x)
			x.PCESends(pcep.Error(pcep.RP(1, 0), pcep.Code(5, 2)), Note("rp-p-flag-set"), Blameless())
		}, NearMiss: func(x *Exchange) {
			ask(x)
			x.PCESends(Rejection(1, 5, 2), Blameless())
		}},
		{Rule: "reply-loose-hop", Fires: func(x *Exchange) {
			ask(x)
			x.PCESends(pcep.Reply(pcep.RP(1, LooseAllowed), loose), Warning("reply-loose-hop"))
		}, NearMiss: func(x *Exchange) {
			ask(x)
			x.PCESends(Reply(1))
			x.PCCSends(pcep.Request(pcep.RP(2, LooseAllowed), EndPoints()))
			x.PCESends(pcep.Reply(pcep.RP(2, LooseAllowed), loose))
		}},
		{Rule: "reply-bound-exceeded", Fires: func(x *Exchange) {
			ask(x, pcep.Metric(TEMetric, MetricBound|MetricComputed, 50).WithP())
			x.PCESends(pcep.Reply(pcep.RP(1, 0), ERO(1), pcep.Metric(TEMetric, 0, 51)), Warning("reply-bound-exceeded").Saying("50", "51"))
		}, NearMiss: func(x *Exchange) {
			ask(x, pcep.Metric(TEMetric, MetricBound|MetricComputed, 50).WithP())
			x.PCESends(pcep.Reply(pcep.RP(1, 0), ERO(1), pcep.Metric(TEMetric, 0, 50)))
			x.PCCSends(Request(2, pcep.Metric(TEMetric, MetricBound, 50))) // without P, the PCE may ignore it
			x.PCESends(pcep.Reply(pcep.RP(2, 0), ERO(1), pcep.Metric(TEMetric, 0, 51)))
		}},
	}
}
