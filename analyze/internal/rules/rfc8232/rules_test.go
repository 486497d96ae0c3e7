package rfc8232_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 8232", slices.Concat(resyncPairs(), syncPairs())...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, slices.Concat(syncScenarios(), overlapScenarios())...)
}
