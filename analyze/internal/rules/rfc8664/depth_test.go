package rfc8664_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestErrorsAboutTheDepth(t *testing.T) {
	exceed := func(x *Exchange, fromPCE pcep.Message, earns ...Expectation) {
		const sidDepthMetric = 11
		rp := pcep.RP(1, 0, pcep.SetupType(1))
		x.Establish(PCCOpen(), fromPCE)
		x.Sync()
		x.PCCSends(pcep.Request(rp, EndPoints(), pcep.Metric(sidDepthMetric, MetricBound, SIDDepth+1).WithP()), append(earns, Fault("sr-metric-exceeds-msd"))...)
		x.PCESends(pcep.Reply(pcep.RP(1, 0), pcep.NoPath(0)))
	}
	refuseDepth := func(x *Exchange, depth uint8, earns ...Expectation) {
		x.Dial()
		x.PCCSends(pcep.Open(Stateful(), RSVPAndSR(0, depth)), Warning("sr-msd-invalid").Perhaps())
		x.PCESends(PCErr(10, 21), earns...)
		x.PCE.Finish()
	}
	Scenarios(t, []Scenario{
		{Name: "a PCE without SR does not know the metric", Script: func(x *Exchange) { exceed(x, pcep.Open(Stateful())) }},
		{Name: "one with SR owes 10/9", Script: func(x *Exchange) { exceed(x, PCEOpen(), Unanswered("10/9")) }},
		{Name: "it may ignore one with P clear", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(srRequest(pcep.Metric(sidDepthMetric, MetricBound, SIDDepth+1)), Fault("sr-metric-exceeds-msd"))
			x.PCESends(pcep.Reply(pcep.RP(1, 0, pcep.SetupType(1)), pcep.NoPath(0)))
		}},
		{Name: "10/21 is true of depth 0", Script: func(x *Exchange) { refuseDepth(x, 0, Rightly()) }},
		{Name: "it is untrue of another", Script: func(x *Exchange) { refuseDepth(x, SIDDepth, Fault("error-unfounded")) }},
	}...)
}
