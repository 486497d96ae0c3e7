package rfc9862_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// twin is LSP 2 with the identifier of candidate path 1.
func twin() pcep.Tunnel { return InPolicy(bare(2), 100, PathID(1)) }

func recolored() pcep.Tunnel { return InPolicy(bare(1), 200, PathID(1)) }

func renumbered() pcep.Tunnel { return InPolicy(bare(1), 100, PathID(7)) }

func bound(n, color uint32) pcep.Tunnel {
	return WithTLVs(InPolicy(bare(n), color, PathID(n)), pcepext.BindingLabel(24001)).With(pcep.Active)
}

func identityPairs() []Pair {
	preferred := func(x *Exchange) {
		start(x, Candidate(1))
		x.PCESends(Candidate(1, pcepext.Preference(200)).Update(1))
		x.PCCSends(Candidate(1, pcepext.Preference(200)).Report(1))
	}
	return []Pair{
		{Rule: "policy-changed", Fires: func(x *Exchange) {
			start(x, Candidate(1))
			x.PCCSends(recolored().Report(0), Fault("policy-changed", "26/20", "26/7").Saying("colour 100", "colour 200"))
			x.PCESends(PCErr(26, 20), Rightly())
			x.PCCSends(recolored().Report(0))
		}, NearMiss: preferred},
		{Rule: "policy-path-id-changed", Fires: func(x *Exchange) {
			start(x, Candidate(1))
			x.PCESends(renumbered().Update(1), Fault("policy-path-id-changed", "26/21").Saying("discriminator 7", "discriminator 1"))
			x.PCCSends(Refusal(1, 26, 21), Rightly())
		}, NearMiss: preferred},
		{Rule: "policy-path-id-duplicate", Fires: func(x *Exchange) {
			start(x, Candidate(1))
			x.PCCSends(twin().Report(0), Fault("policy-path-id-duplicate", "26/21").Saying(`"lsp-1"`, "colour 100", "discriminator 1"))
			x.PCESends(PCErr(26, 21), Rightly())
			x.PCCSends(twin().Report(0))
			x.PCCSends(Candidate(1).Report(0))
		}, NearMiss: func(x *Exchange) {
			start(x, Candidate(1), Candidate(2), InPolicy(bare(3), 200, PathID(1)))
			x.PCCSends(Candidate(1).Resignalled().Report(0))
		}},
		{Rule: "policy-binding-conflict", Fires: func(x *Exchange) {
			start(x, bound(1, 100))
			x.PCESends(bound(2, 200).Initiate(1))
			x.PCCSends(created(bound(2, 200)).Report(1), Warning("policy-binding-conflict").Saying("24001", "colour 100", "32/2"))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			start(x, bound(1, 100))
			x.PCESends(bound(2, 100).Initiate(1))
			x.PCCSends(created(bound(2, 100)).Report(1))
			x.PastWindow()
		}},
	}
}

func identityScenarios() []Scenario {
	departure := Candidate(1).Groups[0].WithR()
	return []Scenario{
		{Name: "a change that the PCE asks for is its fault alone", Script: func(x *Exchange) {
			start(x, Candidate(1))
			x.PCESends(recolored().Update(1), Fault("policy-changed"), Unanswered("26/20", "26/7"))
			x.PCCSends(recolored().Report(1))
		}},
		{Name: "a request for a preference excuses no other change", Script: func(x *Exchange) {
			start(x, Candidate(1))
			x.PCESends(Candidate(1, pcepext.Preference(200)).Update(1))
			x.PCCSends(recolored().Report(1), Fault("policy-changed"), Unanswered("26/20", "26/7"))
			x.PastWindow()
		}},
		{Name: "a PCE may hold to the identity that the PCC has changed", Script: func(x *Exchange) {
			start(x, Candidate(1))
			x.PCCSends(renumbered().Report(0), Fault("policy-path-id-changed"))
			x.PCESends(PCErr(26, 21), Rightly())
			x.PCESends(Candidate(1).Update(1))
		}},
		{Name: "an LSP may leave its policy for another", Script: func(x *Exchange) {
			start(x, Candidate(1))
			x.PCCSends(bare(1).In(recolored().Groups[0], departure).Report(0))
		}},
		{Name: "a PCE need not wait for a departure to be confirmed", Script: func(x *Exchange) {
			start(x, Candidate(1))
			x.PCESends(bare(1).In(departure).Update(1))
			x.PCESends(recolored().Update(2))
			x.PCCSends(bare(1).Report(1))
			x.PCCSends(recolored().Report(2))
		}},
		{Name: "an update crosses the reuse of its PLSP-ID", Script: func(x *Exchange) {
			start(x, Candidate(1))
			x.PCCSends(AsPath(Removed(Candidate(1)), 0).Report(0))
			x.PCCSends(recolored().Named("other").Report(0))
			x.PCESends(Candidate(1).Update(1))
		}},
		{Name: "what was before a gap is not held against a later report", Script: func(x *Exchange) {
			start(x, Candidate(1))
			x.Lose(x.PCC, bare(1).In(departure).Report(0))
			x.PCCSends(bare(1).Report(0))
			x.PCCSends(recolored().Report(0))
		}},
		{Name: "a PCC creates the path in another policy", Script: func(x *Exchange) {
			start(x)
			x.PCESends(Candidate(1).Initiate(1))
			x.PCCSends(created(recolored()).Report(1), Fault("policy-changed"))
		}},
		{Name: "a PCC built on the drafts fills in its own address and the path's identifier", Script: func(x *Exchange) {
			startAsDrafts(x)
			x.PCESends(Candidate(1).Initiate(1))
			x.PCCSends(created(renumbered()).Report(1))
			x.PCESends(Candidate(2).Initiate(2))
			x.PCCSends(created(bare(2)).In(pcepext.Policy(Elsewhere, 100, Tail, PathID(2))).Report(2))
		}},
		{Name: "two requests with one identifier, of which neither is answered yet", Script: func(x *Exchange) {
			start(x)
			x.PCESends(Candidate(1).Initiate(1))
			x.PCESends(twin().Initiate(2), Fault("policy-path-id-duplicate"), Unanswered("26/21"))
			x.PCCSends(created(Candidate(1)).Report(1))
			x.PCCSends(created(twin()).Report(2))
		}},
		{Name: "an identifier is free once its path is being deleted", Script: func(x *Exchange) {
			start(x, created(Candidate(1)))
			x.PastGrace()
			x.PCESends(Candidate(1).Delete(1))
			x.PCESends(twin().Initiate(2))
			x.PCCSends(created(Candidate(1)).Deleted(1))
			x.PCCSends(created(twin()).Report(2))
		}},
		{Name: "a binding SID passes from one policy to another", Script: func(x *Exchange) {
			start(x, bound(1, 100))
			x.PCESends(bound(2, 200).Initiate(1))
			x.PCCSends(created(bound(2, 200)).Report(1))
			x.PCCSends(Removed(bound(1, 100)).Without(pcep.Active).Report(0))
			x.PastWindow()
		}},
		{Name: "two PCEs are told of different policies", Script: func(x *Exchange) {
			start(x, Candidate(1))
			x.Session = x.Connect(Router, Standby)
			openOn(x, offering(0), offering(0))
			x.PCCSends(recolored().Without(pcep.Delegate).With(pcep.Sync).Report(0), Warning("sessions-disagree"))
			x.Sync()
			x.PastWindow()
			x.PastWindow()
		}},
	}
}
