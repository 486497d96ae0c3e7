package ui

import (
	"os"
	"time"

	"github.com/gdamore/tcell/v2"
	"github.com/rivo/tview"

	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// Below this size nothing useful fits.
const minWidth, minHeight = 40, 10

// root is the one primitive that tview sees.
type root struct {
	*tview.Box
	app *App
}

func (r *root) Draw(screen tcell.Screen) {
	a := r.app
	a.compose(screen.Size())
	colours := screen.Colors()
	if os.Getenv("NO_COLOR") != "" {
		colours = 0
	}
	a.canvas.Show(screen, colours)
	if screen.HideCursor(); a.prompt != nil {
		a.prompt.showField(screen)
	}
	a.drawn = time.Now()
	if a.lagging {
		select {
		case a.wake <- struct{}{}:
		default:
		}
	}
}

// PasteHandler lets pasted text into a prompt, and never acts on it as keys.
func (r *root) PasteHandler() func(string, func(tview.Primitive)) {
	return func(text string, _ func(tview.Primitive)) {
		if r.app.prompt != nil {
			r.app.prompt.paste(text)
		}
	}
}

func (a *App) compose(width, height int) {
	a.history.Lock()
	defer a.history.Unlock()
	a.lagging = !a.advance()
	a.hotspots = a.hotspots[:0]
	for _, p := range a.view.panes() {
		p.area = paint.Area{}
	}

	area := a.canvas.Start(width, height)
	if width < minWidth || height < minHeight {
		area.PutAll(paint.Text(paint.Plain, "The window is too small. Enlarge it, or press q to quit.").Wrap(width, 0))
		return
	}
	if a.prompt != nil {
		area = a.prompt.draw(area)
	} else {
		area = a.drawFooter(area)
	}
	if a.page != nil {
		a.page.draw(area)
		return
	}
	a.view.draw(a.drawHeader(area))
}

// split divides a view between its list, of at most so many rows, and its
// details. Zoom gives all of it to the one with the focus.
func (a *App) split(area paint.Area, rows int) (list, details paint.Area) {
	switch {
	case !a.zoomed:
		return area.SplitTop(rows)
	case a.focus == 0:
		return area.SplitTop(area.Height)
	default:
		return area.SplitTop(0)
	}
}

// listRows returns the height for a list that gives what it does not need to the details.
func listRows(area paint.Area, list *pane, percent int) int {
	return min(list.rows+1, max(area.Height*percent/100, 3))
}

// drawRule titles a pane, and returns the area below.
func drawRule(area paint.Area, title paint.Line, focused bool) paint.Area {
	top, rest := area.SplitTop(1)
	tone := paint.Faint
	if focused {
		tone = paint.Accent | paint.Bold
	}
	line := paint.Text(tone, "── ").Join(title.Cut(area.Width-5)).Add(paint.Plain, " ")
	top.Put(0, line.Add(tone, paint.Repeat("─", area.Width-line.Width())))
	return rest
}

// drawMessage fills an empty view with paragraphs that say why it is empty.
func drawMessage(area paint.Area, headline string, more ...string) {
	_, area = area.SplitLeft(3)
	_, area = area.SplitTop(min(area.Height/6, 3))
	width := min(area.Width-3, 90)
	lines := paint.Text(paint.Bold, headline).Wrap(width, 0)
	for _, paragraph := range more {
		lines = append(append(lines, nil), plain(paragraph).Wrap(width, 0)...)
	}
	area.PutAll(lines)
}
