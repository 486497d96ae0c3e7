package ui

import (
	"github.com/gdamore/tcell/v2"
	"github.com/rivo/tview"

	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// wheelRows is how far one notch of the wheel moves.
const wheelRows = 3

// A hotspot is a tab or a hint that can be clicked.
type hotspot struct {
	area  paint.Area
	click func()
}

func (a *App) addHotspot(row paint.Area, column, width int, click func()) {
	_, row = row.SplitLeft(column)
	row, _ = row.SplitLeft(width)
	a.hotspots = append(a.hotspots, hotspot{row, click})
}

func (a *App) onMouse(event *tcell.EventMouse, action tview.MouseAction) (*tcell.EventMouse, tview.MouseAction) {
	if event == nil || a.prompt != nil {
		return event, action
	}
	x, y := event.Position()
	switch action {
	case tview.MouseScrollDown:
		a.act(func() { a.scroll(x, y, wheelRows) })
	case tview.MouseScrollUp:
		a.act(func() { a.scroll(x, y, -wheelRows) })
	case tview.MouseLeftClick, tview.MouseLeftDoubleClick:
		a.act(func() { a.click(x, y, action == tview.MouseLeftDoubleClick) })
	default:
		return event, action
	}
	return nil, action
}

func (a *App) scroll(x, y, rows int) {
	for _, p := range a.view.panes() {
		if p.area.Contains(x, y) {
			p.move(rows)
			return
		}
	}
	a.focused().move(rows)
}

func (a *App) click(x, y int, double bool) {
	for _, spot := range a.hotspots {
		if spot.area.Contains(x, y) {
			spot.click()
			return
		}
	}
	for index, p := range a.view.panes() {
		if !p.area.Contains(x, y) {
			continue
		}
		a.focus = index
		switch row := p.rowAt(y - p.area.Y); {
		case row >= p.rows:
		case p == &a.messages.fields.bytes:
			a.messages.fields.clickByte(row, x-p.area.X-1)
		case p.choose == nil:
		case double && row == p.cursor:
			a.view.open()
		default:
			p.moveTo(row)
		}
	}
}
