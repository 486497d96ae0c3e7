package rfc8697_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestRefusalAfterTheCreation(t *testing.T) {
	WholeScenarios(t, []Scenario{
		{Name: "the PCC does not support the object", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PCCSends(Created(1).Report(1))
			x.PCCSends(Refusal(1, 4, 1), Blameless())
			x.PastGrace()
		}},
		{Name: "an earlier refusal and an unrelated PCErr do not add up to one", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(3).Initiate(1))
			x.PCCSends(Refusal(1, 26, 3), Blameless())
			x.PCESends(Working(1).Initiate(2))
			x.PCESends(LSP(2).Initiate(3))
			x.PCCSends(Created(1).Report(2), Fault("ppag-ignored"))
			x.PCCSends(Refusal(3, 24, 1), Blameless())
			x.PastGrace()
		}},
	}...)
}

func TestSeveralInvalidRanges(t *testing.T) {
	fromZeroForTypes2And4 := pcep.RawTLV(29, []byte{0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 4, 0, 0, 0, 1})
	acceptKnowing := func(associationType uint16, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.AssociationTypes(2, 4), fromZeroForTypes2And4), append(earns, Fault("association-range-invalid"))...)
			x.PCESends(pcep.Open(Stateful(), pcep.AssociationTypes(associationType)))
			x.PCESends(pcep.Keepalive())
		}
	}
	Scenarios(t,
		Scenario{Name: "the receiver supports the second type", Script: acceptKnowing(4, Unanswered("1/1"))},
		Scenario{Name: "it supports neither", Script: acceptKnowing(1)},
	)
}
