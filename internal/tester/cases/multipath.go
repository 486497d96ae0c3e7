package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// The draft is draft-ietf-pce-multipath-14. None of its rules obliges a receiver to answer.
var multipath = document{"multipath", []*test{{
	Name: "4.1/two-lists", Title: "An SR path with two segment lists",
	Run: func(t *trial.Trial) { t.Provoke(twoLists(t)) },
}, {
	Name: "5.3/weights", Title: "Two segment lists, of which one has three times the weight",
	Run: func(t *trial.Trial) {
		t.Need(severalPaths, weights)
		t.Provoke(twoLists(t, &dissect.MultipathWeight{Weight: 3}))
	},
}}}

var (
	severalPaths = multipathFeature("several paths for one LSP", func(c *dissect.MultipathCapability) bool { return c.MaxPaths > 1 })
	weights      = multipathFeature("path weights (the W flag)", func(c *dissect.MultipathCapability) bool { return c.Weight })
)

func multipathFeature(name string, in func(*dissect.MultipathCapability) bool) trial.Feature {
	return trial.Feature{Name: name, In: func(o trial.Offer) bool {
		c := dissect.FindTLV[*dissect.MultipathCapability](o.TLVs)
		return c != nil && in(c)
	}}
}

// twoLists returns a new SR path whose first list, with the TLVs, goes straight to the last hop.
func twoLists(t *trial.Trial, tlvs ...dissect.TLV) *trial.Entry {
	t.Need(severalPaths)
	e := onlyIntended(t.NewOf(sr))
	hops := e.ERO.Subobjects
	e.Lead = []dissect.Object{
		&dissect.PathAttrib{ObjectHeader: dissect.ObjectHeader{TLVs: tlvs}, PathID: 1, State: e.LSP.State},
		&dissect.ERO{Subobjects: hops[len(hops)-1:]},
		&dissect.PathAttrib{PathID: 2, State: e.LSP.State},
	}
	return e
}
