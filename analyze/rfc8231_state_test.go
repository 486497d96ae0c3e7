package analyze_test

import (
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// lsps expects the last session to hold just the LSPs of these names, in order of PLSP-ID.
func (x *exchange) lsps(want ...string) {
	x.then(func(t *testing.T, r analyze.Result) {
		var got []string
		session := r.Sessions[len(r.Sessions)-1]
		for _, id := range session.PLSPIDs() {
			state, _ := session.LSP(id)
			got = append(got, state.Name)
		}
		if !slices.Equal(got, want) {
			t.Errorf("the LSPs are %q, want %q", got, want)
		}
	})
}

// firstLSP expects something of the LSP with PLSP-ID 1.
func (x *exchange) firstLSP(claim string, holds func(analyze.LSP) bool) {
	x.then(func(t *testing.T, r analyze.Result) {
		if state, ok := r.Sessions[0].LSP(1); !ok || !holds(state) {
			t.Errorf("want an LSP that %s, got %+v", claim, state)
		}
	})
}

func statefulScenarios() []scenario {
	return []scenario{
		{"a PCUpd without the capability owes 19/2", func(x *exchange) {
			x.open(pcep.Open(), pceOpen())
			x.pce(lsp(1).Update(1), fault("stateful-not-negotiated", "19/2"))
			x.pcc(refusal(1, 19, 2), rightly())
		}},
		{"a PCUpd without the U flag is one fault", func(x *exchange) {
			x.open(pcep.Open(pcep.Stateful(0)), pceOpen())
			x.Sync(kept(1))
			x.pastGrace()
			x.pce(lsp(1).Update(1), fault("update-not-negotiated", "19/1"))
		}},
		{"a report needs an LSP object", func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(pcep.SRP(0), ero(1)), fault("lsp-missing", "6/8"))
		}},
		{"each report of a message needs an ERO", func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), rro(1), lspObject(2), ero(2), rro(2)), fault("ero-missing", "6/9"))
			x.lsps("lsp-1", "lsp-2")
		}},
		{"each request of a PCUpd needs an SRP", func(x *exchange) {
			x.start(lsp(1), lsp(2))
			x.pce(pcep.Update(pcep.SRP(1), target(1), ero(1), target(2), ero(2)), fault("srp-missing", "6/10"))
		}},
		{"a name is needed during synchronization", func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			x.pcc(lsp(1).Named("").With(pcep.Sync).Report(0), fault("report-name-missing"))
		}},
		{"a name is needed again in the next session", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(pcep.Close(1))
			x.PCC.Finish()
			x.start()
			x.pcc(lsp(1).Named("").Report(0), fault("report-name-missing"))
		}},
		{"a new path of a known LSP needs no name", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(1).Resignalled().Named("").Report(0))
			x.firstLSP("has two paths, the latest last", func(l analyze.LSP) bool { return len(l.Paths) == 2 && l.Paths[1].LSPID == 11 })
		}},
		{"an LSP outlives the removal of its old path", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(1).Resignalled().Report(0))
			x.pcc(removed(lsp(1)).Report(0))
			x.pastGrace()
			x.pce(lsp(1).Update(1))
			x.firstLSP("is up on one path", func(l analyze.LSP) bool { return len(l.Paths) == 1 && l.State == 1 })
		}},
		{"a removed LSP is unknown", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(removed(lsp(1)).Report(0))
			x.pastGrace()
			x.pce(lsp(1).Update(1), fault("update-unknown-lsp", "19/3"))
		}},
		{"routers may use the same names and PLSP-IDs", func(x *exchange) {
			x.start(lsp(1))
			x.Session = x.Connect(elsewhere, controller)
			x.Open(pccOpen(), pceOpen())
			x.Sync(kept(1), kept(2))
			x.lsps("lsp-1", "lsp-2")
		}},
		{"SRP-ID 0 is reserved", func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(0), fault("srp-id-reserved"))
		}},
		{"PCUpd and PCInitiate share their SRP-IDs", func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(1))
			x.pce(lsp(2).Initiate(1), fault("srp-id-reused"))
		}},
		{"a PCErr can echo an unknown SRP-ID", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(refusal(5, 24, 2), warning("srp-id-unknown"), blameless().perhaps())
		}},
		{"a higher SRP-ID for another LSP acknowledges nothing", func(x *exchange) {
			x.start(lsp(1), lsp(2))
			x.pce(lsp(1).Update(1), warning("update-unanswered").byReceiver())
			x.pce(lsp(2).Update(2))
			x.pcc(lsp(2).Report(2))
			x.pastWindow()
		}},
		{"a PCErr answers an update", func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(1))
			x.pcc(refusal(1, 24, 2), blameless())
			x.pastWindow()
		}},
		{"a report before the marker needs the S flag", func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			x.pcc(lsp(1).With(pcep.Sync).Report(0))
			x.pcc(lsp(2).Report(0), warning("sync-flag"))
			x.Sync()
		}},
		{"the marker's ERO must be empty", func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			x.pcc(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0)), ero(1)), warning("sync-marker-form"))
		}},
		{"a PCE may trigger the first synchronization", func(x *exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerInitialSync))
			x.open(open, open)
			x.pce(pcep.Update(pcep.SRP(1), pcep.LSP(0, pcep.Sync), pcep.ERO()))
			x.pcc(lsp(1).With(pcep.Sync).Report(1))
			x.Sync()
			x.pastWindow()
		}},
		{"a PCE may trigger a resynchronization", func(x *exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerResync))
			x.open(open, open)
			x.Sync(kept(1))
			x.pastGrace()
			x.pce(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Sync), pcep.ERO()))
			x.pcc(kept(1).Report(1))
			x.pce(pcep.Update(pcep.SRP(2), pcep.LSP(0, pcep.Sync), pcep.ERO()))
			x.pcc(kept(1).With(pcep.Sync).Report(2))
			x.Sync()
			x.pastWindow()
		}},
		{"after a skipped synchronization, LSPs are known that the capture never saw", func(x *exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.IncludesDBVersion), pcep.DBVersion(42))
			x.open(open, open)
			x.pastGrace()
			x.pce(lsp(1).Update(1))
			x.pcc(withTLVs(lsp(1), pcep.DBVersion(43)).Report(1))
		}},
		{"after an incremental synchronization too", func(x *exchange) {
			capability := pcep.Stateful(pcep.CanUpdate | pcep.IncludesDBVersion | pcep.CanDeltaSync)
			x.open(pcep.Open(capability, pcep.DBVersion(43)), pcep.Open(capability, pcep.DBVersion(42)))
			x.pcc(withTLVs(lsp(2), pcep.DBVersion(43)).With(pcep.Sync).Report(0))
			x.pcc(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0), pcep.DBVersion(43)), pcep.ERO()))
			x.pastGrace()
			x.pce(lsp(1).Update(1))
		}},
	}
}
