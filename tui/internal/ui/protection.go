package ui

import (
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// protectionView lists the association groups, and draws the paths of one.
type protectionView struct {
	app           *App
	list, details pane
	table         paint.Table
	roster        roster[analyze.GroupID]
	// wanted is an LSP whose group is to be chosen, once the list is known.
	wanted history.Subject
	// compared holds the groups on screen by row, as a large one is dear to read.
	compared map[int]detail.Group
	epoch    epoch
}

func newProtectionView(a *App) *protectionView {
	v := &protectionView{app: a}
	v.roster.count = func(info analyze.SessionInfo) int { return info.Groups }
	v.roster.keysOf = (*analyze.Session).GroupIDs
	v.list.choose = func(row int) {
		v.roster.choose(row)
		v.details.top, v.wanted = 0, history.Subject{}
	}
	v.table.Columns = []paint.Column{
		{}, sessionColumn, {Title: "Group", Right: true}, {Title: "Source", From: wide, Share: 20}, {Title: "Type"},
		{Title: "Members"}, {Title: "LSPs", From: wide, Share: 35}, {Title: "Trouble"},
	}
	return v
}

func (v *protectionView) title() string         { return "Protection" }
func (v *protectionView) panes() []*pane        { return []*pane{&v.list, &v.details} }
func (v *protectionView) tasks() []history.Task { return v.app.travelTasks() }
func (v *protectionView) open()                 { v.app.drill(v.app.lsps, v.subject()) }

func (v *protectionView) enter(subject history.Subject) {
	v.roster.session, v.wanted = subject.Session, subject
}

func (v *protectionView) locate() {
	v.roster.locate(v.app, &v.list)
	for _, session := range v.roster.sessions {
		if session.Session != v.wanted.Session {
			continue
		}
		if lsp, _ := session.State.LSP(v.wanted.LSP.PLSPID); len(lsp.Groups) > 0 {
			v.roster.key, v.wanted = lsp.Groups[0], history.Subject{}
			v.roster.locate(v.app, &v.list)
		}
	}
}

func (v *protectionView) at(row int) (history.SessionAt, detail.Group) {
	session, id := v.roster.at(row)
	const enough = 256
	if v.compared == nil || v.epoch != v.roster.epoch || len(v.compared) > enough {
		v.compared, v.epoch = map[int]detail.Group{}, v.roster.epoch
	}
	if _, known := v.compared[row]; !known {
		v.compared[row] = detail.CompareGroup(session.State, id)
	}
	return session, v.compared[row]
}

// subject is the member at fault, or else the first.
func (v *protectionView) subject() history.Subject {
	if v.list.rows == 0 {
		return v.app.selectedSubject()
	}
	session, group := v.at(v.list.cursor)
	subject := history.Subject{Session: session.Session}
	for i, member := range group.Shown {
		if i == 0 || member.Breaks != nil {
			subject.LSP = analyze.LSPRef{PLSPID: member.PLSPID, Name: member.LSP.Name}
		}
	}
	return subject
}

func (v *protectionView) contains(row int, needle string) bool {
	return anyContains(v.cells(row), needle)
}

func (v *protectionView) draw(area paint.Area) {
	a := v.app
	if v.list.rows == 0 {
		a.drawNoState(area, "association groups", "A group is listed while the PCC reports an LSP with an ASSOCIATION object for it, as path protection (RFC 8745) does.")
		return
	}
	list, details := a.split(area, listRows(area, &v.list, 35))
	v.list.showTable(list, &v.table, a.focus == 0, a.needle, v.cells)
	_, group := v.at(v.list.cursor)
	title := bold(fmt.Sprintf("Group %d", group.ID)).Add(paint.Plain, fmt.Sprintf("  %s, source %s", group.Type, group.Source))
	if group.GlobalSource != "" {
		title = title.Add(paint.Plain, fmt.Sprintf(", global source %x", group.GlobalSource))
	}
	if group.ExtendedID != "" {
		title = title.Add(paint.Plain, fmt.Sprintf(", extended ID %x", group.ExtendedID))
	}
	v.details.showText(details, title, a.focus == 1, group.Draw(area.Width-1))
}

func (v *protectionView) cells(row int) []paint.Line {
	session, group := v.at(row)
	var names []string
	for _, member := range group.Shown {
		names = append(names, words.LSPName(analyze.LSPRef{PLSPID: member.PLSPID, Name: member.LSP.Name}))
	}
	severity, trouble := group.Trouble()
	return []paint.Line{
		detail.Mark(severity), v.app.sessionCell(session.Session), number(group.ID), plain(group.Source.String()), plain(group.Kind()),
		plain(group.Census()), plain(strings.Join(names, ", ")), paint.Text(detail.Tone(severity), trouble),
	}
}
