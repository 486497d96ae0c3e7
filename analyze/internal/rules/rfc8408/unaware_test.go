package rfc8408_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestOnlyARequesterThatKnowsTheTLVSeesAMismatch(t *testing.T) {
	reply := func(fromPCC pcep.Message, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Establish(fromPCC, PCEOpen())
			x.Sync()
			x.PCCSends(Request(1))
			x.PCESends(pcep.Reply(pcep.RP(1, 0, pcep.SetupType(1)), pcep.ERO(pcep.Labels(16009)...)), append(earns, Fault("pst-mismatch"))...)
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "with no list it owes nothing", Script: reply(pcep.Open(Stateful()))},
		Scenario{Name: "with one it owes 21/2", Script: reply(PCCOpen(), Unanswered("21/2"))},
	)
}
