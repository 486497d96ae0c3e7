package rfc8231_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func endOfSync(tlvs ...pcep.TLV) pcep.Message {
	return pcep.Report(pcep.LSP(0, 0, append(tlvs, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0))...), pcep.ERO())
}

// updateInSync updates an LSP before the marker of a PCC whose LSP-DB version is 5.
func updateInSync(x *Exchange, pceVersion uint64, earns ...Expectation) {
	versioned, lsp := pcep.Stateful(pcep.CanUpdate|pcep.IncludesDBVersion), WithTLVs(LSP(1), pcep.DBVersion(5))
	x.Establish(pcep.Open(versioned, pcep.DBVersion(5)), pcep.Open(versioned, pcep.DBVersion(pceVersion)))
	x.PCCSends(lsp.With(pcep.Sync).Report(0))
	x.PCESends(LSP(1).Update(1), earns...)
	x.PCCSends(endOfSync(pcep.DBVersion(5)))
	x.PCCSends(lsp.Report(1))
}

func lenienceScenarios() []Scenario {
	return []Scenario{
		{Name: "an answer within the synchronization has the S flag", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0))
			x.PCESends(LSP(1).Via().Update(1))
			x.PCCSends(LSP(1).With(pcep.Sync).Report(1))
			x.PCCSends(endOfSync())
			x.PastWindow()
		}},
		{Name: "a resynchronization acknowledges an earlier update", Script: func(x *Exchange) {
			open, moved := pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanTriggerResync)), LSP(1).Via(Route(3)...)
			x.Establish(open, open)
			x.Sync(LSP(2), LSP(1))
			x.PCESends(moved.Update(1))
			x.PCESends(pcep.Update(pcep.SRP(2), pcep.LSP(0, pcep.Sync), pcep.ERO()))
			x.PCCSends(LSP(2).With(pcep.Sync).Report(2))
			x.PCCSends(moved.With(pcep.Sync).Report(2))
			x.PCCSends(endOfSync())
			x.PastWindow()
		}},
		{Name: "a deletion of all acknowledges an earlier claim", Script: func(x *Exchange) {
			x.Start(Orphan(1))
			x.PCESends(pcep.Initiate(pcep.SRP(1), Target(1)))
			x.PCESends(Created(0).Delete(2))
			x.PCCSends(Created(1).Deleted(2))
			x.PastWindow()
		}},
		{Name: "a deletion of all may take longer than the window while it goes on", Script: func(x *Exchange) {
			x.Start(Created(1), Created(2), Created(3))
			x.PCESends(Created(0).Delete(1))
			for i := range uint32(3) {
				x.PCCSends(Created(i + 1).Deleted(1))
				x.Wait(x.Options.AnswerWindow * 2 / 3)
			}
			x.PastWindow()
		}},
		{Name: "but it may not stop halfway", Script: func(x *Exchange) {
			x.Start(Created(1), Created(2), Created(3))
			x.PCESends(Created(0).Delete(1))
			x.PCCSends(Created(1).Deleted(1), Warning("request-not-carried-out").Saying("lsp-3").Somewhere())
			x.PastGrace()
			x.PCCSends(Created(2).Deleted(1))
			x.PastWindow()
		}},
		{Name: "an LSP that is reported before its namesake is removed inherits the name", Script: func(x *Exchange) {
			primary, successor := x.StartBetween(Router, Controller, Created(1)), Created(2).Named("lsp-1")
			standby := x.StartBetween(Router, Standby, Orphan(1))
			x.On(primary).PCESends(Created(1).Delete(1))
			x.PCESends(successor.Initiate(2))
			x.PCCSends(successor.Report(2))
			x.PCCSends(Created(1).Deleted(1))
			x.On(standby).PCCSends(successor.Without(pcep.Delegate).Report(0))
			x.PCCSends(Removed(Orphan(1)).Report(0))
			x.PastWindow()
		}},
		{Name: "an LSP that has lost its last path may be reported with identifiers of zeros", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCCSends(Removed(Created(1)).Report(0))
			x.PCCSends(InTunnel(AsPath(Between(Created(1), "0.0.0.0", "0.0.0.0"), 0), 0).Named("").Without(pcep.Up).Report(0))
		}},
		{Name: "with one LSP-DB version the PCE does not wait for the marker", Script: func(x *Exchange) { updateInSync(x, 5) }},
		{Name: "with two it does", Script: func(x *Exchange) { updateInSync(x, 4, Warning("update-before-sync")) }},
		{Name: "a PCC without the capability may leave the SRP out of 19/2", Script: func(x *Exchange) {
			x.Establish(pcep.Open(), PCEOpen())
			x.PCESends(LSP(1).Update(1), Fault("stateful-not-negotiated", "19/2"))
			x.PCCSends(PCErr(19, 2), Rightly())
		}},
		{Name: "a stateless PCC cannot echo an SRP-ID", Script: func(x *Exchange) {
			x.Establish(pcep.Open(), PCEOpen())
			x.PCESends(LSP(1).Update(1), Fault("stateful-not-negotiated"))
			x.PCCSends(PCErr(2, 0), Rightly())
		}},
	}
}

// Without its SYN-ACK, the primary's session is read only after the standby's report.
func TestFailOver(t *testing.T) {
	WholeScenarios(t, Scenario{Name: "a standby may first hear of another PCE's LSP at the fail-over", Script: func(x *Exchange) {
		standby := x.StartBetween(Router, Standby)
		primary := x.StartBetween(Router, Controller)
		x.PCESends(Created(1).Initiate(1))
		x.PCCSends(Created(1).Report(1))
		x.PCESends(pcep.Close(1))
		primary.PCE.Reset()
		x.On(standby).PCCSends(Created(1).Report(0))
		x.PastWindow()
	}})
}

func TestRefusalOfASessionNamesNoRequest(t *testing.T) {
	Scenarios(t, []Scenario{
		{Name: "a request before the Open", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(Request(1), Fault("session-open-first"))
			x.PCESends(PCErr(1, 1), Rightly())
		}},
		{Name: "a faulty request after it", Script: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1)
			x.PCCSends(PCErr(10, 8), Warning("error-id-missing"))
		}},
	}...)
}
