package rfc8800_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 8800", slices.Concat(configurationPairs(), diversityPairs())...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, slices.Concat(configurationScenarios(), diversityScenarios(), headEndScenarios(), causeScenarios())...)
}
