package cases

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// The leaf types of §3.3.2.
const newLeaves, reoptimizableLeaves, unchangedLeaves = 1, 3, 4

var rfc8306 = document{"rfc8306", []*test{{
	Name: "3.4/request", Title: "A path request for a tree with two leaves", Only: pce,
	Run: func(t *trial.Trial) {
		t.Provoke(treeRequest(t).With(leaves(t, newLeaves, t.Destination(), t.Destination().Next())))
	},
}, {
	Name: "3.4/leaves-missing", Title: "A path request for a tree, without END-POINTS", Only: pce, Breaks: "p2mp-request-leaves-missing",
	Run: func(t *trial.Trial) { t.Provoke(flawedTreeRequest(t)) },
}, {
	Name: "3.10/leaf-new-and-old", Title: "A path request that lists one leaf as new and as old", Only: pce, Breaks: "p2mp-leaf-conflict",
	Run: func(t *trial.Trial) {
		leaf := t.Destination()
		t.Provoke(flawedTreeRequest(t).With(leaves(t, newLeaves, leaf), leaves(t, unchangedLeaves, leaf), &dissect.RRO{Subobjects: t.Route(dissect.SetupRSVP)}))
	},
}, {
	Name: "3.10/leaf-new-and-old", Title: "An update that lists one leaf as new and as old", Only: pcc, Breaks: "p2mp-leaf-conflict",
	Run: func(t *trial.Trial) {
		e := graft(t)
		t.Provoke(e.With(leaves(t, reoptimizableLeaves, t.Destination().Next()), e.ERO))
	},
}}}

var computesTrees = trial.Feature{Name: "P2MP path computation", In: func(o trial.Offer) bool {
	const p2mpCapable = 6 // §3.1.2
	return slices.ContainsFunc(o.TLVs, func(tlv dissect.TLV) bool { return tlv.Header().TLVType == p2mpCapable })
}}

func leaves(t *trial.Trial, kind uint32, addresses ...netip.Addr) *dissect.P2MPEndpoints {
	return &dissect.P2MPEndpoints{ObjectHeader: trial.Mandatory(), LeafType: kind, Source: t.Source(), Destinations: addresses}
}

// treeRequest returns a request with the N flag and no leaves yet.
func treeRequest(t *trial.Trial) *trial.Entry {
	t.Need(computesTrees)
	e := t.RequestOf(dissect.SetupRSVP).Without(dissect.ClassEndpoints)
	e.RP.P2MP = true
	return e
}

// flawedTreeRequest is treeRequest, once the PCE has answered a lawful one.
func flawedTreeRequest(t *trial.Trial) *trial.Entry {
	t.Establish(treeRequest(t).With(leaves(t, newLeaves, t.Destination())))
	return treeRequest(t)
}
