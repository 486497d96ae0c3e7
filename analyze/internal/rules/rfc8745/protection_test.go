package rfc8745_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func protectionPairs() []Pair {
	return []Pair{
		{Rule: "ppag-tunnel-mismatch", Fires: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(InTunnel(Protecting(2), 11).Report(0), Fault("ppag-tunnel-mismatch", "26/9"))
			x.PCESends(PCErr(26, 9), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1), InTunnel(LSP(3), 11))
			x.PCCSends(Protecting(2).Report(0))
		}},
		{Rule: "ppag-endpoint-mismatch", Fires: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Between(Protecting(2), Router, Elsewhere).Report(0), Fault("ppag-endpoint-mismatch", "26/9"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1))
			x.PCESends(Between(Protecting(2), "0.0.0.0", Tail).Initiate(1)) // an unspecified address matches any
		}},
		{Rule: "ppag-type-mismatch", Fires: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(ForN(2).Report(0), Fault("ppag-type-mismatch", "26/6"))
		}, NearMiss: func(x *Exchange) {
			x.Start(OneOfN(1))
			x.PCCSends(ForN(2).Report(0))
		}},
		{Rule: "ppag-conflict", Fires: func(x *Exchange) {
			x.Start()
			both := LSP(1).In(PPAG(pcep.Working(pcep.OnePlusOne)), OtherPPAG(pcep.Protecting(pcep.OnePlusOne)))
			x.PCCSends(both.Report(0), Fault("ppag-conflict", "26/6"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).In(PPAG(pcep.Working(pcep.OnePlusOne)), OtherPPAG(pcep.Working(pcep.OnePlusOne))).Report(0))
		}},
		{Rule: "ppag-1plus1-overflow", Fires: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(Working(3).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
			x.PCESends(PCErr(26, 10), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(Removed(Working(1)).Report(0))
			x.PCCSends(Working(3).Report(0))
		}},
		{Rule: "ppag-1ton-overflow", Fires: func(x *Exchange) {
			x.Start(OneOfN(1), ForN(2))
			x.PCCSends(ForN(3).Report(0), Fault("ppag-1ton-overflow", "26/10"))
		}, NearMiss: func(x *Exchange) {
			x.Start(OneOfN(1), ForN(2))
			x.PCCSends(OneOfN(3).Report(0))
		}},
		{Rule: "ppag-mbb-rejected", Fires: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(Working(1).Resignalled().Report(0))
			x.PCESends(PCErr(26, 10), Fault("ppag-mbb-rejected"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(Working(1).Resignalled().Report(0))
			x.PCCSends(Removed(Working(1)).Report(0))
			x.PastWindow()
		}},
		{Rule: "ppag-tlv-duplicate", Fires: func(x *Exchange) {
			x.Start(Working(1))
			twice := PPAG(pcep.Protecting(pcep.OnePlusOne), pcep.Working(pcep.OneToN)) // the first counts
			x.PCCSends(LSP(2).In(twice).Report(0), Warning("ppag-tlv-duplicate"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(LSP(2).In(PPAG(pcep.Protecting(pcep.OnePlusOne), pcep.VendorTLV(9, nil))).Report(0))
		}},
		{Rule: "ppag-range-set", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.AssociationRange(1, 1000, 100)), Warning("ppag-range-set"))
		}, NearMiss: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.AssociationRange(2, 1000, 100)))
		}},
		{Rule: "ppag-type-unassigned", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).In(PPAG(pcep.Working(0x03))).Report(0), Warning("ppag-type-unassigned"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			for id, assigned := range []pcep.ProtectionType{0x00, 0x01, 0x02, 0x04, 0x08, 0x10, 0x20} {
				x.PCCSends(LSP(uint32(id + 1)).In(pcep.Association(1, uint16(id+1), Router, pcep.Working(assigned))).Report(0))
			}
		}},
		{Rule: "ppag-identifiers-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(Unidentified(SR(1, 16009)).In(PPAG()).Report(0), Warning("ppag-identifiers-missing"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Unidentified(SR(2, 16009)))
			x.PCCSends(SR(1, 16009).In(PPAG()).Report(0))
		}},
		{Rule: "ppag-split-delegation", Fires: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Protecting(2).Without(pcep.Delegate).Report(0), Warning("ppag-split-delegation"))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1), Protecting(2).Without(pcep.Delegate))
			x.Wait(x.Options.AnswerWindow / 2)
			x.PCCSends(Protecting(2).Report(0))
			x.PastWindow()
		}},
		{Rule: "ppag-not-disjoint", Fires: func(x *Exchange) {
			x.Start(Working(1))
			sharing := Protecting(2).Via(pcep.Hops("198.51.100.2", "203.0.113.1", Tail)...)
			x.PCCSends(sharing.Report(0), Warning("ppag-not-disjoint").Saying("203.0.113.1"))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1).Via(pcep.Hops(Router, "198.51.100.1", Tail)...))
			x.PCCSends(Protecting(2).Via(pcep.Hops(Router, "198.51.100.2", Tail)...).Report(0)) // only the ends are shared
			x.PastWindow()
		}},
	}
}
