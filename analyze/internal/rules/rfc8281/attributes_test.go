package rfc8281_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestAttributesOfUpdates(t *testing.T) {
	asked := FollowedBy(LSP(1), pcep.LSPA(3, 3), pcep.Bandwidth(1e6))
	answered := func(name string, report pcep.Tunnel, earns ...Expectation) Scenario {
		return Scenario{Name: name, Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(asked.Update(1))
			x.PCCSends(report.Report(1), earns...)
		}}
	}
	differs := Note("initiate-attributes-differ")
	Scenarios(t,
		answered("as asked", asked),
		answered("bandwidth", FollowedBy(LSP(1), pcep.LSPA(3, 3), pcep.Bandwidth(5e5)), differs.Saying("4 Mbit/s", "8 Mbit/s")),
		answered("affinity", FollowedBy(LSP(1), pcep.LSPA(3, 3).Patch(7, 0xff), pcep.Bandwidth(1e6)), differs.Saying("exclude-any 0xff")),
		answered("each is a finding", FollowedBy(LSP(1), pcep.LSPA(7, 7)), differs.Saying("without the bandwidth"), differs.Saying("7 and 7")),
		Scenario{Name: "first on the old path", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(asked.Update(1))
			x.PCCSends(LSP(1).Report(1))
			x.PCCSends(asked.Resignalled().Report(1))
			x.PastWindow()
		}},
		answered("declined", WithTLVs(LSP(1), pcep.LSPError(4))),
	)
}
