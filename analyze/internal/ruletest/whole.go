package ruletest

import "testing"

// WholeScenarios is Scenarios without the invariants, for exchanges whose loss can
// leave no trace: a session that is not captured, or a message outside the capture.
func WholeScenarios(t *testing.T, scenarios ...Scenario) {
	for _, s := range scenarios {
		t.Run(s.Name, func(t *testing.T) { s.Script.Play().verify(t) })
	}
}
