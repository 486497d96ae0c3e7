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
	app           *App
	list, details pane
	table         paint.Table
	roster        roster[struct{}] // one row for each session
}

func newSessionsView(a *App) *sessionsView {
	v := &sessionsView{app: a}
	v.roster.count = func(analyze.SessionInfo) (int, bool) { return 1, true }
	v.roster.keysOf = func(*analyze.Session) []struct{} { return []struct{}{{}} }
	v.list.choose = v.roster.choose
	v.table.Columns = []paint.Column{
		{}, sessionColumn, {Title: "PCC", Share: 28}, {Title: "PCE", Share: 28}, {Title: "State"},
		{Title: "Messages", Right: true}, {Title: "LSPs", Right: true}, {Title: "Groups", Right: true},
		{Title: "Policies", Right: true}, {Title: "Findings"},
	}
	return v
}

func (v *sessionsView) title() string                 { return "Sessions" }
func (v *sessionsView) panes() []*pane                { return []*pane{&v.list, &v.details} }
func (v *sessionsView) tasks() []history.Task         { return v.app.travelTasks() }
func (v *sessionsView) locate()                       { v.roster.locate(v.app, &v.list) }
func (v *sessionsView) enter(subject history.Subject) { v.roster.session = subject.Session }
func (v *sessionsView) open()                         { v.app.drill(v.app.flow, v.subject()) }

func (v *sessionsView) subject() history.Subject {
	if v.list.rows == 0 {
		return v.app.selectedSubject()
	}
	session, _ := v.roster.at(v.list.cursor)
	return history.Subject{Session: session.Session}
}

func (v *sessionsView) contains(row int, needle string) bool {
	return anyContains(v.cells(row, nil), needle)
}

func (v *sessionsView) draw(area paint.Area) {
	a := v.app
	if v.list.rows == 0 {
		a.drawNoState(area, "sessions", "")
		return
	}
	list, details := a.split(area, listRows(area, &v.list, 35))
	tallies := a.tallyFindings()
	v.list.showTable(list, &v.table, a.focus == 0, a.needle, func(row int) []paint.Line { return v.cells(row, tallies) })
	session, _ := v.roster.at(v.list.cursor)
	title := bold(fmt.Sprintf("Session %d", session.Session.ID()))
	v.details.showText(details, title, a.focus == 1, detail.Session(session.State.Info(), a.files(), area.Width-2))
}

// A tally counts findings by detail.Rank.
type tally [4]int

// tallyFindings counts the findings of each session, up to the moment that is shown.
func (a *App) tallyFindings() map[*analyze.Session]tally {
	tallies := map[*analyze.Session]tally{}
	for _, f := range a.findingsThen() {
		t := tallies[f.Session]
		t[detail.Rank(f.Severity)] += f.Count
		tallies[f.Session] = t
	}
	return tallies
}

// findingsThen returns the findings up to the moment that is shown.
func (a *App) findingsThen() []*analyze.Finding {
	findings := a.status.Result.Findings
	if a.past == nil || a.selected == 0 {
		return findings
	}
	moment := a.history.Brief(a.selected).Frame
	for len(findings) > 0 && history.CompareFrames(findings[len(findings)-1].Frame, moment) > 0 {
		findings = findings[:len(findings)-1]
	}
	return findings
}

func (v *sessionsView) cells(row int, tallies map[*analyze.Session]tally) []paint.Line {
	session, _ := v.roster.at(row)
	info := session.State.Info()
	mark, findings := detail.Mark(""), paint.Line{}
	for _, severity := range []analyze.Severity{analyze.Note, analyze.Warning, analyze.Error} {
		if count := tallies[session.Session][detail.Rank(severity)]; count > 0 {
			mark = detail.Mark(severity)
			findings = mark.Add(detail.Tone(severity), " "+words.Number(count)+" ").Join(findings)
		}
	}
	var policies paint.Line
	if info.Policies > 0 {
		policies = plain(words.Number(info.Policies))
	}
	return []paint.Line{
		mark, number(session.Session.ID()),
		paint.Text(paint.PCC, words.Address(session.State, info.PCC.Side)), paint.Text(paint.PCE, words.Address(session.State, info.PCE.Side)),
		detail.SessionState(info), plain(words.Number(info.PCC.Messages + info.PCE.Messages)),
		plain(words.Number(info.LSPs)), plain(words.Number(info.Groups)), policies, findings,
	}
}
