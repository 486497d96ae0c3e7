package ui

import (
	"bytes"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/dump"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/search"
)

// A hunt goes round the list of a view, a slice at a time.
type hunt struct {
	from, step, tried int
	// tests has one for each goroutine that may search the view.
	tests []rowTest
}

// A rowTest reports whether a row of a list has the text that is searched for.
type rowTest func(row int) bool

func (a *App) askSearch() {
	a.ask(&prompt{label: "Search:", accept: func(text string) error {
		if a.needle = paint.Fold(text); text != "" {
			a.startSearch(1)
		}
		return nil
	}}, "")
}

func (a *App) startSearch(step int) {
	a.hunt, a.following = &hunt{from: a.view.panes()[0].cursor, step: step, tests: a.view.rowTests(a.needle)}, false
}

// continueSearch reports whether the search is over. It waits at the end of a
// list that is not yet complete.
func (a *App) continueSearch(deadline time.Time, complete bool) bool {
	h, list := a.hunt, a.view.panes()[0]
	if g := a.view.tabular(); g != nil && g.listed.partial {
		h.from, h.tried = list.cursor, 0 // their rows may come anywhere
		return false
	}
	tries := list.rows
	if !complete && h.step > 0 {
		tries = min(tries, list.rows-h.from-1)
	}
	if row, found := h.advance(tries, list.rows, deadline); found {
		a.hunt = nil
		list.moveTo(row)
		if a.view.locate(); a.view == a.messages {
			a.messages.fields.revealText(a.needle)
		}
		return true
	}
	if h.tried < list.rows || !complete {
		return false
	}
	a.tell("Nothing in %s has %q.", a.view.title(), a.needle)
	a.hunt, a.needle = nil, ""
	return true
}

// advance tries rows until one matches, or so many have been tried in all. The tests take
// turns at runs of them, and finish what they take, so that none is passed over.
func (h *hunt) advance(tries, rows int, deadline time.Time) (row int, found bool) {
	const run = 16
	rowOf := func(try int) int { return ((h.from+h.step*(try+1))%rows + rows) % rows }
	var turn sync.Mutex
	first := tries // the earliest try that matched
	take := func(matched int) (start, end int) {
		turn.Lock()
		defer turn.Unlock()
		if first, start = min(first, matched), h.tried; time.Now().Before(deadline) {
			h.tried = max(start, min(start+run, first))
		}
		return start, h.tried
	}
	history.Together(h.tests, func(test *rowTest) {
		for try, end := take(tries); try < end; {
			if (*test)(rowOf(try)) {
				try, end = take(try)
			} else if try++; try == end {
				try, end = take(tries)
			}
		}
	})
	if first == tries {
		return 0, false
	}
	return rowOf(first), true
}

func anyContains(lines []paint.Line, needle string) bool {
	return slices.ContainsFunc(lines, func(line paint.Line) bool { return strings.Contains(paint.Fold(line.String()), needle) })
}

// messageTests searches a list of messages on every processor.
func (a *App) messageTests(needle string, at func(row int) analyze.MessageID) []rowTest {
	tests := make([]rowTest, history.Processors())
	for i := range tests {
		searcher := search.New(a.history, a.names, needle)
		tests[i] = func(row int) bool {
			id := at(row)
			return a.history.Has(id) && searcher.Contains(id)
		}
	}
	return tests
}

func fieldContains(field *dissect.Field, needle string) bool {
	return bytes.Contains(paint.FoldBytes(append(append(dump.AppendFieldLine(nil, field), ' '), field.Meaning...)), []byte(needle))
}
