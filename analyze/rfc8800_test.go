package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

func disjointPairs() []pair {
	return []pair{
		{"disjoint-flags-mismatch", func(x *exchange) {
			x.start(lsp(1).In(disjoint(pcep.LinkDiverse)))
			x.pcc(lsp(2).In(disjoint(pcep.NodeDiverse)).Report(0), fault("disjoint-flags-mismatch", "26/6"))
		}, func(x *exchange) {
			x.start(lsp(1).In(disjoint(pcep.LinkDiverse)))
			x.pcc(lsp(2).In(disjoint(pcep.LinkDiverse | pcep.ShortestFirst)).Report(0)) // P may differ
		}},
		{"disjoint-config-missing", func(x *exchange) {
			x.start()
			x.pcc(lsp(1).In(pcep.Association(2, 9, router)).Report(0), warning("disjoint-config-missing"))
		}, func(x *exchange) {
			x.start(lsp(2).In(ppag()))
			x.pcc(lsp(1).In(disjoint(0)).Report(0))
		}},
		{"disjoint-status-invalid", func(x *exchange) {
			const strict = pcep.LinkDiverse | pcep.StrictlyDisjoint
			x.start(lsp(1).In(disjoint(strict)))
			x.pce(lsp(1).In(disjoint(strict, pcep.DisjointStatus(strict))).Update(1), warning("disjoint-status-invalid"))
		}, func(x *exchange) {
			const strict = pcep.LinkDiverse | pcep.StrictlyDisjoint
			x.start(lsp(1).In(disjoint(strict)))
			x.pce(lsp(1).In(disjoint(strict, pcep.DisjointStatus(pcep.LinkDiverse))).Update(1))
		}},
		{"disjoint-objective-invalid", func(x *exchange) {
			x.start()
			x.pcc(lsp(1).In(disjoint(pcep.LinkDiverse, pcep.ObjectiveFunctions(1, 15))).Report(0), fault("disjoint-objective-invalid", "10/32"))
		}, func(x *exchange) {
			x.start()
			x.pcc(lsp(1).In(disjoint(pcep.LinkDiverse, pcep.ObjectiveFunctions(15, 1))).Report(0), note("disjoint-objective-several")) // only the first counts
		}},
	}
}
