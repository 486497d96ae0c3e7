package rfc8800_test

import (
	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func headEndScenarios() []Scenario {
	group := func(flags pcep.Disjointness) pcep.Object {
		return pcep.Association(2, 9, Controller, pcep.DisjointConfiguration(flags))
	}
	strict := group(pcep.StrictlyDisjoint | pcep.NodeDiverse)
	second := Between(LSP(2), OtherRouter, Tail)
	steer := func(x *Exchange, route []pcep.Subobject, earns ...Expectation) {
		x.StartBetween(Router, Controller, LSP(1).In(strict))
		x.StartBetween(OtherRouter, Controller, second.In(strict))
		x.PastGrace()
		x.PCESends(second.Via(route...).Update(1), earns...)
		x.PCCSends(second.Via(route...).Report(1))
		x.PastWindow()
		x.PastWindow()
	}
	return []Scenario{
		{Name: "two head-ends must ask for the same diversity", Script: func(x *Exchange) {
			x.StartBetween(Router, Controller, LSP(1).In(strict))
			x.StartBetween(OtherRouter, Controller)
			x.PastGrace()
			x.PCCSends(second.In(group(pcep.LinkDiverse)).Report(0), Fault("disjoint-flags-mismatch", "26/6"))
			x.PCESends(PCErr(26, 6))
			x.PastWindow()
		}},
		{Name: "the PCE puts two head-ends' LSPs on one node", Script: func(x *Exchange) {
			steer(x, Route(1), Warning("disjoint-paths-overlap").Saying("on "+Router))
		}},
		{Name: "the PCE keeps two head-ends' LSPs apart", Script: func(x *Exchange) {
			steer(x, Route(3))
			x.WantStatus("disjoint-paths-overlap", analyze.Passed)
		}},
	}
}
