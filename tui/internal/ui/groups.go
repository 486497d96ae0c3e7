package ui

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// groupsView lists the association groups and the SR Policies, and draws the paths of one.
type groupsView struct {
	table[groupAt]
	details pane
	// read holds the rows on screen, as a large group is dear to read.
	read   map[groupAt]groupRow
	readIn epoch
}

type groupAt struct {
	history.SessionAt
	key groupKey
}

// A groupKey has a group or a policy.
type groupKey struct {
	group  analyze.GroupID
	policy analyze.PolicyID
}

func groupKeys(session *analyze.Session) (keys []groupKey) {
	policies := session.PolicyIDs()
	for _, id := range present.WithoutPolicies(session.GroupIDs(), policies...) {
		keys = append(keys, groupKey{group: id})
	}
	for _, id := range policies {
		keys = append(keys, groupKey{policy: id})
	}
	return keys
}

// groupKeyOf returns the first row that an LSP is in, or the zero key.
func groupKeyOf(lsp analyze.LSP) groupKey {
	if groups := words.Groups(lsp); len(groups) > 0 {
		return groupKey{group: groups[0]}
	}
	if lsp.Steering != nil && lsp.Steering.Candidate != nil {
		return groupKey{policy: lsp.Steering.Candidate.Policy}
	}
	return groupKey{}
}

func newGroupsView(a *App) *groupsView {
	v := &groupsView{}
	v.app, v.epoch, v.cells = a, a.epochThen, v.cellsOf
	v.source = func() source[groupAt] {
		return each(a.resultThen().Sessions, func(session *analyze.Session) (rows []groupAt) {
			for _, key := range groupKeys(session) {
				rows = append(rows, groupAt{a.past.At(session), key})
			}
			return rows
		})
	}
	v.list.choose = func(row int) {
		chosen := v.rows[row]
		v.want(chosen.Session, func(row groupAt) bool { return row.Session == chosen.Session && row.key == chosen.key })
		v.details.top = 0
	}
	v.Columns = []paint.Column{
		{}, routerColumn, {Title: "Session", Short: "Ses", Right: true, From: wide}, {Title: "Group", Right: true}, {Title: "Source", From: wide, Share: 14},
		{Title: "Type", Share: 34}, {Title: "Members"}, {Title: "Trouble"}, {Title: "LSPs", From: wide},
	}
	return v
}

func (v *groupsView) title() string         { return "Groups" }
func (v *groupsView) panes() []*pane        { return []*pane{&v.list, &v.details} }
func (v *groupsView) tasks() []history.Task { return v.app.stateTasks(v) }
func (v *groupsView) open()                 { v.app.drill(v.app.lsps, v.subject()) }

// enter opens on the LSP's group, or else on the session's first.
func (v *groupsView) enter(subject history.Subject) {
	var state *analyze.Session
	var key groupKey
	v.seek(subject.Session, func(row groupAt) bool {
		if row.Session == subject.Session && row.State != state {
			lsp, _ := row.State.LSP(subject.LSP.PLSPID)
			state, key = row.State, groupKeyOf(lsp)
		}
		return row.Session == subject.Session && (key == groupKey{} || key == row.key)
	})
}

func (v *groupsView) at(row groupAt) groupRow {
	const enough = 256
	a := v.app
	if epoch := a.epochThen(); v.read == nil || v.readIn != epoch || len(v.read) > enough {
		v.read, v.readIn = map[groupAt]groupRow{}, epoch
	}
	switch {
	case v.read[row] != nil:
	case row.key.policy.Endpoint.IsValid():
		worst := func(id dissect.PLSPID) *analyze.Finding { return a.worstAbout(row.Session, id) }
		v.read[row] = policyRow{detail.ReadPolicy(row.State, row.key.policy, worst, a.names)}
	default:
		v.read[row] = associationRow{detail.CompareGroup(row.State, row.key.group, a.names)}
	}
	return v.read[row]
}

func (v *groupsView) subject() history.Subject {
	if v.list.rows == 0 {
		return v.app.selectedSubject()
	}
	return history.Subject{Session: v.chosen().Session, LSP: v.at(v.chosen()).notable()}
}

func (v *groupsView) rowTests(needle string) []rowTest {
	return []rowTest{func(row int) bool {
		return anyContains(append(v.cells(v.rows[row]), v.at(v.rows[row]).title()), needle)
	}}
}

func (v *groupsView) draw(area paint.Area) {
	a := v.app
	if v.list.rows == 0 {
		a.drawNoRows(area, "association groups or SR Policies",
			"A group is listed while the PCC reports an LSP with an ASSOCIATION object for it, as path protection (RFC 8745) does, and a policy while it has a candidate path.")
		return
	}
	list, details := a.split(area, listRows(area, &v.list, 35))
	v.show(list)
	group := v.at(v.chosen())
	v.details.showText(details, group.title(), a.focus == 1, group.Draw(area.Width-1))
}

func (v *groupsView) cellsOf(row groupAt) []paint.Line {
	a, group := v.app, v.at(row)
	severity, trouble := group.Trouble()
	cells := append([]paint.Line{detail.Mark(severity), a.routerCell(row.State), a.sessionCell(row.Session)}, group.cells()...)
	return slices.Insert(cells, len(cells)-1, paint.Text(detail.Tone(severity), trouble))
}
