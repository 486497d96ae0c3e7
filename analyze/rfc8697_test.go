package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

func associationPairs() []pair {
	return []pair{
		{"association-unknown", func(x *exchange) {
			x.start(working(1))
			x.pastGrace()
			x.pce(lsp(1).In(otherPPAG().WithR()).Update(1), fault("association-unknown", "26/4"))
			x.pcc(refusal(1, 26, 4), rightly())
		}, func(x *exchange) {
			x.start(working(1))
			x.pastGrace()
			x.pce(lsp(1).In(ppag().WithR()).Update(1))
			x.pcc(lsp(1).In(ppag().WithR()).Report(1))
		}},
		{"association-id-reserved", func(x *exchange) {
			x.start()
			x.pcc(lsp(1).In(pcep.Association(1, 0xffff, router)).Report(0), warning("association-id-reserved"))
		}, func(x *exchange) {
			x.start(working(1))
			x.pcc(lsp(1).In(pcep.Association(1, 0xffff, router).WithR()).Report(0))
		}},
		{"association-not-advertised", func(x *exchange) {
			x.open(pccOpen(), pcep.Open(stateful(), pcep.AssociationTypes(1)))
			x.Sync()
			x.pcc(lsp(1).In(disjoint(pcep.LinkDiverse)).Report(0), warning("association-not-advertised"))
		}, func(x *exchange) {
			x.start()
			x.pcc(lsp(1).In(disjoint(pcep.LinkDiverse)).Report(0))
		}},
		{"association-ignored", func(x *exchange) {
			x.start()
			x.pce(lsp(1).In(disjoint(pcep.LinkDiverse)).Initiate(1))
			x.pcc(created(1).Report(1), warning("association-ignored"))
		}, func(x *exchange) {
			x.start()
			x.pce(lsp(1).In(disjoint(pcep.LinkDiverse)).Initiate(1))
			x.pcc(created(1).In(disjoint(pcep.LinkDiverse)).Report(1))
		}},
		{"association-tlv-repeated", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(stateful(), pcep.AssociationTypes(1), pcep.AssociationTypes(2)), fault("association-tlv-repeated", "1/1"))
			x.pce(pcerr(1, 1), rightly())
		}, func(x *exchange) {
			x.connect()
			x.pcc(pccOpen())
		}},
		{"association-range-invalid", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(stateful(), pcep.AssociationTypes(2), pcep.AssociationRange(2, 0xff00, 0x200)), fault("association-range-invalid", "1/1"))
		}, func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(stateful(), pcep.AssociationTypes(2), pcep.AssociationRange(2, 0xff00, 0xff)))
		}},
		{"association-remove-in-request", func(x *exchange) {
			x.start(working(1))
			x.pcc(request(1, ppag().WithR()), warning("association-remove-in-request"))
		}, func(x *exchange) {
			x.start(oneOfN(1))
			x.pcc(request(1, ppag()))
		}},
	}
}

func associationScenarios() []scenario {
	return []scenario{
		{"a report can leave an unknown group", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(1).In(ppag().WithR()).Report(0), fault("association-unknown", "26/4"))
		}},
		{"a group that an operator may have configured is never unknown", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.pce(lsp(1).In(pcep.Association(2, 1001, router, pcep.DisjointConfiguration(0)).WithR()).Update(1))
		}},
		{"a pending PCUpd makes a group that the next may leave", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.pce(working(1).Update(1))
			x.pce(lsp(1).In(ppag().WithR()).Update(2))
			x.pcc(lsp(1).In(ppag().WithR()).Report(2))
		}},
		{"association ID 0 is reserved", func(x *exchange) {
			x.start()
			x.pcc(lsp(1).In(pcep.Association(1, 0, router)).Report(0), warning("association-id-reserved"))
		}},
		{"path protection need not be advertised", func(x *exchange) {
			x.open(pcep.Open(stateful()), pcep.Open(stateful()))
			x.Sync(working(1), protecting(2))
		}},
		{"with no list, disjointness is not advertised", func(x *exchange) {
			x.open(pccOpen(), pcep.Open(stateful()))
			x.Sync()
			x.pcc(lsp(1).In(disjoint(pcep.LinkDiverse)).Report(0), warning("association-not-advertised"))
		}},
		{"the T flag must agree", func(x *exchange) {
			x.start(lsp(1).In(disjoint(pcep.SRLGDiverse)))
			x.pcc(lsp(2).In(disjoint(pcep.SRLGDiverse|pcep.StrictlyDisjoint)).Report(0), fault("disjoint-flags-mismatch", "26/6"))
		}},
		{"6/15 is right for a missing disjointness configuration", func(x *exchange) {
			x.start()
			x.pcc(lsp(1).In(pcep.Association(2, 9, router)).Report(0), warning("disjoint-config-missing"))
			x.pce(pcerr(6, 15), rightly())
		}},
	}
}
