package ui

import (
	"fmt"

	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// drawFooter draws the keys that apply and any notice, and returns the area above.
func (a *App) drawFooter(area paint.Area) paint.Area {
	area, footer := area.SplitBottom(1)
	var hints, pinned []*binding
	for _, b := range a.applicable() {
		switch {
		case b.pinned:
			pinned = append(pinned, b)
		case b.hint != nil && b.hint(a) != "":
			hints = append(hints, b)
		}
	}
	width := 0
	for _, b := range pinned {
		width += a.hintOf(b).Width()
	}
	left, right := footer.SplitLeft(footer.Width - width)
	a.drawHints(left, hints)
	a.drawHints(right, pinned)

	notice := a.notice
	if a.hunt != nil {
		notice = plain(fmt.Sprintf("Searching, %d%% done. Any key stops it.", 100*a.hunt.tried/max(a.view.panes()[0].rows, 1)))
	} else if a.saving != nil && notice == nil {
		notice = plain("Saving…")
	}
	if notice == nil {
		return area
	}
	lines := plain(" ").Join(notice).Wrap(area.Width, 1)
	area, above := area.SplitBottom(len(lines))
	above.PutAll(lines)
	return area
}

// drawHints draws as many as fit.
func (a *App) drawHints(area paint.Area, bindings []*binding) {
	column := 0
	for _, b := range bindings {
		if hint := a.hintOf(b); column+hint.Width() <= area.Width {
			area.PutAt(column, 0, hint)
			a.addHotspot(area, column, hint.Width(), func() { b.do(a, 0) })
			column += hint.Width()
		}
	}
}

func (a *App) hintOf(b *binding) paint.Line { return keyHint(b.keys[0], b.hint(a)) }

func keyHint(key, action string) paint.Line {
	return paint.Text(paint.Accent|paint.Bold, " "+key).Add(paint.Plain, " "+action+" ")
}

// tell shows a sentence until the next key.
func (a *App) tell(format string, arguments ...any) {
	a.notice = bold(fmt.Sprintf(format, arguments...))
}
