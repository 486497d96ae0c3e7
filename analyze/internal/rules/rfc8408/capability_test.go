package rfc8408_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func listing(setupTypes ...uint8) pcep.Message {
	return pcep.Open(Stateful(), pcep.SetupTypes(setupTypes))
}

func capabilityPairs() []Pair {
	return []Pair{
		{Rule: "pst-unsupported", Fires: func(x *Exchange) {
			x.Establish(pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0})), PCEOpen())
			x.Sync()
			x.PCESends(SR(1, 16009).Initiate(1), Fault("pst-unsupported", "21/1"))
			x.PCCSends(Refusal(1, 21, 1), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(SR(1, 16009).Initiate(1))
		}},
		{Rule: "pst-mismatch", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(SR(1, 16009).Initiate(1))
			x.PCCSends(Created(1).Report(1), Fault("pst-mismatch", "21/2"), Note("report-path-differs").Perhaps())
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(SR(1, 16009).Initiate(1))
			x.PCCSends(SR(1, 16009).With(pcep.Create).Report(1))
		}},
		{Rule: "length-counts-padding", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(pcep.RawTLV(34, []byte{0, 0, 0, 1, 0, 0, 0, 0})), Warning("length-counts-padding"))
		}, NearMiss: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(pcep.RawTLV(34, []byte{0, 0, 0, 1, 0})))
		}},
		{Rule: "pst-list-empty", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(listing(), Fault("pst-list-empty", "10/11"))
			x.PCESends(PCErr(10, 11), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Dial()
			x.PCCSends(listing(0))
		}},
		{Rule: "pst-report-unsupported", Fires: func(x *Exchange) {
			x.Establish(PCCOpen(), listing(0))
			x.Sync()
			x.PCCSends(SR(1, 16009).Report(0), Warning("pst-report-unsupported"))
			x.PCESends(PCErr(21, 1), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Establish(PCCOpen(), listing(0))
			x.Sync(LSP(1))
		}},
		{Rule: "pst-missing", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).Via(pcep.Labels(16009)...).Report(0), Warning("pst-missing"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(SR(1, 16009).Report(0))
		}},
		{Rule: "pst-none-in-common", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.SetupTypes([]uint8{1}, pcep.SRCapability(0, SIDDepth))))
			x.PCESends(listing(0), Warning("pst-none-in-common"))
			x.PCCSends(PCErr(21, 2), Rightly())
			x.PCESends(PCErr(21, 2), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Establish(PCCOpen(), listing(0))
		}},
	}
}
