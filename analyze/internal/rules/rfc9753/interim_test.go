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
