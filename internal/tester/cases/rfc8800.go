package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// Objective functions: one for a single path (RFC 5541 §4), and one for disjointness (RFC 8800 §5.3).
const minimumCost, fewestSharedLinks dissect.ObjectiveFunction = 1, 15

var linkDiverse = dissect.Disjointness{Link: true}

var rfc8800 = document{"rfc8800", []*test{{
	Name: "5.1/disjoint-pair", Title: "Two LSPs in a link-diverse group",
	Run: func(t *trial.Trial) { t.Provoke(secondDisjoint(t, linkDiverse)) },
}, {
	Name: "5.1/flags-mismatch", Title: "A node-diverse LSP joins a link-diverse group", Breaks: "disjoint-flags-mismatch",
	Run: func(t *trial.Trial) { t.Provoke(secondDisjoint(t, dissect.Disjointness{Node: true})) },
}, {
	Name: "5.2/shortest-first", Title: "Only one LSP of a disjoint group asks for the shortest path",
	Run: func(t *trial.Trial) {
		t.Provoke(secondDisjoint(t, dissect.Disjointness{Link: true, ShortestPath: true}))
	},
}, {
	Name: "5.3/objective", Title: "A disjoint group that asks for the fewest shared links",
	Run: func(t *trial.Trial) { t.Provoke(secondDisjoint(t, linkDiverse, objective(fewestSharedLinks))) },
}, {
	Name: "5.3/objective-invalid", Title: "A disjoint group that asks for the minimum cost", Breaks: "disjoint-objective-invalid",
	Run: func(t *trial.Trial) { t.Provoke(secondDisjoint(t, linkDiverse, objective(minimumCost))) },
}}}

// secondDisjoint establishes an LSP in a link-diverse group, and returns another for that group.
func secondDisjoint(t *trial.Trial, diversity dissect.Disjointness, tlvs ...dissect.TLV) *trial.Entry {
	t.Need(groupsOf(dissect.AssociationDisjoint))
	t.Establish(t.New().In(disjoint(t, linkDiverse)))
	t.LetSettle()
	return t.New().In(disjoint(t, diversity, tlvs...))
}

func disjoint(t *trial.Trial, diversity dissect.Disjointness, tlvs ...dissect.TLV) *dissect.Association {
	return group(t, dissect.AssociationDisjoint, 1, append([]dissect.TLV{&dissect.DisjointnessConfiguration{Disjointness: diversity}}, tlvs...)...)
}

func objective(function dissect.ObjectiveFunction) dissect.TLV {
	return &dissect.ObjectiveFunctionList{Functions: []dissect.ObjectiveFunction{function}}
}
