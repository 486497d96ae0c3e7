package ui

import (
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
	app           *App
	list, details pane
	table         paint.Table
	roster        roster[groupKey]
	// wanted is an LSP whose group is to be chosen, once the list is known.
	wanted history.Subject
	// read holds the rows on screen, as a large group is dear to read.
	read  map[int]groupRow
	worst map[lspKey]*analyze.Finding
	epoch epoch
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
	v := &groupsView{app: a}
	v.roster.count = func(info analyze.SessionInfo) (int, bool) { return info.Groups, info.Policies == 0 }
	v.roster.keysOf = groupKeys
	v.list.choose = func(row int) {
		v.roster.choose(row)
		v.details.top, v.wanted = 0, history.Subject{}
	}
	v.table.Columns = []paint.Column{
		{}, sessionColumn, {Title: "Group", Right: true}, {Title: "Source", From: wide, Share: 20}, {Title: "Type", Share: 42},
		{Title: "Members"}, {Title: "LSPs", From: wide, Share: 35}, {Title: "Trouble"},
	}
	return v
}

func (v *groupsView) title() string         { return "Groups" }
func (v *groupsView) panes() []*pane        { return []*pane{&v.list, &v.details} }
func (v *groupsView) tasks() []history.Task { return v.app.travelTasks() }
func (v *groupsView) open()                 { v.app.drill(v.app.lsps, v.subject()) }

func (v *groupsView) enter(subject history.Subject) {
	v.roster.session, v.wanted = subject.Session, subject
}

func (v *groupsView) locate() {
	v.roster.locate(v.app, &v.list)
	for _, session := range v.roster.sessions {
		if session.Session != v.wanted.Session {
			continue
		}
		lsp, _ := session.State.LSP(v.wanted.LSP.PLSPID)
		if key := groupKeyOf(lsp); key != (groupKey{}) {
			v.roster.key, v.wanted = key, history.Subject{}
			v.roster.locate(v.app, &v.list)
		}
	}
}

func (v *groupsView) at(row int) (history.SessionAt, groupRow) {
	session, key := v.roster.at(row)
	const enough = 256
	if v.read == nil || v.epoch != v.roster.epoch {
		v.read, v.worst, v.epoch = map[int]groupRow{}, v.app.worstByLSP(), v.roster.epoch
	} else if len(v.read) > enough {
		clear(v.read)
	}
	switch {
	case v.read[row] != nil:
	case key.policy.Endpoint.IsValid():
		worst := func(id dissect.PLSPID) *analyze.Finding { return v.worst[lspKey{session.Session, id}] }
		v.read[row] = policyRow{detail.ReadPolicy(session.State, key.policy, worst)}
	default:
		v.read[row] = associationRow{detail.CompareGroup(session.State, key.group)}
	}
	return session, v.read[row]
}

func (v *groupsView) subject() history.Subject {
	if v.list.rows == 0 {
		return v.app.selectedSubject()
	}
	session, group := v.at(v.list.cursor)
	return history.Subject{Session: session.Session, LSP: group.notable()}
}

func (v *groupsView) contains(row int, needle string) bool {
	_, group := v.at(row)
	return anyContains(append(v.cells(row), group.title()), needle)
}

func (v *groupsView) draw(area paint.Area) {
	a := v.app
	if v.list.rows == 0 {
		a.drawNoState(area, "association groups or SR Policies",
			"A group is listed while the PCC reports an LSP with an ASSOCIATION object for it, as path protection (RFC 8745) does, and a policy while it has a candidate path.")
		return
	}
	list, details := a.split(area, listRows(area, &v.list, 35))
	v.list.showTable(list, &v.table, a.focus == 0, a.needle, v.cells)
	_, group := v.at(v.list.cursor)
	v.details.showText(details, group.title(), a.focus == 1, group.Draw(area.Width-1))
}

func (v *groupsView) cells(row int) []paint.Line {
	session, group := v.at(row)
	severity, trouble := group.Trouble()
	cells := append([]paint.Line{detail.Mark(severity), v.app.sessionCell(session.Session)}, group.cells()...)
	return append(cells, paint.Text(detail.Tone(severity), trouble))
}
