package rfc8281_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestOnlyAPCEWithInstantiationOwesItsErrors(t *testing.T) {
	unaware := pcep.Open(pcep.Stateful(pcep.CanUpdate))
	report := func(fromPCE pcep.Message, next pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Establish(PCCOpen(), fromPCE)
			x.Sync(Created(1))
			x.PCCSends(next.Report(0), earns...)
			x.PastWindow()
		}
	}
	named := WithTLVs(LSP(2), pcep.SpeakerID("router"))
	Scenarios(t,
		Scenario{Name: "23/2 is not owed", Script: report(unaware, named, Fault("speaker-id-unfounded"))},
		Scenario{Name: "23/2 is owed", Script: report(PCEOpen(), named, Fault("speaker-id-unfounded"), Unanswered("23/2"))},
		Scenario{Name: "19/7 is not owed", Script: report(unaware, Orphan(1), Fault("initiate-delegation-revoked"))},
		Scenario{Name: "19/7 is owed", Script: report(PCEOpen(), Orphan(1), Fault("initiate-delegation-revoked"), Unanswered("19/7"))},
	)
}
