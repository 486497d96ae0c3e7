package rfc7470_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func vendorPairs() []Pair {
	demanding := pcep.Vendor(32473, []byte{1}).WithP()
	return []Pair{
		{Rule: "vendor-info-not-echoed", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, demanding))
			x.PCESends(Rejection(1, 4, 1), Note("vendor-info-not-echoed"), Blameless())
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, demanding))
			x.PCESends(pcep.Batch(Rejection(1, 4, 1), pcep.Error(demanding)), Blameless())
		}},
	}
}

func vendorScenarios() []Scenario {
	return []Scenario{
		{Name: "the vendor TLV is welcome wherever TLVs are", Script: func(x *Exchange) {
			tlv := pcep.VendorTLV(32473, []byte("odd"))
			x.Establish(pcep.Open(Stateful(), tlv), PCEOpen())
			x.Sync(FollowedBy(WithTLVs(LSP(1), tlv).In(PPAG(tlv)), pcep.LSPA(7, 7, tlv)))
			x.PCESends(pcep.Update(pcep.SRP(1, tlv), Target(1), ERO(1)))
		}},
		{Name: "a PCReq with a vendor object may be refused", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, 0), VendorObject().WithP(), EndPoints()))
			x.PCESends(pcep.Error(pcep.RP(1, 0).WithoutP(), pcep.Code(4, 1), VendorObject().WithP()), Blameless())
		}},
	}
}
