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

func TestWhoseLimitCounts(t *testing.T) {
	upTo := func(paths uint16) pcep.Tunnel { return WithTLVs(SR(1, 16099), pcepext.MultipathCapability(paths, 0)) }
	three, exceeded := update(1, list(1), list(2), list(3)), Fault("multipath-limit-exceeded")
	reused := pcep.Batch(Removed(upTo(4)).Report(0), SR(1, 16099).Named("other").Report(0))
	replaced := func(before, after uint16, earns ...Expectation) Script {
		return func(x *Exchange) {
			startWith(x, maxPaths, upTo(before))
			x.PCCSends(upTo(after).Resignalled().Report(0))
			x.PCCSends(Removed(upTo(before)).Report(0))
			x.PastGrace()
			x.PCESends(three, earns...)
		}
	}
	Scenarios(t, []Scenario{
		{Name: "the old path goes with a lower one", Script: replaced(2, 4)},
		{Name: "neither path allows as many", Script: replaced(1, 2, exceeded)},
		{Name: "an update crosses the reuse of its PLSP-ID", Script: func(x *Exchange) {
			startWith(x, maxPaths, upTo(4))
			x.PastGrace()
			x.Cross(reused, three)
		}},
		{Name: "the PCE knew of the reuse", Script: func(x *Exchange) {
			startWith(x, maxPaths, upTo(4))
			x.PCCSends(reused)
			x.PastGrace()
			x.PCESends(three, exceeded)
		}},
	}...)
}

func TestFaultyHopsOfCompositePath(t *testing.T) {
	carriedOut := func(asked, reported path, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x)
			x.PCESends(update(1, asked), earns...)
			x.PCCSends(report(1, reported))
			x.PastWindow()
		}
	}
	ordinary := path{attrib(1, 0), ero(3)}
	Scenarios(t,
		Scenario{Name: "the PCC ignores them", Script: carriedOut(path{attrib(1, 0, pcepext.Color(5)), ero(3)}, into(1, 5), Warning("multipath-composite-not-empty"))},
		Scenario{Name: "it must refuse those of another path", Script: carriedOut(ordinary, ordinary, Fault("sr-label-implicit-null"), Unanswered("10/2"))},
	)
}

func TestLaterReportsOfFaultyRequest(t *testing.T) {
	duplicate := Warning("multipath-id-duplicate")
	repeated := func(x *Exchange) {
		start(x)
		x.PCESends(update(1, list(1), list(1)), duplicate)
		x.PCCSends(report(1, list(1), list(1)))
		x.PCCSends(report(0, list(1), list(1)))
	}
	// A capture that lacks the first answer does not show who chose the IDs.
	WholeScenarios(t,
		Scenario{Name: "the PCC keeps the PCE's Path IDs", Script: repeated},
		Scenario{Name: "it later makes the fault itself", Script: func(x *Exchange) {
			repeated(x)
			x.PCCSends(report(0, list(1), list(2)))
			x.PCCSends(report(0, list(2), list(2)), duplicate)
		}},
	)
}
