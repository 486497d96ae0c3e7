package rfc8623

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/analyze/internal/trees"
	"github.com/pcepdump/pcepdump/dissect"
)

var stateConflict = &judge.Rule{
	ID: "p2mp-state-conflict", Section: "7.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 22),
	Repeat:  judge.OnceWhileWrong,
	Summary: "The state of a tree contradicts that of its leaves",
	Meaning: "A tree that is down can have no leaf that is up, and one that is synchronized as up must have a leaf that is not down. " +
		"Leaves that are being removed do not count. Where the states differ in any other way, PCErr 10/22 (Mismatch of O field in S2LS and LSP object) is allowed but not required.",
	Why:        "The PCE cannot tell whether the leaves get traffic.",
	UsualCause: "The tree is reported down as soon as one leaf is, or the leaves keep their last state.",
	Judge: judge.On(func(v *judge.Verdict, e *track.TreeEntry) {
		if e.Kind != track.Report {
			return
		}
		v.Allow()
		leaves, tree := statedLeaves(e), e.LSP.State
		if len(leaves) == 0 || e.LSP.Remove {
			return
		}
		allDown := true
		for _, l := range leaves {
			if tree == dissect.StateDown && track.IsUp(l.State) {
				v.Blame(l.Span, "%s is down, and its leaf %s is %s.", e.Label, l.address, l.State).OwedIfAnnounced(trees.Known)
				return
			}
			allDown = allDown && l.State == dissect.StateDown
		}
		// Any other report may be of only some leaves (§6.1).
		listsAll := e.LSP.Sync && !e.LSP.Fragmented && !e.Continues
		if v.Breaks(listsAll && allDown && track.IsUp(tree)) && v.Knows(e.Table.Whole() && statesEveryList(e)) {
			v.Blame(leaves[0].Span, "%s is %s, and all its leaves are down.", e.Label, tree).OwedIfAnnounced(trees.Known)
		}
	}),
}

type statedLeaf struct {
	address netip.Addr
	*dissect.S2LS
}

// statedLeaves returns the leaves that stay in the tree, each with the S2LS that counts for it.
func statedLeaves(e *track.TreeEntry) (leaves []statedLeaf) {
	recorded := map[netip.Addr]bool{}
	for _, actual := range [...]bool{true, false} {
		if !actual && (e.LSP.Fragmented || recordsUnlistedLeaves(e)) {
			break // the recorded routes, whose state outranks this (§6.1), may be in a later fragment, or of any leaf
		}
		for said := range e.LeafReports {
			if said.Actual != actual || said.S2LS == nil || said.LeafType == track.RemovedLeaves {
				continue
			}
			for _, address := range said.Destinations {
				if !recorded[address] {
					leaves, recorded[address] = append(leaves, statedLeaf{address, said.S2LS}), actual
				}
			}
		}
	}
	return leaves
}

// recordsUnlistedLeaves reports a recorded route that has a state, and no END-POINTS of its own (§6.1).
func recordsUnlistedLeaves(e *track.TreeEntry) bool {
	for group := range e.LeafGroups() {
		if group.Endpoints == nil && group.S2LS != nil && (group.Has(dissect.ClassRRO) || group.Has(dissect.ClassSRRO)) {
			return true
		}
	}
	return false
}

// statesEveryList reports that each list of leaves has one S2LS, and each S2LS a list.
func statesEveryList(e *track.TreeEntry) bool {
	for group := range e.LeafGroups() {
		if group.Endpoints == nil || group.S2LS == nil || group.Endpoints.LeafType == track.RemovedLeaves {
			return false
		}
	}
	return true
}

var leafExists = &judge.Rule{
	ID: "p2mp-leaf-exists", Section: "5.6.3.3", Level: judge.Advisory, Severity: judge.Warning,
	Allows: judge.PCErr(17, 4), Repeat: judge.OncePerSide, Unless: judge.Idle,
	Summary: "An update adds a leaf that the tree has already",
	Meaning: "Leaf type 1 is for new leaves. This flags a leaf that the PCE knew to be up, " +
		"unless the PCC itself reported it as new, has left it out since in an answer, on the path that replaced the old one or while undelegated, or another request for the tree is under way.",
	Why:        "The PCC may refuse the whole update with PCErr 17/4 (The PCE cannot satisfy the request due to inconsistent END-POINTS).",
	UsualCause: "The PCE sends the whole tree as new leaves in every update.",
	Judge: judge.On(func(v *judge.Verdict, e *track.TreeEntry) {
		if e.Kind != track.Update || !isRSVP(e) || v.OwesError() {
			return
		}
		known := track.No
		for _, list := range trees.Lists(&e.PathEntry.Entry) {
			if list.LeafType != track.NewLeaves {
				v.Allow() // the PCC may not have a leaf that is said to be old
				continue
			}
			for _, leaf := range list.Destinations {
				if knew := e.SenderKnewLeaf(leaf); knew == track.Yes {
					v.Blame(list.Span, "%s adds the leaf %s, which the PCC has reported as up.", e.Title(), leaf).Beside("Latest report", e.Known.Last)
					return
				} else if knew != track.No {
					known = knew
				}
			}
		}
		if v.Sure(known) {
			v.Pass()
		} else {
			v.Allow()
		}
	}),
}
