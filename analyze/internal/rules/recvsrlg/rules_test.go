package recvsrlg_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "draft-dhody-pce-recv-srlg-04", srlgPairs()...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, srlgScenarios()...)
}
