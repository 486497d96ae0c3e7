package rfc9604_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

const sid = "2001:db8::b"

var (
	label, unbind = pcepext.BindingLabel, pcepext.Unbind
	anyLabel      = pcepext.EmptyBinding(0)
)

// bound is an SR LSP with these TLVs.
func bound(n uint32, tlvs ...pcep.TLV) pcep.Tunnel { return WithTLVs(SR(n, 16002, 16009), tlvs...) }

// byPCE is bound with the P flag.
func byPCE(n uint32, tlvs ...pcep.TLV) pcep.Tunnel {
	return bound(n, tlvs...).With(pcepext.PCEAllocation)
}

// allocate is an update with the P flag.
func allocate(srpID, n uint32, tlv pcep.TLV) pcep.Message {
	return pcep.Update(pcep.SRP(srpID, pcep.SetupType(1)), pcep.LSP(n, pcep.Delegate|pcep.Admin|pcepext.PCEAllocation, tlv), pcep.ERO(pcep.Labels(16002, 16009)...))
}

func structured(node uint8) pcep.TLV {
	return pcepext.BindingStructuredSID(sid, 14, pcepext.Structure{48, node, 16, 0})
}

// startBinding starts a session in which both sides show that they know the TLV. LSP 9 has label 24009.
func startBinding(x *Exchange, tunnels ...pcep.Tunnel) {
	x.Start(append(tunnels, bound(9))...)
	x.PCESends(bound(9, label(24009)).Update(1))
	x.PCCSends(bound(9, label(24009)).Report(1))
}

// startCentral is startBinding with PCECC in both Opens.
func startCentral(x *Exchange) {
	open := func(flags, depth uint8) pcep.Message {
		return pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0, 1, 2}, pcep.SRCapability(flags, depth), pcep.RawTLV(1, []byte{0, 0, 0, 1})))
	}
	x.Establish(open(0, SIDDepth), open(UnlimitedDepth, 0))
	x.Sync(bound(9))
	x.PCESends(allocate(1, 9, label(24009)))
	x.PCCSends(byPCE(9, label(24009)).Report(1))
}

func TestRules(t *testing.T) {
	Rules(t, "RFC 9604", Pair{Rule: "binding-misplaced", Fires: func(x *Exchange) {
		x.Start(Kept(1))
		x.PCCSends(Request(1, pcep.LSP(1, 0, label(24001))), Fault("binding-misplaced").Saying("PCReq", "LSP object"))
	}, NearMiss: func(x *Exchange) {
		x.Start(bound(1, label(24001)))
	}}, Pair{Rule: "binding-label-reserved", Fires: func(x *Exchange) {
		x.Start()
		x.PCCSends(bound(1, label(15)).Report(0), Fault("binding-label-reserved", "10/2").Saying("label 15"))
		x.PCESends(pcep.Error(pcep.Code(10, 2, label(15))), Rightly())
	}, NearMiss: func(x *Exchange) {
		x.Start(bound(1, label(16), pcepext.BindingSID(sid)))
	}}, Pair{Rule: "binding-structure-invalid", Fires: func(x *Exchange) {
		startBinding(x, bound(1))
		x.PCESends(bound(1, structured(65)).Update(2), Fault("binding-structure-invalid", "10/37").Saying(sid, "129 bits"))
		x.PCCSends(Refusal(2, 10, 37), Rightly())
	}, NearMiss: func(x *Exchange) {
		x.Start(bound(1, structured(64)))
	}}, Pair{Rule: "binding-types-inconsistent", Fires: func(x *Exchange) {
		x.Start()
		x.PCCSends(bound(1, label(24001), pcepext.BindingLabelEntry(24001)).Report(0), Fault("binding-types-inconsistent", "32/5").Saying("label 24001"))
		x.PCESends(PCErr(32, 5), Rightly())
	}, NearMiss: func(x *Exchange) {
		x.Start(bound(1, label(24001), pcepext.BindingLabelEntry(24002)))
		x.PCCSends(bound(1, pcepext.BindingLabelEntry(24001), unbind(label(24001))).Report(0))
	}}, Pair{Rule: "binding-empty-repeated", Fires: func(x *Exchange) {
		x.Start(bound(1))
		x.PCESends(bound(1, anyLabel, anyLabel).Update(1), Warning("binding-empty-repeated"))
	}, NearMiss: func(x *Exchange) {
		x.Start(bound(1))
		x.PCESends(bound(1, anyLabel, pcepext.EmptyBinding(2)).Update(1))
	}}, Pair{Rule: "binding-removal-invalid", Fires: func(x *Exchange) {
		x.Start(bound(1, label(24001)))
		x.PastGrace()
		x.PCESends(bound(1, unbind(label(24002))).Update(1), Fault("binding-removal-invalid", "32/4").Saying("label 24002"))
		x.PCCSends(Refusal(1, 32, 4), Rightly())
	}, NearMiss: func(x *Exchange) {
		x.Start(bound(1, label(24001)))
		x.PCCSends(bound(1).Report(0))
		x.PastGrace()
		x.PCESends(bound(1, unbind(label(24001))).Update(1))
		x.PCCSends(bound(1, unbind(label(24001))).Report(1))
	}}, Pair{Rule: "binding-not-allocated", Fires: func(x *Exchange) {
		x.Start()
		x.PCESends(bound(1, label(24001)).Initiate(1))
		x.PCCSends(bound(1, label(24777)).With(pcep.Create).Report(1), Warning("binding-not-allocated").Saying("label 24001"))
		x.PastWindow()
	}, NearMiss: func(x *Exchange) {
		startBinding(x, bound(1))
		x.PCESends(bound(1, label(24001)).Update(2))
		x.PCCSends(bound(1).Report(2))
		x.PastGrace()
		x.PCCSends(bound(1, label(24001)).Report(0))
		x.PastWindow()
	}}, Pair{Rule: "binding-allocation-not-negotiated", Fires: func(x *Exchange) {
		x.Start(bound(1))
		x.PCESends(allocate(1, 1, label(24001)), Warning("binding-allocation-not-negotiated").Saying("PCC's Open"))
		x.PCCSends(byPCE(1, label(24001)).Report(1))
	}, NearMiss: startCentral}, Pair{Rule: "binding-allocation-undelegated", Fires: func(x *Exchange) {
		startCentral(x)
		x.PCCSends(byPCE(1, anyLabel).Without(pcep.Delegate).Report(0), Note("binding-allocation-undelegated"))
		x.PastWindow()
	}, NearMiss: func(x *Exchange) {
		startCentral(x)
		x.PCCSends(byPCE(1, anyLabel).Report(0))
	}}, Pair{Rule: "binding-allocation-empty", Fires: func(x *Exchange) {
		startCentral(x)
		x.PCESends(allocate(2, 9, anyLabel), Warning("binding-allocation-empty"))
	}, NearMiss: startCentral}, Pair{Rule: "binding-allocation-unanswered", Fires: func(x *Exchange) {
		startCentral(x)
		x.PCCSends(byPCE(1, anyLabel).Report(0), Warning("binding-allocation-unanswered").ByReceiver())
		x.PCCSends(byPCE(1, anyLabel).Report(0))
		x.PastWindow()
	}, NearMiss: func(x *Exchange) {
		startCentral(x)
		x.PCCSends(byPCE(1, anyLabel).Report(0))
		x.PCESends(allocate(2, 1, label(24001)))
		x.PCCSends(byPCE(1, label(24001)).Report(2))
		x.PastWindow()
	}})
}
