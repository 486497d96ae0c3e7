package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var rfc9753 = document{"rfc9753", []*test{{
	Name: "3.2/mandatory-objects", Title: "A new LSP whose mandatory objects have the P flag",
	Run: func(t *trial.Trial) {
		relax(t)
		t.Provoke(t.New())
	},
}, {
	Name: "3.2/optional-lsp", Title: "An LSP object without the P flag, where the flag counts", Breaks: "relax-p-flag-clear",
	Run: func(t *trial.Trial) { t.Provoke(relaxed(t).Edit(func(e *trial.Entry) { e.LSP.Process = false })) },
}, {
	Name: "3.2/optional-ero", Title: "An ERO without the P flag, where the flag counts", Breaks: "relax-p-flag-clear",
	Run: func(t *trial.Trial) { t.Provoke(relaxed(t).Edit(func(e *trial.Entry) { e.ERO.Process = false })) },
}, {
	Name: "3.4/unknown-optional-object", Title: "A new LSP with an unknown object that is marked as optional",
	Run: func(t *trial.Trial) {
		t.Provoke(relaxed(t).With(&dissect.RawObject{ObjectHeader: dissect.ObjectHeader{Class: unknownClass, ObjectType: 1}, Undecoded: raw(1, 2, 3, 4)}))
	},
}}}

var optionalObjects = trial.Feature{Name: "optional objects (the R flag)", In: func(o trial.Offer) bool { return o.Stateful().Relax }}

// relax begins a session in which the P flag counts. The usual one leaves it out, as it changes every message.
func relax(t *trial.Trial) {
	t.Need(optionalObjects)
	t.Reopen(func(o trial.Offer) { o.Stateful().Relax = true })
	if !t.TestsPCC() {
		t.Send(t.EndOfSync())
	}
}

// relaxed returns a new LSP in such a session, once the device has taken its twin.
func relaxed(t *trial.Trial) *trial.Entry {
	relax(t)
	return flawed(t, t.Setup())
}
