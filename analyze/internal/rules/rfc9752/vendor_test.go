package rfc9752_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func vendorPairs() []Pair {
	return []Pair{
		{Rule: "vendor-info-misplaced", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), VendorObject(), ERO(1), RRO(1)), Warning("vendor-info-misplaced"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1), RRO(1), VendorObject(), VendorObject()))
		}},
		{Rule: "vendor-info-rejected", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(FollowedBy(LSP(1), VendorObject()).Update(1))
			x.PCCSends(pcep.Error(pcep.SRP(1), pcep.Code(4, 1), VendorObject()), Warning("vendor-info-rejected"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(FollowedBy(LSP(1), VendorObject()).Update(1))
			x.PCCSends(LSP(1).Report(1))
			x.PCESends(FollowedBy(LSP(1), VendorObject()).Update(2))
			x.PCCSends(pcep.Error(pcep.SRP(2), pcep.Code(3, 1), VendorObject()), Blameless()) // it does not know the object
		}},
	}
}

func vendorScenarios() []Scenario {
	return []Scenario{
		{Name: "vendor data may follow each report, update and instantiation", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Batch(FollowedBy(LSP(1), VendorObject()).Report(0), FollowedBy(LSP(2), pcep.Bandwidth(1e6), VendorObject()).Report(0)))
			x.PCESends(pcep.Batch(FollowedBy(LSP(1), VendorObject(), VendorObject()).Update(1), FollowedBy(LSP(2), VendorObject()).Update(2)))
			x.PCESends(FollowedBy(LSP(3), VendorObject()).Initiate(3))
		}},
		{Name: "a 4/x that does not echo the vendor object proves nothing", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(FollowedBy(LSP(1), VendorObject()).Update(1))
			x.PCCSends(Refusal(1, 4, 1), Blameless())
		}},
	}
}
