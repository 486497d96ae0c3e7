package rfc8800_test

import (
	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

const strictlyNodeDiverse = pcep.NodeDiverse | pcep.StrictlyDisjoint

// steer has the PCE move LSP(n) of a disjoint group onto a route, and the PCC confirm it.
func steer(x *Exchange, srpID, n, onto uint32, group pcep.Object, earns ...Expectation) {
	moved := LSP(n).Via(Route(onto)...)
	x.PCESends(moved.In(group).Update(srpID), earns...)
	x.PCCSends(moved.In(group).Report(srpID))
}

func startDisjoint(x *Exchange, flags pcep.Disjointness) {
	x.Start(LSP(1).In(Disjoint(flags)), LSP(2).In(Disjoint(flags)))
}

func diversityPairs() []Pair {
	minimizing := func(codes ...uint16) pcep.Message {
		return LSP(1).In(Disjoint(pcep.LinkDiverse, pcep.ObjectiveFunctions(codes...))).Report(0)
	}
	return []Pair{
		{Rule: "disjoint-paths-overlap", Fires: func(x *Exchange) {
			startDisjoint(x, strictlyNodeDiverse)
			steer(x, 1, 2, 1, Disjoint(strictlyNodeDiverse), Warning("disjoint-paths-overlap").Saying("198.51.100.1", "T flag"))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			startDisjoint(x, strictlyNodeDiverse)
			steer(x, 1, 2, 1, Disjoint(strictlyNodeDiverse))
			steer(x, 2, 1, 2, Disjoint(strictlyNodeDiverse))
			x.PastWindow()
		}},
		{Rule: "disjoint-objective-several", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(minimizing(15, 16), Note("disjoint-objective-several"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(minimizing(15))
		}},
	}
}

func diversityScenarios() []Scenario {
	return []Scenario{
		{Name: "a status is held against the paths", Script: func(x *Exchange) {
			startDisjoint(x, pcep.NodeDiverse)
			steer(x, 1, 2, 1, Disjoint(pcep.NodeDiverse, pcep.DisjointStatus(pcep.NodeDiverse)), Warning("disjoint-paths-overlap").Saying("STATUS"))
			x.PastWindow()
		}},
		{Name: "without the T flag the PCE may relax diversity", Script: func(x *Exchange) {
			startDisjoint(x, pcep.NodeDiverse)
			steer(x, 1, 2, 3, Disjoint(pcep.NodeDiverse, pcep.DisjointStatus(pcep.NodeDiverse)))
			steer(x, 2, 1, 3, Disjoint(pcep.NodeDiverse, pcep.DisjointStatus(0)))
			x.PastWindow()
		}},
		{Name: "a shortest path need not avoid the others", Script: func(x *Exchange) {
			startDisjoint(x, strictlyNodeDiverse|pcep.ShortestFirst)
			steer(x, 1, 2, 1, Disjoint(strictlyNodeDiverse|pcep.ShortestFirst))
			x.PastWindow()
		}},
		{Name: "the PCE is not blamed for an overlap that it did not ask for", Script: func(x *Exchange) {
			startDisjoint(x, strictlyNodeDiverse)
			steer(x, 1, 2, 3, Disjoint(strictlyNodeDiverse))
			x.PCCSends(LSP(2).Via(Route(1)...).Report(0))
			x.PastWindow()
			x.WantStatus("disjoint-paths-overlap", analyze.Unknown)
		}},
	}
}
