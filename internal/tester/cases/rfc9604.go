package cases

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// The binding types of §4.
const bindsLabel, bindsLabelEntry, bindsStructuredSID = 0, 1, 3

const (
	// spareLabel is near the top of the label space, far from the blocks that operators assign.
	spareLabel    = 1_048_001
	reservedLabel = 7
	endB6Encaps   = 14 // RFC 8986 §10.2
)

// spareSID is for documentation (RFC 3849), so no traffic is sent to it.
var spareSID = netip.MustParseAddr("2001:db8:b51d::")

var rfc9604 = document{"rfc9604", []*test{{
	Name: "4.1/structure-too-long", Title: "An SRv6 binding SID whose parts add up to 144 bits", Breaks: "binding-structure-invalid",
	Run: func(t *trial.Trial) {
		t.Provoke(bindable(t, srv6).WithTLV(&dissect.PathBinding{Type: bindsStructuredSID, SID: spareSID, Behavior: endB6Encaps, Structure: overlongStructure}))
	},
}, {
	Name: "5/label", Title: "An instantiation with a binding label, which must be allocated or refused", Only: pcc,
	Watch: ruleIDs{"binding-not-allocated"}, MayRefuse: true,
	Run: func(t *trial.Trial) {
		t.Provoke(bindable(t, labelled(t)).WithTLV(binding(spareLabel)))
		t.Linger()
	},
}, {
	Name: "5/label", Title: "A report with a binding label", Only: pce,
	Run: func(t *trial.Trial) {
		refuses := t.Refuses(t.NewOf(labelled(t)).WithTLV(binding(reservedLabel)), dissect.ErrorCode{Type: 10, Value: 2})
		t.SkipUnless(refuses, "The PCE takes a reserved binding label, so nothing shows that it reads bindings.")
		t.Provoke(t.NewOf(labelled(t)).WithTLV(binding(spareLabel)))
	},
}, {
	Name: "5/withdraw", Title: "An update that withdraws the LSP's binding label", Only: pcc,
	Run: func(t *trial.Trial) {
		l, held := bound(t, labelled(t))
		t.Provoke(t.Change(l).WithTLV(&dissect.PathBinding{Type: held.Type, Label: held.Label, Remove: true}))
	},
}, {
	Name: "5/withdraw-unknown", Title: "An update that withdraws a binding label which the LSP does not have", Only: pcc, Breaks: "binding-removal-invalid",
	Run: func(t *trial.Trial) {
		l, _ := bound(t, labelled(t))
		t.Provoke(t.Change(l).WithTLV(&dissect.PathBinding{Label: spareLabel + 1, Remove: true}))
	},
}, {
	Name: "5/reserved-label", Title: "A new LSP with the binding label 7", Breaks: "binding-label-reserved",
	Run: func(t *trial.Trial) { t.Provoke(bindable(t, labelled(t)).WithTLV(binding(reservedLabel))) },
}, {
	Name: "5/two-types", Title: "One binding label, as a label and as a label stack entry", Breaks: "binding-types-inconsistent",
	Run: func(t *trial.Trial) {
		t.Provoke(bindable(t, labelled(t)).WithTLV(binding(spareLabel), &dissect.PathBinding{Type: bindsLabelEntry, Label: spareLabel}))
	},
}}}

func binding(label uint32) dissect.TLV { return &dissect.PathBinding{Type: bindsLabel, Label: label} }

// labelled returns a setup type whose binding is a label.
func labelled(t *trial.Trial) dissect.SetupType {
	if t.Setup() == srv6 {
		return sr
	}
	return t.Setup()
}

// bound establishes an LSP with a binding, which it returns too. No Open announces bindings,
// so a router shows that it has them by choosing one, which then clashes with none of its own.
// A PCE shows it by naming one in an update, so the LSP is delegated to it.
func bound(t *trial.Trial, setup dissect.SetupType) (*trial.LSP, *dissect.PathBinding) {
	wanted := &dissect.PathBinding{Type: bindsLabel, Label: spareLabel}
	if setup == srv6 {
		wanted = &dissect.PathBinding{Type: bindsStructuredSID, SID: spareSID, Behavior: endB6Encaps, Structure: usualStructure}
	}
	if t.TestsPCC() {
		wanted = &dissect.PathBinding{Type: wanted.Type, Empty: true}
	}
	e := t.NewOf(setup).WithTLV(wanted)
	e.LSP.Delegate = t.TestsPCC() || trial.Updates.In(t.Device())
	l := t.Establish(e)
	t.LetSettle()
	held := dissect.FindTLV[*dissect.PathBinding](l.Reported())
	if t.SkipUnless(held != nil && !held.Empty, "The router was asked to choose a binding, and reports none."); held == nil {
		return l, wanted
	}
	return l, held
}

// bindable returns a new LSP, once the device has taken one with a binding. That one
// is removed first, since FRR merges two LSPs with one destination.
func bindable(t *trial.Trial, setup dissect.SetupType) *trial.Entry {
	twin, _ := bound(t, setup)
	t.Establish(t.Removal(twin))
	return t.NewOf(setup)
}
