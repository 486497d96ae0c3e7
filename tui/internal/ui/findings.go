package ui

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// findingsView lists the findings, the worst first, and explains one.
type findingsView struct {
	app           *App
	list, details pane
	table         paint.Table

	sorted  []*analyze.Finding
	version int // of the status that sorted is from
	chosen  *analyze.Finding
}

func newFindingsView(a *App) *findingsView {
	v := &findingsView{app: a}
	v.list.choose = func(row int) {
		v.chosen, v.details.top = v.sorted[row], 0
		if id := a.messageAt(v.chosen.Place, v.chosen.Session); a.history.Has(id) {
			a.choose(id)
		}
	}
	v.table.Columns = []paint.Column{
		{}, {Title: "Frame", Right: true}, sessionColumn, {Title: "By"}, {Title: "Address", From: wide, Share: 20},
		{Title: "Rule"}, {Title: "Times", Right: true}, {Title: "What happened"},
	}
	return v
}

func (v *findingsView) title() string         { return "Findings" }
func (v *findingsView) panes() []*pane        { return []*pane{&v.list, &v.details} }
func (v *findingsView) tasks() []history.Task { return nil }

func (v *findingsView) subject() history.Subject {
	if f := v.chosen; f != nil && f.Session.ID() != 0 {
		return history.Subject{Session: f.Session, LSP: analyze.LSPRef{PLSPID: f.PLSPID, Name: f.LSPName}}
	}
	return v.app.selectedSubject()
}

// enter opens on the selected message's finding. Before the user has moved, it
// opens on the worst.
func (v *findingsView) enter(history.Subject) {
	a := v.app
	if f := a.currentTour().finding; f != nil && !a.following && (a.selected > 1 || a.tour.finding == f) {
		v.chosen, v.details.top = f, 0
	}
}

func (v *findingsView) locate() {
	if status := &v.app.status; v.version != status.Version {
		v.sorted, v.version = v.sorted[:0], status.Version
		for _, severity := range []analyze.Severity{analyze.Error, analyze.Warning, analyze.Note} {
			for _, f := range status.Result.Findings {
				if f.Severity == severity {
					v.sorted = append(v.sorted, f)
				}
			}
		}
	}
	v.list.place(len(v.sorted), slices.Index(v.sorted, v.chosen))
	if v.list.rows > 0 {
		v.chosen = v.sorted[v.list.cursor]
	}
}

func (v *findingsView) step(step int, wanted func(*analyze.Finding) bool) {
	for i := range v.sorted {
		if row := (v.list.cursor + step*(i+1) + len(v.sorted)) % len(v.sorted); wanted(v.sorted[row]) {
			v.list.moveTo(row)
			return
		}
	}
}

func (v *findingsView) open() {
	a := v.app
	if a.showFinding(v.chosen); a.view == a.messages {
		a.focus = 1
	}
}

func (v *findingsView) contains(row int, needle string) bool {
	f := v.sorted[row]
	return anyContains(append(v.cells(row), plain(f.LSPName), plain(present.Steering(f.Steering)), plain(f.Citation.String()), plain(string(f.Severity))), needle)
}

func (v *findingsView) draw(area paint.Area) {
	a := v.app
	switch {
	case v.list.rows > 0:
	case a.selected == 0:
		a.drawWaiting(area)
		return
	default:
		headline := "No findings."
		if !a.status.Ended {
			headline = "No findings so far."
		}
		drawMessage(area, headline, slices.Concat(a.status.Outcome.Reasons, []string{"Rules: " + a.status.Outcome.RulesPhrase() + "."}, a.remarks())...)
		return
	}
	list, details := a.split(area, listRows(area, &v.list, 40))
	v.list.showTable(list, &v.table, a.focus == 0, a.needle, v.cells)
	f := v.chosen
	title := detail.Mark(f.Severity).Add(detail.Tone(f.Severity)|paint.Bold, fmt.Sprintf(" %s  %s", f.Severity, f.Rule.ID))
	v.details.showText(details, title, a.focus == 1, detail.Finding(f, &a.status.Outcome, a.files(), area.Width-2))
}

func (v *findingsView) cells(row int) []paint.Line {
	a, f := v.app, v.sorted[row]
	var times paint.Line
	if f.Count > 1 {
		times = plain(words.Number(f.Count))
	}
	role, text := f.OffenderRole(), plain(f.Text)
	switch a.status.Outcome.Standing(f) {
	case gate.Waived:
		text = faint("(waived) ").Join(text)
	case gate.OtherSide:
		text = faint("(not counted) ").Join(text)
	}
	return []paint.Line{
		detail.Mark(f.Severity), plain(words.Frame(f.Frame, a.files())), a.sessionCell(f.Session),
		paint.Text(detail.RoleTone(role), words.Role(role)), plain(words.Address(f.Session, f.Offender)),
		paint.Text(detail.Tone(f.Severity), string(f.Rule.ID)), times, text,
	}
}
