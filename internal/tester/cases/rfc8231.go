package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var rfc8231 = document{"rfc8231", []*test{{
	Name: "5.4/not-stateful", Title: "A stateful message to a device that is not stateful", Breaks: "stateful-not-negotiated",
	Run: func(t *trial.Trial) {
		t.SkipUnless(!trial.Stateful.In(t.Device()), "Only a device that is not stateful must refuse it.")
		t.Provoke(t.Unasked())
	},
}, {
	Name: "5.4/update-not-agreed", Title: "An update, though the tester's Open lacks the U flag", Only: pcc, Breaks: "update-not-negotiated", Disruptive: touchesOthers,
	Run: func(t *trial.Trial) {
		t.Need(trial.Updates)
		t.Reopen(passive)
		t.Provoke(t.Change(t.Foreign("LSP of its own", func(*trial.LSP) bool { return true })))
	},
}, {
	Name: "5.4/delegation-not-agreed", Title: "A delegation, though the tester's Open lacks the U flag", Only: pce, Breaks: "update-not-negotiated",
	Run: func(t *trial.Trial) {
		t.Need(trial.Stateful)
		t.Reopen(passive)
		t.Send(t.EndOfSync())
		t.Provoke(t.New().Edit(delegate))
	},
}, {
	Name: "5.6/synchronize", Title: "A synchronization of two LSPs", Only: pce,
	Run: func(t *trial.Trial) {
		t.Need(trial.Stateful)
		t.Reopen(unchanged)
		t.Provoke(t.New().Edit(inSync), t.New().Edit(inSync), t.EndOfSync())
	},
}, {
	Name: "5.7.1/delegate", Title: "A delegation", Only: pce,
	Run: func(t *trial.Trial) {
		t.Need(trial.Updates)
		t.Provoke(t.Change(t.Establish(t.New())).Edit(delegate))
	},
}, {
	Name: "5.7.2.1/revoke", Title: "The revocation of a delegation", Only: pce,
	Run: func(t *trial.Trial) {
		t.Need(trial.Updates)
		t.Provoke(t.Change(t.Establish(t.New().Edit(delegate))).Edit(undelegate))
	},
}, {
	Name: "5.7.2.1/update-returned", Title: "An update of an LSP whose delegation was returned", Only: pcc, Breaks: "update-not-delegated",
	Run: func(t *trial.Trial) { t.Provoke(t.Change(orphan(t))) },
}, {
	Name: "5.7.2.1/update-configured", Title: "An update of a configured LSP that is not delegated", Only: pcc, Breaks: "update-not-delegated", Disruptive: touchesOthers,
	Run: func(t *trial.Trial) {
		l := t.Foreign("LSP that it keeps to itself", func(l *trial.LSP) bool { return !l.Delegated })
		t.LetSettle()
		t.Provoke(t.Change(l))
	},
}, {
	Name: "5.7.3/return-delegation", Title: "The return of a delegation", Only: pcc, Watch: ruleIDs{"delegation-return-ignored"},
	Run: func(t *trial.Trial) { t.Provoke(giveBack(t, t.Establish(t.New()))) },
}, {
	Name: "5.8.1/report", Title: "The report of a new LSP", Only: pce,
	Run: func(t *trial.Trial) { t.Provoke(t.New()) },
}, {
	Name: "5.8.3/update", Title: "An update with a new path", Only: pcc,
	Run: func(t *trial.Trial) {
		whole := t.New()
		route := whole.ERO.Subobjects
		t.Provoke(t.Change(t.Establish(whole.Edit(shortcut))).Via(route...))
	},
}, {
	Name: "5.8.3/update-unknown-lsp", Title: "An update of an LSP that does not exist", Only: pcc, Breaks: "update-unknown-lsp", Disruptive: crashesFRR,
	Run: func(t *trial.Trial) { t.Provoke(t.Change(t.Unknown()).Via(t.Route(t.Setup())...)) },
}, {
	Name: "6.1/report-lsp-missing", Title: "A report without an LSP object", Only: pce, Breaks: "lsp-missing",
	Run: func(t *trial.Trial) { t.Provoke(t.New().Without(dissect.ClassLSP)) },
}, {
	Name: "6.1/report-ero-missing", Title: "A report without an ERO", Only: pce, Breaks: "ero-missing",
	Run: func(t *trial.Trial) { t.Provoke(t.New().Without(dissect.ClassERO)) },
}, {
	Name: "6.2/update-srp-missing", Title: "An update without an SRP object", Only: pcc, Breaks: "srp-missing",
	Run: func(t *trial.Trial) { t.Provoke(t.Change(t.Establish(t.New())).Without(dissect.ClassSRP)) },
}, {
	Name: "6.2/update-lsp-missing", Title: "An update without an LSP object", Only: pcc, Breaks: "lsp-missing",
	Run: func(t *trial.Trial) { t.Provoke(t.Change(t.Establish(t.New())).Without(dissect.ClassLSP)) },
}, {
	Name: "6.2/update-ero-missing", Title: "An update without an ERO", Only: pcc, Breaks: "ero-missing",
	Run: func(t *trial.Trial) { t.Provoke(t.Change(t.Establish(t.New())).Without(dissect.ClassERO)) },
}, {
	Name: "7.3/remove", Title: "The report of a removal", Only: pce,
	Run: func(t *trial.Trial) { t.Provoke(t.Removal(t.Establish(t.New()))) },
}, {
	Name: "7.3.1/identifiers-missing", Title: "The report of an RSVP-TE LSP without LSP-IDENTIFIERS", Only: pce, Breaks: "lsp-identifiers-missing",
	Run: func(t *trial.Trial) {
		t.Provoke(trial.WithoutTLV[*dissect.LSPIdentifiers](flawed(t, dissect.SetupRSVP)))
	},
}}}

func passive(o trial.Offer)     { o.Stateful().Update = false }
func delegate(e *trial.Entry)   { e.LSP.Delegate = true }
func undelegate(e *trial.Entry) { e.LSP.Delegate = false }
func inSync(e *trial.Entry)     { e.LSP.Sync = true }

// shortcut leaves the way to the last hop to the router, so that the whole route is a change.
func shortcut(e *trial.Entry) {
	last := e.ERO.Subobjects[len(e.ERO.Subobjects)-1]
	if hop, ok := last.(*dissect.PrefixHop); ok {
		loose := *hop
		loose.Loose, last = true, &loose
	}
	e.Via(last)
}

func giveBack(t *trial.Trial, l *trial.LSP) *trial.Entry {
	return t.Change(l).Without(dissect.ClassAssociation).Via().Edit(undelegate)
}

// orphan returns an LSP of the tester's that is not delegated to it.
func orphan(t *trial.Trial) *trial.LSP {
	l := t.Establish(giveBack(t, t.Establish(t.New())))
	t.SkipUnless(!l.Delegated, "The router does not take a delegation back.")
	t.LetSettle()
	return l
}
