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
