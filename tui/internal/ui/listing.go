package ui

import (
	"slices"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// A listing is one pass over the rows of a table.
type listing[R any] struct {
	request
	began  time.Time
	source source[R] // nil once it has given all
	cells  func(R) []paint.Line

	pending, rows []R
	total         int
	keys          []sortKey
	// sorted gives the rows in order. Sorting needs no lock, so it has a goroutine.
	sorted chan []R
}

type sortKey struct {
	text string
	row  int
}

// advance reports whether the rows are complete and in order.
func (l *listing[R]) advance(deadline time.Time) bool {
	for l.source != nil {
		if len(l.pending) > 0 {
			l.takeSome()
		} else if rows, more := l.source(); more {
			l.pending = rows
		} else {
			l.source = nil
		}
		if time.Now().After(deadline) {
			return false
		}
	}
	if l.order.column == 0 {
		if l.order.reversed {
			slices.Reverse(l.rows)
		}
		return true
	}
	if l.sorted == nil {
		l.sorted = make(chan []R, 1)
		go func(rows []R) { l.sorted <- inOrder(rows, l.keys, l.order.reversed) }(l.rows)
	}
	select {
	case l.rows = <-l.sorted:
		return true
	case <-time.After(time.Until(deadline)):
		return false
	}
}

func (l *listing[R]) takeSome() {
	const some = 32
	taken := l.pending[:min(len(l.pending), some)]
	l.pending, l.total = l.pending[len(taken):], l.total+len(taken)
	if l.narrowing == nil && l.order.column == 0 {
		l.rows = append(l.rows, taken...)
		return
	}
	for _, row := range taken {
		cells := l.cells(row)
		if !l.narrowing.admits(cells) {
			continue
		}
		if l.order.column > 0 {
			l.keys = append(l.keys, sortKey{sortText(cells[l.order.column-1]), len(l.rows)})
		}
		l.rows = append(l.rows, row)
	}
}

// inOrder keeps equal rows as they were, and puts empty cells last either way.
func inOrder[R any](rows []R, keys []sortKey, reversed bool) []R {
	slices.SortFunc(keys, func(a, b sortKey) int {
		switch {
		case a.text == b.text:
			return a.row - b.row
		case a.text == "" || b.text == "" || reversed:
			return strings.Compare(b.text, a.text)
		}
		return strings.Compare(a.text, b.text)
	})
	ordered := make([]R, len(keys))
	for i, key := range keys {
		ordered[i] = rows[key.row]
	}
	return ordered
}
