package rfc9863_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestRevocationDuringRecoloring(t *testing.T) {
	recolors := func(other pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			startPair(x)
			x.PCESends(colored(Working(1), 200).Update(1), earns...)
			x.PCCSends(colored(Working(1), 200).Report(1))
			x.PCCSends(colored(other, 100).Report(0), Warning("ppag-split-delegation").Perhaps())
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "the PCE loses the other member", Script: recolors(Protecting(2).Without(pcep.Delegate))},
		Scenario{Name: "it keeps it", Script: recolors(Protecting(2), Fault("colour-mismatch"))},
	)
}
