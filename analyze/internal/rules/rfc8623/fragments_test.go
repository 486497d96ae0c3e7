package rfc8623_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestReportBetweenFragments(t *testing.T) {
	interrupted := func(m pcep.Message, earns ...Expectation) Script {
		return func(x *Exchange) {
			startTree(x)
			x.PCESends(update(pcepext.Fragmented, old(Tail), ERO(2)), earns...)
			x.PCCSends(m)
			x.PastWindow()
		}
	}
	kept := pcep.LSP(1, pcepext.P2MP|pcep.Admin|pcep.Up, pcepext.P2MPIdentifiers(Router, 1, 10, 1))
	revocation := pcep.Report(kept, pcepext.Leaves(pcepext.UnchangedLeaves, Router, Tail), pcepext.S2LS(pcep.Up), ERO(1))
	Scenarios(t, []Scenario{
		{Name: "the delegation is revoked", Script: interrupted(revocation)},
		{Name: "the tree is removed", Script: interrupted(report(pcep.Remove, old(Tail), down))},
		{Name: "the tree stays delegated", Script: interrupted(report(pcep.Up, old(Tail), pcep.Up), Fault("p2mp-fragment-missing"))},
	}...)
}

func TestStateAcrossFragments(t *testing.T) {
	fragments := func(route pcep.Object, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x)
			x.PCCSends(pcep.Report(path(1, down|pcepext.Fragmented), old(Tail), pcepext.S2LS(pcep.Up), route), earns...)
			x.PCCSends(pcep.Report(path(1, down), old(Tail), pcepext.S2LS(down), pcep.RRO()))
		}
	}
	Scenarios(t,
		Scenario{Name: "the next outranks an intended state", Script: fragments(ERO(1))},
		Scenario{Name: "a recorded one counts at once", Script: fragments(RRO(1), Fault("p2mp-state-conflict"))},
	)
}
