package rfc8408_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestSetupTypeOfARecordedRoute(t *testing.T) {
	recorded := pcep.RRO(pcep.Labels(16001)...)
	Scenarios(t,
		Scenario{Name: "SR hops in the RRO alone need the TLV", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), pcep.ERO(), recorded), Warning("pst-missing"))
		}},
		Scenario{Name: "in both routes they are one fault", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), pcep.ERO(pcep.Labels(16001)...), recorded), Warning("pst-missing").Times(1))
		}},
	)
}
