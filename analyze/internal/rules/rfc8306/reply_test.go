package rfc8306_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestLeafTypeInReply(t *testing.T) {
	untyped := pcepext.Leaves(0, Router, Tail)
	answer := pcep.Reply(pcep.RP(1, tree), untyped, ERO(1))
	Scenarios(t,
		Scenario{Name: "the PCE leaves it at 0", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(request(tree, added(Tail)))
			x.PCESends(answer, Warning("p2mp-leaf-type-unknown").Saying("reply"))
		}},
		Scenario{Name: "it repeats the PCC's", Script: answered(request(tree, untyped), answer, Warning("p2mp-leaf-type-unknown"))},
	)
}
