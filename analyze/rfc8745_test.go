package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

func protectionPairs() []pair {
	return []pair{
		{"ppag-tunnel-mismatch", func(x *exchange) {
			x.start(working(1))
			x.pcc(inTunnel(protecting(2), 11).Report(0), fault("ppag-tunnel-mismatch", "26/9"))
			x.pce(pcerr(26, 9), rightly())
		}, func(x *exchange) {
			x.start(working(1), inTunnel(lsp(3), 11))
			x.pcc(protecting(2).Report(0))
		}},
		{"ppag-endpoint-mismatch", func(x *exchange) {
			x.start(working(1))
			x.pcc(between(protecting(2), router, elsewhere).Report(0), fault("ppag-endpoint-mismatch", "26/9"))
		}, func(x *exchange) {
			x.start(working(1))
			x.pce(between(protecting(2), "0.0.0.0", tail).Initiate(1)) // an unspecified address matches any
		}},
		{"ppag-type-mismatch", func(x *exchange) {
			x.start(working(1))
			x.pcc(forN(2).Report(0), fault("ppag-type-mismatch", "26/6"))
		}, func(x *exchange) {
			x.start(oneOfN(1))
			x.pcc(forN(2).Report(0))
		}},
		{"ppag-conflict", func(x *exchange) {
			x.start()
			both := lsp(1).In(ppag(pcep.Working(pcep.OnePlusOne)), otherPPAG(pcep.Protecting(pcep.OnePlusOne)))
			x.pcc(both.Report(0), fault("ppag-conflict", "26/6"))
		}, func(x *exchange) {
			x.start()
			x.pcc(lsp(1).In(ppag(pcep.Working(pcep.OnePlusOne)), otherPPAG(pcep.Working(pcep.OnePlusOne))).Report(0))
		}},
		{"ppag-1plus1-overflow", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pcc(working(3).Report(0), fault("ppag-1plus1-overflow", "26/10"))
			x.pce(pcerr(26, 10), rightly())
		}, func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pcc(removed(working(1)).Report(0))
			x.pcc(working(3).Report(0))
		}},
		{"ppag-1ton-overflow", func(x *exchange) {
			x.start(oneOfN(1), forN(2))
			x.pcc(forN(3).Report(0), fault("ppag-1ton-overflow", "26/10"))
		}, func(x *exchange) {
			x.start(oneOfN(1), forN(2))
			x.pcc(oneOfN(3).Report(0))
		}},
		{"ppag-mbb-rejected", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pcc(working(1).Resignalled().Report(0))
			x.pce(pcerr(26, 10), fault("ppag-mbb-rejected"))
		}, func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pcc(working(1).Resignalled().Report(0))
			x.pcc(removed(working(1)).Report(0))
			x.pastWindow()
		}},
		{"ppag-ignored", func(x *exchange) {
			x.start()
			x.pce(working(1).Initiate(1))
			x.pcc(created(1).Report(1), fault("ppag-ignored"))
		}, func(x *exchange) {
			x.start()
			x.pce(working(1).Initiate(1))
			x.pcc(working(1).With(pcep.Create).Report(1))
			x.pcc(created(1).Report(0)) // only the first report needs it
		}},
		{"ppag-tlv-duplicate", func(x *exchange) {
			x.start(working(1))
			twice := ppag(pcep.Protecting(pcep.OnePlusOne), pcep.Working(pcep.OneToN)) // the first counts
			x.pcc(lsp(2).In(twice).Report(0), warning("ppag-tlv-duplicate"))
		}, func(x *exchange) {
			x.start(working(1))
			x.pcc(lsp(2).In(ppag(pcep.Protecting(pcep.OnePlusOne), pcep.VendorTLV(9, nil))).Report(0))
		}},
		{"ppag-range-set", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(stateful(), pcep.AssociationRange(1, 1000, 100)), warning("ppag-range-set"))
		}, func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(stateful(), pcep.AssociationRange(2, 1000, 100)))
		}},
		{"ppag-type-unassigned", func(x *exchange) {
			x.start()
			x.pcc(lsp(1).In(ppag(pcep.Working(0x03))).Report(0), warning("ppag-type-unassigned"))
		}, func(x *exchange) {
			x.start()
			for id, assigned := range []pcep.ProtectionType{0x00, 0x01, 0x02, 0x04, 0x08, 0x10, 0x20} {
				x.pcc(lsp(uint32(id + 1)).In(pcep.Association(1, uint16(id+1), router, pcep.Working(assigned))).Report(0))
			}
		}},
		{"ppag-identifiers-missing", func(x *exchange) {
			x.start()
			x.pcc(unidentified(sr(1, 16009)).In(ppag()).Report(0), warning("ppag-identifiers-missing"))
		}, func(x *exchange) {
			x.start(unidentified(sr(2, 16009)))
			x.pcc(sr(1, 16009).In(ppag()).Report(0))
		}},
		{"ppag-split-delegation", func(x *exchange) {
			x.start(working(1))
			x.pcc(protecting(2).Without(pcep.Delegate).Report(0), warning("ppag-split-delegation"))
			x.pastWindow()
		}, func(x *exchange) {
			x.start(working(1), protecting(2).Without(pcep.Delegate))
			x.Wait(x.options.AnswerWindow / 2)
			x.pcc(protecting(2).Report(0))
			x.pastWindow()
		}},
		{"ppag-not-disjoint", func(x *exchange) {
			x.start(working(1))
			sharing := protecting(2).Via(pcep.Hops("198.51.100.2", "203.0.113.1", tail)...)
			x.pcc(sharing.Report(0), warning("ppag-not-disjoint").saying("203.0.113.1"))
			x.pastWindow()
		}, func(x *exchange) {
			x.start(working(1).Via(pcep.Hops(router, "198.51.100.1", tail)...))
			x.pcc(protecting(2).Via(pcep.Hops(router, "198.51.100.2", tail)...).Report(0)) // only the ends are shared
			x.pastWindow()
		}},
	}
}

// otherPPAG is path protection group 8.
func otherPPAG(tlvs ...pcep.TLV) pcep.Object { return pcep.Association(1, 8, router, tlvs...) }

func protectionScenarios() []scenario {
	return []scenario{
		{"a second protection LSP overflows 1+1", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pcc(protecting(3).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"bidirectional 1+1 overflows too", func(x *exchange) {
			group := ppag(pcep.Working(pcep.OnePlusOneBidirectional))
			x.start(lsp(1).In(group))
			x.pcc(lsp(2).In(group).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"other protection types have no limit", func(x *exchange) {
			work, protect := ppag(pcep.Working(0x20)), ppag(pcep.Protecting(0x20))
			x.start(lsp(1).In(work), lsp(2).In(work), lsp(3).In(protect), lsp(4).In(protect))
		}},
		{"an overflow counts during synchronization", func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			x.pcc(working(1).With(pcep.Sync).Report(0))
			x.pcc(working(2).With(pcep.Sync).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"an overflow within one message", func(x *exchange) {
			x.start()
			x.pcc(pcep.Batch(working(1).Report(0), protecting(2).Report(0), working(3).Report(0)), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"a PCUpd can overflow a group", func(x *exchange) {
			x.start(working(1), protecting(2), lsp(3))
			x.pastGrace()
			x.pce(working(3).Update(1), fault("ppag-1plus1-overflow", "26/10"))
			x.pcc(refusal(1, 26, 10), rightly())
		}},
		{"a PCInitiate can overflow a group", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pastGrace()
			x.pce(protecting(3).Initiate(1), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"a PCUpd is judged by the reported Tunnel ID", func(x *exchange) {
			x.start(working(1), inTunnel(lsp(2), 11))
			x.pastGrace()
			x.pce(protecting(2).Update(1), fault("ppag-tunnel-mismatch", "26/9"))
		}},
		{"a PCUpd is judged by the reported destination", func(x *exchange) {
			x.start(working(1), between(lsp(2), router, elsewhere))
			x.pastGrace()
			x.pce(protecting(2).Update(1), fault("ppag-endpoint-mismatch", "26/9"))
		}},
		{"a PCUpd can mismatch the protection type", func(x *exchange) {
			x.start(working(1), lsp(2))
			x.pastGrace()
			x.pce(forN(2).Update(1), fault("ppag-type-mismatch", "26/6"))
		}},
		{"END-POINTS can mismatch", func(x *exchange) {
			x.start(working(1))
			x.pastGrace()
			x.pce(between(protecting(2), "0.0.0.0", elsewhere).Initiate(1), fault("ppag-endpoint-mismatch", "26/9"))
		}},
		{"sources can mismatch", func(x *exchange) {
			x.start(working(1))
			x.pcc(between(protecting(2), elsewhere, tail).Report(0), fault("ppag-endpoint-mismatch", "26/9"))
		}},
		{"IPv6 end points can mismatch", func(x *exchange) {
			x.start(between(working(1), "2001:db8::1", "2001:db8::9"))
			x.pcc(between(protecting(2), "2001:db8::1", "2001:db8::77").Report(0), fault("ppag-endpoint-mismatch", "26/9"))
		}},
		{"a member that moves to another tunnel mismatches without repeating its association", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pcc(inTunnel(lsp(2), 11).Report(0), fault("ppag-tunnel-mismatch", "26/9"), note("tunnel-id-changed"))
		}},
		{"the PCC is blamed when it gives a created member another Tunnel ID", func(x *exchange) {
			x.start(working(1))
			x.pce(protecting(2).Initiate(1))
			x.pcc(inTunnel(protecting(2), 11).With(pcep.Create).Report(1), fault("ppag-tunnel-mismatch", "26/9"))
		}},
		{"protection types conflict across reports", func(x *exchange) {
			x.start(working(1))
			x.pcc(lsp(1).In(otherPPAG(pcep.Working(pcep.OneToN))).Report(0), fault("ppag-conflict", "26/6"))
		}},
		{"a move between groups in one report is no conflict", func(x *exchange) {
			x.start(working(1))
			x.pcc(lsp(1).In(otherPPAG(pcep.Protecting(pcep.OneToN)), ppag().WithR()).Report(0))
		}},
		{"a lone member may change its type and role", func(x *exchange) {
			x.start(working(1))
			x.pcc(forN(1).Report(0))
		}},
		{"a member without the TLV is working", func(x *exchange) {
			x.start(working(1))
			x.pcc(lsp(2).In(ppag()).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"a member without the TLV states no type", func(x *exchange) {
			x.start(lsp(1).In(ppag()), protecting(2))
			x.pastWindow()
		}},
		{"the secondary flag does not make a protection LSP", func(x *exchange) {
			x.start(protecting(1))
			x.pcc(lsp(2).In(ppag(pcep.Working(pcep.OnePlusOne).Patch(7, 0x02))).Report(0))
		}},
		{"a shared SRLG is named", func(x *exchange) {
			x.start(working(1).Via(append(route(1), pcep.SRLGs(100, 4410))...))
			x.pcc(protecting(2).Via(append(route(2), pcep.SRLGs(4410, 200))...).Report(0), warning("ppag-not-disjoint").saying("4410"))
			x.pastWindow()
		}},
		{"shared node labels prove nothing", func(x *exchange) {
			x.start(sr(1, 16002, 16005, 16009).In(working(1).Groups...), sr(2, 16003, 16005, 16009).In(protecting(2).Groups...))
			x.pastWindow()
		}},
		{"working LSPs may share hops with each other", func(x *exchange) {
			x.start(oneOfN(1), oneOfN(2).Via(route(1)...), forN(3))
			x.pastWindow()
		}},
		{"a pair that is wholly undelegated is not split", func(x *exchange) {
			x.start(working(1).Without(pcep.Delegate), protecting(2).Without(pcep.Delegate))
			x.pastWindow()
		}},
		{"26/10 for a PCUpd that reroutes a member", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pce(working(1).Via(route(5)...).Update(1))
			x.pcc(refusal(1, 26, 10), fault("ppag-mbb-rejected"))
		}},
		{"26/10 is for the overflow when a make-before-break is also under way", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pcc(protecting(3).Report(0), fault("ppag-1plus1-overflow", "26/10"))
			x.pcc(working(1).Resignalled().Report(0))
			x.pce(pcerr(26, 10), rightly())
		}},
	}
}
