package rfc9933_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestSecondPathOfReply(t *testing.T) {
	replies := func(second pcep.Object, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x)
			rp := pcep.RP(1, 0, pcep.SetupType(1))
			x.PCCSends(pcep.Request(rp, EndPoints(), lspa(true)))
			x.PCESends(pcep.Reply(rp, pcep.ERO(hop(17009, 128)), lspa(true), pcep.ERO(hop(16009, 0)), second), earns...)
		}
	}
	Scenarios(t,
		Scenario{Name: "its own LSPA is ignored", Script: replies(lspa(true).WithI())},
		Scenario{Name: "its own LSPA is processed", Script: replies(lspa(true), Warning("algorithm-constraint-broken"))},
	)
}
