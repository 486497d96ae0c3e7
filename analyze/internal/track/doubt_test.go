package track_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// doubtScenarios show the border between what a capture proves and what it leaves open.
func doubtScenarios() []Scenario {
	overflow := Fault("ppag-1plus1-overflow", "26/10")
	return []Scenario{
		{Name: "a PCErr with no ID may have refused the pending member", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCESends(Protecting(2).Initiate(1))
			x.PCCSends(PCErr(24, 1), Blameless(), Note("error-request-unnamed"))
			x.PCESends(Protecting(2).Initiate(2))
			x.PCCSends(Protecting(2).With(pcep.Create).Report(2))
			x.PastWindow()
		}},
		{Name: "the removal of an old path need not have the D flag", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(AsPath(LSP(1), 11).Report(0))
			x.PCCSends(Removed(Kept(1)).Report(0))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(AsPath(LSP(1), 11).Report(1))
		}},
		{Name: "but it may be a revocation", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(AsPath(LSP(1), 11).Report(0))
			x.PCCSends(Removed(Kept(1)).Report(0))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(Refusal(1, 19, 1), Blameless())
		}},
		{Name: "a role goes with the path that had it", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(AsPath(Protecting(1), 11).Report(0))
			x.PCCSends(Removed(AsPath(LSP(1), 11)).Report(0))
			x.PCCSends(Protecting(2).Report(0))
		}},
		{Name: "a gap does not turn a surplus member against the sound one", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCESends(PCErr(26, 10), Rightly())
			x.Lose(x.PCC, pcep.Keepalive())
			x.PCCSends(Working(2).Report(0))
			x.PCCSends(Working(1).Report(0))
		}},
		{Name: "an LSP with a path in each role is no make-before-break", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(AsPath(Protecting(1), 11).Via(Route(3)...).Report(0))
			x.PCCSends(Working(2).Report(0), overflow)
			x.PCESends(PCErr(26, 10))
		}},
		{Name: "a confirmed update binds the PCE, though the report leaves the group out", Script: func(x *Exchange) {
			x.Start(LSP(1), LSP(2))
			x.PCESends(Protecting(1).Update(1))
			x.PCCSends(LSP(1).Report(1))
			x.PCESends(Protecting(2).Update(2), overflow)
			x.PCCSends(Refusal(2, 26, 10), Rightly())
		}},
		{Name: "it does not bind the PCC", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(Protecting(1).Update(1))
			x.PCCSends(LSP(1).Report(1))
			x.PCCSends(Protecting(2).Report(0))
			x.PCESends(PCErr(26, 10), Blameless())
		}},
		{Name: "a lost update may have ended a membership", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.Lose(x.PCE, LSP(1).Update(1))
			x.PCCSends(LSP(1).Report(1))
			x.PCCSends(Working(2).Report(0))
		}},
	}
}

// Without the PCE's direction, the two working LSPs are the PCC's fault.
func TestRefusedRival(t *testing.T) {
	WholeScenarios(t, Scenario{Name: "the PCE may have refused the rival of a member that the capture sees late", Script: func(x *Exchange) {
		x.StartUnseen(Working(1))
		x.PCCSends(Working(2).Report(0))
		x.PCESends(PCErr(26, 10), Blameless())
		x.PCCSends(Working(1).Report(0))
		x.PastWindow()
	}})
}
