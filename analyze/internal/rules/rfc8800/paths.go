package rfc8800

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A diversePath is one that the PCE gave as diverse from the rest of its group.
type diversePath struct {
	judge.Place
	label  track.Label
	route  track.Route
	wanted dissect.Disjointness
	// stated says that it rests on DISJOINTNESS-STATUS, and not on the T flag.
	stated bool
	stamp  track.Stamp
}

// diversePaths holds a PCE's latest for each group whose alarm is set. It is nil
// where a later request may have relaxed the group.
type diversePaths map[track.GroupKey]*diversePath

// maxGroups is how many groups of a PCE are timed at once.
const maxGroups = 1 << 12

// diversityOf returns what an association of a request vouches for.
func diversityOf(object *dissect.Association) (wanted dissect.Disjointness, stated bool) {
	if status := dissect.FindTLV[*dissect.DisjointnessStatus](object.TLVs); status != nil && !status.ShortestPath {
		wanted, stated = status.Disjointness, true
	}
	// A path with the P flag is computed first, and it is for the others to avoid it.
	switch asked := dissect.FindTLV[*dissect.DisjointnessConfiguration](object.TLVs); {
	case asked != nil && asked.ShortestPath:
		return dissect.Disjointness{}, false
	case asked != nil && asked.Strict:
		return asked.Disjointness, false
	}
	return wanted, stated
}

var pathsOverlap = &judge.Rule{
	ID: "disjoint-paths-overlap", Section: "5.2", Level: judge.Must, Severity: judge.Warning,
	Summary: "The PCE puts two members of a disjoint group on a shared node, link or SRLG",
	Meaning: "With the T flag the PCE must give no path rather than one that is not diverse, and DISJOINTNESS-STATUS claims only what was achieved. " +
		"It is told for a group of two delegated LSPs that still overlap one answer window after the PCE's latest request. " +
		"Labels and end points prove nothing, and only an unnumbered hop or an SR adjacency proves a shared link.",
	Why:        "One failure takes down both paths, and the PCC was told that it would not.",
	UsualCause: "The PCE relaxes the constraint in spite of the flag, or copies the configuration into the status.",
	Judge: judge.On(func(v *judge.Verdict, a *track.DisjointAssociated) {
		if a.Kind != track.Update && a.Kind != track.Instantiation {
			return
		}
		latest := track.Note[diversePaths](&a.Sender.Notes)
		if *latest == nil {
			*latest = diversePaths{}
		}
		switch given, timed := givenBy(a), latest.timed(a.Key); {
		case timed:
			(*latest)[a.Key] = given
		case given != nil && v.Knows(len(*latest) < maxGroups):
			latest.time(v, a.Sender, a.Key, given)
		}
	}),
}

// givenBy returns nil for a request that vouches for nothing.
func givenBy(a *track.DisjointAssociated) *diversePath {
	wanted, stated := diversityOf(a.Object)
	ero := dissect.FindObject[*dissect.ERO](a.Objects)
	if a.Leaves || len(ero.Hops()) == 0 || !wanted.Link && !wanted.Node && !wanted.SRLG {
		return nil
	}
	return &diversePath{judge.Place{Mark: a.At, Span: ero.Span}, a.Label, track.RouteOf(a.Message, ero.Span), wanted, stated, a.Session.Stamp()}
}

func (latest diversePaths) timed(key track.GroupKey) bool {
	_, found := latest[key]
	return found
}

// time judges a path one answer window after it was given, unless another has taken its place.
func (latest diversePaths) time(v *judge.Verdict, pce *track.Speaker, key track.GroupKey, given *diversePath) {
	latest[key] = given
	v.At(given.Time.Add(v.AnswerWindow), func(v *judge.Verdict) {
		now := latest[key]
		if delete(latest, key); now == given {
			given.judge(v.About(pce, given.Mark, given.label), pce, key)
		} else if now != nil {
			latest.time(v, pce, key, now)
		}
	})
}

func (p *diversePath) judge(v *judge.Verdict, pce *track.Speaker, key track.GroupKey) {
	ours, theirs := p.members(pce.Peer.Table.Group(key))
	if !v.Knows(ours != nil && pce.Session.NoGapSince(p.stamp) && hasSettled(v, pce, ours) && hasSettled(v, pce, theirs)) {
		return
	}
	// If the LSP is on another path, that is not the PCE's doing.
	if !v.Knows(ours.LivePath().Route.BeginsWith(p.route)) {
		return
	}
	ground := "the group has the T flag"
	if p.stated {
		ground = "the PCE's DISJOINTNESS-STATUS says that they are diverse"
	}
	if shared := ours.LivePath().Overlap(theirs.LivePath()).Against(p.wanted); v.Breaks(shared != "") {
		v.Blame(p.Span, "In disjoint %s, %s and %s share %s, though %s.", key, ours.Label(), theirs.Label(), shared, ground).Beside("Other member", theirs.LSP.Last)
	}
}

// members returns the LSP that got the path and its partner, if the group is just
// those two. A PCE may keep only part of a larger group diverse (§5.1).
func (p *diversePath) members(g *track.Group) (ours, theirs *track.Member) {
	if g == nil || g.Reported != 2 {
		return nil, nil
	}
	both := slices.Collect(g.Members)
	for i, m := range both {
		if len(both) == 2 && (m.LSP.ID == p.label.ID || p.label.ID == 0 && m.LSP.Name == p.label.Name) {
			return m, both[1-i]
		}
	}
	return nil, nil
}

// hasSettled reports that the member is the PCE's to steer, and is not in the middle of a move.
func hasSettled(v *judge.Verdict, pce *track.Speaker, m *track.Member) bool {
	l := m.LSP
	quiet := pce.Session.Now.Since(l.Last.Time) >= v.AnswerWindow/2
	return pce.Peer.Table.Counts(m) && l.Delegated && !l.Returned && pce.OldestRequestFor(l.ID) == nil && quiet && m.LivePath() != nil
}
