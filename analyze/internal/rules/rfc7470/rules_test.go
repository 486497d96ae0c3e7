package rfc7470_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 7470", vendorPairs()...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, vendorScenarios()...)
}
