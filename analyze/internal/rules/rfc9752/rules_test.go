package rfc9752_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 9752", vendorPairs()...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, vendorScenarios()...)
}
