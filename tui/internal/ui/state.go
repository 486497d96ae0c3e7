package ui

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// An epoch names one state of the capture.
type epoch struct {
	moment
	version int
	// partial says that time travel has yet to bring some routers to the moment.
	partial bool
}

// A moment is what the user has chosen to see. Rows of another are of no use.
type moment struct {
	past  *history.Replay
	trip  int
	shown *history.Selection
}

func (a *App) epochNow() epoch { return epoch{version: a.status.Version} }

// epochThen follows time travel.
func (a *App) epochThen() epoch {
	if a.past != nil {
		trip, ready := a.past.Progress()
		return epoch{moment{past: a.past, trip: trip}, ready, !a.past.Done()}
	}
	return a.epochNow()
}

// resultThen returns the sessions and findings of that epoch, as far as it is replayed.
func (a *App) resultThen() analyze.Result {
	if a.past != nil {
		return a.past.Result()
	}
	return a.status.Result
}

// stateTasks returns the work of a view that follows time travel.
func (a *App) stateTasks(own ...history.Task) []history.Task {
	if a.past == nil {
		return own
	}
	return append([]history.Task{a.past, a.shown}, own...)
}

// drawNoRows says why a table is empty.
func (a *App) drawNoRows(area paint.Area, what, why string) {
	switch g := a.view.tabular(); {
	case a.past != nil && !a.past.Done():
		drawMessage(area, fmt.Sprintf("Going back in time, %d%% done.", a.past.Percent()))
	case g.busy:
		drawMessage(area, "Going through the "+what+", "+words.Number(g.total)+" so far.")
	case g.total > 0:
		drawMessage(area, "None of the "+what+" matches the filter.", "Press f to change it, or Esc to clear it.")
	case a.selected == 0:
		a.drawWaiting(area)
	case a.past != nil:
		drawMessage(area, "There were no "+what+" at this moment.", "Press > for a later message, or t for now.")
	default:
		drawMessage(area, "There are no "+what+".", why)
	}
}
