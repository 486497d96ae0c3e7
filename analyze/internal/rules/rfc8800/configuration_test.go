package rfc8800_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func configurationPairs() []Pair {
	return []Pair{
		{Rule: "disjoint-flags-mismatch", Fires: func(x *Exchange) {
			x.Start(LSP(1).In(Disjoint(pcep.LinkDiverse)))
			x.PCCSends(LSP(2).In(Disjoint(pcep.NodeDiverse)).Report(0), Fault("disjoint-flags-mismatch", "26/6"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1).In(Disjoint(pcep.LinkDiverse)))
			x.PCCSends(LSP(2).In(Disjoint(pcep.LinkDiverse | pcep.ShortestFirst)).Report(0)) // P may differ
		}},
		{Rule: "disjoint-config-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).In(pcep.Association(2, 9, Router)).Report(0), Warning("disjoint-config-missing"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(2).In(PPAG()))
			x.PCCSends(LSP(1).In(Disjoint(0)).Report(0))
		}},
		{Rule: "disjoint-status-invalid", Fires: func(x *Exchange) {
			const strict = pcep.LinkDiverse | pcep.StrictlyDisjoint
			x.Start(LSP(1).In(Disjoint(strict)))
			x.PCESends(LSP(1).In(Disjoint(strict, pcep.DisjointStatus(strict))).Update(1), Warning("disjoint-status-invalid"))
		}, NearMiss: func(x *Exchange) {
			const strict = pcep.LinkDiverse | pcep.StrictlyDisjoint
			x.Start(LSP(1).In(Disjoint(strict)))
			x.PCESends(LSP(1).In(Disjoint(strict, pcep.DisjointStatus(pcep.LinkDiverse))).Update(1))
		}},
		{Rule: "disjoint-objective-invalid", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).In(Disjoint(pcep.LinkDiverse, pcep.ObjectiveFunctions(1, 15))).Report(0), Fault("disjoint-objective-invalid", "10/32"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).In(Disjoint(pcep.LinkDiverse, pcep.ObjectiveFunctions(15, 1))).Report(0), Note("disjoint-objective-several")) // only the first counts
		}},
	}
}

func configurationScenarios() []Scenario {
	return []Scenario{
		{Name: "the T flag must agree", Script: func(x *Exchange) {
			x.Start(LSP(1).In(Disjoint(pcep.SRLGDiverse)))
			x.PCCSends(LSP(2).In(Disjoint(pcep.SRLGDiverse|pcep.StrictlyDisjoint)).Report(0), Fault("disjoint-flags-mismatch", "26/6"))
		}},
		{Name: "6/15 is right for a missing disjointness configuration", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).In(pcep.Association(2, 9, Router)).Report(0), Warning("disjoint-config-missing"))
			x.PCESends(PCErr(6, 15), Rightly())
		}},
	}
}
