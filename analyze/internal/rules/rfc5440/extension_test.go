package rfc5440_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestRefusalOfAWholeMessage(t *testing.T) {
	policy := pcep.Association(3, 5, Controller, pcep.RawTLV(48, []byte("gold")))
	classType := pcep.RawObject(22, 1, []byte{0, 0, 0, 1}).WithP()
	refuse := func(first pcep.Object, errorType, value uint8, earns ...Expectation) Script {
		return func(x *Exchange) {
			open := pcep.Open(pcep.AssociationTypes(3))
			x.Establish(open, open)
			x.PCCSends(pcep.Batch(Request(1, first), Request(2)), earns...)
			x.PCESends(Rejection(1, errorType, value), Blameless())
			x.PastWindow()
		}
	}
	unanswered := Warning("request-unanswered").ByReceiver()
	Scenarios(t,
		Scenario{Name: "for unexpected policy parameters", Script: refuse(policy, 26, 12)},
		Scenario{Name: "for unacceptable ones", Script: refuse(policy, 26, 13)},
		Scenario{Name: "not for an unknown group", Script: refuse(policy, 26, 4, unanswered)},
		Scenario{Name: "for an unknown CLASSTYPE object", Script: refuse(classType, 3, 1)},
		Scenario{Name: "not for another object", Script: refuse(pcep.LSPA(7, 7).WithP(), 4, 1, unanswered)},
	)
}

func TestCloseForAnExtension(t *testing.T) {
	refuse := func(errorType, value uint8, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1))
			x.PCESends(LSP(9).Update(2), append(earns, Fault("update-unknown-lsp"))...)
			x.PCCSends(Refusal(1, errorType, value), Blameless())
			x.PCCSends(pcep.Close(1))
		}
	}
	Scenarios(t,
		Scenario{Name: "19/12 leaves the next fault unread", Script: refuse(19, 12)},
		Scenario{Name: "so does 19/25", Script: refuse(19, 25)},
		Scenario{Name: "so does 6/18", Script: refuse(6, 18)},
		Scenario{Name: "24/2 does not", Script: refuse(24, 2, Unanswered("19/3"))},
		Scenario{Name: "19/26 is no answer to the next fault", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(WithTLVs(Kept(3), pcep.RawTLV(64, []byte{0x80, 0, 0, 0})).Report(0))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow"))
			x.PCESends(PCErr(19, 26), Blameless())
			x.PCESends(pcep.Close(1))
		}},
		Scenario{Name: "6/18 must end the session", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(PCErr(6, 18), Blameless(), Note("session-kept-after-error"))
			x.PastWindow()
		}},
	)
}
