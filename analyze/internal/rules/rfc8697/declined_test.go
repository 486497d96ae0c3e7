package rfc8697_test

import (
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestDeclinedGroups(t *testing.T) {
	declined, departure := WithTLVs(LSP(1), pcep.LSPError(4)).Report(1), LSP(1).In(PPAG().WithR()).Update(2)
	Scenarios(t,
		Scenario{Name: "a departure may cross the report that declines the join", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(Working(1).Update(1))
			x.Cross(declined, departure)
			x.PCCSends(LSP(1).Report(2))
		}},
		Scenario{Name: "a departure long after that report is from no group", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(Working(1).Update(1))
			x.PCCSends(declined)
			x.PastGrace()
			x.PCESends(departure, Fault("association-unknown", "26/4"))
		}},
		Scenario{Name: "a first report that leaves the group is without it", Script: func(x *Exchange) {
			x.Start(Protecting(2))
			x.PCESends(Working(1).Initiate(1))
			x.PCCSends(Created(1).In(PPAG().WithR()).Report(1), Fault("ppag-ignored"))
		}},
	)
}

// This is no Scenario: a capture that lacks the Opens is judged as if they had no R flag.
func TestOptionalAssociationMayBeIgnored(t *testing.T) {
	const relax = 1 << 14
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanInstantiate | relax))
	for want, group := range []pcep.Object{PPAG().WithoutP(), PPAG().WithP()} {
		x := Script(func(x *Exchange) {
			x.Establish(open, open)
			x.Sync()
			x.PCESends(LSP(1).In(group).Initiate(1))
			x.PCCSends(Created(1).Report(1))
		}).Play()
		got := slices.DeleteFunc(Judge(x.Segments(), x.Options).Findings, func(f *analyze.Finding) bool { return f.Rule.ID != "ppag-ignored" })
		if len(got) != want {
			t.Errorf("with P=%d the findings are %v, want %d of ppag-ignored", want, got, want)
		}
	}
}
