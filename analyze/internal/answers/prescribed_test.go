package answers_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestCodesOfLocalKnowledge(t *testing.T) {
	tooDeep := func(hop pcep.Subobject, value uint8, earns Expectation) Script {
		return func(x *Exchange) {
			x.Start(SR(1, 16001))
			x.PCESends(SR(1).Via(append(pcep.Labels(16001, 16002, 16003), hop)...).Update(1), Fault("sr-msd-exceeded", "10/3"))
			x.PCCSends(Refusal(1, 10, value), earns)
		}
	}
	mismatch := func(value uint8, earns Expectation) Script {
		return func(x *Exchange) {
			x.Start(LSP(1).In(Disjoint(pcep.LinkDiverse)))
			x.PCCSends(LSP(2).In(Disjoint(pcep.NodeDiverse)).Report(0), Fault("disjoint-flags-mismatch", "26/6"))
			x.PCESends(PCErr(26, value), earns)
		}
	}
	Scenarios(t,
		Scenario{Name: "a PCC may lack the NAI type of a path that is too deep", Script: tooDeep(pcep.NodeSegment(16004, Tail), 13, Rightly())},
		Scenario{Name: "not if it has no NAI", Script: tooDeep(pcep.Labels(16004)[0], 13, WrongCode("10/3"))},
		Scenario{Name: "it may refuse explicit null", Script: tooDeep(pcep.Labels(0)[0], 2, Rightly())},
		Scenario{Name: "a disjoint group may be configured with other flags", Script: mismatch(5, Rightly())},
		Scenario{Name: "or be outside the configured range", Script: mismatch(8, Rightly())},
		Scenario{Name: "a group that is joined by a report is not unknown", Script: mismatch(4, WrongCode("26/6"))},
		Scenario{Name: "that of a path request may be", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, Disjoint(pcep.LinkDiverse, pcep.ObjectiveFunctions(1))), Fault("disjoint-objective-invalid", "10/32"))
			x.PCESends(Rejection(1, 26, 4), Rightly())
		}},
	)
}

func TestALimitOnGroupsBesideAnotherFault(t *testing.T) {
	refuseNameless := func(lsp pcep.Tunnel, earns Expectation) Script {
		return func(x *Exchange) {
			x.Start()
			x.PCESends(lsp.Named("").Initiate(1), Fault("initiate-name-missing", "10/8"))
			x.PCCSends(Refusal(1, 26, 3), earns)
		}
	}
	Scenarios(t,
		Scenario{Name: "the PCC may have no room for the group", Script: refuseNameless(Working(1), Rightly())},
		Scenario{Name: "the request names no group", Script: refuseNameless(LSP(1), WrongCode("10/8"))},
	)
}
