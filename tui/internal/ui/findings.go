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
	table[*analyze.Finding]
	details pane
}

func newFindingsView(a *App) *findingsView {
	v := &findingsView{}
	v.app, v.epoch, v.cells = a, a.epochNow, v.cellsOf
	v.source = func() source[*analyze.Finding] {
		all := a.status.Result.Findings
		return each([]analyze.Severity{analyze.Error, analyze.Warning, analyze.Note}, func(severity analyze.Severity) []*analyze.Finding {
			return slices.DeleteFunc(slices.Clone(all), func(f *analyze.Finding) bool { return f.Severity != severity })
		})
	}
	v.list.choose = func(row int) {
		f := v.rows[row]
		v.want(nil, func(row *analyze.Finding) bool { return row == f })
		v.details.top = 0
		if id := a.messageAt(f.Place, f.Session); a.history.Has(id) {
			a.choose(id)
		}
	}
	v.Columns = []paint.Column{
		{}, {Title: "Frame", Right: true}, routerColumn, {Title: "Session", Short: "Ses", Right: true, From: wide}, {Title: "PCE", From: wider, Share: 15},
		{Title: "By"}, {Title: "Rule"}, {Title: "Times", Right: true}, {Title: "What happened"},
	}
	return v
}

func (v *findingsView) title() string         { return "Findings" }
func (v *findingsView) panes() []*pane        { return []*pane{&v.list, &v.details} }
func (v *findingsView) tasks() []history.Task { return []history.Task{v} }

func (v *findingsView) subject() history.Subject {
	if v.list.rows > 0 {
		if f := v.chosen(); f.Session.ID() != 0 {
			return history.Subject{Session: f.Session, LSP: analyze.LSPRef{PLSPID: f.PLSPID, Name: f.LSPName}}
		}
	}
	return v.app.selectedSubject()
}

// enter opens on the selected message's finding. Before the user has moved, it
// opens on the worst.
func (v *findingsView) enter(history.Subject) {
	a := v.app
	if f := a.currentTour().finding; f != nil && !a.following && (a.selected > 1 || a.tour.finding == f) {
		v.pick(f)
	}
}

// pick goes to a finding or, for one past the cap, to the one that counts it.
func (v *findingsView) pick(f *analyze.Finding) {
	findings := v.app.status.Result.Findings
	listed := f
	for _, other := range findings {
		if isSame(other, f) {
			listed = other
			break
		}
		if other.Count > 1 && other.Rule == f.Rule && other.Session == f.Session && other.Offender == f.Offender {
			listed = other
		}
	}
	v.seek(nil, func(row *analyze.Finding) bool { return row == listed })
	v.details.top = 0
}

// isSame also knows a finding that was replayed, or made again from the history.
func isSame(a, b *analyze.Finding) bool {
	return a != nil && b != nil && a.Rule == b.Rule && a.Frame == b.Frame && a.Message == b.Message && a.Span == b.Span && a.Text == b.Text
}

func (v *findingsView) step(step int, wanted func(*analyze.Finding) bool) {
	for i := range v.rows {
		if row := (v.list.cursor + step*(i+1) + len(v.rows)) % len(v.rows); wanted(v.rows[row]) {
			v.list.moveTo(row)
			return
		}
	}
}

func (v *findingsView) open() {
	a := v.app
	if a.showFinding(v.chosen()); a.view == a.messages {
		a.focus = 1
	}
}

func (v *findingsView) rowTests(needle string) []rowTest {
	return []rowTest{func(row int) bool {
		f := v.rows[row]
		return anyContains(append(v.cellsOf(f), plain(f.LSPName), plain(present.Steering(f.Steering)), plain(f.Citation.String()), plain(string(f.Severity))), needle)
	}}
}

func (v *findingsView) draw(area paint.Area) {
	v.Columns[1].Title = v.app.placeHeading()
	a := v.app
	switch {
	case v.list.rows > 0:
	case a.selected == 0 || v.busy || v.total > 0:
		a.drawNoRows(area, "findings", "")
		return
	default:
		headline := "No findings."
		if !a.status.Ended {
			headline = "No findings so far."
		}
		drawMessage(area, headline, slices.Concat(a.reasons(), []string{"Rules: " + a.status.Outcome.RulesPhrase() + "."}, a.remarks())...)
		return
	}
	list, details := a.split(area, listRows(area, &v.list, 40))
	v.show(list)
	f := v.chosen()
	title := detail.Mark(f.Severity).Add(detail.Tone(f.Severity)|paint.Bold, fmt.Sprintf(" %s  %s", f.Severity, f.Rule.ID))
	v.details.showText(details, title, a.focus == 1, detail.Finding(f, &a.status.Outcome, a.files(), a.names, area.Width-2))
}

func (v *findingsView) cellsOf(f *analyze.Finding) []paint.Line {
	a := v.app
	var times paint.Line
	if f.Count > 1 {
		times = plain(words.Number(f.Count))
	}
	role, text := f.OffenderRole(), a.named(f.Text)
	switch a.status.Outcome.Standing(f) {
	case gate.Waived:
		text = faint("(waived) ").Join(text)
	case gate.Known:
		text = faint("(known) ").Join(text)
	case gate.OtherSide:
		text = faint("(not counted) ").Join(text)
	}
	return []paint.Line{
		detail.Mark(f.Severity), plain(words.Frame(f.Frame, a.files())), a.routerCell(f.Session), a.sessionCell(f.Session), a.pceCell(f.Session),
		paint.Text(detail.RoleTone(role), words.Role(role)),
		paint.Text(detail.Tone(f.Severity), string(f.Rule.ID)), times, text,
	}
}
