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

func TestCloseThatIsNoFlap(t *testing.T) {
	// thrice has a side close three sessions, each after what the script does.
	thrice := func(script Script, closer func(*Exchange, pcep.Message, ...Expectation) int, earns ...Expectation) Script {
		return func(x *Exchange) {
			for _, earned := range [][]Expectation{nil, nil, earns} {
				script(x)
				closer(x, pcep.Close(1), earned...)
				x.PCC.Finish()
			}
		}
	}
	byPCC, byPCE, flaps := (*Exchange).PCCSends, (*Exchange).PCESends, Warning("session-flapping")
	overLimit := func(x *Exchange) {
		x.Start(LSP(1))
		x.PCESends(pcep.Notify(pcep.Notification(4, 1)))
	}
	unreadable := func(x *Exchange) {
		x.Start(LSP(1))
		x.PCESends(PCErr(20, 1), Blameless())
	}
	WholeScenarios(t, []Scenario{
		{Name: "the PCE is over its limit", Script: thrice(overLimit, byPCE)},
		{Name: "and the PCC closes first", Script: thrice(overLimit, byPCC)},
		{Name: "19/26 for a GMPLS LSP", Script: thrice(func(x *Exchange) {
			x.Start(WithTLVs(LSP(1), pcep.RawTLV(64, []byte{0x80, 0, 0, 0})))
			x.PCESends(PCErr(19, 26), Blameless())
		}, byPCE)},
		{Name: "20/1 after the marker", Script: thrice(unreadable, byPCE)},
		{Name: "20/1 long after the marker need not end the session", Script: thrice(func(x *Exchange) {
			x.Start()
			x.PastWindow()
			x.PCCSends(LSP(1).Report(0))
			x.PCESends(PCErr(20, 1), Blameless())
		}, byPCE, flaps)},
		{Name: "20/5 before the first report", Script: thrice(func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(PCErr(20, 5), Blameless())
		}, byPCC)},
		{Name: "20/5 after the marker need not end the session", Script: thrice(func(x *Exchange) {
			x.Start()
			x.PCCSends(PCErr(20, 5), Blameless())
		}, byPCC, flaps)},
		{Name: "the only request is cancelled", Script: thrice(func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.PCCSends(Request(1))
			x.PCCSends(pcep.Notify(pcep.RP(1, 0).WithoutP(), pcep.Notification(1, 1)))
		}, byPCE)},
	}...)
}
