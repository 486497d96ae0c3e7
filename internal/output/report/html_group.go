package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// Limits on the drawings.
const (
	maxDrawnGroups  = 200
	maxDrawnMembers = 8
	maxDrawnHops    = 6
)

// The geometry of a drawing, in the units of its SVG.
const (
	drawingWidth = 1000
	headX, tailX = 90, 910
	laneStart    = 190
	laneEnd      = 810
	laneHeight   = 72
	firstLaneY   = 38
)

// A drawing shows a protection group: one lane for each member, from the head end to the tail end.
type drawing struct {
	Title, Subtitle string
	Head, Tail      string
	Width, Height   int
	HeadX, TailX    int
	LaneStart       int
	Middle          int
	Lanes           []lane
	Faults, Notes   []string

	known *names.Names
}

type lane struct {
	Y int
	// Outline is the SVG path.
	Outline      string
	Role         analyze.MemberRole
	Name, Detail string
	Breaks       analyze.RuleID
	Hops         []hop
}

type hop struct {
	X            int
	Label, Title string
	Shared       bool
}

// drawGroups draws the path protection groups, first those that break a rule.
func (r *Report) drawGroups() (drawings []drawing, omitted int) {
	type candidate struct {
		session *analyze.Session
		group   analyze.Group
	}
	var broken, sound []candidate
	total := 0
	for _, session := range r.Result.Sessions {
		for _, id := range session.GroupIDs() {
			if id.Type != dissect.AssociationProtection {
				continue
			}
			total++
			group, _ := session.Group(id)
			list := &sound
			if slices.ContainsFunc(group.Members, breaksRule) {
				list = &broken
			}
			if len(*list) < maxDrawnGroups {
				*list = append(*list, candidate{session, group})
			}
		}
	}
	chosen := append(broken, sound...)[:min(total, maxDrawnGroups)]
	return convert(chosen, func(c candidate) drawing { return drawGroup(c.session, c.group, r.Names) }), total - len(chosen)
}

func breaksRule(m analyze.Member) bool { return m.Breaks != nil }

func drawGroup(session *analyze.Session, group analyze.Group, known *names.Names) drawing {
	members := drawnMembers(group.Members)
	d := drawing{
		Title:    groupTitle(group),
		Subtitle: fmt.Sprintf("source %s, session %d", known.Show(group.Source), session.ID()),
		Head:     known.Show(session.Info().PCC.Address.Addr()),
		known:    known,
		Width:    drawingWidth, Height: len(members) * laneHeight,
		HeadX: headX, TailX: tailX, LaneStart: laneStart,
		Middle: firstLaneY + (len(members)-1)*laneHeight/2,
	}
	lsps := convert(members, func(m analyze.Member) analyze.LSP {
		lsp, _ := session.LSP(m.PLSPID)
		return lsp
	})
	ends := groupEnds(members, lsps)
	if ends.Source.IsValid() {
		d.Head, d.Tail = known.Show(ends.Source), known.Show(ends.Destination)
	}
	shared := sharedRisks(members, lsps)
	for i, member := range members {
		d.Lanes = append(d.Lanes, d.drawLane(firstLaneY+i*laneHeight, member, lsps[i], ends, shared.Hops))
	}
	if len(shared.Hops) > 0 {
		d.Notes = append(d.Notes, "Working and protection share "+known.In(readable.List(shared.Hops, maxDrawnHops))+".")
	}
	if len(shared.SRLGs) > 0 {
		ids := convert(shared.SRLGs, func(id uint32) string { return fmt.Sprint(id) })
		d.Notes = append(d.Notes, "Working and protection share SRLG "+readable.List(ids, maxDrawnHops)+".")
	}
	if omitted := len(group.Members) - len(members); omitted > 0 {
		d.Notes = append(d.Notes, "Not drawn: "+readable.Count(omitted, "more member")+".")
	}
	return d
}

// drawnMembers returns the members that fit, working ones first. Of too many, it
// keeps the protection members and those that break a rule.
func drawnMembers(members []analyze.Member) []analyze.Member {
	var drawn []analyze.Member
	for _, m := range members {
		if len(drawn) < maxDrawnMembers/2 || len(members) <= maxDrawnMembers ||
			len(drawn) < maxDrawnMembers && (m.Role == analyze.Protection || breaksRule(m)) {
			drawn = append(drawn, m)
		}
	}
	slices.SortStableFunc(drawn, func(a, b analyze.Member) int { return strings.Compare(string(b.Role), string(a.Role)) })
	return drawn
}

func groupTitle(group analyze.Group) string {
	title := fmt.Sprint("Group ", group.ID)
	if group.GlobalSource != "" || group.ExtendedID != "" {
		title += readable.Shorten(fmt.Sprintf("/%x", group.GlobalSource+group.ExtendedID), 24)
	}
	for _, m := range group.Members {
		if m.StatesType && !breaksRule(m) {
			return title + ": " + m.ProtectionType.String()
		}
	}
	return title
}

// groupEnds returns the path of a sound member that has identifiers.
func groupEnds(members []analyze.Member, lsps []analyze.LSP) analyze.Path {
	for i, lsp := range lsps {
		if path := present.LatestPath(&lsp); path.Source.IsValid() && !breaksRule(members[i]) {
			return path
		}
	}
	return analyze.Path{}
}

func sharedRisks(members []analyze.Member, lsps []analyze.LSP) (shared analyze.Overlap) {
	for i, working := range members {
		for j, protection := range members {
			if working.Role == analyze.Working && protection.Role == analyze.Protection && !breaksRule(working) && !breaksRule(protection) {
				overlap := present.LatestPath(&lsps[i]).Overlap(present.LatestPath(&lsps[j]))
				shared.Hops, shared.SRLGs = append(shared.Hops, overlap.Hops...), append(shared.SRLGs, overlap.SRLGs...)
			}
		}
	}
	slices.Sort(shared.Hops)
	slices.Sort(shared.SRLGs)
	return analyze.Overlap{Hops: slices.Compact(shared.Hops), SRLGs: slices.Compact(shared.SRLGs)}
}

func (d *drawing) drawLane(y int, member analyze.Member, lsp analyze.LSP, ends analyze.Path, shared []string) lane {
	const bend = (laneStart - headX) / 2
	path := present.LatestPath(&lsp)
	l := lane{
		Y: y, Role: member.Role, Name: readable.Shorten(readable.Escape(lsp.Name), 32),
		Detail: fmt.Sprintf("%s, PLSP-ID %d, %s", member.Role, lsp.PLSPID, lsp.State),
		Outline: fmt.Sprintf("M%d %dC%d %d %d %d %d %dH%dC%d %d %d %d %d %d", headX, d.Middle,
			headX+bend, d.Middle, laneStart-bend, y, laneStart, y, laneEnd, laneEnd+bend, y, tailX-bend, d.Middle, tailX, d.Middle),
	}
	if lsp.Delegated {
		l.Detail += ", delegated"
	}
	if steering := present.Steering(lsp.Steering); steering != "" {
		l.Detail += ", " + d.known.In(steering)
	}
	if breaksRule(member) {
		l.Breaks = member.Breaks.ID
		d.Faults = append(d.Faults, fmt.Sprintf("%s breaks %s.%s", cmp.Or(l.Name, fmt.Sprint("PLSP-ID ", lsp.PLSPID)), l.Breaks, d.known.In(difference(path, ends))))
	}
	l.Hops = drawHops(transitHops(path), shared, d.known)
	return l
}

// difference says how a path's identifiers differ from the group's, which the lanes do not show.
func difference(path, group analyze.Path) (sentences string) {
	if !path.Source.IsValid() || !group.Source.IsValid() {
		return ""
	}
	if path.TunnelID != group.TunnelID {
		sentences += fmt.Sprintf(" Its Tunnel ID is %d, not %d.", path.TunnelID, group.TunnelID)
	}
	if path.Source != group.Source || path.Destination != group.Destination {
		sentences += fmt.Sprintf(" It runs from %s to %s.", path.Source, path.Destination)
	}
	return sentences
}

// transitHops returns the hops between the ends: as recorded, or else as intended.
func transitHops(path analyze.Path) (hops []dissect.Subobject) {
	route := path.Route()
	subobjects := route.Actual
	if len(subobjects) == 0 {
		subobjects = route.Intended
	}
	for _, subobject := range subobjects {
		switch subobject.(type) {
		case *dissect.SRLGHop, *dissect.LabelHop: // They describe the hop before.
			continue
		}
		if name := subobject.String(); name != path.Source.String() && name != path.Destination.String() {
			hops = append(hops, subobject)
		}
	}
	return hops
}

func drawHops(route []dissect.Subobject, shared []string, known *names.Names) []hop {
	hops := convert(route, func(step dissect.Subobject) hop {
		name := readable.Escape(present.Hop(step))
		return hop{Label: known.In(name), Title: name, Shared: slices.Contains(shared, step.String())}
	})
	if len(hops) > maxDrawnHops {
		rest := hops[maxDrawnHops-1:]
		hops[maxDrawnHops-1] = hop{
			Label:  readable.Count(len(rest), "more hop"),
			Title:  known.In(readable.Escape(string(present.AppendRoute(nil, route[maxDrawnHops-1:], ", ", 30)))),
			Shared: slices.ContainsFunc(rest, func(h hop) bool { return h.Shared }),
		}
		hops = hops[:maxDrawnHops]
	}
	const characterWidth = 7
	for i := range hops {
		room := (laneEnd - laneStart) / len(hops)
		hops[i].X, hops[i].Label = laneStart+i*room+room/2, readable.Shorten(hops[i].Label, room/characterWidth+1)
	}
	return hops
}
