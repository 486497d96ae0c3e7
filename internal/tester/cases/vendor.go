package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var rfc7470 = document{"rfc7470", []*test{{
	Name: "2/optional-object", Title: "A path request with an unknown vendor's optional object", Only: pce,
	Run: func(t *trial.Trial) {
		t.Establish(t.Request())
		t.Provoke(t.Request().With(vendorObject(false)))
	},
}, {
	Name: "2/mandatory-object", Title: "A path request with an unknown vendor's mandatory object, which a refusal must return", Only: pce,
	Watch: ruleIDs{"vendor-info-not-echoed"}, MayRefuse: true,
	Run: func(t *trial.Trial) {
		t.Establish(t.Request())
		t.Provoke(t.Request().With(vendorObject(true)))
	},
}, {
	Name: "3/tlv", Title: "An RP object with an unknown vendor's TLV, which must be ignored", Only: pce, Watch: anyRefusal,
	Run: func(t *trial.Trial) {
		t.Establish(t.Request())
		t.Provoke(t.Request().Edit(func(e *trial.Entry) { e.RP.TLVs = append(e.RP.TLVs, vendorTLV()) }))
	},
}}}

var rfc9752 = document{"rfc9752", []*test{{
	Name: "2/object", Title: "A new LSP with an unknown vendor's object", Watch: ruleIDs{"vendor-info-rejected"},
	Run: func(t *trial.Trial) { t.Provoke(flawed(t, t.Setup()).With(vendorObject(false))) },
}, {
	Name: "2/object-in-update", Title: "An update with an unknown vendor's object", Only: pcc, Watch: ruleIDs{"vendor-info-rejected"},
	Run: func(t *trial.Trial) { t.Provoke(t.Change(t.Establish(t.New())).With(vendorObject(false))) },
}, {
	Name: "3/tlv", Title: "An LSP object with an unknown vendor's TLV, which must be ignored", Watch: anyRefusal,
	Run: func(t *trial.Trial) { t.Provoke(flawed(t, t.Setup()).WithTLV(vendorTLV())) },
}}}

func vendorObject(mandatory bool) dissect.Object {
	return &dissect.VendorInformation{ObjectHeader: dissect.ObjectHeader{Process: mandatory}, Enterprise: exampleEnterprise, Data: []byte{1, 2, 3, 4}}
}

func vendorTLV() dissect.TLV {
	return &dissect.VendorInformationTLV{Enterprise: exampleEnterprise, Data: []byte{1, 2, 3, 4}}
}
