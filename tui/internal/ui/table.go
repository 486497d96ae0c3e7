package ui

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/tui/internal/history"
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
	// listed is what the rows are of.
	listed request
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
	job     *listing[R]
	// restUntil leaves most of the time to the capture while that grows, and to time travel.
	restUntil time.Time

	// wanted finds the chosen row. It outlasts it, so that time travel finds the row again.
	wanted func(R) bool
	// searched is how many of the rows are known not to be the wanted one.
	searched int
	// near is the session of the wanted row, and listedBy the table's own order. They tell time travel where to begin.
	near     *analyze.Session
	listedBy history.Order
	// moved says that the user chose the wanted row among these rows.
	moved bool
}

// A request is all that a table's rows depend on.
type request struct {
	epoch
	arrangement
}

// want moves the cursor to the first row that passes, as soon as there is one.
func (t *table[R]) want(near *analyze.Session, wanted func(R) bool) {
	t.near, t.wanted, t.searched, t.moved = near, wanted, 0, true
}

// seek is want for a row that need not be near the cursor.
func (t *table[R]) seek(near *analyze.Session, wanted func(R) bool) {
	t.want(near, wanted)
	t.list.cursor, t.moved = 0, false
}

func (t *table[R]) chosen() R { return t.rows[t.list.cursor] }

// locate drops the rows if they are not what is asked for, and places the cursor.
func (t *table[R]) locate() {
	now := request{t.epoch(), t.arrangement}
	if now.moment != t.listed.moment || now.arrangement != t.listed.arrangement {
		t.rows, t.searched, t.job, t.busy = nil, 0, nil, true
		t.listed = request{epoch{now.moment, -1, now.partial}, now.arrangement}
		t.restUntil, t.moved = time.Time{}, false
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

// focus returns the session where the cursor is or will be, or nil for the top of the list.
func (t *table[R]) focus() *analyze.Session {
	if t.near != nil && t.app.past.Has(t.near) && t.searched == len(t.rows) && !t.busy {
		return nil // the wanted row is not there at this moment
	}
	return t.near
}

// Advance works on the next list of rows.
func (t *table[R]) Advance(deadline time.Time) bool {
	t.locate()
	a, now := t.app, request{t.epoch(), t.arrangement}
	if now.partial {
		a.past.Focus(t.focus(), t.listedBy)
	}
	switch {
	case now.partial && (now.arrangement != arrangement{} || t.busy && t.near != nil && !a.past.Has(t.near)):
		return false
	case t.job != nil:
	case now == t.listed:
		return true
	case (now.partial || !a.status.Ended) && time.Now().Before(t.restUntil):
		a.redrawDue = t.restUntil
		return true
	default:
		t.job = &listing[R]{request: now, began: time.Now(), source: t.source(), cells: t.cells}
	}
	job := t.job
	done := job.advance(deadline)
	if done && t.listed.partial && !t.busy && len(t.rows) > 0 {
		defer t.holdStill(t.list.cursor - t.list.top)
	}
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

// holdStill keeps the cursor on its line while time travel adds the rows of other routers.
// Until the user moves it, that is the middle one.
func (t *table[R]) holdStill(line int) {
	if !t.moved {
		line = t.list.area.Height / 2
	}
	t.list.top = t.list.cursor - line
}

func (t *table[R]) rowTests(needle string) []rowTest {
	return []rowTest{func(row int) bool { return anyContains(t.cells(t.rows[row]), needle) }}
}

func (t *table[R]) show(area paint.Area) {
	t.showRows(t.app, area, func(row int) []paint.Line { return t.cells(t.rows[row]) })
}

func (g *grid) showRows(a *App, area paint.Area, cells func(row int) []paint.Line) {
	g.Sorted, g.Arrow = g.order.column-1, g.order.arrow()
	g.list.showTable(area, &g.Table, a.focus == 0, a.needle, cells)
}

func (g *grid) tabular() *grid { return g }
