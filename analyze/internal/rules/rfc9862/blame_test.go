package rfc9862_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestWhoIsBlamed(t *testing.T) {
	Scenarios(t, []Scenario{
		{Name: "a PCC takes back a change that was refused", Script: func(x *Exchange) {
			start(x, Candidate(1))
			x.PCCSends(recolored().Report(0), Fault("policy-changed"))
			x.PCESends(PCErr(26, 20), Rightly())
			x.PCCSends(Candidate(1).Report(0))
			x.PastWindow()
		}},
		{Name: "a PCE without the L flag owes no reply", Script: func(x *Exchange) {
			establish(x, offering(everyFlag), offering(0))
			x.PCCSends(requestSR(), Warning("policy-request-unsupported"))
			x.PastWindow()
		}},
		{Name: "a PCE keeps the identifier that it gave before the capture", Script: func(x *Exchange) {
			x.Miss(func() {
				start(x)
				x.PCESends(Candidate(1).Initiate(1))
				x.PCCSends(created(renumbered()).Report(1))
			})
			x.PCCSends(created(renumbered()).Report(0))
			x.PCESends(pcep.Keepalive())
			x.PastWindow()
			x.PCESends(Candidate(1).Update(2))
			x.PCCSends(created(renumbered()).Report(2))
			x.PastWindow()
		}},
		{Name: "a PCE keeps the identifier that a later report replaced", Script: func(x *Exchange) {
			startAsDrafts(x)
			x.PCESends(Candidate(1).Initiate(1))
			x.PCCSends(created(bare(1)).Report(1), Warning("association-ignored").Perhaps())
			x.PCCSends(created(renumbered()).Report(0))
			x.PastWindow()
			x.PCESends(Candidate(1).Update(2))
			x.PCCSends(created(renumbered()).Report(2))
			x.PastWindow()
		}},
		{Name: "a taken binding SID is confirmed before the path is active", Script: func(x *Exchange) {
			start(x, bound(1, 100))
			x.PCESends(bound(2, 200).Initiate(1))
			x.PCCSends(created(bound(2, 200)).Without(pcep.Active).Report(1), Warning("policy-binding-conflict"))
			x.PCCSends(created(bound(2, 200)).Report(0))
			x.PastWindow()
		}},
		{Name: "a PCC changes the policy again", Script: func(x *Exchange) {
			start(x, Candidate(1))
			x.PCCSends(recolored().Report(0), Fault("policy-changed"))
			x.PCESends(PCErr(26, 20), Rightly())
			x.PCCSends(InPolicy(bare(1), 300, PathID(1)).Report(0), Fault("policy-changed"), Unanswered())
			x.PastWindow()
		}},
		{Name: "a PCE with the L flag owes a reply", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(requestSR(), Warning("request-unanswered").ByReceiver())
			x.PastWindow()
		}},
		{Name: "a PCE changes the identifier of its own path", Script: func(x *Exchange) {
			start(x)
			x.PCESends(Candidate(1).Initiate(1))
			x.PCCSends(created(Candidate(1)).Report(1))
			x.PastGrace()
			x.PCESends(renumbered().Update(2), Fault("policy-path-id-changed"))
			x.PCCSends(Refusal(2, 26, 21), Rightly())
			x.PastWindow()
		}},
		{Name: "a path that stands by does not take the binding SID", Script: func(x *Exchange) {
			start(x, bound(1, 100))
			x.PCESends(bound(2, 200).Initiate(1))
			x.PCCSends(created(bound(2, 200)).Without(pcep.Active).Report(1))
			x.PastWindow()
		}},
	}...)
}

func TestTwinLeaves(t *testing.T) {
	twin := InPolicy(bare(2), 100, PathID(1))
	meanwhile := func(other pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x, created(Candidate(1)))
			x.PastGrace()
			x.PCESends(twin.Initiate(1), append(earns, Fault("policy-path-id-duplicate"))...)
			x.PCCSends(other.Report(0))
			x.PCCSends(created(twin).Report(1))
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "it is removed before the answer", Script: meanwhile(Removed(created(Candidate(1))))},
		Scenario{Name: "it stays", Script: meanwhile(created(Candidate(1)), Unanswered("26/21"))},
	)
}

func TestBindingThatIsNotRepeated(t *testing.T) {
	Scenarios(t, Scenario{Name: "it is taken once its path is active", Script: func(x *Exchange) {
		start(x, bound(1, 100).Without(pcep.Active).With(pcep.Up))
		x.PCCSends(WithTLVs(bound(1, 100)).Report(0))
		x.PCESends(bound(2, 200).Initiate(1))
		x.PCCSends(created(bound(2, 200)).Report(1), Warning("policy-binding-conflict"))
		x.PastWindow()
	}})
}

func TestFaultyAssociationInTrigger(t *testing.T) {
	asked := func(flags pcep.LSPFlags, earns ...Expectation) Script {
		return func(x *Exchange) {
			const triggeredResync = 0x8
			open := func(srFlags, depth uint8) pcep.Message {
				return pcep.Open(append(offering(0), pcep.Stateful(pcep.CanUpdate|triggeredResync), RSVPAndSR(srFlags, depth))...)
			}
			x.Establish(open(0, SIDDepth), open(UnlimitedDepth, 0))
			x.Sync(Candidate(1))
			m := pcep.Update(pcep.SRP(1, pcep.SetupType(1)), pcep.LSP(1, pcep.Delegate|pcep.Admin|flags), InPolicy(bare(1), 100).Groups[0], pcep.ERO())
			x.PCESends(m, earns...)
			x.PCCSends(Candidate(1).Report(1))
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "the PCC must ignore it", Script: asked(pcep.Sync)},
		Scenario{Name: "it must refuse that of an update", Script: asked(0, Fault("policy-path-id-missing"), Unanswered("6/21"))},
	)
}

func TestBadNameAfterUpdate(t *testing.T) {
	bad, invalid := Candidate(1, pcepext.CandidatePathName("gold\x00")), Warning("policy-name-invalid")
	Scenarios(t, Scenario{Name: "the PCC chose it", Script: func(x *Exchange) {
		start(x, Candidate(1))
		x.PCESends(Candidate(1).Update(1))
		x.PCCSends(bad.Report(1), invalid)
	}}, Scenario{Name: "the PCE did", Script: func(x *Exchange) {
		start(x, Candidate(1))
		x.PCESends(bad.Update(1), invalid)
		x.PCCSends(bad.Report(1))
		x.PCCSends(bad.Report(0))
	}})
}
