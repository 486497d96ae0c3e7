package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var rfc8623 = document{"rfc8623", []*test{{
	Name: "5.6.3.1/instantiate", Title: "An instantiation of a tree", Only: pcc,
	Run: func(t *trial.Trial) { t.Provoke(tree(t)) },
}, {
	Name: "5.6.3.2/delete", Title: "A deletion of a tree", Only: pcc,
	Run: func(t *trial.Trial) { t.Provoke(t.Removal(t.Establish(tree(t)))) },
}, {
	Name: "5.6.3.3/add-leaf", Title: "An update that adds a leaf to a tree", Only: pcc,
	Run: func(t *trial.Trial) { t.Provoke(graft(t)) },
}, {
	Name: "6.1/report", Title: "A report of a tree", Only: pce,
	Run: func(t *trial.Trial) { t.Provoke(tree(t)) },
}, {
	Name: "6.1/leaves-missing", Title: "A new tree without END-POINTS", Breaks: "p2mp-leaves-missing",
	Run: func(t *trial.Trial) { t.Provoke(flawedTree(t).Edit(func(e *trial.Entry) { e.Lead = e.Lead[1:] })) },
}, {
	Name: "6.1/s2ls-missing", Title: "A report of a tree without S2LS", Only: pce, Breaks: "p2mp-s2ls-missing",
	Run: func(t *trial.Trial) { t.Provoke(flawedTree(t).Edit(func(e *trial.Entry) { e.Lead = e.Lead[:1] })) },
}, {
	Name: "7.1.1/identifiers-missing", Title: "A report of a tree without P2MP-LSP-IDENTIFIERS", Only: pce, Breaks: "p2mp-identifiers-missing",
	Run: func(t *trial.Trial) { t.Provoke(trial.WithoutTLV[*dissect.P2MPLSPIdentifiers](flawedTree(t))) },
}, {
	Name: "7.2/state-conflict", Title: "A report of a tree that is down, with a leaf that is up", Only: pce, Breaks: "p2mp-state-conflict",
	Run: func(t *trial.Trial) {
		t.Provoke(flawedTree(t).Edit(func(e *trial.Entry) { e.LSP.State = dissect.StateDown }))
	},
}}}

var (
	trees             = trial.Feature{Name: "P2MP LSPs (the N flag)", In: func(o trial.Offer) bool { return o.Stateful().P2MP }}
	treeUpdates       = trial.Feature{Name: "P2MP updates (the M flag)", In: func(o trial.Offer) bool { return o.Stateful().P2MPUpdate }}
	treeInstantiation = trial.Feature{Name: "PCE-initiated P2MP LSPs (the P flag)", In: func(o trial.Offer) bool { return o.Stateful().P2MPInstantiation }}
)

// tree returns a new P2MP LSP with one leaf. Its Lead is END-POINTS and, in a report, S2LS.
func tree(t *trial.Trial) *trial.Entry {
	t.Need(trees)
	e := t.NewOf(dissect.SetupRSVP).Without(dissect.ClassEndpoints)
	e.LSP.P2MP = true
	if t.TestsPCC() {
		t.Need(treeInstantiation)
		e.Lead = []dissect.Object{leaves(t, newLeaves, t.Destination())}
		return e
	}
	ids := e.Identifiers()
	e.Lead = []dissect.Object{leaves(t, unchangedLeaves, t.Destination()), &dissect.S2LS{State: dissect.StateUp}}
	return trial.WithoutTLV[*dissect.LSPIdentifiers](e).WithTLV(&dissect.P2MPLSPIdentifiers{
		Sender: ids.Sender, LSPID: ids.LSPID, TunnelID: ids.TunnelID, ExtendedTunnelID: ids.ExtendedTunnelID, P2MPID: uint32(ids.TunnelID),
	})
}

// flawedTree establishes a lawful tree, and returns another to spoil.
func flawedTree(t *trial.Trial) *trial.Entry {
	t.Establish(tree(t))
	return tree(t)
}

// graft establishes a tree, and returns the update that adds the next address as a leaf.
func graft(t *trial.Trial) *trial.Entry {
	t.Need(treeUpdates)
	l, leaf := t.Establish(tree(t)), t.Destination().Next()
	t.LetSettle()
	e, hop := t.Change(l), trial.Node(leaf)
	e.Lead, hop.Loose = []dissect.Object{leaves(t, newLeaves, leaf)}, true
	return e.Via(hop)
}
