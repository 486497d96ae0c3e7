package rfc8281_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 8281", initiatePairs()...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, lifecycleScenarios()...)
}
