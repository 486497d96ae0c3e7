package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

// startAtVersion opens a session with LSP-DB versions, and synchronizes no LSP.
func (x *exchange) startAtVersion(version uint64) {
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.IncludesDBVersion))
	x.open(open, open)
	x.pcc(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0), pcep.DBVersion(version)), pcep.ERO()))
	x.pastGrace()
}

func atVersion(n uint32, version uint64) pcep.Message {
	return withTLVs(lsp(n), pcep.DBVersion(version)).Report(0)
}

// resynchronize synchronizes lsp(1), and has the PCE ask for all LSPs again with SRP-ID 1.
func (x *exchange) resynchronize(path pcep.Object, earns ...expectation) {
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerResync))
	x.open(open, open)
	x.Sync(lsp(1))
	x.pce(pcep.Update(pcep.SRP(1), pcep.LSP(0, pcep.Sync), path), earns...)
}

func resyncPairs() []pair {
	named := func(id string) pcep.Message { return pcep.Open(stateful(), pcep.SpeakerID(id)) }
	return []pair{
		{"db-version-decreased", func(x *exchange) {
			x.startAtVersion(9)
			x.pcc(atVersion(1, 8), warning("db-version-decreased"))
		}, func(x *exchange) {
			x.startAtVersion(1<<64 - 2)
			x.pcc(atVersion(1, 1))
		}},
		{"db-version-unchanged", func(x *exchange) {
			x.startAtVersion(9)
			x.pcc(atVersion(1, 9), note("db-version-unchanged"))
		}, func(x *exchange) {
			x.startAtVersion(9)
			x.pcc(pcep.Batch(atVersion(1, 11), atVersion(2, 11)))
		}},
		{"speaker-id-empty", func(x *exchange) {
			x.connect()
			x.pcc(named(""), warning("speaker-id-empty"))
		}, func(x *exchange) {
			x.open(named("a"), pceOpen())
		}},
		{"speaker-id-duplicate", func(x *exchange) {
			x.open(named("edge"), named("core"))
			x.Session = x.Connect(elsewhere, controller)
			x.pcc(named("edge"), note("speaker-id-duplicate"))
			x.pce(pcerr(20, 7), rightly())
		}, func(x *exchange) {
			x.open(named("edge"), named("core"))
			x.Session = x.Connect(elsewhere, controller)
			x.Open(named("other edge"), named("core"))
		}},
		{"sync-trigger-form", func(x *exchange) {
			x.resynchronize(ero(1), note("sync-trigger-form"))
		}, func(x *exchange) {
			x.resynchronize(pcep.ERO())
		}},
		{"resync-srp-id-missing", func(x *exchange) {
			x.resynchronize(pcep.ERO())
			x.pcc(lsp(1).With(pcep.Sync).Report(0), note("resync-srp-id-missing"))
		}, func(x *exchange) {
			x.resynchronize(pcep.ERO())
			x.pcc(lsp(1).With(pcep.Sync).Report(1))
		}},
	}
}
