package analyze_test

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

const strictlyNodeDiverse = pcep.NodeDiverse | pcep.StrictlyDisjoint

// steer has the PCE move lsp(n) of a disjoint group onto a route, and the PCC confirm it.
func (x *exchange) steer(srpID, n, onto uint32, group pcep.Object, earns ...expectation) {
	moved := lsp(n).Via(route(onto)...)
	x.pce(moved.In(group).Update(srpID), earns...)
	x.pcc(moved.In(group).Report(srpID))
}

func (x *exchange) startDisjoint(flags pcep.Disjointness) {
	x.start(lsp(1).In(disjoint(flags)), lsp(2).In(disjoint(flags)))
}

func groupAdvicePairs() []pair {
	member := lsp(1).In(disjoint(pcep.LinkDiverse))
	minimizing := func(codes ...uint16) pcep.Message {
		return lsp(1).In(disjoint(pcep.LinkDiverse, pcep.ObjectiveFunctions(codes...))).Report(0)
	}
	return []pair{
		{"association-range-missing", func(x *exchange) {
			x.open(pcep.Open(stateful(), pcep.AssociationTypes(2)), pceOpen())
			x.Sync()
			x.pcc(member.Report(0), note("association-range-missing"))
		}, func(x *exchange) {
			x.start(member)
		}},
		{"association-unknown-in-request", func(x *exchange) {
			x.start()
			x.pcc(request(1, ppag()), note("association-unknown-in-request"))
			x.pce(rejection(1, 26, 4), rightly())
		}, func(x *exchange) {
			x.start(working(1))
			x.pcc(request(1, ppag()))
		}},
		{"association-repeated", func(x *exchange) {
			x.options.Strict = true
			x.start(working(1))
			x.pcc(working(1).Report(0), note("association-repeated"))
		}, func(x *exchange) {
			x.options.Strict = true
			x.start(working(1))
			x.pcc(protecting(1).Report(0))
		}},
		{"disjoint-paths-overlap", func(x *exchange) {
			x.startDisjoint(strictlyNodeDiverse)
			x.steer(1, 2, 1, disjoint(strictlyNodeDiverse), warning("disjoint-paths-overlap").saying("198.51.100.1", "T flag"))
			x.pastWindow()
		}, func(x *exchange) {
			x.startDisjoint(strictlyNodeDiverse)
			x.steer(1, 2, 1, disjoint(strictlyNodeDiverse))
			x.steer(2, 1, 2, disjoint(strictlyNodeDiverse))
			x.pastWindow()
		}},
		{"disjoint-objective-several", func(x *exchange) {
			x.start()
			x.pcc(minimizing(15, 16), note("disjoint-objective-several"))
		}, func(x *exchange) {
			x.start()
			x.pcc(minimizing(15))
		}},
	}
}

func disjointPathScenarios() []scenario {
	return []scenario{
		{"a status is held against the paths", func(x *exchange) {
			x.startDisjoint(pcep.NodeDiverse)
			x.steer(1, 2, 1, disjoint(pcep.NodeDiverse, pcep.DisjointStatus(pcep.NodeDiverse)), warning("disjoint-paths-overlap").saying("STATUS"))
			x.pastWindow()
		}},
		{"without the T flag the PCE may relax diversity", func(x *exchange) {
			x.startDisjoint(pcep.NodeDiverse)
			x.steer(1, 2, 3, disjoint(pcep.NodeDiverse, pcep.DisjointStatus(pcep.NodeDiverse)))
			x.steer(2, 1, 3, disjoint(pcep.NodeDiverse, pcep.DisjointStatus(0)))
			x.pastWindow()
		}},
		{"a shortest path need not avoid the others", func(x *exchange) {
			x.startDisjoint(strictlyNodeDiverse | pcep.ShortestFirst)
			x.steer(1, 2, 1, disjoint(strictlyNodeDiverse|pcep.ShortestFirst))
			x.pastWindow()
		}},
		{"the PCE is not blamed for an overlap that it did not ask for", func(x *exchange) {
			x.startDisjoint(strictlyNodeDiverse)
			x.steer(1, 2, 3, disjoint(strictlyNodeDiverse))
			x.pcc(lsp(2).Via(route(1)...).Report(0))
			x.pastWindow()
			x.status("disjoint-paths-overlap", analyze.Unknown)
		}},
	}
}
