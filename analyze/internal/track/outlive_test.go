package track_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// synchronizationScenarios show what a resynchronization purges, and what outlives a skipped one.
func synchronizationScenarios() []Scenario {
	const usual = pcep.CanUpdate | pcep.CanInstantiate
	resyncing := func(x *Exchange, tunnels ...pcep.Tunnel) {
		open := pcep.Open(pcep.Stateful(usual|pcep.CanTriggerResync), pcep.AssociationTypes(1))
		x.Establish(open, open)
		x.Sync(tunnels...)
		x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(0, pcep.Sync), pcep.ERO()))
	}
	at := func(version uint64, t pcep.Tunnel) pcep.Tunnel { return WithTLVs(t, pcep.DBVersion(version)) }
	reconnectAt := func(x *Exchange, version uint64) {
		first := pcep.Open(pcep.Stateful(usual | pcep.IncludesDBVersion))
		x.Establish(first, first)
		x.PCCSends(at(5, Working(1)).With(pcep.Sync).Report(0))
		x.PCCSends(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0), pcep.DBVersion(5)), pcep.ERO()))
		x.PCESends(pcep.Close(1))
		x.PCE.Finish()
		again := pcep.Open(pcep.Stateful(usual|pcep.IncludesDBVersion), pcep.DBVersion(version))
		x.Establish(again, again)
	}
	return []Scenario{
		{Name: "a resynchronization purges what it leaves out", Script: func(x *Exchange) {
			resyncing(x, Working(1), Protecting(2))
			x.PCCSends(Working(1).With(pcep.Sync).Report(1))
			x.PCCSends(pcep.EndOfSync())
			x.PastGrace()
			x.PCESends(LSP(2).Update(2), Fault("update-unknown-lsp", "19/3"))
			x.PCCSends(Refusal(2, 19, 3))
			x.WantMembers("7: 1 working")
		}},
		{Name: "a stale LSP holds neither its name nor its place meanwhile", Script: func(x *Exchange) {
			resyncing(x, Working(1))
			x.PCCSends(Working(2).Named("lsp-1").With(pcep.Sync).Report(1))
			x.PCCSends(pcep.EndOfSync())
			x.WantMembers("7: 2 working")
		}},
		{Name: "a resynchronization with a gap purges nothing", Script: func(x *Exchange) {
			resyncing(x, Working(1))
			x.Lose(x.PCC, Working(1).With(pcep.Sync).Report(1))
			x.PCCSends(pcep.EndOfSync())
			x.WantMembers("7: 1 working")
		}},
		{Name: "state outlives a session whose successor skips the synchronization", Script: func(x *Exchange) {
			reconnectAt(x, 5)
			x.PCCSends(at(6, Working(2)).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
			x.PCESends(PCErr(26, 10))
		}},
		{Name: "a request that comes before the first report still counts", Script: func(x *Exchange) {
			first := pcep.Open(pcep.Stateful(usual | pcep.IncludesDBVersion))
			x.Establish(first, first)
			x.PCCSends(at(5, Created(1)).With(pcep.Sync).Report(0))
			x.PCCSends(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0), pcep.DBVersion(5)), pcep.ERO()))
			x.PCESends(pcep.Close(1))
			x.PCE.Finish()
			again := pcep.Open(pcep.Stateful(usual|pcep.IncludesDBVersion), pcep.DBVersion(5))
			x.Establish(again, again)
			x.PCESends(LSP(1).Update(1))
			x.PCESends(Kept(1).Via().Update(2))
			x.PCCSends(at(6, Created(1)).Report(1))
			x.PCCSends(at(7, Orphan(1)).Report(2))
			x.PastWindow()
		}},
		{Name: "not at a version that the capture has not shown", Script: func(x *Exchange) {
			reconnectAt(x, 8)
			x.PCCSends(at(9, Working(2)).Report(0))
		}},
		{Name: "nor when the PCC synchronizes all the same", Script: func(x *Exchange) {
			reconnectAt(x, 5)
			x.PCCSends(at(5, Working(2)).With(pcep.Sync).Report(0))
		}},
	}
}

// A capture without the second session cannot show that the LSPs were numbered afresh.
func TestASkipContinuesTheLatestSession(t *testing.T) {
	WholeScenarios(t, Scenario{Name: "not one that was abandoned before it", Script: func(x *Exchange) {
		capability, version := pcep.Stateful(pcep.CanUpdate|pcep.IncludesDBVersion), pcep.DBVersion(5)
		synchronizeFrom := func(port, name string) {
			x.Session = x.Connect(Router+port, Controller)
			x.Open(pcep.Open(capability), pcep.Open(capability))
			x.PCCSends(WithTLVs(LSP(1).Named(name), version).With(pcep.Sync).Report(0))
			x.PCCSends(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0), version), pcep.ERO()))
		}
		synchronizeFrom(":40001", "before")
		x.Unplugged(x.Session)
		synchronizeFrom(":40002", "after")
		x.PCCSends(pcep.Close(1))
		x.PCC.Finish()
		x.PastGrace()
		x.Establish(pcep.Open(capability, version), pcep.Open(capability, version))
		x.PCCSends(WithTLVs(LSP(1).Named("after"), pcep.DBVersion(6)).Report(0))
	}})
}
