package ui

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// A grid is the part of a table that does not depend on what its rows are.
type grid struct {
	paint.Table
	list pane
	arrangement

	// total is how many rows there were before they were narrowed.
	total int
	// busy says that the rows are yet to match the arrangement or the moment.
	busy bool
	// rewind sends the cursor to the first row once they do.
	rewind bool
}

// An arrangement is how the user wants a table.
type arrangement struct {
	order     order
	narrowing *narrowing // nil for none
}

// A source gives the rows of a table, a few at each call, until there are no more.
type source[R any] func() (rows []R, more bool)

// each is the source that takes one item at each call.
func each[T, R any](items []T, rowsOf func(T) []R) source[R] {
	return func() ([]R, bool) {
		if len(items) == 0 {
			return nil, false
		}
		item := items[0]
		items = items[1:]
		return rowsOf(item), true
	}
}

// A table lists, narrows and sorts rows, as a history.Task. While the capture grows
// it shows its last list, so a row may stand for something that has since gone.
type table[R any] struct {
	grid
	app *App
	// epoch says what the source would list now.
	epoch  func() epoch
	source func() source[R]
	cells  func(R) []paint.Line

	rows []R
	// edition grows each time that the rows are complete.
	edition int
	listed  request
	job     *listing[R]
	// restUntil leaves most of the time to the capture while that grows.
	restUntil time.Time

	// wanted finds the chosen row. It outlasts it, so that time travel finds the row again.
	wanted func(R) bool
	// searched is how many of the rows are known not to be the wanted one.
	searched int
}

// A request is all that a table's rows depend on.
type request struct {
	epoch
	arrangement
}

// want moves the cursor to the first row that passes, as soon as there is one.
func (t *table[R]) want(wanted func(R) bool) { t.wanted, t.searched = wanted, 0 }

// seek is want for a row that need not be near the cursor.
func (t *table[R]) seek(wanted func(R) bool) {
	t.want(wanted)
	t.list.cursor = 0
}

func (t *table[R]) chosen() R { return t.rows[t.list.cursor] }

// locate drops the rows if they are not what is asked for, and places the cursor.
func (t *table[R]) locate() {
	now := request{t.epoch(), t.arrangement}
	if now.moment != t.listed.moment || now.arrangement != t.listed.arrangement {
		t.rows, t.searched, t.job, t.busy = nil, 0, nil, true
		t.listed = request{epoch{moment: now.moment, version: -1}, now.arrangement}
		t.restUntil = time.Time{}
	}
	cursor := t.list.cursor
	if t.wanted != nil && (cursor >= len(t.rows) || !t.wanted(t.rows[cursor])) {
		if found := slices.IndexFunc(t.rows[t.searched:], t.wanted); found >= 0 {
			cursor = t.searched + found
		} else {
			t.searched = len(t.rows)
		}
	}
	if t.list.place(len(t.rows), cursor); t.rewind && !t.busy {
		t.rewind = false
		t.list.moveTo(0)
	}
}

// Advance works on the next list of rows.
func (t *table[R]) Advance(deadline time.Time) bool {
	t.locate()
	a, now := t.app, request{t.epoch(), t.arrangement}
	switch {
	case now.replaying:
		return false
	case t.job != nil:
	case now == t.listed:
		return true
	case !a.status.Ended && time.Now().Before(t.restUntil):
		a.redrawDue = t.restUntil
		return true
	default:
		t.job = &listing[R]{request: now, began: time.Now(), source: t.source(), cells: t.cells}
	}
	job := t.job
	done := job.advance(deadline)
	if done {
		const rest = 4
		t.rows, t.searched, t.listed, t.job, t.busy = job.rows, 0, job.request, nil, false
		t.total, t.edition, t.restUntil = job.total, t.edition+1, time.Now().Add(rest*time.Since(job.began))
	} else if t.busy {
		if t.total = job.total; job.order == (order{}) {
			t.rows = job.rows
		}
	}
	t.locate()
	return done
}

func (t *table[R]) contains(row int, needle string) bool {
	return anyContains(t.cells(t.rows[row]), needle)
}

func (t *table[R]) show(area paint.Area) {
	t.showRows(t.app, area, func(row int) []paint.Line { return t.cells(t.rows[row]) })
}

func (g *grid) showRows(a *App, area paint.Area, cells func(row int) []paint.Line) {
	g.Sorted, g.Arrow = g.order.column-1, g.order.arrow()
	g.list.showTable(area, &g.Table, a.focus == 0, a.needle, cells)
}

func (g *grid) tabular() *grid { return g }
