package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

// openOffering opens a session in which both sides offer these synchronization options.
func (x *exchange) openOffering(options pcep.Capabilities) {
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate | options))
	x.open(open, open)
}

// reopen opens a session between speakers whose databases survived, at these versions.
func (x *exchange) reopen(pcc, pce uint64) {
	capability := pcep.Stateful(pcep.CanUpdate | pcep.IncludesDBVersion)
	x.open(pcep.Open(capability, pcep.DBVersion(pcc)), pcep.Open(capability, pcep.DBVersion(pce)))
}

func versioned(version uint64) pcep.Tunnel {
	return withTLVs(lsp(1), pcep.DBVersion(version))
}

func trigger(srpID uint32) pcep.Message {
	return pcep.Update(pcep.SRP(srpID), pcep.LSP(0, pcep.Sync), pcep.ERO())
}

func syncPairs() []pair {
	return []pair{
		{"db-version-missing", func(x *exchange) {
			x.openOffering(pcep.IncludesDBVersion)
			x.pcc(lsp(1).With(pcep.Sync).Report(0), fault("db-version-missing", "6/12"))
			x.pce(pcerr(6, 12), rightly())
		}, func(x *exchange) {
			x.openOffering(pcep.IncludesDBVersion)
			x.pcc(versioned(1).With(pcep.Sync).Report(0))
		}},
		{"db-version-reserved", func(x *exchange) {
			x.openOffering(pcep.IncludesDBVersion)
			x.pcc(versioned(0).With(pcep.Sync).Report(0), fault("db-version-reserved", "20/6"))
		}, func(x *exchange) {
			x.openOffering(pcep.IncludesDBVersion)
			x.pcc(versioned(1<<64 - 2).With(pcep.Sync).Report(0))
		}},
		{"sync-skipped", func(x *exchange) {
			x.reopen(46, 42)
			x.pcc(versioned(47).Report(0), fault("sync-skipped", "20/2"))
			x.pce(pcerr(20, 2), rightly())
		}, func(x *exchange) {
			x.reopen(42, 42)
			x.pcc(versioned(43).Report(0))
		}},
		{"db-version-unexpected", func(x *exchange) {
			x.start()
			x.pcc(versioned(1).Report(0), warning("db-version-unexpected"))
		}, func(x *exchange) {
			x.reopen(42, 42)
			x.pcc(versioned(43).Report(0))
		}},
		{"sync-before-trigger", func(x *exchange) {
			x.openOffering(pcep.CanTriggerInitialSync)
			x.pcc(lsp(1).With(pcep.Sync).Report(0), fault("sync-before-trigger", "20/3"))
		}, func(x *exchange) {
			x.openOffering(pcep.CanTriggerInitialSync)
			x.pce(trigger(1))
			x.pcc(lsp(1).With(pcep.Sync).Report(1))
		}},
		{"sync-trigger-not-negotiated", func(x *exchange) {
			x.open(pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanTriggerResync)), pceOpen())
			x.Sync()
			x.pce(trigger(1), fault("sync-trigger-not-negotiated", "20/4"))
			x.pcc(refusal(1, 20, 4), rightly())
		}, func(x *exchange) {
			x.openOffering(pcep.CanTriggerResync)
			x.Sync()
			x.pce(trigger(1))
		}},
	}
}
