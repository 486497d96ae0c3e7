package rfc8253_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 8253", tlsPairs()...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, tlsScenarios()...)
}
