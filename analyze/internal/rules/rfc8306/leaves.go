package rfc8306

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/analyze/internal/trees"
	"github.com/pcepdump/pcepdump/dissect"
)

func isForTree(r *track.PathRequested) bool { return r.RP != nil && r.RP.P2MP }

// isWhole reports that the request is surely no fragment. The last has no flag to show it.
func isWhole(r *track.PathRequested) bool {
	return !r.RP.Fragmented && r.SameID == nil && r.Sender.AllRequestsSeen()
}

// namesKnownTree reports that the PCE may know the tree from its reports (RFC 8623 §6.3).
func namesKnownTree(r *track.PathRequested) bool {
	return r.Has(dissect.ClassLSP) && r.Session.InBothOpens(trees.Known) != track.No
}

var endpointsMissing = &judge.Rule{
	ID: "p2mp-request-leaves-missing", Section: "3.4", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 3),
	Summary:    "A P2MP path request without P2MP END-POINTS",
	Meaning:    "Each request with the N flag, and each fragment of one, must list leaves in an END-POINTS object.",
	Why:        "The PCE does not know where the tree is to lead.",
	UsualCause: "The PCC expects the leaves to be taken from the LSP object.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if isForTree(r) && !r.RP.PathKey {
			trees.RequireLeaves(v, &r.PathEntry.Entry)
		}
	}),
}

var leafTypeUnknown = &judge.Rule{
	ID: "p2mp-leaf-type-unknown", Section: "3.3.2", Level: judge.Advisory, Severity: judge.Warning,
	Allows: judge.PCErr(17, 0).Or(10, 11), Repeat: judge.OncePerSide, Unless: judge.Idle | judge.Echoed,
	Summary:    "A leaf type other than 1 to 4",
	Meaning:    "Leaves are new (1), to be removed (2), open to reoptimization (3) or to be left as they are (4). Other setup types than RSVP-TE are not judged.",
	Why:        "The receiver cannot tell what is to become of the leaves.",
	UsualCause: "The field is left at 0.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if isForTree(r) {
			requireKnownTypes(v, r.PathEntry)
		}
	}).And(judge.On(func(v *judge.Verdict, r *track.Replied) {
		// A reply may repeat the lists of a request that the capture lacks.
		if r.RP != nil && r.RP.P2MP && r.Asked() != nil && r.Answers.Setup == dissect.SetupRSVP {
			requireKnownTypes(v, r.PathEntry)
		}
	}), judge.On(func(v *judge.Verdict, e *track.TreeEntry) { requireKnownTypes(v, &e.PathEntry) })),
}

func requireKnownTypes(v *judge.Verdict, e *track.PathEntry) {
	if e.Setup != dissect.SetupRSVP {
		return
	}
	for _, list := range trees.Lists(&e.Entry) {
		if v.Breaks(list.LeafType != track.NewLeaves && !trees.AreOld(list)) {
			v.Blame(list.Span, "%s has leaf type %d, which is not assigned.", e.Title(), list.LeafType)
			return
		}
	}
}

var leafConflict = &judge.Rule{
	ID: "p2mp-leaf-conflict", Section: "3.10", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(17, 4),
	Unless:     judge.Idle,
	Summary:    "A leaf is listed as both new and old",
	Meaning:    "A path request, an update or an instantiation cannot add a leaf that it also lists as part of the tree. Each fragment is judged by itself.",
	Why:        "The receiver cannot tell whether the leaf has a path already.",
	UsualCause: "The list of old leaves is built after the new one was added to the tree.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if isForTree(r) {
			requireNewOrOld(v, &r.PathEntry.Entry, isWhole(r))
		}
	}).And(judge.On(func(v *judge.Verdict, e *track.TreeEntry) {
		if e.Kind == track.Update || e.Kind == track.Instantiation { // RFC 8623 §5.6.3.3
			requireNewOrOld(v, &e.PathEntry.Entry, !e.LSP.Fragmented && !e.Continues).OwedIfAnnounced(trees.Known)
		}
	})),
}

func requireNewOrOld(v *judge.Verdict, e *track.Entry, whole bool) *judge.Finding {
	if leaf, old := trees.NewAndOld(trees.Lists(e)); v.Knows(old != nil || whole) && v.Breaks(old != nil) {
		return v.Blame(old.Span, "%s lists %s as a new leaf, and as an old one of type %d.", e.Title(), leaf, old.LeafType)
	}
	return nil
}

var rroMissing = &judge.Rule{
	ID: "p2mp-rro-missing", Section: "3.10", Level: judge.Must, Severity: judge.Error,
	Allows:  judge.PCErr(6, 2),
	Summary: "Old leaves are listed without their paths",
	Meaning: "In a path request, each END-POINTS object of leaf type 2, 3 or 4 must be followed by RROs or SRROs. " +
		"A request that names its LSP need not repeat them, where both Opens have stateful P2MP (RFC 8623 §5.6.1, §6.3).",
	Why:        "The PCE cannot keep the paths, and counts the tree's own bandwidth against it.",
	UsualCause: "Route recording is turned off.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if !isForTree(r) || namesKnownTree(r) {
			return
		}
		lists := trees.Lists(&r.PathEntry.Entry)
		for group := range r.LeafGroups() {
			list := group.Endpoints
			if list == nil || !trees.AreOld(list) || len(list.Destinations) == 0 || r.RP.Fragmented && list == lists[len(lists)-1] {
				continue // the routes of a fragment's last list may be in the next
			}
			if v.Breaks(!group.Has(dissect.ClassRRO) && !group.Has(dissect.ClassSRRO)) {
				v.Blame(list.Span, "Path request %d lists %s as an old leaf of type %d, and no RRO follows.", r.RP.RequestID, list.Destinations[0], list.LeafType)
				return
			}
		}
	}),
}

var oldLeavesMissing = &judge.Rule{
	ID: "p2mp-old-leaves-missing", Section: "3.10", Level: judge.Must, Severity: judge.Warning,
	Allows:  judge.PCErr(17, 1).Or(17, 2).Or(17, 3),
	Summary: "A request to change a tree lists none of its old leaves",
	Meaning: "A request that adds leaves must list those that the tree has, if any. " +
		"This flags a request with the R flag and only new leaves, unless that names its LSP to a stateful PCE.",
	Why:        "The PCE computes the new branches as if they were a tree of their own.",
	UsualCause: "The PCC sends only what has changed.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if !isForTree(r) {
			return
		}
		v.Allow() // only the PCE knows which old leaves it needs
		lists := trees.Lists(&r.PathEntry.Entry)
		onlyNew := !slices.ContainsFunc(lists, func(list *dissect.P2MPEndpoints) bool { return list.LeafType != track.NewLeaves })
		if r.RP.Reoptimization && len(lists) > 0 && !namesKnownTree(r) && v.Breaks(onlyNew) && v.Knows(isWhole(r)) {
			v.Blame(lists[0].Span, "Path request %d would reoptimize a tree, and lists only new leaves.", r.RP.RequestID)
		}
	}),
}
