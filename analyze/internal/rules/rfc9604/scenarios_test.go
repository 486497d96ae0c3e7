package rfc9604_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestScenarios(t *testing.T) {
	Scenarios(t, append(valueScenarios(), requestScenarios()...)...)
}

func valueScenarios() []Scenario {
	return []Scenario{
		{Name: "a wrong length is malformed", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(bound(1, pcep.RawTLV(55, []byte{2, 0, 0, 0, 1, 2, 3, 4})).Report(0), Fault("message-malformed"))
		}},
		{Name: "reserved bits", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(bound(1, label(24001).Patch(5, 1)).Report(0), Warning("reserved-bits"))
		}},
		{Name: "the TLV in another object, and the Close that answers it", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(FollowedBy(bound(1, label(24001)), pcep.LSPA(7, 7, label(24001))).Report(0), Fault("binding-misplaced").Saying("LSPA"))
			x.PCESends(pcep.Close(3))
		}},
		{Name: "the TLV in an Open", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), label(24001)), Fault("binding-misplaced").Saying("OPEN"))
		}},
		{Name: "a PCE that never sent the TLV may ignore it", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(bound(1, label(3)).Report(0), Fault("binding-label-reserved"))
			x.PCCSends(bound(1, label(3)).Report(0))
			x.PastWindow()
		}},
		{Name: "a PCE that knows the TLV owes 10/2", Script: func(x *Exchange) {
			startBinding(x)
			x.PCCSends(bound(1, label(3)).Report(0), Fault("binding-label-reserved"), Unanswered("10/2"))
			x.PastWindow()
		}},
		{Name: "a reserved label is refused with a wrong code", Script: func(x *Exchange) {
			startBinding(x)
			x.PCESends(bound(1, pcepext.BindingLabelEntry(0)).Initiate(2), Fault("binding-label-reserved", "32/1"))
			x.PCCSends(Refusal(2, 6, 9), WrongCode("32/1"))
		}},
		{Name: "a PCC that takes a reserved label is blamed once", Script: func(x *Exchange) {
			x.Start(bound(1))
			x.PCESends(bound(1, label(3)).Update(1), Fault("binding-label-reserved", "32/1"), Unanswered("32/1"))
			x.PCCSends(bound(1, label(3)).Report(1))
			x.PCCSends(bound(1, label(3)).Report(0))
			x.PCESends(bound(1, unbind(label(3))).Update(2))
			x.PCCSends(bound(1, unbind(label(3))).Report(2))
		}},
		{Name: "one SID under both types", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(bound(1, pcepext.BindingSID(sid), structured(16)).Report(0), Fault("binding-types-inconsistent").Saying(sid, "type 2 and type 3"))
		}},
		{Name: "a behaviour may be unknown to the receiver", Script: func(x *Exchange) {
			x.Start(bound(1))
			x.PCESends(bound(1, structured(16)).Update(1))
			x.PCCSends(Refusal(1, 10, 37), Blameless())
		}},
		{Name: "32/5 to a PCE that sent no binding", Script: func(x *Exchange) {
			x.Start(bound(1))
			x.PCESends(bound(1).Update(1))
			x.PCCSends(Refusal(1, 32, 5), Fault("error-unfounded").Saying("TE-PATH-BINDING"))
		}},
		{Name: "the P flag alone is ignored", Script: func(x *Exchange) {
			x.Start(byPCE(1))
		}},
		{Name: "19/16 must end the session", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(byPCE(1, anyLabel).Report(0), Warning("binding-allocation-not-negotiated"))
			x.PCESends(PCErr(19, 16), Rightly(), Note("session-kept-after-error"))
			x.PastWindow()
		}},
	}
}

func requestScenarios() []Scenario {
	return []Scenario{
		{Name: "an empty withdrawal that is carried out", Script: func(x *Exchange) {
			x.Start(bound(1, label(24001)))
			x.PCESends(bound(1, unbind(anyLabel)).Update(1), Fault("binding-removal-invalid").Saying("no value"), Unanswered("32/4"))
			x.PCCSends(bound(1, unbind(label(24001))).Report(1))
		}},
		{Name: "withdrawals cross, and are stale later", Script: func(x *Exchange) {
			x.Start(bound(1, label(24001)))
			x.PastGrace()
			x.PCCSends(bound(1, unbind(label(24001))).Report(0))
			x.PCESends(bound(1, unbind(label(24001))).Update(1))
			x.PCCSends(Refusal(1, 32, 4), Rightly())
			x.PastGrace()
			x.PCESends(bound(1, unbind(label(24001))).Update(2), Fault("binding-removal-invalid"))
		}},
		{Name: "a value is withdrawn before it is confirmed", Script: func(x *Exchange) {
			x.Start(bound(1))
			x.PastGrace()
			x.PCESends(bound(1, label(24001)).Update(1))
			x.PCESends(bound(1, unbind(label(24001))).Update(2))
			x.PCCSends(bound(1).Report(1))
			x.PCCSends(bound(1, unbind(label(24001))).Report(2))
			x.PastWindow()
		}},
		{Name: "a value from before the capture is withdrawn", Script: func(x *Exchange) {
			x.StartUnseen(bound(1, label(24001)))
			x.PCCSends(bound(1).Report(0))
			x.PastGrace()
			x.PCESends(bound(1, unbind(label(24001))).Update(1))
		}},
		{Name: "a value beyond those that are kept is withdrawn", Script: func(x *Exchange) {
			var many []pcep.TLV
			for i := range uint32(20) {
				many = append(many, label(24000+i))
			}
			x.Start(bound(1, many...))
			x.PCCSends(bound(1, unbind(many[0])).Report(0))
			x.PastGrace()
			x.PCESends(bound(1, unbind(many[19])).Update(1))
		}},
		{Name: "a SID is no answer to a request for any label", Script: func(x *Exchange) {
			x.Start(bound(1))
			x.PCESends(bound(1, anyLabel).Update(1))
			x.PCCSends(bound(1, pcepext.BindingSID(sid)).Report(1), Warning("binding-not-allocated").Saying("label", "choose"))
			x.PastWindow()
		}},
		{Name: "a request is granted, and another refused", Script: func(x *Exchange) {
			x.Start(bound(1))
			x.PCESends(bound(1, anyLabel).Update(1))
			x.PCCSends(bound(1, label(24001)).Report(1))
			x.PCESends(bound(1, label(24002)).Update(2))
			x.PCCSends(Refusal(2, 32, 2), Blameless())
			x.PastWindow()
		}},
		{Name: "a PCC with only its vendor's TLV ignores the request", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(bound(1, label(24001)).Initiate(1))
			x.PCCSends(bound(1, pcepext.EarlyBinding(65505, 24777)).With(pcep.Create).Report(1), Note("private-code-point"))
			x.PastWindow()
		}},
		{Name: "an LSP that is down has no binding yet", Script: func(x *Exchange) {
			startBinding(x)
			x.PCESends(bound(1, label(24001)).Initiate(2))
			x.PCCSends(bound(1).With(pcep.Create).Without(pcep.Up).Report(2))
			x.PastWindow()
		}},
		{Name: "a candidate path that stands by has no binding", Script: func(x *Exchange) {
			path := func(n uint32) pcep.Object {
				return pcepext.Policy(Router, 100, Tail, pcepext.CandidatePath(pcepext.FromConfiguration, 0, Router, n), pcepext.Preference(300-100*n))
			}
			open := func(flags, depth uint8) pcep.Message {
				return pcep.Open(Stateful(), RSVPAndSR(flags, depth), pcep.AssociationTypes(6), pcepext.PolicyCapability(0))
			}
			x.Establish(open(0, SIDDepth), open(UnlimitedDepth, 0))
			x.Sync(bound(1, label(24001)).In(path(1)).With(pcep.Active), bound(2).In(path(2)))
			x.PCESends(bound(2, label(24001)).In(path(2)).Update(1))
			x.PCCSends(bound(2).In(path(2)).Report(1))
			x.PastWindow()
		}},
		{Name: "a PCE refuses to allocate", Script: func(x *Exchange) {
			startCentral(x)
			x.PCCSends(byPCE(1, anyLabel).Report(0))
			x.PCESends(PCErr(32, 3), Blameless())
			x.PastWindow()
		}},
	}
}
