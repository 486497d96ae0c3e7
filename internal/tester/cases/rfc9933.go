package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// shortestPathFirst is the algorithm that every SR node has (RFC 8402 §3.1.1).
const shortestPathFirst = 0

var rfc9933 = document{"rfc9933", []*test{{
	Name: "5.1.1/hop-algorithm", Title: "An SR path whose hops name their algorithm",
	Run: func(t *trial.Trial) { t.Provoke(withAlgorithm(t)) },
}, {
	Name: "5.1.1/algorithm-missing", Title: "An SR hop with the A flag, which ends before its algorithm", Breaks: "algorithm-field-missing",
	Run: func(t *trial.Trial) {
		t.Establish(withAlgorithm(t))
		hop := trial.Label(someLabel)
		hop.HasAlgorithm, hop.AlgorithmMissing = true, true
		t.Provoke(withRoute(t.NewOf(sr), hop))
	},
}, {
	Name: "5.2/constraint", Title: "An SR path with an SR-ALGORITHM constraint",
	Run: func(t *trial.Trial) {
		const lowestPriority = 7
		constraint := &dissect.LSPA{SetupPriority: lowestPriority, HoldingPriority: lowestPriority}
		constraint.TLVs = []dissect.TLV{&dissect.SRAlgorithm{Algorithm: shortestPathFirst, Strict: true}}
		t.Provoke(withAlgorithm(t).With(constraint))
	},
}}}

// withAlgorithm returns a new SR path with the algorithm in each hop.
func withAlgorithm(t *trial.Trial) *trial.Entry {
	t.Need(trial.Algorithms)
	e := t.NewOf(sr)
	for _, hop := range e.ERO.Subobjects {
		if hop, ok := hop.(*dissect.SRHop); ok {
			hop.HasAlgorithm, hop.Algorithm = true, shortestPathFirst
		}
	}
	return e
}
