package rfc9862_test

import (
	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func requestSR() pcep.Message {
	return pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints())
}

func capabilityPairs() []Pair {
	lawful := func(x *Exchange) { start(x, Candidate(1)) }
	tuned := WithTLVs(Candidate(1), pcepext.ComputationPriority(1), pcepext.ExplicitNull(1), pcepext.Invalidation(false, true))
	return []Pair{
		{Rule: "policy-capability-incomplete", Fires: func(x *Exchange) {
			establish(x, []pcep.TLV{pcepext.PolicyCapability(0)}, nil)
			x.Earn(x.PCC, 0, Warning("policy-capability-incomplete").Somewhere().Saying("does not list"))
		}, NearMiss: lawful},
		{Rule: "policy-not-advertised", Fires: func(x *Exchange) {
			establish(x, offering(0), nil)
			x.PCCSends(Candidate(1).Report(0), Warning("policy-not-advertised").Saying("PCE's Open does not list"))
			x.PastWindow()
		}, NearMiss: lawful},
		{Rule: "policy-association-missing", Fires: func(x *Exchange) {
			start(x)
			x.PCCSends(bare(1).Report(0), Warning("policy-association-missing"))
			x.PCESends(PCErr(6, 22), Rightly())
			x.PCESends(bare(2).Initiate(1), Warning("policy-association-missing"))
			x.PCCSends(created(bare(2)).Report(1))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			start(x, Candidate(1), LSP(2))
			x.PCESends(bare(1).Update(1))
			x.PCCSends(bare(1).Report(1))
			x.PCCSends(bare(1).Report(0))
		}},
		{Rule: "policy-tlv-unsupported", Fires: func(x *Exchange) {
			establish(x, offering(everyFlag), offering(pcepext.PolicyExplicitNull))
			x.PCCSends(tuned.Report(0), Warning("policy-tlv-unsupported").Saying("P flag"), Warning("policy-tlv-unsupported").Saying("I flag"))
		}, NearMiss: func(x *Exchange) {
			establish(x, offering(0), offering(everyFlag), tuned)
		}},
		{Rule: "policy-request-unsupported", Fires: func(x *Exchange) {
			establish(x, offering(everyFlag), offering(everyFlag&^pcepext.PolicyStateless))
			x.PCCSends(requestSR(), Warning("policy-request-unsupported"))
		}, NearMiss: func(x *Exchange) {
			establish(x, offering(0), offering(pcepext.PolicyStateless))
			x.PCCSends(requestSR())
		}},
	}
}

func capabilityScenarios() []Scenario {
	return []Scenario{
		{Name: "routers built on the drafts get one warning each", Script: func(x *Exchange) {
			startAsDrafts(x)
			x.PCESends(Candidate(1).Initiate(1))
			x.PCCSends(created(Candidate(1)).Report(1))
			x.PastWindow()
		}},
		{Name: "the vendors' encodings need no advertisement", Script: func(x *Exchange) {
			x.Start(FollowedBy(bare(1), pcepext.CiscoPolicy(100, "gold", 200)))
			private := Note("private-code-point") // for the association, and each of its TLVs
			x.PCCSends(bare(2).In(pcepext.JuniperPolicy(Router, 100, Tail, PathID(2), 100)).Report(0), private, private, private, private)
			x.PCCSends(requestSR())
		}},
		{Name: "10/44 is right without the TLV, and must end the session", Script: func(x *Exchange) {
			establish(x, []pcep.TLV{pcep.AssociationTypes(6)}, offering(0))
			x.Earn(x.PCC, 0, Warning("policy-capability-incomplete").Somewhere())
			x.PCESends(Candidate(1).Initiate(1), Warning("policy-not-advertised").Saying("PCC's Open has no SRPOLICY-CAPABILITY"))
			x.PCCSends(Refusal(1, 10, 44), Rightly(), Note("session-kept-after-error"))
			x.PastWindow()
		}},
		{Name: "codes that the capture disproves", Script: func(x *Exchange) {
			start(x)
			for n, code := range [][2]uint8{{6, 21}, {6, 22}, {10, 44}} {
				id := uint32(n + 1)
				x.PCESends(Candidate(id).Initiate(id))
				x.PCCSends(Refusal(id, code[0], code[1]), Fault("error-unfounded"))
			}
		}},
		{Name: "a path in the drop state is up with no route", Script: func(x *Exchange) {
			x.Options.Strict = true
			start(x, WithTLVs(Candidate(1), pcepext.Invalidation(true, true)).Via())
			x.PastWindow()
		}},
		{Name: "an SRv6 path is delegated without a request", Script: func(x *Exchange) {
			x.Options.Strict = true
			x.StartUnseen()
			srv6 := Candidate(1).Without(pcep.Up).Via()
			srv6.SetupType = 3
			x.PCCSends(srv6.Report(0))
			x.WantStatus("delegation-without-path", analyze.NotExercised)
		}},
		{Name: "a path is delegated without a request, and waits for its route", Script: func(x *Exchange) {
			x.Options.Strict = true
			start(x)
			x.PCCSends(Candidate(1).Without(pcep.Up).Via().Report(0), Note("delegation-unanswered").ByReceiver())
			x.PastWindow()
		}},
	}
}
