package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var rfc8408 = document{"rfc8408", []*test{{
	Name: "3/list-empty", Title: "An Open that lists no setup type", Breaks: "pst-list-empty",
	Run: func(t *trial.Trial) { openListing(t) },
}, {
	Name: "5/none-in-common", Title: "An Open with no setup type that the device has", Breaks: "pst-none-in-common",
	Run: func(t *trial.Trial) { openListing(t, unknownSetupType) },
}, {
	Name: "5/unknown-type", Title: "A request for an unknown setup type", Breaks: "pst-unsupported",
	Run: func(t *trial.Trial) { askFor(t, unknownSetupType) },
}, {
	Name: "5/rsvp-unsupported", Title: "A request for RSVP-TE, to a device that does not list it", Breaks: "pst-unsupported",
	Run: func(t *trial.Trial) {
		t.SkipUnless(!trial.SetupOf(dissect.SetupRSVP).In(t.Device()), "The device lists RSVP-TE.")
		askFor(t, dissect.SetupRSVP)
	},
}, {
	Name: "5/reply-mismatch", Title: "A reply with another setup type than the router's request", Only: pcc, Breaks: "pst-mismatch", Disruptive: touchesOthers,
	Run: func(t *trial.Trial) {
		t.Need(listsSetupTypes)
		if m := t.Await(dissect.MessagePCReq, func() { t.Reopen(unchanged) }); m != nil && m.Requests[0].RP != nil {
			asked := *m.Requests[0].RP
			asked.TLVs = otherSetup(asked.TLVs)
			t.Provoke(t.Reply(&asked))
		}
	},
}, {
	Name: "5/report-mismatch", Title: "A report with another setup type than the PCE's update", Only: pce, Breaks: "pst-mismatch",
	Run: func(t *trial.Trial) {
		t.Need(listsSetupTypes, trial.Updates)
		pathless := t.New().Edit(delegate).Edit(func(e *trial.Entry) { e.LSP.State, e.RRO, e.ERO.Subobjects = dissect.StateDown, nil, nil })
		if m := t.Await(dissect.MessagePCUpd, func() { t.Send(pathless) }); m != nil {
			update := &m.Updates[0]
			t.SkipUnless(update.SRP != nil && update.LSP != nil && update.ERO != nil && len(update.ERO.Subobjects) > 0, "The device gives the LSP no path.")
			if t.Going() {
				t.Provoke(t.Confirmation(t.Find(pathless.LSP.PLSPID), update).Edit(func(e *trial.Entry) { e.SRP.TLVs = otherSetup(update.SRP.TLVs) }))
			}
		}
	},
}}}

var listsSetupTypes = trial.Feature{Name: "setup types", In: trial.Has[*dissect.SetupTypeCapability]}

func openListing(t *trial.Trial, types ...dissect.SetupType) {
	t.Need(listsSetupTypes)
	t.ProvokeWithOpen(func(o trial.Offer) { replaceTLV(&o.TLVs, &dissect.SetupTypeCapability{Types: types}) })
}

// askFor sends an instantiation or a path request for a setup type that the device lacks.
func askFor(t *trial.Trial, setup dissect.SetupType) {
	t.Need(listsSetupTypes)
	tlvs := []dissect.TLV{&dissect.PathSetupType{Type: setup}}
	if !t.TestsPCC() {
		t.Provoke(t.Request().Edit(func(e *trial.Entry) { e.RP.TLVs = tlvs }))
		return
	}
	e := t.New()
	if e.SRP.TLVs = tlvs; setup == dissect.SetupRSVP {
		e.Without(dissect.ClassAssociation).Via(t.Route(setup)...)
	}
	t.Provoke(e)
}

// otherSetup returns SR for RSVP-TE, and RSVP-TE for any other.
func otherSetup(tlvs []dissect.TLV) []dissect.TLV {
	if t := dissect.FindTLV[*dissect.PathSetupType](tlvs); t != nil && t.Type != dissect.SetupRSVP {
		return []dissect.TLV{&dissect.PathSetupType{Type: dissect.SetupRSVP}}
	}
	return []dissect.TLV{&dissect.PathSetupType{Type: dissect.SetupSR}}
}
