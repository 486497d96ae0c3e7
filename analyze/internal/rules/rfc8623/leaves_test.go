package rfc8623_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestLeafOfOldPath(t *testing.T) {
	addedAfter := func(leafType uint32, earns ...Expectation) Script {
		return func(x *Exchange) {
			startTree(x)
			x.PCCSends(pcep.Report(path(2, pcep.GoingUp), old(Elsewhere), pcepext.S2LS(pcep.GoingUp), ERO(2)))
			x.PCCSends(report(pcep.Up, pcepext.Leaves(leafType, Router, Tail), pcep.Up))
			x.PastGrace()
			x.PCESends(update(0, added(Tail), ERO(1)), earns...)
		}
	}
	Scenarios(t,
		Scenario{Name: "one that is pruned during a make-before-break may be added again", Script: addedAfter(pcepext.RemovedLeaves)},
		Scenario{Name: "one that stays may not", Script: addedAfter(pcepext.ReoptimizableLeaves, Warning("p2mp-leaf-exists"))},
	)
}

func TestLeafThatOutlastsTheFirstAnswer(t *testing.T) {
	up := pcepext.S2LS(pcep.Up)
	addedAfter := func(leafType uint32, earns ...Expectation) Script {
		return func(x *Exchange) {
			startTree(x)
			x.PCESends(update(0, pcepext.Leaves(leafType, Router, Tail), ERO(1)))
			x.PCCSends(pcep.Report(pcep.SRP(1), path(1, pcep.Up), old(Tail, Elsewhere), up, ERO(1), ERO(2)))
			x.PCCSends(report(pcep.Up, old(Elsewhere), pcep.Up))
			x.PastGrace()
			x.PCESends(pcep.Update(pcep.SRP(2), pcep.LSP(1, treeFlags), added(Tail), ERO(1)), earns...)
		}
	}
	Scenarios(t,
		Scenario{Name: "one that the PCE pruned may be added again", Script: addedAfter(pcepext.RemovedLeaves)},
		Scenario{Name: "one that it rerouted may not", Script: addedAfter(pcepext.ReoptimizableLeaves, Warning("p2mp-leaf-exists"))},
	)
}
