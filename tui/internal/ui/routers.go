package ui

import (
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// routersView lists the routers, also those that only tried to connect, above the story of one.
type routersView struct {
	table[*routerRow]
	story storyPane
}

type routerRow struct {
	*analyze.Router
	// cells are kept, as counting LSPs is dear.
	cells []paint.Line
}

func newRoutersView(a *App) *routersView {
	v := &routersView{story: newStoryPane(a)}
	v.app, v.epoch, v.cells = a, a.epochThen, func(row *routerRow) []paint.Line { return row.cells }
	v.listedBy = history.ByAddress
	v.source = func() source[*routerRow] {
		return each(a.resultThen().Routers(), func(router *analyze.Router) []*routerRow { return []*routerRow{{router, v.cellsOf(router)}} })
	}
	v.list.choose = func(row int) {
		id := idOf(v.rows[row].Router)
		v.want(v.subject().Session, func(row *routerRow) bool { return idOf(row.Router) == id })
	}
	v.Columns = []paint.Column{
		{}, routerColumn, {Title: "Address", From: wide, Share: 20}, {Title: "Speaker ID", From: wider, Share: 15}, {Title: "State"},
		{Title: "PCE", From: wide, Share: 22}, {Title: "Sessions", Short: "Ses", Right: true},
		{Title: "Up", Right: true}, {Title: "Pending", Short: "Pend", Right: true}, {Title: "Down", Right: true},
		{Title: "Failed", Right: true}, {Title: "Delegated", Right: true, From: wide}, {Title: "Findings"},
	}
	return v
}

func (v *routersView) title() string         { return "Routers" }
func (v *routersView) panes() []*pane        { return []*pane{&v.list, &v.story.pane} }
func (v *routersView) tasks() []history.Task { return v.app.stateTasks(v, &v.story) }
func (v *routersView) open()                 { v.story.open() }

func (v *routersView) enter(subject history.Subject) {
	v.seek(subject.Session, func(row *routerRow) bool { return v.app.isOfRouter(subject.Session, row.Router) })
}

// isOfRouter takes a session of the history, and a router of any epoch.
func (a *App) isOfRouter(session *analyze.Session, router *analyze.Router) bool {
	if session != nil && session.ID() == 0 {
		return session.Address(words.SideOf(session, analyze.PCC)).Addr() == router.Address
	}
	return slices.ContainsFunc(router.Sessions, func(s *analyze.Session) bool { return a.past.At(s).Session == session })
}

func (v *routersView) subject() history.Subject {
	if v.list.rows == 0 || len(v.chosen().Sessions) == 0 {
		return v.app.selectedSubject()
	}
	sessions := v.chosen().Sessions
	return history.Subject{Session: v.app.past.At(sessions[len(sessions)-1]).Session}
}

func (v *routersView) locate() {
	if v.table.locate(); v.list.rows == 0 {
		v.story.story = nil
		return
	}
	v.story.follow(v.chosen().Router, nil, v.edition)
}

// openLSPs narrows the LSPs to those of the router, until Esc.
func (v *routersView) openLSPs() {
	a, name := v.app, v.app.names.Show(v.chosen().Address)
	a.drill(a.lsps, v.subject())
	column := slices.Index(a.lsps.Columns, routerColumn)
	a.lsps.narrowing = &narrowing{text: "router=" + name, terms: []term{{word: paint.Fold(name), column: column}}}
}

func (v *routersView) draw(area paint.Area) {
	a := v.app
	if v.list.rows == 0 {
		a.drawNoRows(area, "routers", "")
		return
	}
	list, below := a.split(area, listRows(area, &v.list, listPercent(area, a.focus)))
	v.show(list)
	v.story.draw(below)
}

func (v *routersView) cellsOf(router *analyze.Router) []paint.Line {
	a, health := v.app, router.Health()
	var found tally
	for _, f := range router.Findings {
		found = found.with(f)
	}
	mark, findings := found.cells()
	var address paint.Line
	if a.names.Of(router.Address) != "" {
		address = plain(router.Address.String())
	}
	state, pces := v.standing(router)
	return []paint.Line{
		mark, paint.Text(paint.PCC, a.names.Show(router.Address)), address, plain(router.SpeakerID), state,
		paint.Text(paint.PCE, strings.Join(pces, ", ")), number(len(router.Sessions)),
		countCell(paint.Good, health.Up), countCell(paint.Warning, health.Pending), countCell(paint.Warning, health.Down),
		countCell(paint.Warning, health.Refused+health.NoPath+health.Unanswered+health.Unlisted), countCell(paint.Plain, health.Delegated), findings,
	}
}

// standing returns the state of a router's best session, and the PCEs that it has one with.
func (v *routersView) standing(router *analyze.Router) (state paint.Line, pces []string) {
	state = paint.Text(paint.Warning, "no session")
	isUp := false
	for _, session := range router.Sessions {
		info := session.Info()
		living := info.State != analyze.Closed && info.Silence == ""
		if !isUp && (living || pces == nil) {
			state, isUp = detail.SessionState(info), living && info.State == analyze.Up
		}
		if pce := v.app.names.Show(info.PCE.Address.Addr()); living && !slices.Contains(pces, pce) {
			pces = append(pces, pce)
		}
	}
	return state, pces
}
