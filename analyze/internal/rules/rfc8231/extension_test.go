package rfc8231_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestUpdateAfterANotice(t *testing.T) {
	adjusted, ignored := FollowedBy(LSP(1), pcep.Bandwidth(2e6)), Warning("update-unanswered")
	update := func(notices []pcep.Object, asked pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(pcep.Notify(notices...))
			x.PastGrace()
			x.PCESends(asked.Update(1), earns...)
			x.PastWindow()
		}
	}
	enter, leave := pcep.Notification(5, 1), pcep.Notification(5, 2)
	WholeScenarios(t,
		Scenario{Name: "an overwhelmed PCC ignores an adjustment", Script: update([]pcep.Object{enter}, adjusted)},
		Scenario{Name: "but no other update", Script: update([]pcep.Object{enter}, LSP(1), ignored.ByReceiver())},
		Scenario{Name: "nor once it has recovered", Script: update([]pcep.Object{enter, leave}, adjusted, ignored.ByReceiver())},
		Scenario{Name: "nor after the duration", Script: update([]pcep.Object{pcep.Notification(5, 1, pcep.OverloadDuration(1))}, adjusted, ignored.ByReceiver())},
		Scenario{Name: "the PCE's overload answers no update", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(Request(1))
			x.PCESends(LSP(1).Update(1), ignored.ByReceiver())
			x.PCESends(pcep.Notify(pcep.Notification(2, 1)))
			x.PastWindow()
		}},
	)
}

func TestReportThatTheOtherSessionRulesOut(t *testing.T) {
	report := func(toStandby, open pcep.Message, held []pcep.Tunnel, added pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Session = x.Connect(Router, Standby)
			x.Open(toStandby, open)
			x.Sync(held...)
			x.Establish(open, open)
			x.Sync(held...)
			x.PCCSends(added.Report(0), earns...)
			x.PastWindow()
			x.PastWindow()
		}
	}
	gmpls := func(n uint32) pcep.Tunnel { return WithTLVs(Kept(n), pcep.RawTLV(64, []byte{0x80, 0, 0, 0})) }
	plain, withheld := pcep.Open(Stateful()), Warning("report-withheld")
	withSRv6 := pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0, 3}, pcep.RawTLV(27, make([]byte, 4))))
	srv6 := Kept(1).Via().Without(pcep.Up)
	srv6.SetupType = 3
	Scenarios(t,
		Scenario{Name: "GMPLS is not in use there", Script: report(plain, plain, nil, gmpls(1))},
		Scenario{Name: "GMPLS is in use there", Script: report(plain, plain, []pcep.Tunnel{gmpls(2)}, gmpls(1), withheld)},
		Scenario{Name: "the PCC has not offered SRv6 there", Script: report(PCCOpen(), withSRv6, nil, srv6)},
		Scenario{Name: "it has", Script: report(withSRv6, withSRv6, nil, srv6, withheld)},
	)
}
