package rfc9059_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestScenarios(t *testing.T) {
	Scenarios(t, slices.Concat(oneRouterScenarios(), twoRouterScenarios(), answerScenarios(), coveredScenarios())...)
}

func oneRouterScenarios() []Scenario {
	coThere, coBack := there().In(single(pcepext.CoRouted)), back().In(single(pcepext.Reverse|pcepext.CoRouted))
	return []Scenario{
		{Name: "the members have their directions", Script: func(x *Exchange) {
			start(x, there(), back())
			x.PCCSends(LSP(3).In(single(0)).Report(0), Fault("bidir-direction-mismatch"))
			x.WantMembers("9: 1 forward", "9: 2 reverse", "9: 3 forward bidir-direction-mismatch")
		}},
		{Name: "a fault that stays is told once", Script: func(x *Exchange) {
			start(x, there())
			x.PCCSends(coBack.Report(0), Fault("bidir-corouted-mismatch"))
			x.PCCSends(coBack.Report(0))
		}},
		{Name: "make-before-break makes no second forward LSP", Script: func(x *Exchange) {
			start(x, there(), back())
			x.PCCSends(AsPath(there(), 11).Report(0))
			x.PCCSends(Removed(there()).Report(0))
			x.PastWindow()
			x.WantMembers("9: 1 forward", "9: 2 reverse")
		}},
		{Name: "the PCC makes the pair co-routed, one LSP at a time", Script: func(x *Exchange) {
			start(x, there(), back())
			x.PCCSends(coThere.Report(0))
			x.PCCSends(coBack.Report(0))
			x.PastWindow()
		}},
		{Name: "the PCE makes the pair co-routed, one LSP at a time", Script: func(x *Exchange) {
			start(x, there(), back())
			x.PastGrace()
			x.PCESends(coThere.Update(1))
			x.PCESends(coBack.Update(2))
			x.PCCSends(coThere.Report(1))
			x.PCCSends(coBack.Report(2))
			x.PastWindow()
		}},
		{Name: "the second LSP does not follow", Script: func(x *Exchange) {
			start(x, there(), back())
			x.PCCSends(coThere.Report(0), Fault("bidir-corouted-mismatch"), Unanswered("26/18"))
			x.PastWindow()
		}},
		{Name: "a member's new Tunnel ID counts, though its report leaves the group out", Script: func(x *Exchange) {
			start(x, there())
			x.PCCSends(InTunnel(there(), 11).In().Report(0), Note("tunnel-id-changed"))
			x.PCCSends(InTunnel(back(), 11).Report(0))
			x.PastWindow()
		}},
		{Name: "two groups in one entry", Script: func(x *Exchange) {
			start(x)
			x.PCESends(LSP(1).In(double(0), pcepext.DoubleSided(8, Router)).Initiate(1), Fault("bidir-two-groups", "26/14"))
		}},
		{Name: "the PCE initiates both LSPs", Script: func(x *Exchange) {
			start(x)
			x.PCESends(pcep.Batch(there().Initiate(1), back().Initiate(2)))
			x.PCCSends(there().With(pcep.Create).Report(1))
			x.PCCSends(back().With(pcep.Create).Report(2))
			x.PastWindow()
		}},
		{Name: "the first fails, and the PCE gives up", Script: func(x *Exchange) {
			start(x)
			x.PCESends(there().Initiate(1))
			x.PCCSends(WithTLVs(there().With(pcep.Create).Without(pcep.Up), pcep.LSPError(8)).Report(1))
			x.PastWindow()
		}},
		{Name: "the PCE initiates only one", Script: func(x *Exchange) {
			start(x)
			x.PCESends(there().Initiate(1), Warning("bidir-partner-missing").Saying("initiated"))
			x.PCCSends(there().With(pcep.Create).Report(1))
			x.PastWindow()
		}},
		{Name: "a forward LSP that is down has no reverse one", Script: func(x *Exchange) {
			start(x, there().Without(pcep.Up))
			x.PastWindow()
		}},
	}
}

func twoRouterScenarios() []Scenario {
	far := func(group pcep.Object) pcep.Tunnel { return InTunnel(back(), 20).In(group) }
	ofPCE := func(flags uint32) pcep.Object { return pcepext.SingleSided(9, Controller, pcepext.Direction(flags)) }
	both := func(x *Exchange, second pcep.Tunnel, earns ...Expectation) {
		start(x, there().In(double(0)))
		startOn(x, Tail)
		x.PastGrace()
		x.PCCSends(second.Report(0), earns...)
		x.PastWindow()
	}
	return []Scenario{
		{Name: "each end of a double-sided group reports a forward LSP", Script: func(x *Exchange) { both(x, far(double(0))) }},
		{Name: "one end calls its LSP the reverse one", Script: func(x *Exchange) { both(x, far(double(pcepext.Reverse))) }},
		{Name: "the other end's LSP leads elsewhere", Script: func(x *Exchange) {
			both(x, Between(far(double(0)), Tail, Elsewhere), Fault("bidir-endpoint-mismatch", "26/19").Saying("on "+Router), Unanswered("26/19"))
		}},
		{Name: "only one end is co-routed", Script: func(x *Exchange) {
			both(x, far(double(pcepext.CoRouted)), Fault("bidir-corouted-mismatch", "26/18"), Unanswered("26/18"))
		}},
		{Name: "the far end of a single-sided group reports the reverse LSP as forward, in its own tunnel", Script: func(x *Exchange) {
			start(x, there(), back())
			startOn(x, Tail, far(single(0)))
			x.PastWindow()
		}},
		{Name: "the far end reports both LSPs of a group that the PCE made", Script: func(x *Exchange) {
			startOn(x, Tail, far(ofPCE(0)), Kept(3).In(ofPCE(pcepext.Reverse)))
			x.PastWindow()
		}},
		{Name: "the far end reports both LSPs of a group that another PCE made", Script: func(x *Exchange) {
			group := func(flags uint32) pcep.Object { return pcepext.SingleSided(9, Standby, pcepext.Direction(flags)) }
			startOn(x, Tail, far(group(0)), Kept(3).In(group(pcepext.Reverse)))
			x.PastWindow()
		}},
		{Name: "the far end keeps the originator's names for the directions", Script: func(x *Exchange) {
			start(x, there(), back())
			startOn(x, Tail, far(single(pcepext.Reverse)), Kept(3).In(single(0)))
			x.PastWindow()
		}},
		{Name: "both ends of a double-sided group report an LSP that leads the same way", Script: func(x *Exchange) {
			both(x, LSP(3).In(double(0)), Fault("bidir-endpoint-mismatch"), Unanswered("26/19"))
		}},
		{Name: "the router on which the PCE made them has two tunnels", Script: func(x *Exchange) {
			start(x, Created(1).In(ofPCE(0)))
			x.PCCSends(far(ofPCE(pcepext.Reverse)).With(pcep.Create).Report(0), Fault("bidir-tunnel-mismatch"), Warning("create-flag-unfounded").Perhaps())
		}},
		{Name: "the far end reports both LSPs", Script: func(x *Exchange) {
			start(x, there(), back())
			startOn(x, Tail, far(single(0)), Kept(3).In(single(pcepext.Reverse)))
			x.PastWindow()
		}},
	}
}

func answerScenarios() []Scenario {
	return []Scenario{
		{Name: "a wrong code", Script: func(x *Exchange) {
			start(x, there())
			x.PCCSends(InTunnel(back(), 11).Report(0), Fault("bidir-tunnel-mismatch"))
			x.PCESends(PCErr(26, 9), WrongCode("26/15"))
		}},
		{Name: "a faulty request that is carried out is one fault", Script: func(x *Exchange) {
			start(x)
			lsp := SR(1, 16001).In(double(0))
			x.PCESends(lsp.Initiate(1), Fault("bidir-setup-type"), Unanswered("26/16"))
			x.PCCSends(lsp.With(pcep.Create).Report(1))
			x.PCCSends(lsp.With(pcep.Create).Report(0))
		}},
		{Name: "a path request for an SR member", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints(), double(0)), Fault("bidir-setup-type", "26/16"))
		}},
		{Name: "26/16 for an RSVP-TE LSP is unfounded", Script: func(x *Exchange) {
			start(x)
			x.PCESends(there().In(double(0)).Initiate(1))
			x.PCCSends(Refusal(1, 26, 16), Fault("error-unfounded"))
		}},
	}
}

// coveredScenarios show the requirements that the rules of other documents decide.
func coveredScenarios() []Scenario {
	return []Scenario{
		{Name: "the type is not advertised", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(there().In(pcepext.DoubleSided(9, Controller)).Report(0), Warning("association-not-advertised"))
		}},
		{Name: "the source has no range", Script: func(x *Exchange) {
			x.Establish(pcep.Open(Stateful(), pcep.AssociationTypes(4, 5)), open())
			x.Sync()
			x.PCCSends(there().Report(0), Note("association-range-missing"))
		}},
		{Name: "an unassigned flag", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(there().In(single(0x80)).Report(0), Warning("reserved-bits"))
		}},
		{Name: "a member without identifiers", Script: func(x *Exchange) {
			start(x, there())
			x.PCCSends(Unidentified(back()).Report(0), Fault("lsp-identifiers-missing", "6/11"))
		}},
	}
}

func TestLoneReverseLSP(t *testing.T) {
	on := func(router string, earns ...Expectation) Script {
		return func(x *Exchange) {
			startOn(x, router)
			x.PCCSends(back().Report(0), earns...)
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "the far end has no other", Script: on(Tail)},
		Scenario{Name: "the originator has", Script: on(Router, Warning("bidir-partner-missing"))},
	)
}

func TestPairThatAPCEMakes(t *testing.T) {
	toldToStandby := func(x *Exchange) {
		start(x, LSP(1))
		primary := x.Session
		standby := x.Connect(Router, Standby)
		x.On(standby).Open(open(), open())
		x.Sync(Kept(1))
		x.On(primary).PCESends(there().Update(1))
		x.PCCSends(there().Report(1))
		x.On(standby).PCCSends(there().Without(pcep.Delegate).Report(0))
		x.PastWindow()
	}
	Scenarios(t, Scenario{Name: "it adds the reverse to an LSP that the PCC keeps", Script: func(x *Exchange) {
		start(x, there().Without(pcep.Delegate))
		x.PCESends(back().Initiate(1))
		x.PCCSends(back().With(pcep.Create).Report(1))
		x.PastWindow()
	}}, Scenario{Name: "a standby hears of the first member", Script: toldToStandby})
}

func TestMemberIsSignalledAgain(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "the PCE has taken its partner out", Script: func(x *Exchange) {
			start(x, there(), back())
			left := back().In(single(pcepext.Reverse).WithR())
			x.PCESends(left.Update(1))
			x.PCCSends(left.Report(1))
			x.PCCSends(Removed(there()).Report(0))
			x.PCCSends(there().Resignalled().Report(0))
			x.PastWindow()
		}},
		Scenario{Name: "the PCE has returned its delegation", Script: func(x *Exchange) {
			start(x, there(), back())
			kept := back().Without(pcep.Delegate)
			x.PCESends(kept.In().Via().Update(1))
			x.PCCSends(kept.Report(1))
			x.PCCSends(Removed(kept).Report(0))
			x.PCCSends(kept.Resignalled().Report(0))
			x.PastWindow()
		}},
	)
}
