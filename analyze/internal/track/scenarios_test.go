package track_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestScenarios(t *testing.T) {
	Scenarios(t, slices.Concat(
		crossingScenarios(), doubtScenarios(), echoScenarios(), evidenceScenarios(),
		oneCauseScenarios(), proposalScenarios(), roleScenarios(), extensionScenarios(), synchronizationScenarios(), unseenScenarios(),
	)...)
}
