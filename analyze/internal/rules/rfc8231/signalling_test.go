package rfc8231_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func movedLSP() pcep.Tunnel { return LSP(1).Via(Route(2)...).Resignalled() }

// moveLSP starts a session in which the PCE moves an LSP, and the PCC reports the new path in a state.
func moveLSP(x *Exchange, state pcep.LSPFlags) {
	x.Start(LSP(1))
	x.PCESends(movedLSP().Update(1))
	x.PCCSends(movedLSP().With(state).Report(1))
}

func TestUpdateBehindSignalling(t *testing.T) {
	second := func(state pcep.LSPFlags, earns ...Expectation) Script {
		return func(x *Exchange) {
			moveLSP(x, state)
			x.PCESends(movedLSP().Via(Route(3)...).Update(2), earns...)
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "an update waits while the one before is signalled", Script: second(pcep.GoingUp)},
		Scenario{Name: "not once that is up", Script: second(pcep.Up, Warning("update-unanswered").ByReceiver())},
	)
}

func TestUpdateBehindOneOfTwoPaths(t *testing.T) {
	moved := movedLSP()
	then := func(reported pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			moveLSP(x, pcep.GoingUp)
			x.PCCSends(reported.Report(0))
			x.PCESends(moved.Via(Route(3)...).Update(2), earns...)
			x.PastWindow()
		}
	}
	WholeScenarios(t,
		Scenario{Name: "a report of the old path does not end the wait", Script: then(LSP(1))},
		Scenario{Name: "one of a newer path does", Script: then(moved.Resignalled(), Warning("update-unanswered").ByReceiver())},
	)
}

func TestFaultyUpdateBehindSignalling(t *testing.T) {
	second := func(state pcep.LSPFlags, earns ...Expectation) Script {
		return func(x *Exchange) {
			moveLSP(x, state)
			x.PCESends(pcep.Update(pcep.SRP(2), Target(1)), append(earns, Fault("ero-missing", "6/9"))...)
			x.PastWindow()
		}
	}
	// A capture that lacks the going-up report cannot show the wait.
	WholeScenarios(t,
		Scenario{Name: "its PCErr waits too", Script: second(pcep.GoingUp)},
		Scenario{Name: "not once the path is up", Script: second(pcep.Up, Unanswered("6/9"))},
	)
}
