package rfc8232_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// openOffering opens a session in which both sides offer these synchronization options.
func openOffering(x *Exchange, options pcep.Capabilities) {
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate | options))
	x.Establish(open, open)
}

// reopen opens a session between speakers whose databases survived, at these versions.
func reopen(x *Exchange, pcc, pce uint64) {
	capability := pcep.Stateful(pcep.CanUpdate | pcep.IncludesDBVersion)
	x.Establish(pcep.Open(capability, pcep.DBVersion(pcc)), pcep.Open(capability, pcep.DBVersion(pce)))
}

func versioned(version uint64) pcep.Tunnel {
	return WithTLVs(LSP(1), pcep.DBVersion(version))
}

func trigger(srpID uint32) pcep.Message {
	return pcep.Update(pcep.SRP(srpID), pcep.LSP(0, pcep.Sync), pcep.ERO())
}

func syncPairs() []Pair {
	return []Pair{
		{Rule: "db-version-missing", Fires: func(x *Exchange) {
			openOffering(x, pcep.IncludesDBVersion)
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0), Fault("db-version-missing", "6/12"))
			x.PCESends(PCErr(6, 12), Rightly())
		}, NearMiss: func(x *Exchange) {
			openOffering(x, pcep.IncludesDBVersion)
			x.PCCSends(versioned(1).With(pcep.Sync).Report(0))
		}},
		{Rule: "db-version-reserved", Fires: func(x *Exchange) {
			openOffering(x, pcep.IncludesDBVersion)
			x.PCCSends(versioned(0).With(pcep.Sync).Report(0), Fault("db-version-reserved", "20/6"))
		}, NearMiss: func(x *Exchange) {
			openOffering(x, pcep.IncludesDBVersion)
			x.PCCSends(versioned(1<<64 - 2).With(pcep.Sync).Report(0))
		}},
		{Rule: "sync-skipped", Fires: func(x *Exchange) {
			reopen(x, 46, 42)
			x.PCCSends(versioned(47).Report(0), Fault("sync-skipped", "20/2"))
			x.PCESends(PCErr(20, 2), Rightly())
		}, NearMiss: func(x *Exchange) {
			reopen(x, 42, 42)
			x.PCCSends(versioned(43).Report(0))
		}},
		{Rule: "db-version-unexpected", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(versioned(1).Report(0), Warning("db-version-unexpected"))
		}, NearMiss: func(x *Exchange) {
			reopen(x, 42, 42)
			x.PCCSends(versioned(43).Report(0))
		}},
		{Rule: "sync-before-trigger", Fires: func(x *Exchange) {
			openOffering(x, pcep.CanTriggerInitialSync)
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0), Fault("sync-before-trigger", "20/3"))
		}, NearMiss: func(x *Exchange) {
			openOffering(x, pcep.CanTriggerInitialSync)
			x.PCESends(trigger(1))
			x.PCCSends(LSP(1).With(pcep.Sync).Report(1))
		}},
		{Rule: "sync-trigger-not-negotiated", Fires: func(x *Exchange) {
			x.Establish(pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanTriggerResync)), PCEOpen())
			x.Sync()
			x.PCESends(trigger(1), Fault("sync-trigger-not-negotiated", "20/4"))
			x.PCCSends(Refusal(1, 20, 4), Rightly())
		}, NearMiss: func(x *Exchange) {
			openOffering(x, pcep.CanTriggerResync)
			x.Sync()
			x.PCESends(trigger(1))
		}},
	}
}

func syncScenarios() []Scenario {
	return []Scenario{
		{Name: "a PCE may trigger the first synchronization", Script: func(x *Exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerInitialSync))
			x.Establish(open, open)
			x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(0, pcep.Sync), pcep.ERO()))
			x.PCCSends(LSP(1).With(pcep.Sync).Report(1))
			x.Sync()
			x.PastWindow()
		}},
		{Name: "a PCE may trigger a resynchronization", Script: func(x *Exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerResync))
			x.Establish(open, open)
			x.Sync(Kept(1))
			x.PastGrace()
			x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Sync), pcep.ERO()))
			x.PCCSends(Kept(1).Report(1))
			x.PCESends(pcep.Update(pcep.SRP(2), pcep.LSP(0, pcep.Sync), pcep.ERO()))
			x.PCCSends(Kept(1).With(pcep.Sync).Report(2))
			x.Sync()
			x.PastWindow()
		}},
		{Name: "after a skipped synchronization, LSPs are known that the capture never saw", Script: func(x *Exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.IncludesDBVersion), pcep.DBVersion(42))
			x.Establish(open, open)
			x.PastGrace()
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(WithTLVs(LSP(1), pcep.DBVersion(43)).Report(1))
		}},
		{Name: "after an incremental synchronization too", Script: func(x *Exchange) {
			capability := pcep.Stateful(pcep.CanUpdate | pcep.IncludesDBVersion | pcep.CanDeltaSync)
			x.Establish(pcep.Open(capability, pcep.DBVersion(43)), pcep.Open(capability, pcep.DBVersion(42)))
			x.PCCSends(WithTLVs(LSP(2), pcep.DBVersion(43)).With(pcep.Sync).Report(0))
			x.PCCSends(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0), pcep.DBVersion(43)), pcep.ERO()))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1))
		}},
	}
}
