package connection_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestCloseOnAForeignSetupType(t *testing.T) {
	withoutSR := pcep.Open(Stateful())
	refuseSR := func(x *Exchange, fromPCC pcep.Message, refusal Expectation, earns ...Expectation) {
		x.Establish(fromPCC, PCEOpen())
		x.Sync()
		x.PCESends(SR(1, 16009).Initiate(1))
		x.PCCSends(Refusal(1, 21, 1), refusal)
		x.PCCSends(pcep.Close(1), earns...)
		x.PCC.Finish()
	}
	WholeScenarios(t, []Scenario{
		{Name: "21/1 from a PCC that never offered SR is no flap", Script: func(x *Exchange) {
			for range 3 {
				refuseSR(x, withoutSR, Blameless())
			}
		}},
		{Name: "from one that did, it is", Script: func(x *Exchange) {
			refuseSR(x, PCCOpen(), Fault("error-unfounded"))
			refuseSR(x, PCCOpen(), Fault("error-unfounded"))
			refuseSR(x, PCCOpen(), Fault("error-unfounded"), Warning("session-flapping"))
		}},
		{Name: "a PCE without SR must close on SR hops", Script: func(x *Exchange) {
			for range 3 {
				x.Establish(PCCOpen(), withoutSR)
				x.Sync(SR(1, 16009))
				x.PCESends(pcep.Close(3))
				x.PCC.Finish()
			}
		}},
	}...)
}
