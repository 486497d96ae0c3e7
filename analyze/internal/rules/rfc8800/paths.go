package rfc8800

import (
	"cmp"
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
	// avoided holds the routes on which the PCE took the other members to be.
	avoided []track.Route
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
		"It is flagged for a group of two delegated LSPs that still overlap one answer window (--answer-window) after the PCE's latest request, " +
		"if both are on the paths that the PCE knew of then. " +
		"A shared label or end point does not count, and only an unnumbered hop or an SR adjacency proves a shared link.",
	Why:        "One failure takes down both paths, though the PCE led the PCC to expect diverse paths.",
	UsualCause: "The PCE relaxes the constraint in spite of the flag, or copies the configuration into the status.",
	Judge: judge.On(func(v *judge.Verdict, a *track.DisjointAssociated) {
		if a.Kind == track.Update || a.Kind == track.Instantiation {
			wanted, stated := diversityOf(a.Object)
			if a.Leaves {
				wanted = dissect.Disjointness{}
			}
			notePath(v, a.PathEntry, a.Key, wanted, stated)
		}
	}).And(judge.On(func(v *judge.Verdict, u *track.UpdateRequested) {
		if !u.Alive {
			return
		}
		// An update need not repeat the groups that the PCE has had time to learn of.
		for m := range u.Known.OtherMemberships {
			key, wanted := m.Group.Key, m.Diversity().Flags()
			if key.Type != dissect.AssociationDisjoint || m.Proposed() || u.Names(key) {
				continue
			}
			if !wanted.Strict || m.GoesFirst || !m.KnownToPCE() {
				wanted = dissect.Disjointness{} // it vouches for nothing, and may undo an overlap
			}
			notePath(v, &u.PathEntry, key, wanted, false)
		}
	})),
}

// notePath records the path of a request as the PCE's latest for the group.
func notePath(v *judge.Verdict, e *track.PathEntry, key track.GroupKey, wanted dissect.Disjointness, stated bool) {
	var given *diversePath
	asked := request{at: e.At.Message}
	if ero := e.LeadingERO(); len(ero.Hops()) > 0 {
		if asked.route = e.IntendedRoute(ero); wanted.Link || wanted.Node || wanted.SRLG {
			given = &diversePath{judge.Place{Mark: e.At, Span: ero.Span}, e.Label, asked.route, wanted, stated, e.Session.Stamp(), routesBeside(e, key)}
		}
	}
	track.Note[latestRequests](&e.Table.Notes).Set(key, asked)
	latest := track.Note[diversePaths](&e.Sender.Notes)
	if *latest == nil {
		*latest = diversePaths{}
	}
	if _, timed := (*latest)[key]; timed {
		(*latest)[key] = given
	} else if given != nil && v.Knows(len(*latest) < maxGroups) {
		latest.time(v, e.Sender, key, given)
	}
}

// routesBeside returns the routes of the group's other members, as the PCE has last
// asked for them or else as reported. A large group is not judged, so a few are enough.
func routesBeside(e *track.PathEntry, key track.GroupKey) (routes []track.Route) {
	const enough = 4
	parts := e.Table.Elsewhere(key)
	if here := e.Table.Group(key); here != nil {
		parts = append(parts, here)
	}
	for _, part := range parts {
		for m := range part.Members {
			if len(routes) == enough {
				return routes
			}
			if m.Table() != e.Table || m.Label().ID != e.Label.ID || m.LSP == nil {
				routes = append(routes, slices.Clone(expectedRoute(e, m)))
			}
		}
	}
	return routes
}

// expectedRoute returns nil if the request may have crossed the report of the member or its route.
func expectedRoute(e *track.PathEntry, m *track.Member) track.Route {
	if m.LSP == nil {
		return m.Request.Route
	}
	if x := m.Table().PCC().Peer.NewestRequestFor(m.LSP.ID); x != nil {
		return x.Route
	}
	p := cmp.Or(m.LivePath(), m.LSP.LatestPath())
	if p == nil {
		return nil
	}
	asked, _ := track.Note[latestRequests](&m.Table().Notes).Get(m.Group.Key)
	if len(asked.route) > 0 && p.Route.BeginsWith(asked.route) || hadRead(e, m) {
		return p.Route
	}
	return nil
}

// hadRead reports that the PCE had read the member's latest report when it made the request.
func hadRead(e *track.PathEntry, m *track.Member) bool {
	last := m.LSP.Last
	if e.At.Time.Since(last.Time) >= e.Session.Network.Grace {
		return true
	}
	// A request follows the synchronization, and the report that delegated its LSP.
	l := e.Table.LSP(e.Label.ID)
	return m.Table() == e.Table && (last.Message <= e.Table.Sync.End.Message || l != nil && last.Message <= l.DelegationChanged)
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
	now := pce.Session.Now
	ours, theirs := p.members(&pce.Peer.Table, key)
	if !v.Knows(ours != nil && pce.Session.NoGapSince(p.stamp) && hasSettled(v, ours, now) && hasSettled(v, theirs, now)) {
		return
	}
	other, proof := theirs.Label().String(), (*judge.Proof)(nil)
	if there := theirs.Table(); there != ours.Table() {
		if latest, _ := track.Note[latestRequests](&there.Notes).Get(key); latest.at > p.Message {
			return // the PCE has moved the other since, and that path is the one to judge
		}
		reported := theirs.LSP.Last
		stays := func() bool {
			return there.Holds(theirs) && theirs.LSP.Last == reported && there.PCC().Peer.OldestRequestFor(theirs.LSP.ID) == nil
		}
		proof = v.Witnessed(0, judge.Witness{PCC: there.PCC(), Shows: stays})
		other += " on " + there.PCC().Address().String()
	}
	stillAsked := p.stated || ours.Diversity().Flags() == p.wanted && !ours.GoesFirst
	if !v.Knows(stillAsked && p.explains(ours.LivePath(), theirs.LivePath())) {
		return
	}
	ground := "the group has the T flag"
	if p.stated {
		ground = "the PCE's DISJOINTNESS-STATUS says that they are diverse"
	}
	if shared := ours.LivePath().Overlap(theirs.LivePath()).Against(p.wanted); v.Breaks(shared != "") {
		v.Given(proof).Blame(p.Span, "In disjoint %s, %s and %s share %s, though %s.", key, ours.Label(), other, shared, ground).Beside("Other member", theirs.LSP.Last)
	}
}

// explains reports that both LSPs are where the PCE meant them to be. A path that the
// PCC chose, or a detour, is not the PCE's doing.
func (p *diversePath) explains(ours, theirs *track.Path) bool {
	return ours.Route.BeginsWith(p.route) && slices.ContainsFunc(p.avoided, func(route track.Route) bool {
		given, avoided := track.Path{Route: p.route, Tunnel: ours.Tunnel}, track.Path{Route: route, Tunnel: theirs.Tunnel}
		shared, meant := ours.Overlap(theirs), given.Overlap(&avoided)
		detour := len(shared.Hops) > 0 && len(meant.Hops) == 0 ||
			shared.Against(p.wanted) != "" && meant.Against(p.wanted) == "" && (ours.Strays() || theirs.Strays())
		return len(route) > 0 && theirs.Route.BeginsWith(route) && !detour
	})
}

// latestRequests holds the PCE's latest request to a router that named each group.
type latestRequests struct {
	judge.Memory[track.GroupKey, request]
}

type request struct {
	at    track.MessageID
	route track.Route
}

// members returns the LSP that got the path and its partner, on any router, if the
// group is just those two. A PCE may keep only part of a larger group diverse (§5.1).
func (p *diversePath) members(t *track.Table, key track.GroupKey) (ours, theirs *track.Member) {
	here := t.Group(key)
	if here == nil {
		return nil, nil
	}
	var both []*track.Member
	for _, part := range append(t.Elsewhere(key), here) {
		for m := range part.Members {
			if both = append(both, m); m.Proposed() || len(both) > 2 {
				return nil, nil
			}
		}
	}
	for i, m := range both {
		if len(both) == 2 && m.Group == here && (m.LSP.ID == p.label.ID || p.label.ID == 0 && m.LSP.Name == p.label.Name) {
			return m, both[1-i]
		}
	}
	return nil, nil
}

// hasSettled reports that the member is the PCE's to steer, and is not in the middle of a move.
func hasSettled(v *judge.Verdict, m *track.Member, now track.Instant) bool {
	l, pcc := m.LSP, m.Table().PCC()
	quiet := now.Since(l.Last.Time) >= v.AnswerWindow/2
	return m.Table().Holds(m) && l.Delegated && !l.Returned && pcc.Peer.OldestRequestFor(l.ID) == nil && quiet && m.LivePath() != nil
}
