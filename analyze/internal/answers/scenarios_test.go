package answers_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestScenarios(t *testing.T) {
	Scenarios(t, slices.Concat(matchingScenarios(), missingScenarios(), settlingScenarios(),
		lapsingScenarios(), foundingScenarios(), prescribedScenarios(), disprovingScenarios(), explainingScenarios())...)
}

func TestHindsight(t *testing.T) { WholeScenarios(t, hindsightScenarios()...) }
