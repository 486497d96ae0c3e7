package rfc9753_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestMetricRepeatedInReport(t *testing.T) {
	reports := func(first, second pcep.Object, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x)
			x.PCESends(update(bound().WithP()))
			x.PCCSends(report(LSPObject(1), first, second), earns...)
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "the second is ignored", Script: reports(bound().WithP(), bound().WithI())},
		Scenario{Name: "the first is", Script: reports(bound().WithI(), bound().WithP(), Fault("relax-mandatory-ignored"))},
	)
}
