package rfc8664_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 8664", pathPairs()...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, pathScenarios()...)
}
