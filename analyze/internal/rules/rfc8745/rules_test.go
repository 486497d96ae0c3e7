package rfc8745_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 8745", protectionPairs()...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, slices.Concat(groupScenarios(), membershipScenarios(), placeScenarios(), requestScenarios(), causeScenarios())...)
}

func TestWholeScenarios(t *testing.T) {
	WholeScenarios(t, slices.Concat(fragileScenarios(), innocentScenarios(), guiltyScenarios(), historyScenarios())...)
}
