package ui

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// lspsView lists the LSPs of all sessions, with the details and the history of one.
type lspsView struct {
	app                 *App
	list, details, past pane
	table, pastTable    paint.Table
	roster              roster[dissect.PLSPID]

	story   *history.Story // nil while there is no row
	storyOf history.Subject
	// step is the message of the story that has the cursor; 0 for the latest.
	step analyze.MessageID
}

type lspKey struct {
	session *analyze.Session
	id      dissect.PLSPID
}

// worstByLSP returns the first of the worst findings about each LSP.
func (a *App) worstByLSP() map[lspKey]*analyze.Finding {
	worst := map[lspKey]*analyze.Finding{}
	for _, f := range a.findingsThen() {
		if key := (lspKey{f.Session, f.PLSPID}); worst[key] == nil || detail.Rank(f.Severity) > detail.Rank(worst[key].Severity) {
			worst[key] = f
		}
	}
	return worst
}

// refTo leaves out the steering, so that subjects can be compared.
func refTo(lsp analyze.LSP) analyze.LSPRef { return analyze.LSPRef{PLSPID: lsp.PLSPID, Name: lsp.Name} }

func newLSPsView(a *App) *lspsView {
	v := &lspsView{app: a}
	v.roster.count = func(info analyze.SessionInfo) (int, bool) { return info.LSPs, true }
	v.roster.keysOf = (*analyze.Session).PLSPIDs
	v.list.choose = v.roster.choose
	v.past.choose = func(row int) { v.step = v.story.At(row) }
	v.table.Columns = []paint.Column{
		{}, sessionColumn, {Title: "PLSP-ID", Right: true}, {Title: "Name", Share: 33}, {Title: "State"},
		{Title: "Delegated"}, {Title: "Origin"}, {Title: "Setup", From: wide}, {Title: "Tunnel", Right: true, From: wide},
		{Title: "Colour", Right: true}, {Title: "End point", From: wider, Share: 15}, {Title: "Preference", Short: "Pref", Right: true, From: wide},
		{Title: "Binding SID", From: wider, Share: 15}, {Title: "Path"},
	}
	v.pastTable.Columns = []paint.Column{{}, {Right: true}, {Right: true}, {}, {}}
	return v
}

func (v *lspsView) title() string  { return "LSPs" }
func (v *lspsView) panes() []*pane { return []*pane{&v.list, &v.details, &v.past} }

func (v *lspsView) tasks() []history.Task {
	if v.story == nil {
		return v.app.travelTasks()
	}
	return append(v.app.travelTasks(), v.story)
}

func (v *lspsView) enter(subject history.Subject) {
	v.roster.session, v.roster.key = subject.Session, subject.LSP.PLSPID
}

func (v *lspsView) subject() history.Subject {
	if v.list.rows == 0 {
		return v.app.selectedSubject()
	}
	session, lsp := v.at(v.list.cursor)
	return history.Subject{Session: session.Session, LSP: refTo(lsp)}
}

func (v *lspsView) at(row int) (history.SessionAt, analyze.LSP) {
	session, id := v.roster.at(row)
	lsp, _ := session.State.LSP(id)
	return session, lsp
}

func (v *lspsView) locate() {
	a := v.app
	if v.roster.locate(a, &v.list); v.list.rows == 0 {
		return
	}
	if subject := v.subject(); subject != v.storyOf {
		v.story, v.storyOf, v.step, v.details.top = a.history.NewStory(subject), subject, 0, 0
	}
	rows := v.story.Len()
	if a.past != nil {
		rows, _ = v.story.Index(a.selected + 1)
	}
	cursor, _ := v.story.Index(cmp.Or(v.step, a.history.Last()))
	v.past.place(rows, cursor)
}

func (v *lspsView) open() {
	if a := v.app; a.focused() != &v.past {
		a.focus = 2
	} else if v.past.rows > 0 {
		a.showMessage(v.story.At(v.past.cursor), dissect.Span{})
	}
}

func (v *lspsView) contains(row int, needle string) bool {
	return anyContains(v.cells(row, nil), needle)
}

func (v *lspsView) draw(area paint.Area) {
	a := v.app
	if v.list.rows == 0 {
		a.drawNoState(area, "LSPs", "An LSP is listed from the PCC's first report of it until its removal. With time travel (t), those since removed show too.")
		return
	}
	session, lsp := v.at(v.list.cursor)
	lines := detail.LSP(session.State, lsp, area.Width-2)
	// On a small screen, the pane with the focus gets the room.
	percent := 42
	if area.Height >= 30 {
		percent = 52
	} else if a.focus > 0 {
		percent = 15
	}
	list, below := a.split(area, listRows(area, &v.list, percent))
	details, past := below.SplitTop(min(len(lines)+1, below.Height*55/100))
	if a.zoomed && a.focus > 0 {
		details, past = below.SplitTop(below.Height * (2 - a.focus))
	}

	worst := a.worstByLSP()
	v.list.showTable(list, &v.table, a.focus == 0, a.needle, func(row int) []paint.Line { return v.cells(row, worst) })
	title := bold(words.LSPName(v.storyOf.LSP)).Add(paint.Plain, " on ").Add(paint.PCC, words.Peer(session.State, session.State.Info().PCC.Side))
	v.details.showText(details, title, a.focus == 1, lines)
	v.drawStory(past)
}

func (v *lspsView) cells(row int, worst map[lspKey]*analyze.Finding) []paint.Line {
	session, lsp := v.at(row)
	name, origin, path := plain(lsp.Name), analyze.PCC, words.LatestPath(lsp)
	if lsp.Name == "" {
		name = faint("(none seen)")
	}
	if lsp.PCEInitiated {
		origin = analyze.PCE
	}
	var tunnel paint.Line
	if path.Source.IsValid() {
		tunnel = number(path.TunnelID)
	}
	var severity analyze.Severity
	if f := worst[lspKey{session.Session, lsp.PLSPID}]; f != nil {
		severity = f.Severity
	}
	route, steering := path.Route(), words.SteeringOf(lsp.Steering)
	hops := words.Hops(words.Taken(route))
	if words.IsMultipath(route) {
		hops = words.Intended(route)
	}
	return []paint.Line{
		detail.Mark(severity), v.app.sessionCell(session.Session), number(lsp.PLSPID), name,
		detail.State(lsp.State), plain(words.YesNo(lsp.Delegated)), paint.Text(detail.RoleTone(origin), words.Role(origin)),
		plain(lsp.SetupType.String()), tunnel,
		plain(steering.Color), plain(steering.Endpoint), plain(steering.Preference), plain(steering.BindingSIDs), plain(cmp.Or(hops, "none")),
	}
}

func (v *lspsView) drawStory(area paint.Area) {
	a := v.app
	title := bold("History").Join(faint("  " + words.Count(v.past.rows, "message")))
	if !v.story.Done() {
		title = title.Add(paint.Accent, fmt.Sprintf(", %d%% searched", v.story.Percent()))
	}
	v.past.showWrapped(drawRule(area, title, a.focus == 2), a.focus == 2, func(row int) []paint.Line {
		cells := v.storyCells(row, area.Width)
		_, lines := v.pastTable.Layout([][]paint.Line{cells}, area.Width)
		return lines[0].Wrap(area.Width-2, lines[0].Width()-cells[len(cells)-1].Width())
	})
}

func (v *lspsView) storyCells(row, width int) []paint.Line {
	a, id := v.app, v.story.At(row)
	message := a.reader.Read(id)
	kind, text := describe(message, width)
	if _, rest, named := strings.Cut(summary(message), fmt.Sprintf("(PLSP-ID %d), ", v.storyOf.LSP.PLSPID)); named && len(message.LSPs) == 1 {
		text = plain(rest) // the title has the name
	}
	if change, known := v.story.Change(id); message.Message.Type == dissect.MessagePCRpt && known {
		if text = plain(change); change == "" {
			text = faint("no change")
		}
	}
	return []paint.Line{
		detail.Mark(detail.Worst(message.Findings)), plain(words.Frame(message.Event.Frame, a.files())), a.timeOf(message, width), kind, text,
	}
}
