package rfc9604_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestWithdrawalAfterHandover(t *testing.T) {
	withdraws := func(tunnel pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Start()
			x.PCCSends(tunnel.Without(pcep.Delegate).Report(0))
			x.PCCSends(tunnel.Report(0))
			x.PastGrace()
			x.PCESends(bound(1, unbind(label(24001)), label(24002)).Update(1), earns...)
		}
	}
	Scenarios(t,
		Scenario{Name: "another PCE asked for it, and the LSP is down", Script: withdraws(bound(1).Without(pcep.Up))},
		Scenario{Name: "an LSP that is up would have reported it", Script: withdraws(bound(1), Fault("binding-removal-invalid"))},
	)
}

func TestValueInRemovalOfOldPath(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "the PCE may withdraw it again", Script: func(x *Exchange) {
			x.Start(bound(1, label(24001)))
			x.PCCSends(bound(1, unbind(label(24001))).Resignalled().Report(0))
			x.PCCSends(Removed(bound(1, label(24001))).Report(0))
			x.PastGrace()
			x.PCESends(bound(1, unbind(label(24001))).Update(1))
		}},
		Scenario{Name: "it grants no request", Script: func(x *Exchange) {
			startBinding(x, bound(1))
			x.PCESends(bound(1, label(24001)).Update(2))
			x.PCCSends(bound(1).Resignalled().Report(2), Warning("binding-not-allocated"))
			x.PCCSends(Removed(bound(1, label(24001))).Report(0))
			x.PastWindow()
		}},
	)
}
