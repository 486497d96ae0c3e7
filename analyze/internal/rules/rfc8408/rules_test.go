package rfc8408_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 8408", slices.Concat(capabilityPairs(), usePairs())...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, useScenarios()...)
}
