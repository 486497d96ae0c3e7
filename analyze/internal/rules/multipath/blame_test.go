package multipath_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestWhoIsBlamed(t *testing.T) {
	Scenarios(t, []Scenario{
		{Name: "the hops of a composite path have no SID depth", Script: func(x *Exchange) {
			start(x)
			x.PCESends(update(1, path{attrib(1, 0, pcepext.Color(7)), ero(16001, 16002, 16003, 16004)}), Warning("multipath-composite-not-empty"))
			x.PCCSends(report(1, into(1, 7)))
			x.PastWindow()
		}},
		{Name: "a path without a PATH-ATTRIB counts toward the limit", Script: func(x *Exchange) {
			start(x)
			x.PCESends(update(1, list(1)[1:], list(2), list(3)), Warning("multipath-attrib-missing"), Fault("multipath-limit-exceeded"))
			x.PCCSends(Refusal(1, 19, 36), Rightly())
			x.PastWindow()
		}},
	}...)
}

func TestLimitOfRequestedLSP(t *testing.T) {
	replied := func(limit uint16, earns ...Expectation) Script {
		return func(x *Exchange) {
			startWith(x, maxPaths)
			lsp := pcep.LSP(1, pcep.Admin, pcep.Identifiers(Router, Tail, 10, 10), pcep.Name("lsp-1"), pcepext.MultipathCapability(limit, 0))
			rp := pcep.RP(1, 0, pcep.SetupType(1))
			x.PCCSends(pcep.Report(srp(0), lsp, ero()))
			x.PCCSends(pcep.Request(rp, EndPoints(), pcep.LSP(1, 0)))
			x.PCESends(pcep.Reply(slices.Concat(path{rp}, list(1), list(2), list(3), list(4))...), earns...)
		}
	}
	Scenarios(t,
		Scenario{Name: "the reply keeps to it", Script: replied(4)},
		Scenario{Name: "the reply exceeds it", Script: replied(3, Fault("multipath-limit-exceeded"))},
	)
}
