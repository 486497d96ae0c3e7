package rfc8697_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestInvalidRangeThatMustBeIgnored(t *testing.T) {
	accept := func(associationType uint16, earns ...Expectation) Script {
		return func(x *Exchange) {
			types := pcep.AssociationTypes(associationType)
			x.Dial()
			x.PCCSends(pcep.Open(types, pcep.AssociationRange(associationType, 0, 0)), append(earns, Fault("association-range-invalid"))...)
			x.PCESends(pcep.Open(types))
			x.PCESends(pcep.Keepalive())
			x.PCCSends(pcep.Keepalive())
		}
	}
	Scenarios(t, []Scenario{
		{Name: "that of policy groups", Script: accept(3)},
		{Name: "that of virtual networks", Script: accept(7)},
		{Name: "not that of disjoint groups", Script: accept(2, Unanswered("1/1"))},
	}...)
}
