package ui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// drawHeader draws the top of the screen, and returns the area below.
func (a *App) drawHeader(area paint.Area) paint.Area {
	top, area := area.SplitTop(1)
	a.drawTotals(top)
	tabs, area := area.SplitTop(1)
	a.drawTabs(tabs)
	modes := a.modes(area.Width)
	top, area = area.SplitTop(len(modes))
	top.PutAll(modes)
	return area
}

// drawTotals shortens the words until the source has room.
func (a *App) drawTotals(area paint.Area) {
	const roomForSource = 20
	verdict, source := a.verdict(), bold(" "+a.source())
	var totals paint.Line
	for brevity := range 5 {
		totals = a.totals(brevity)
		room := area.Width - verdict.Width() - totals.Width()
		if room >= source.Width() || brevity > 0 && room >= roomForSource {
			break
		}
	}
	area.Put(0, verdict.Join(source.Cut(area.Width-verdict.Width()-totals.Width())))
	area.PutAt(max(area.Width-totals.Width(), verdict.Width()), 0, totals)
}

func (a *App) verdict() paint.Line {
	tone := paint.Warning
	switch a.status.Outcome.Verdict {
	case gate.Pass:
		tone = paint.Good
	case gate.Fail:
		tone = paint.Error
	}
	return paint.Text(tone|paint.Bold|paint.Reverse, " "+strings.ToUpper(string(a.status.Outcome.Verdict))+" ")
}

func (a *App) source() string {
	files := a.input.Files
	switch {
	case len(files) == 0:
		return a.input.Interface
	case len(files) > 1:
		return fmt.Sprintf("%s +%d", filepath.Base(files[0].Name), len(files)-1)
	case files[0].Name == "-":
		return "standard input"
	default:
		return filepath.Base(files[0].Name)
	}
}

func (a *App) totals(brevity int) paint.Line {
	outcome, stats := &a.status.Outcome, &a.status.Stats
	var line paint.Line
	for i, count := range []int{outcome.Errors, outcome.Warnings, outcome.Notes} {
		severity := []analyze.Severity{analyze.Error, analyze.Warning, analyze.Note}[i]
		text := words.Count(count, string(severity))
		if i >= 4-brevity {
			text = words.Number(count)
		}
		if count > 0 {
			line = line.Add(paint.Plain, "  ").Join(detail.Mark(severity)).Add(detail.Tone(severity), " "+text)
		}
	}
	if line == nil && brevity < 2 {
		line = faint("  no findings")
	}
	line = line.Add(paint.Plain, "  "+words.Count(a.status.Result.Messages, "message"))
	if brevity == 0 {
		line = line.Add(paint.Plain, "  "+words.Count(len(a.status.Result.Sessions), "session")+"  "+words.Count(stats.Packets, "packet"))
	}
	if stats.Gaps > 0 {
		line = line.Add(paint.Warning|paint.Bold, "  "+words.Count(stats.Gaps, "gap"))
	}
	tone := paint.Faint
	if stats.Dropped > 0 {
		tone = paint.Warning | paint.Bold
	}
	return line.Add(tone, "  "+words.Number(stats.Dropped)+" dropped ")
}

func (a *App) drawTabs(area paint.Area) {
	const roomForTitles, roomForGaps = 68, 90
	column, drawCurrent := 0, func() {}
	for i, v := range a.views() {
		tab := paint.Text(paint.Accent|paint.Bold, fmt.Sprintf(" %d", i+1))
		if v == a.view || area.Width >= roomForTitles {
			tab = tab.Add(paint.Plain, " "+v.title())
		}
		if at := column; v == a.view {
			drawCurrent = func() { area.PutAt(at, 0, tab.Add(paint.Plain, " ").Restyle(paint.Accent|paint.Bold|paint.Reverse)) }
		}
		area.PutAt(column, 0, tab)
		a.addHotspot(area, column, tab.Width(), func() { a.switchTo(v) })
		if column += tab.Width(); area.Width >= roomForGaps {
			column++
		}
	}
	drawCurrent() // last, as its margin may lie on the next tab's
	_, rest := area.SplitLeft(column)
	rest.PutRight(0, a.progress())
}

// progress says what the input is doing, in at most twelve columns.
func (a *App) progress() paint.Line {
	stats := &a.status.Stats
	switch {
	case a.status.Err != nil:
		return paint.Text(paint.Error|paint.Bold, "failed ")
	case a.status.Ended && a.live:
		return faint("input ended ")
	case a.status.Ended:
		return nil
	case a.live && a.following:
		return paint.Text(paint.Good, "● following ")
	case a.live:
		return paint.Text(paint.Warning, "○ scrolled ")
	case stats.BytesTotal > 0:
		return paint.Text(paint.Accent, fmt.Sprintf("reading %d%% ", min(100*stats.BytesRead/stats.BytesTotal, 99)))
	default:
		return paint.Text(paint.Accent, "reading ")
	}
}

// modes returns a line for each reason that the view is not simply the whole capture, now.
func (a *App) modes(width int) []paint.Line {
	var lines []paint.Line
	add := func(tone paint.Style, label string, text paint.Line) {
		lines = append(lines, paint.Text(tone|paint.Bold, " "+label+" ").Join(text))
	}
	if err := a.status.Err; err != nil {
		add(paint.Error, "Input failed:", plain(err.Error()))
	}
	if gone := int(a.history.First()) - 1; gone > 0 {
		add(paint.Warning, "History is full:", plain("the oldest "+words.Count(gone, "message")+" have gone"))
	}
	if remarks := a.remarks(); len(remarks) > 0 && a.selected != 0 {
		const label = "Remark:"
		hint := faint(" (i for all)")
		add(paint.Warning, label, plain(remarks[0]).Cut(width-len(label)-2-hint.Width()).Join(hint))
	}
	if a.past != nil && a.selected != 0 {
		add(paint.Accent, "Time travel:", a.moment())
	}
	if showing := a.describeRows(); showing != nil {
		add(paint.Accent, "Showing", showing)
	}
	return lines
}

func (a *App) remarks() []string {
	return a.allNamed(slices.Concat(a.status.Stats.Remarks, a.status.Result.Remarks))
}

func (a *App) reasons() []string { return a.allNamed(slices.Clone(a.status.Outcome.Reasons)) }

func (a *App) allNamed(sentences []string) []string {
	for i, sentence := range sentences {
		sentences[i] = a.names.In(sentence)
	}
	return sentences
}

func (a *App) moment() paint.Line {
	message := a.reader.Read(a.selected)
	line := plain("as of " + words.Place(message.Event.Frame, a.files()))
	if g := a.view.tabular(); g != nil && g.listed.partial && g.list.rows > 0 {
		line = line.Add(paint.Accent, fmt.Sprintf(", other routers %d%% done", a.past.Percent()))
	}
	if a.past.Partial() {
		line = line.Add(paint.Warning, ", from the history that is left")
	}
	return line.Join(faint(", " + message.Message.Type.String() + " " + a.summary(message)))
}

// describeRows says how the list is narrowed and sorted, or returns nil if it is neither.
func (a *App) describeRows() (line paint.Line) {
	g := a.view.tabular()
	switch {
	case a.sieve != (sieve{}) && a.listsMessages():
		line = a.describeSieve()
	case g != nil && g.narrowing != nil:
		line = plain(words.Number(g.list.rows) + " of " + words.Number(g.total))
		if g.busy {
			line = line.Add(paint.Accent, " so far")
		}
		line = line.Add(paint.Plain, ": ").Join(bold(g.narrowing.text))
	}
	switch {
	case g == nil || g.order == order{}:
		return line
	case line == nil:
		line = plain("all")
	}
	return line.Add(paint.Plain, ", sorted "+g.describeOrder())
}

func (a *App) describeSieve() paint.Line {
	listed := a.shown
	if a.view == a.flow && a.flow.listed != nil {
		listed = a.flow.listed
	}
	line := plain(words.Number(listed.Len()) + " of " + words.Number(int(a.history.Last()-a.history.First())+1))
	if !listed.Done() {
		line = line.Add(paint.Accent, fmt.Sprintf(" (%d%% searched)", listed.Percent()))
	}
	if a.sieve.hideKeepalives {
		line = line.Add(paint.Plain, ", Keepalives hidden")
	}
	if a.sieve.text() != "" {
		line = line.Add(paint.Plain, ": ").Join(bold(a.sieve.text()))
	}
	return line
}
