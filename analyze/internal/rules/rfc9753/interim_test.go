package rfc9753_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestInterimReports(t *testing.T) {
	then := func(asked, first pcep.Object, next Script, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x)
			x.PCESends(update(asked))
			x.PCCSends(report(LSPObject(1), first), earns...)
			next(x)
			x.PastWindow()
		}
	}
	optional, mandatory, ignored := bound(), bound().WithP(), bound().WithI()
	Scenarios(t, []Scenario{
		{Name: "the update proves unacceptable", Script: then(optional, mandatory, func(x *Exchange) {
			x.PCCSends(report(pcep.LSP(1, LSP(1).Flags, pcep.Identifiers(Router, Tail, 10, 10), pcep.LSPError(4)), mandatory))
		})},
		{Name: "another update replaces it", Script: then(optional, mandatory, func(x *Exchange) {
			x.PCESends(pcep.Update(pcep.SRP(2).WithP(), Target(1).WithP(), ERO(1).WithP(), mandatory))
			x.PCCSends(pcep.Report(pcep.SRP(2), LSPObject(1).WithP(), ERO(1).WithP(), RRO(1), mandatory))
		})},
		{Name: "only the old path ignored the constraint", Script: then(mandatory, ignored, func(x *Exchange) {
			x.PCCSends(report(LSPObject(1), mandatory))
		})},
		{Name: "an unsolicited report takes no I flag back", Script: then(mandatory, ignored, func(x *Exchange) {
			x.PCCSends(pcep.Report(LSPObject(1).WithP(), ERO(1).WithP(), RRO(1), mandatory))
		}, Fault("relax-mandatory-ignored"))},
	}...)
}

func TestClaimOfOldPath(t *testing.T) {
	path := func(lspID uint16, flags pcep.LSPFlags) pcep.Object {
		return pcep.LSP(1, LSP(1).Flags|flags, pcep.Identifiers(Router, Tail, 10, lspID))
	}
	replaced := func(onNewPath []pcep.Object, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x)
			x.PCESends(update(bound()))
			x.PCCSends(report(LSPObject(1), bound().WithP()), earns...)
			x.PCCSends(report(path(11, 0), onNewPath...))
			x.PCCSends(pcep.Report(path(10, pcep.Remove).WithP(), ERO(1).WithP()))
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "the new path leaves the optional object out", Script: replaced(nil)},
		Scenario{Name: "the new path keeps the flag", Script: replaced([]pcep.Object{bound().WithP()}, Warning("relax-p-flag-not-echoed"))},
	)
}

func TestSeveralIgnoredConstraints(t *testing.T) {
	lspa := pcep.LSPA(7, 7)
	then := func(later pcep.Object, named string) Script {
		return func(x *Exchange) {
			start(x)
			x.PCESends(update(lspa.WithP(), bound().WithP()))
			x.PCCSends(report(LSPObject(1), lspa.WithI(), bound().WithI()), Fault("relax-mandatory-ignored").Saying(named))
			x.PCCSends(report(LSPObject(1), later, bound().WithI()))
			x.PastWindow()
		}
	}
	WholeScenarios(t,
		Scenario{Name: "only the first is put right", Script: then(lspa.WithP(), "METRIC")},
		Scenario{Name: "two that stay are one finding", Script: then(lspa.WithI(), "LSPA")},
	)
}
