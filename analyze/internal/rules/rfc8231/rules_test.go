package rfc8231_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 8231", slices.Concat(fieldPairs(), formPairs(), statefulPairs(), answerPairs(), routerPairs())...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, slices.Concat(stateScenarios(), routerScenarios(), queueScenarios(), lenienceScenarios())...)
}
