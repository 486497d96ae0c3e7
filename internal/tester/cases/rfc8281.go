package cases

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var rfc8281 = document{"rfc8281", []*test{{
	Name: "5.1/srp-missing", Title: "An instantiation without an SRP object", Only: pcc, Breaks: "srp-missing",
	Run: func(t *trial.Trial) { t.Provoke(t.New().Without(dissect.ClassSRP)) },
}, {
	Name: "5.1/lsp-missing", Title: "An instantiation without an LSP object", Only: pcc, Breaks: "lsp-missing",
	Run: func(t *trial.Trial) { t.Provoke(t.New().Without(dissect.ClassLSP)) },
}, {
	Name: "5.3/create", Title: "An instantiation", Only: pcc,
	Run: func(t *trial.Trial) { t.Provoke(t.New()) },
}, {
	Name: "5.3/ero-missing", Title: "An instantiation without an ERO", Only: pcc, Breaks: "ero-missing",
	Run: func(t *trial.Trial) { t.Provoke(t.New().Without(dissect.ClassERO)) },
}, {
	Name: "5.3/endpoints-missing", Title: "An instantiation without END-POINTS, which may be carried out or refused", Only: pcc, Profile: analyze.ProfileRFC,
	MayRefuse: true, Disruptive: crashesFRR,
	Run: func(t *trial.Trial) { t.Provoke(t.New().Without(dissect.ClassEndpoints)) },
}, {
	Name: "5.3/endpoints-missing", Title: "An instantiation without END-POINTS", Only: pcc, Profile: analyze.ProfileDraft,
	Breaks: "request-endpoints-missing", Disruptive: crashesFRR,
	Run: func(t *trial.Trial) { t.Provoke(t.New().Without(dissect.ClassEndpoints)) },
}, {
	Name: "5.3/name-missing", Title: "An instantiation without a name", Only: pcc, Breaks: "initiate-name-missing",
	Run: func(t *trial.Trial) { t.Provoke(trial.WithoutTLV[*dissect.SymbolicPathName](t.New())) },
}, {
	Name: "5.3/name-in-use", Title: "An instantiation with the name of an existing LSP", Only: pcc, Breaks: "initiate-name-in-use",
	Run: func(t *trial.Trial) {
		first := t.Establish(t.New())
		t.LetSettle()
		t.Provoke(trial.WithoutTLV[*dissect.SymbolicPathName](t.New()).WithTLV(&dissect.SymbolicPathName{Name: []byte(first.Name)}))
	},
}, {
	Name: "5.3/plsp-id-nonzero", Title: "An instantiation with a PLSP-ID", Only: pcc, Breaks: "initiate-plsp-id-nonzero",
	Run: func(t *trial.Trial) { t.Provoke(t.New().Edit(func(e *trial.Entry) { e.LSP.PLSPID = t.Unknown().ID })) },
}, {
	Name: "5.3.2/speaker-id-unfounded", Title: "SPEAKER-ENTITY-ID on an LSP that no PCE created", Only: pce, Breaks: "speaker-id-unfounded",
	Run: func(t *trial.Trial) {
		t.Need(trial.Instantiation)
		t.Provoke(t.New().WithTLV(&dissect.SpeakerEntityID{ID: []byte("pcepdump")}))
	},
}, {
	Name: "5.4/delete", Title: "A deletion", Only: pcc,
	Run: func(t *trial.Trial) { t.Provoke(t.Removal(t.Establish(t.New()))) },
}, {
	Name: "5.4/delete-flag-clear", Title: "A deletion whose D flag is clear", Only: pcc,
	Run: func(t *trial.Trial) {
		l := t.Establish(t.New())
		t.LetSettle()
		t.Provoke(t.Removal(l).Edit(undelegate))
	},
}, {
	Name: "5.4/delete-all", Title: "The deletion of all LSPs that this PCE created", Only: pcc, Disruptive: "It may delete LSPs that another PCE created.",
	Run: func(t *trial.Trial) {
		l := t.Establish(t.New())
		t.LetSettle()
		t.Provoke(t.Removal(l).Edit(func(e *trial.Entry) { e.LSP.PLSPID = 0 }))
	},
}, {
	Name: "5.4/delete-unknown-lsp", Title: "The deletion of an LSP that does not exist", Only: pcc, Breaks: "delete-unknown-lsp",
	Run: func(t *trial.Trial) { t.Provoke(t.Removal(t.Unknown())) },
}, {
	Name: "5.4/delete-returned", Title: "The deletion of an LSP whose delegation was returned", Only: pcc, Breaks: "delete-not-delegated",
	Run: func(t *trial.Trial) { t.Provoke(t.Removal(orphan(t))) },
}, {
	Name: "5.4/delete-configured", Title: "The deletion of a configured LSP that is not delegated", Only: pcc, Breaks: "delete-not-initiated", Disruptive: touchesOthers,
	Run: func(t *trial.Trial) { deleteConfigured(t, "configured LSP that it keeps to itself", false) },
}, {
	Name: "5.4/delete-delegated", Title: "The deletion of a configured LSP that is delegated", Only: pcc, Breaks: "delete-not-initiated", Disruptive: touchesOthers,
	Run: func(t *trial.Trial) { deleteConfigured(t, "configured LSP that it delegates", true) },
}, {
	Name: "6/take-over", Title: "The takeover of an orphaned LSP", Only: pcc,
	Run: func(t *trial.Trial) { t.Provoke(t.Takeover(orphan(t))) },
}, {
	Name: "6/revoke-initiated", Title: "The revocation of a PCE-initiated LSP", Only: pce, Breaks: "initiate-delegation-revoked",
	Run: func(t *trial.Trial) {
		t.Need(trial.Instantiation, trial.Updates)
		t.Reopen(unchanged)
		kept := t.New().Edit(inSync).Edit(func(e *trial.Entry) { e.LSP.Create, e.LSP.Delegate = true, true }) // from an earlier session
		t.Send(kept)
		t.Send(t.EndOfSync())
		t.LetSettle()
		l := t.Find(kept.LSP.PLSPID)
		t.SkipUnless(l.Delegated, "The device returned the delegation.")
		t.Provoke(t.Change(l).Edit(undelegate))
	},
}}}

func deleteConfigured(t *trial.Trial, kind string, delegated bool) {
	l := t.Foreign(kind, func(l *trial.LSP) bool { return !l.Initiated && l.Delegated == delegated })
	t.LetSettle()
	t.Provoke(t.Removal(l))
}
