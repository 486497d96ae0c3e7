package rfc8697_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 8697", associationPairs()...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, associationScenarios()...)
}
