package rfc8231_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestUpdateBehindSignalling(t *testing.T) {
	second := func(state pcep.LSPFlags, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Start(LSP(1))
			moved := LSP(1).Via(Route(2)...).Resignalled()
			x.PCESends(moved.Update(1))
			x.PCCSends(moved.With(state).Report(1))
			x.PCESends(moved.Via(Route(3)...).Update(2), earns...)
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "an update waits while the one before is signalled", Script: second(pcep.GoingUp)},
		Scenario{Name: "not once that is up", Script: second(pcep.Up, Warning("update-unanswered").ByReceiver())},
	)
}
