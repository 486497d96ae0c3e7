package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

const singleSided, doubleSided = dissect.AssociationSingleSided, dissect.AssociationDoubleSided

var (
	forward = dissect.Bidirectional{}
	reverse = dissect.Bidirectional{Reverse: true}
)

var rfc9059 = document{"rfc9059", []*test{{
	Name: "3.1/single-sided", Title: "A forward and a reverse LSP in a single-sided group",
	Run: func(t *trial.Trial) { t.Provoke(partner(t, forward, reverse)) },
}, {
	Name: "3.2/double-sided", Title: "A router's own LSP of a double-sided group",
	Run: func(t *trial.Trial) {
		t.Need(groupsOf(doubleSided))
		t.Provoke(flawed(t, dissect.SetupRSVP).In(group(t, doubleSided, 1)))
	},
}, {
	Name: "3.3/co-routed", Title: "Two co-routed LSPs in a single-sided group",
	Run: func(t *trial.Trial) {
		t.Provoke(partner(t, dissect.Bidirectional{CoRouted: true}, dissect.Bidirectional{CoRouted: true, Reverse: true}))
	},
}, {
	Name: "5.7/not-rsvp", Title: "An SR path joins a bidirectional group for RSVP-TE", Breaks: "bidir-setup-type",
	Run: func(t *trial.Trial) {
		t.Need(trial.SetupOf(sr))
		beginPair(t, forward)
		t.Provoke(flawed(t, sr).In(pair(t, 2, forward)))
	},
}, {
	Name: "5.7/two-groups", Title: "One LSP in two bidirectional groups", Breaks: "bidir-two-groups",
	Run: func(t *trial.Trial) { t.Provoke(partner(t, forward, reverse).In(pair(t, 2, reverse))) },
}, {
	Name: "5.7/both-forward", Title: "A second forward LSP in a bidirectional group", Breaks: "bidir-direction-mismatch",
	Run: func(t *trial.Trial) { t.Provoke(partner(t, forward, forward)) },
}, {
	Name: "5.7/tunnel-mismatch", Title: "A reverse LSP of another tunnel joins a single-sided group", Breaks: "bidir-tunnel-mismatch",
	Run: func(t *trial.Trial) {
		first := beginPair(t, forward)
		other := t.Establish(wayBack(t))
		t.SkipUnless(tunnelOf(first) != 0 && tunnelOf(other) != 0 && tunnelOf(first) != tunnelOf(other), "The router reports no two Tunnel IDs.")
		t.LetSettle()
		t.Provoke(t.Change(other).In(pair(t, 1, reverse)))
	},
}, {
	Name: "5.7/endpoint-mismatch", Title: "A reverse LSP that does not start where the forward one ends", Breaks: "bidir-endpoint-mismatch",
	Run: func(t *trial.Trial) {
		e := partner(t, forward, reverse)
		source, _ := ends(e)
		*source = source.Next()
		t.Provoke(e)
	},
}, {
	Name: "5.7/co-routed-mismatch", Title: "Only the reverse LSP of a group is co-routed", Breaks: "bidir-corouted-mismatch",
	Run: func(t *trial.Trial) {
		t.Provoke(partner(t, forward, dissect.Bidirectional{CoRouted: true, Reverse: true}))
	},
}}}

func pair(t *trial.Trial, n uint16, place dissect.Bidirectional) *dissect.Association {
	return group(t, singleSided, n, &place)
}

// beginPair establishes the forward LSP of the case's first group.
func beginPair(t *trial.Trial, place dissect.Bidirectional) *trial.LSP {
	t.Need(groupsOf(singleSided))
	t.SkipUnless(!t.Source().IsUnspecified(), "A reverse LSP needs a --destination of the session's address family.")
	return t.Establish(t.NewOf(dissect.SetupRSVP).In(pair(t, 1, place)))
}

// partner begins a pair, and returns the LSP of the same tunnel that leads back.
func partner(t *trial.Trial, first, second dissect.Bidirectional) *trial.Entry {
	l := beginPair(t, first)
	t.LetSettle()
	e := wayBack(t).In(pair(t, 1, second))
	if ids := e.Identifiers(); ids != nil {
		ids.TunnelID = tunnelOf(l)
	}
	return e
}

// wayBack returns a new LSP from the destination to the router.
func wayBack(t *trial.Trial) *trial.Entry {
	e, home := t.NewOf(dissect.SetupRSVP), trial.Node(t.Source())
	source, destination := ends(e)
	*source, *destination = *destination, *source
	home.Loose = t.TestsPCC() // an RRO has no loose hop
	return e.Via(home)
}
