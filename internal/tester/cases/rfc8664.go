package cases

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

const (
	sr           = dissect.SetupSR
	implicitNull = 3
	someLabel    = 16901
)

var rfc8664 = document{"rfc8664", []*test{{
	Name: "4.3/labels", Title: "A new SR path of labels",
	Run: func(t *trial.Trial) { t.Provoke(t.NewOf(sr)) },
}, {
	Name: "4.5/depth-exceeds-msd", Title: "A path request for a greater SID depth than the tester announced", Only: pce, Breaks: "sr-metric-exceeds-msd",
	Run: func(t *trial.Trial) {
		t.Provoke(t.RequestOf(sr).With(&dissect.Metric{ObjectHeader: trial.Mandatory(), Type: dissect.MetricSIDDepth, Bound: true, Value: trial.SIDDepth + 1}))
	},
}, {
	Name: "5.1/capability-missing", Title: "An Open that lists SR without its sub-TLV", Breaks: "sr-capability-missing",
	Run: func(t *trial.Trial) {
		t.Need(trial.SetupOf(sr))
		t.ProvokeWithOpen(func(o trial.Offer) { o.Setup().TLVs = trial.Remove[*dissect.SRCapability](o.Setup().TLVs) })
	},
}, {
	Name: "5.1/msd-exceeded", Title: "A path with more labels than the router can push", Only: pcc, Breaks: "sr-msd-exceeded",
	Run: func(t *trial.Trial) {
		t.Need(trial.SetupOf(sr))
		depth := 0
		if c := dissect.FindTLV[*dissect.SRCapability](t.Device().Setup().TLVs); c != nil && !c.UnlimitedDepth {
			depth = int(c.MSD)
		}
		t.SkipUnless(depth > 0, "The router announces no maximum SID depth.")
		t.Provoke(flawed(t, sr).Via(slices.Repeat(t.Route(sr)[:1], depth+1)...))
	},
}, {
	Name: "5.2.1/mixed-hops", Title: "An ERO with a label and an address", Only: pcc, Breaks: "sr-ero-mixed",
	Run: func(t *trial.Trial) { spoilSR(t, trial.Label(someLabel), trial.Node(t.Destination())) },
}, {
	Name: "5.2.1/sid-and-nai-absent", Title: "An SR hop with neither a SID nor an NAI", Only: pcc, Breaks: "sr-sid-and-nai-absent", Disruptive: crashesFRR,
	Run: func(t *trial.Trial) { spoilSR(t, &dissect.SRHop{NoNAI: true, NoSID: true}) },
}, {
	Name: "5.2.1/label-and-index", Title: "A route with a label and a SID index", Breaks: "sr-sids-inconsistent",
	Run: func(t *trial.Trial) { spoilSR(t, trial.Label(someLabel), &dissect.SRHop{NoNAI: true, SID: 909}) },
}, {
	Name: "5.2.1/flags-contradict", Title: "An SR hop with the C flag and without M", Breaks: "sr-flags-invalid",
	Run: func(t *trial.Trial) { spoilSR(t, &dissect.SRHop{NoNAI: true, FullLabelEntry: true, SID: 909}) },
}, {
	Name: "5.2.1/unknown-nai", Title: "An SR hop with an NAI of an unknown type", Breaks: "sr-nai-type-unassigned",
	Run: func(t *trial.Trial) {
		const srHop, naiType15, flagM = 36, 0xf0, 1
		spoilSR(t, &dissect.RawSubobject{SubobjectHeader: dissect.SubobjectHeader{SubobjectType: srHop}, Undecoded: raw(naiType15, flagM, 0x04, 0x20, 0x50, 0, 203, 0, 113, 9)})
	},
}, {
	Name: "5.2.1/implicit-null", Title: "A path with label 3", Only: pcc, Breaks: "sr-label-implicit-null",
	Run: func(t *trial.Trial) { spoilSR(t, trial.Label(implicitNull)) },
}, {
	Name: "5.3/mixed-hops", Title: "An RRO with a label and an address", Only: pce, Breaks: "sr-rro-mixed",
	Run: func(t *trial.Trial) { spoilSR(t, trial.Label(someLabel), trial.Node(t.Destination())) },
}, {
	Name: "5.3/sid-and-nai-absent", Title: "A recorded SR hop with neither a SID nor an NAI", Only: pce, Breaks: "sr-sid-and-nai-absent",
	Run: func(t *trial.Trial) { spoilSR(t, &dissect.SRHop{NoNAI: true, NoSID: true}) },
}}}

func spoilSR(t *trial.Trial, hops ...dissect.Subobject) { t.Provoke(withRoute(flawed(t, sr), hops...)) }
