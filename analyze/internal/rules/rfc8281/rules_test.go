package rfc8281_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 8281", slices.Concat(initiatePairs(), routerPairs())...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, slices.Concat(lifecycleScenarios(), routerScenarios(), pipelineScenarios(), overtakenScenarios())...)
}
