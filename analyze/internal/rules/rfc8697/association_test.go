package rfc8697_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func associationPairs() []Pair {
	member := LSP(1).In(Disjoint(pcep.LinkDiverse))
	return []Pair{
		{Rule: "association-unknown", Fires: func(x *Exchange) {
			x.Start(Working(1))
			x.PastGrace()
			x.PCESends(LSP(1).In(OtherPPAG().WithR()).Update(1), Fault("association-unknown", "26/4"))
			x.PCCSends(Refusal(1, 26, 4), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1))
			x.PastGrace()
			x.PCESends(LSP(1).In(PPAG().WithR()).Update(1))
			x.PCCSends(LSP(1).In(PPAG().WithR()).Report(1))
		}},
		{Rule: "association-id-reserved", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).In(pcep.Association(1, 0xffff, Router)).Report(0), Warning("association-id-reserved"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(LSP(1).In(pcep.Association(1, 0xffff, Router).WithR()).Report(0))
		}},
		{Rule: "association-not-advertised", Fires: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open(Stateful(), pcep.AssociationTypes(1)))
			x.Sync()
			x.PCCSends(LSP(1).In(Disjoint(pcep.LinkDiverse)).Report(0), Warning("association-not-advertised"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).In(Disjoint(pcep.LinkDiverse)).Report(0))
		}},
		{Rule: "association-ignored", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).In(Disjoint(pcep.LinkDiverse)).Initiate(1))
			x.PCCSends(Created(1).Report(1), Warning("association-ignored"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).In(Disjoint(pcep.LinkDiverse)).Initiate(1))
			x.PCCSends(Created(1).In(Disjoint(pcep.LinkDiverse)).Report(1))
			x.PCESends(LSP(2).In(Disjoint(pcep.LinkDiverse)).Initiate(2))
			x.PCCSends(WithTLVs(Created(2).Without(pcep.Up), pcep.LSPError(8)).Report(2))
		}},
		{Rule: "association-tlv-repeated", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.AssociationTypes(1), pcep.AssociationTypes(2)), Fault("association-tlv-repeated", "1/1"))
			x.PCESends(PCErr(1, 1), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Dial()
			x.PCCSends(PCCOpen())
		}},
		{Rule: "association-range-invalid", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.AssociationTypes(2), pcep.AssociationRange(2, 0xff00, 0x200)), Fault("association-range-invalid", "1/1"))
		}, NearMiss: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.AssociationTypes(2), pcep.AssociationRange(2, 0xff00, 0xff)))
		}},
		{Rule: "association-remove-in-request", Fires: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Request(1, PPAG().WithR()), Warning("association-remove-in-request"))
		}, NearMiss: func(x *Exchange) {
			x.Start(OneOfN(1))
			x.PCCSends(Request(1, PPAG()))
		}},
		{Rule: "association-range-missing", Fires: func(x *Exchange) {
			x.Establish(pcep.Open(Stateful(), pcep.AssociationTypes(2)), PCEOpen())
			x.Sync()
			x.PCCSends(member.Report(0), Note("association-range-missing"))
		}, NearMiss: func(x *Exchange) {
			x.Start(member)
		}},
		{Rule: "association-unknown-in-request", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, PPAG()), Note("association-unknown-in-request"))
			x.PCESends(Rejection(1, 26, 4), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Request(1, PPAG()))
		}},
		{Rule: "association-repeated", Fires: func(x *Exchange) {
			x.Options.Strict = true
			x.Start(Working(1))
			x.PCCSends(Working(1).Report(0), Note("association-repeated"))
		}, NearMiss: func(x *Exchange) {
			x.Options.Strict = true
			x.Start(Working(1))
			x.PCCSends(Protecting(1).Report(0))
		}},
		{Rule: "ppag-ignored", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PCCSends(Created(1).Report(1), Fault("ppag-ignored"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PCCSends(Working(1).With(pcep.Create).Report(1))
			x.PCCSends(Created(1).Report(0)) // only the first report needs it
		}},
	}
}

func associationScenarios() []Scenario {
	return []Scenario{
		{Name: "a report can leave an unknown group", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(1).In(PPAG().WithR()).Report(0), Fault("association-unknown", "26/4"))
		}},
		{Name: "a group that an operator may have configured is never unknown", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCESends(LSP(1).In(pcep.Association(2, 1001, Router, pcep.DisjointConfiguration(0)).WithR()).Update(1))
		}},
		{Name: "a pending PCUpd makes a group that the next may leave", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCESends(Working(1).Update(1))
			x.PCESends(LSP(1).In(PPAG().WithR()).Update(2))
			x.PCCSends(LSP(1).In(PPAG().WithR()).Report(2))
		}},
		{Name: "a departure may cross the refusal of the join", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCESends(Working(1).Update(1))
			x.PCCSends(Refusal(1, 26, 7), Blameless())
			x.PCESends(LSP(1).In(PPAG().WithR()).Update(2))
			x.PCCSends(Refusal(2, 26, 4), Rightly())
		}},
		{Name: "a departure long after the refusal of the join is from no group", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCESends(Working(1).Update(1))
			x.PCCSends(Refusal(1, 26, 7), Blameless())
			x.PastGrace()
			x.PCESends(LSP(1).In(PPAG().WithR()).Update(2), Fault("association-unknown", "26/4"))
			x.PCCSends(Refusal(2, 26, 4), Rightly())
		}},
		{Name: "one of two groups of a type is dropped", Script: func(x *Exchange) {
			kept, dropped := Disjoint(pcep.LinkDiverse), pcep.Association(2, 10, Router, pcep.DisjointConfiguration(pcep.LinkDiverse))
			x.Start()
			x.PCESends(LSP(1).In(kept, dropped).Initiate(1))
			x.PCCSends(Created(1).In(kept).Report(1), Warning("association-ignored").Saying("group 10"))
		}},
		{Name: "association ID 0 is reserved", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).In(pcep.Association(1, 0, Router)).Report(0), Warning("association-id-reserved"))
		}},
		{Name: "path protection need not be advertised", Script: func(x *Exchange) {
			x.Establish(pcep.Open(Stateful()), pcep.Open(Stateful()))
			x.Sync(Working(1), Protecting(2))
		}},
		{Name: "with no list, disjointness is not advertised", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open(Stateful()))
			x.Sync()
			x.PCCSends(LSP(1).In(Disjoint(pcep.LinkDiverse)).Report(0), Warning("association-not-advertised"))
		}},
		{Name: "a dropped association is found after a late start", Script: func(x *Exchange) {
			x.StartUnseen()
			x.PCESends(Working(1).Initiate(1))
			x.PCCSends(Created(1).Report(1), Fault("ppag-ignored"))
		}},
		{Name: "an instantiation that fails in a report drops no association", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PCCSends(WithTLVs(Removed(Created(1)), pcep.LSPError(8)).Report(1))
			x.WantLSPs()
		}},
		{Name: "a synchronization may end a membership of the session before", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(pcep.Close(1))
			x.PCC.Finish()
			x.Start(LSP(1).In(PPAG().WithR()))
			x.PastWindow()
		}},
		{Name: "the R flag may follow the report that confirmed the departure", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PastGrace()
			x.PCESends(LSP(1).In(PPAG().WithR()).Update(1))
			x.PCCSends(LSP(1).Report(1))
			x.PastGrace()
			x.PCCSends(LSP(1).In(PPAG().WithR()).Report(0))
			x.PastWindow()
		}},
	}
}
