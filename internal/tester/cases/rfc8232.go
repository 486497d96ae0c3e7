package cases

import (
	"math"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var (
	versions      = trial.Feature{Name: "LSP-DB versions (the S flag)", In: func(o trial.Offer) bool { return o.Stateful().IncludeDBVersion }}
	triggeredSync = trial.Feature{Name: "a triggered first synchronization (the F flag)", In: func(o trial.Offer) bool { return o.Stateful().TriggeredInitialSync }}
	resync        = trial.Feature{Name: "a triggered resynchronization (the T flag)", In: func(o trial.Offer) bool { return o.Stateful().TriggeredResync }}
)

var rfc8232 = document{"rfc8232", []*test{{
	Name: "3.2/versioned-report", Title: "A report with an LSP-DB version", Only: pce,
	Run: func(t *trial.Trial) { t.Provoke(versioned(t)) },
}, {
	Name: "3.2/version-missing", Title: "A report without the LSP-DB version that both Opens ask for", Only: pce, Breaks: "db-version-missing",
	Run: func(t *trial.Trial) { t.Provoke(trial.WithoutTLV[*dissect.LSPDBVersion](versioned(t))) },
}, {
	Name: "3.2/version-zero", Title: "A synchronization with an LSP-DB version of 0", Only: pce, Breaks: "db-version-reserved",
	Run: func(t *trial.Trial) { reportVersion(t, 0) },
}, {
	Name: "3.2/version-all-ones", Title: "A synchronization with an LSP-DB version of all ones", Only: pce, Breaks: "db-version-reserved",
	Run: func(t *trial.Trial) { reportVersion(t, math.MaxUint64) },
}, {
	Name: "3.2/sync-skipped", Title: "An ordinary report in place of the synchronization, with no version in common", Only: pce, Breaks: "sync-skipped",
	Run: func(t *trial.Trial) {
		t.Need(versions)
		t.Reopen(withVersions)
		t.Provoke(t.New())
	},
}, {
	Name: "5.2/sync-before-trigger", Title: "A synchronization that the PCE has not asked for", Only: pce, Breaks: "sync-before-trigger",
	Run: func(t *trial.Trial) {
		t.Need(triggeredSync)
		t.Reopen(func(o trial.Offer) { o.Stateful().TriggeredInitialSync = true })
		t.SkipUnless(!t.WasAsked(), "The device asks for the synchronization at once.")
		t.Provoke(t.New().Edit(inSync))
	},
}, {
	Name: "6.2/resynchronize", Title: "A request to report one LSP again", Only: pcc,
	Run: func(t *trial.Trial) {
		t.Need(resync)
		t.Reopen(func(o trial.Offer) { o.Stateful().TriggeredResync = true })
		t.Provoke(trigger(t))
	},
}, {
	Name: "6.2/trigger-not-agreed", Title: "A request to report again, though the tester's Open lacks the T flag", Only: pcc, Breaks: "sync-trigger-not-negotiated",
	Run: func(t *trial.Trial) {
		t.Need(resync)
		t.Provoke(trigger(t))
	},
}}}

func withVersions(o trial.Offer) { o.Stateful().IncludeDBVersion = true }

// versioned returns a report for a synchronized session in which each has a version.
func versioned(t *trial.Trial) *trial.Entry {
	t.Need(versions)
	t.Reopen(withVersions)
	t.Send(t.New().Edit(inSync))
	t.Send(t.EndOfSync())
	return t.New()
}

func reportVersion(t *trial.Trial, version uint64) {
	t.Need(versions)
	t.Reopen(withVersions)
	t.Provoke(trial.WithoutTLV[*dissect.LSPDBVersion](t.New().Edit(inSync)).WithTLV(&dissect.LSPDBVersion{Version: version}))
}

func trigger(t *trial.Trial) *trial.Entry {
	return t.Change(t.Establish(t.New())).Without(dissect.ClassAssociation).Via().Edit(inSync)
}
