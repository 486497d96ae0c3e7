package rfc8623_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestLeafOfPathThatIsGivenUp(t *testing.T) {
	removes := func(lspID uint16, earns ...Expectation) Script {
		return func(x *Exchange) {
			startTree(x)
			x.PCCSends(pcep.Report(path(2, pcep.Up), old(Tail, Elsewhere), pcepext.S2LS(pcep.Up), ERO(1), ERO(2)))
			x.PCCSends(pcep.Report(path(lspID, pcep.Remove), old(Tail), pcepext.S2LS(down), pcep.ERO()))
			x.PastGrace()
			x.PCESends(update(0, added(Elsewhere), ERO(2)), earns...)
		}
	}
	Scenarios(t,
		Scenario{Name: "the only path that had it is removed", Script: removes(2)},
		Scenario{Name: "the old path is removed", Script: removes(1, Warning("p2mp-leaf-exists"))},
	)
}

func TestRecordedStateWithoutLeaves(t *testing.T) {
	reports := func(recorded []pcep.Object, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x)
			up := pcepext.S2LS(pcep.Up)
			x.PCCSends(pcep.Report(append([]pcep.Object{path(1, down), old(Tail), up, ERO(1), old(Elsewhere), up, ERO(2)}, recorded...)...), earns...)
		}
	}
	Scenarios(t,
		Scenario{Name: "it outranks that of several lists", Script: reports([]pcep.Object{pcepext.S2LS(down), RRO(1), RRO(2)})},
		Scenario{Name: "routes without a state do not", Script: reports([]pcep.Object{RRO(1), RRO(2)}, Fault("p2mp-state-conflict"))},
	)
}
