package ui

import (
	"cmp"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// lspsView lists the LSPs of all routers, with the details and the story of one.
type lspsView struct {
	table[lspRow]
	details pane
	story   storyPane
}

func newLSPsView(a *App) *lspsView {
	v := &lspsView{story: newStoryPane(a)}
	v.app, v.epoch, v.cells, v.listedBy = a, a.epochThen, v.cellsOf, history.ByAddress
	v.source = func() source[lspRow] { return each(a.resultThen().Routers(), lspRowsOf) }
	v.list.choose = func(int) {
		subject := v.subject()
		v.want(subject.Session, v.finder(subject))
		v.details.top = 0
	}
	v.Columns = []paint.Column{
		{}, routerColumn, {Title: "PLSP-ID", Short: "ID", Right: true}, {Title: "Name", Share: 28}, {Title: "State"},
		{Title: "Delegated", Short: "Deleg"}, {Title: "PCE", From: wider, Share: 12}, {Title: "Origin", From: wide},
		{Title: "Setup", From: widest}, {Title: "Tunnel", Right: true, From: widest},
		{Title: "Colour", Right: true, From: wide}, {Title: "End point", From: widest, Share: 15}, {Title: "Preference", Short: "Pref", Right: true, From: wider},
		{Title: "Binding SID", From: wider, Share: 15}, {Title: "Path, or why not up"},
	}
	return v
}

func (v *lspsView) title() string                 { return "LSPs" }
func (v *lspsView) panes() []*pane                { return []*pane{&v.list, &v.details, &v.story.pane} }
func (v *lspsView) tasks() []history.Task         { return v.app.stateTasks(v, &v.story) }
func (v *lspsView) enter(subject history.Subject) { v.seek(subject.Session, v.finder(subject)) }
func (v *lspsView) open()                         { v.story.open() }

// finder knows a subject's row in every epoch, whichever of the router's sessions has it then.
func (v *lspsView) finder(subject history.Subject) func(lspRow) bool {
	var router *analyze.Router
	var isOwn bool
	return func(row lspRow) bool {
		if row.router != router {
			router, isOwn = row.router, v.app.isOfRouter(subject.Session, row.router)
		}
		if isOwn && row.id != 0 && subject.LSP.PLSPID != 0 && v.app.past.At(row.session).Session == subject.Session {
			return row.id == subject.LSP.PLSPID
		}
		return isOwn && (subject.LSP == analyze.LSPRef{} || row.is(subject.LSP))
	}
}

func (v *lspsView) subject() history.Subject {
	if v.list.rows == 0 {
		return v.app.selectedSubject()
	}
	l, _ := v.chosen().read()
	return history.Subject{Session: v.app.past.At(l.Session).Session, LSP: refTo(l.LSP)}
}

func (v *lspsView) locate() {
	if v.table.locate(); v.list.rows == 0 {
		v.story.story = nil
		return
	}
	l, _ := v.chosen().read()
	v.story.follow(v.chosen().router, l, v.edition)
}

// listPercent gives the room on a small screen to the pane with the focus.
func listPercent(area paint.Area, focus int) int {
	if area.Height < 30 && focus > 0 {
		return 15
	}
	return 42
}

func (v *lspsView) draw(area paint.Area) {
	a := v.app
	if v.list.rows == 0 {
		a.drawNoRows(area, "LSPs", "An LSP is listed from the router's first report of it until its removal. With time travel (t), those since removed show too.")
		return
	}
	l, exists := v.chosen().read()
	lines := []paint.Line{faint("It has just been removed.")}
	if exists {
		lines = detail.LSP(l, a.files(), a.names, area.Width-2)
	}
	list, below := a.split(area, listRows(area, &v.list, listPercent(area, a.focus)))
	percent := 50
	if area.Height < 30 && a.focus == 2 {
		percent = 0
	}
	details, story := below.SplitTop(min(len(lines)+1, below.Height*percent/100))
	if a.zoomed && a.focus > 0 {
		details, story = below.SplitTop(below.Height * (2 - a.focus))
	}

	v.show(list)
	title := bold(words.LSPName(refTo(l.LSP))).Add(paint.Plain, " on ").Add(paint.PCC, a.peer(l.Session, words.SideOf(l.Session, analyze.PCC)))
	v.details.showText(details, title, a.focus == 1, lines)
	v.story.draw(story)
}

func (v *lspsView) cellsOf(row lspRow) []paint.Line {
	a := v.app
	l, exists := row.read()
	name, state, origin, path := plain(l.Name), detail.Standing(l), analyze.PCC, present.LatestPath(&l.LSP)
	if l.Name == "" {
		name = faint("(none seen)")
	}
	if !exists {
		state = faint("removed")
	}
	if l.PCEInitiated {
		origin = analyze.PCE
	}
	var id, pce, tunnel paint.Line
	if l.PLSPID != 0 {
		id = number(l.PLSPID)
	}
	if l.Delegated {
		pce = a.pceCell(l.Session)
	}
	if path.Source.IsValid() {
		tunnel = number(path.TunnelID)
	}
	steering := words.SteeringOf(l.Steering)
	return []paint.Line{
		v.markOf(row, l.Name), paint.Text(paint.PCC, a.names.Show(row.router.Address)), id, name, state,
		plain(words.YesNo(l.Delegated)), pce, paint.Text(detail.RoleTone(origin), words.Role(origin)), plain(l.SetupType.String()), tunnel,
		plain(steering.Color), a.named(steering.Endpoint), plain(steering.Preference), plain(steering.BindingSIDs), v.pathOrReason(l),
	}
}

// markOf looks in each of the router's latest sessions, as a fault has its finding in only one.
func (v *lspsView) markOf(row lspRow, name string) paint.Line {
	const latest = 16
	a, sessions := v.app, row.router.Sessions
	worst := a.worstAbout(a.past.At(row.session).Session, row.id)
	for _, session := range sessions[max(0, len(sessions)-latest):] {
		if name != "" {
			worst = worseOf(worst, a.blameThen().byName[nameKey{a.past.At(session).Session, name}])
		}
	}
	if worst == nil {
		return detail.Mark("")
	}
	return detail.Mark(worst.Severity)
}

func (v *lspsView) pathOrReason(l *analyze.RouterLSP) paint.Line {
	if l.Reason != "" {
		return v.app.named(l.Reason).Restyle(paint.Warning)
	}
	var text string
	present.LatestPath(&l.LSP).InspectRoute(func(route analyze.Route) {
		if words.IsMultipath(route) {
			text = words.Intended(route)
		} else {
			text = cmp.Or(words.Hops(words.Taken(route)), "none")
		}
	})
	return v.app.named(text)
}
