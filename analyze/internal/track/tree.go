package track

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/dissect"
)

// The leaf types of a P2MP END-POINTS object (RFC 8306 §3.3.2).
const (
	NewLeaves = 1 + iota
	RemovedLeaves
	ReoptimizableLeaves
	UnchangedLeaves
)

// A TreeEntry is a report or a request whose LSP object has the N flag (RFC 8623 §7.1).
type TreeEntry struct {
	*StatefulEntry
	// Continues says that it is a further fragment.
	Continues bool
}

func (t *Tracker) publishTree(e *StatefulEntry) {
	if e.LSP == nil || e.isLabelInstruction() {
		return
	}
	id := e.SRPID()
	if e.Kind == Report {
		id = uint32(e.LSP.PLSPID)
	}
	if continues := t.followFragments(id, e.LSP.Fragmented, e.LSP.Span); e.LSP.P2MP {
		if e.Kind == Update {
			e.Table.Tree(e.Known).markPruned(e, func(l *leaf) { l.unwanted = true })
		}
		Publish(&t.Bus, &TreeEntry{e, continues})
	}
}

// A LeafReport is what a report says of some leaves.
type LeafReport struct {
	*dissect.P2MPEndpoints
	// S2LS is nil if it gives no state.
	S2LS *dissect.S2LS
	// Actual says that the state goes with a recorded route, and so outranks any other (RFC 8623 §6.1).
	Actual bool
}

// LeafReports yields them in wire order. An S2LS without END-POINTS of its own is
// about the leaves before it, unless there are several lists that it could mean.
func (e *StatefulEntry) LeafReports(yield func(LeafReport) bool) {
	var leaves *dissect.P2MPEndpoints
	lists := 0
	for group := range e.LeafGroups() {
		switch {
		case group.Endpoints != nil:
			leaves, lists = group.Endpoints, lists+1
		case lists == 1 && group.S2LS != nil && !group.Has(dissect.ClassEndpoints):
			lists++ // once only, or a short message could have a long list walked many times
		default:
			continue
		}
		if !yield(LeafReport{leaves, group.S2LS, group.Has(dissect.ClassRRO) || group.Has(dissect.ClassSRRO)}) {
			return
		}
	}
}

// A Tree is the leaves of a P2MP LSP, as its PCC has reported them. A nil one has none.
type Tree struct {
	leaves map[Address]leaf
	// reports numbers the latest report, whose fragments count as one.
	reports uint32
	// mayPrune numbers the latest that may prune a leaf by leaving it out: one that echoes an SRP-ID,
	// or is of an undelegated tree, which has only leaves of type 4 (RFC 8623 §6.1).
	mayPrune uint32
	// path is the LSP ID of the latest report, and pathBegan numbers the first that had it.
	path      uint16
	pathBegan uint32
	// midReport says that a further fragment of that report is to come.
	midReport bool
	// offset is where the PCE could learn of the latest report.
	offset int64
}

type leaf struct {
	// listedIn is the latest report that had it, and actualIn the latest that gave the state with a recorded route.
	listedIn, actualIn uint32
	// epoch is the PCC's when the leaf was last reported.
	epoch epoch
	state dissect.OperationalState
	// announced says that it was last reported as new, which asks the PCE for its path.
	announced bool
	// unwanted says that the PCE has asked to prune it, or may have. A later report that leaves it out may be the last word.
	unwanted bool
}

// Leaves yields each with its state, in no particular order.
func (tree *Tree) Leaves(yield func(netip.Addr, dissect.OperationalState) bool) {
	if tree == nil {
		return
	}
	for address, l := range tree.leaves {
		if !yield(address.Addr(), l.state) {
			return
		}
	}
}

// trees holds those of one table.
type trees struct {
	byLSP  map[*LSP]*Tree
	leaves int
}

// maxLeaves is how many leaves a table keeps, over all its trees.
const maxLeaves = 1 << 18

// Tree returns that of an LSP, or nil.
func (t *Table) Tree(l *LSP) *Tree { return t.trees.byLSP[l] }

// SenderKnewLeaf says whether the sender of an update knew that its tree reaches a leaf
// already, and had asked for nothing that might prune it.
func (e *TreeEntry) SenderKnewLeaf(address netip.Addr) Certainty {
	tree := e.Table.Tree(e.Known)
	if tree == nil || !e.Alive {
		return Unsure
	}
	switch l, found := tree.leaves[AddressOf(address)]; {
	case !found && (!e.Table.Whole() || e.Table.trees.leaves == maxLeaves):
		return Unsure
	case !found:
		return No
	case l.listedIn < tree.pathBegan && len(e.Known.Paths) == 1, e.Known.PathIndex(tree.path) < 0:
		return Unsure // it may have gone with an earlier path, or with a new one that was given up
	case l.announced, l.listedIn < tree.mayPrune, l.unwanted && l.listedIn < tree.reports, !IsUp(l.state), l.epoch != e.Table.pcc.epoch, tree.midReport,
		e.Sender.OldestRequestFor(e.Known.ID) != nil, e.Continues:
		return Unsure
	}
	return e.SenderTookIn(tree.offset)
}

// applyLeaves applies the report of a path of a tree. Only a synchronization
// is sure to list every leaf (RFC 8623 §6.1).
func (r *Reported) applyLeaves(p *Path) {
	all, l := &r.Table.trees, r.Known
	if l.newerThan(p) != 0 {
		// The new path of a make-before-break may have the leaves that the old one loses, or not.
		all.byLSP[l].markPruned(r.StatefulEntry, func(l *leaf) { l.epoch = noEpoch })
		return
	}
	tree := all.of(l)
	if !tree.midReport {
		if tree.reports++; r.LSP.Sync {
			all.leaves -= len(tree.leaves)
			tree.leaves = map[Address]leaf{}
		}
	}
	tree.midReport, tree.offset = r.LSP.Fragmented, r.offset
	if r.SRPID() != 0 || !r.LSP.Delegate {
		tree.mayPrune = tree.reports
	}
	if p.ID != tree.path {
		tree.path, tree.pathBegan = p.ID, tree.reports
	}
	for said := range r.LeafReports {
		for _, destination := range said.Destinations {
			if address := AddressOf(destination); said.LeafType == RemovedLeaves {
				all.prune(tree, address)
			} else if address != (Address{}) {
				all.set(tree, address, r.restated(tree, address, said))
			}
		}
	}
}

// markPruned changes each leaf of the tree that the entry lists as one to remove.
func (tree *Tree) markPruned(e *StatefulEntry, mark func(*leaf)) {
	for said := range e.LeafReports {
		if tree == nil || said.LeafType != RemovedLeaves {
			continue
		}
		for _, destination := range said.Destinations {
			if l, known := tree.leaves[AddressOf(destination)]; known {
				mark(&l)
				tree.leaves[AddressOf(destination)] = l
			}
		}
	}
}

// restated returns a leaf as the report leaves it. One with no S2LS has the state of its tree.
func (r *Reported) restated(tree *Tree, address Address, said LeafReport) leaf {
	l, known := tree.leaves[address]
	l.epoch, l.listedIn, l.announced = r.Sender.epoch, tree.reports, said.LeafType == NewLeaves
	l.unwanted = l.unwanted || r.EchoesUnseenRequest() || !known && r.SRPID() != 0 && !r.Table.Whole()
	switch {
	case said.S2LS == nil && !known:
		l.state = r.LSP.State
	case said.S2LS == nil:
	case said.Actual:
		l.state, l.actualIn = said.S2LS.State, tree.reports
	case l.actualIn != tree.reports:
		l.state = said.S2LS.State
	}
	return l
}

func (all *trees) of(l *LSP) *Tree {
	if all.byLSP == nil {
		all.byLSP = map[*LSP]*Tree{}
	}
	if all.byLSP[l] == nil {
		all.byLSP[l] = &Tree{leaves: map[Address]leaf{}}
	}
	return all.byLSP[l]
}

func (all *trees) set(tree *Tree, address Address, l leaf) {
	if _, known := tree.leaves[address]; !known {
		if all.leaves == maxLeaves {
			return
		}
		all.leaves++
	}
	tree.leaves[address] = l
}

func (all *trees) prune(tree *Tree, address Address) {
	if _, known := tree.leaves[address]; known {
		all.leaves--
		delete(tree.leaves, address)
	}
}

func (all *trees) drop(l *LSP) {
	if len(all.byLSP) == 0 {
		return
	}
	if tree := all.byLSP[l]; tree != nil {
		all.leaves -= len(tree.leaves)
		delete(all.byLSP, l)
	}
}

// inherit gives an LSP the leaves that it had in the session before. They are shown, and prove nothing.
func (all *trees) inherit(l *LSP, old *Tree) {
	for address, state := range old.Leaves {
		all.set(all.of(l), AddressOf(address), leaf{epoch: noEpoch, state: state})
	}
}

// weight is what the table counts for among those that are kept after their sessions.
func (t *Table) weight() int { return t.Len() + t.trees.leaves }
