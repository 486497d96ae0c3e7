package rfc5440_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 5440", slices.Concat(
		constraintPairs(), establishmentPairs(), openPairs(), pcerrPairs(),
		replyPairs(), requestPairs(), sessionPairs(), valuePairs(),
	)...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, slices.Concat(constraintScenarios(), establishmentScenarios(), requestScenarios(), sessionScenarios())...)
}
