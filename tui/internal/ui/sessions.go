package ui

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// sessionsView lists the sessions, and compares the two ends of one.
type sessionsView struct {
	table[history.SessionAt]
	details pane
}

func newSessionsView(a *App) *sessionsView {
	v := &sessionsView{}
	v.app, v.epoch, v.cells = a, a.epochThen, v.cellsOf
	v.source = func() source[history.SessionAt] {
		return each(a.resultThen().Sessions, func(s *analyze.Session) []history.SessionAt { return []history.SessionAt{a.past.At(s)} })
	}
	v.list.choose = func(row int) { v.want(v.rows[row].Session, isSession(v.rows[row].Session)) }
	v.Columns = []paint.Column{
		{}, sessionColumn, {Title: "Router", Share: 28}, {Title: "PCE", Share: 28}, {Title: "State"},
		{Title: "Messages", Right: true}, {Title: "LSPs", Right: true}, {Title: "Groups", Right: true},
		{Title: "Policies", Right: true}, {Title: "Findings"},
	}
	return v
}

func isSession(session *analyze.Session) func(history.SessionAt) bool {
	return func(row history.SessionAt) bool { return row.Session == session }
}

func (v *sessionsView) title() string         { return "Sessions" }
func (v *sessionsView) panes() []*pane        { return []*pane{&v.list, &v.details} }
func (v *sessionsView) tasks() []history.Task { return v.app.stateTasks(v) }
func (v *sessionsView) enter(subject history.Subject) {
	v.seek(subject.Session, isSession(subject.Session))
}
func (v *sessionsView) open() { v.app.drill(v.app.flow, v.subject()) }

func (v *sessionsView) subject() history.Subject {
	if v.list.rows == 0 {
		return v.app.selectedSubject()
	}
	return history.Subject{Session: v.chosen().Session}
}

func (v *sessionsView) draw(area paint.Area) {
	a := v.app
	if v.list.rows == 0 {
		a.drawNoRows(area, "sessions", "")
		return
	}
	list, details := a.split(area, listRows(area, &v.list, 35))
	v.show(list)
	session := v.chosen()
	title := bold(fmt.Sprintf("Session %d", session.Session.ID()))
	v.details.showText(details, title, a.focus == 1, detail.Session(session.State.Info(), a.files(), a.names, area.Width-2))
}

func (v *sessionsView) cellsOf(session history.SessionAt) []paint.Line {
	a, info := v.app, session.State.Info()
	mark, findings := a.blameThen().bySession[session.Session].cells()
	return []paint.Line{
		mark, number(session.Session.ID()), a.routerCell(session.State), a.pceCell(session.State),
		detail.SessionState(info), plain(words.Number(info.PCC.Messages + info.PCE.Messages)),
		plain(words.Number(info.LSPs)), plain(words.Number(info.Groups)), countCell(paint.Plain, info.Policies), findings,
	}
}
