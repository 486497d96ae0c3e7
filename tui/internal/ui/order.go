package ui

import (
	"cmp"
	"strings"

	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// An order is how a table is sorted. The zero one is the view's own.
type order struct {
	column   int // from 1
	reversed bool
}

func (o order) arrow() string {
	if o.reversed {
		return "↓"
	}
	return "↑"
}

// sortByNext goes through the columns that are on screen, and then back to the view's own order.
func (a *App) sortByNext() {
	g := a.view.tabular()
	column := g.order.column + 1
	for column <= len(g.Columns) && !g.Shows(column-1) {
		column++
	}
	a.sort(order{column: column % (len(g.Columns) + 1)})
}

func (a *App) reverseOrder() {
	now := a.view.tabular().order
	a.sort(order{now.column, !now.reversed})
}

func (a *App) sort(o order) {
	g := a.view.tabular()
	g.order, g.rewind, a.following = o, true, false
}

// describeOrder returns "by State", or "" for the view's own order.
func (g *grid) describeOrder() string {
	var parts []string
	if g.order.column > 0 {
		parts = append(parts, "by "+cmp.Or(g.Columns[g.order.column-1].Title, "severity"))
	}
	if g.order.reversed {
		parts = append(parts, "in reverse")
	}
	return strings.Join(parts, " ")
}

var marksInOrder = strings.NewReplacer("✗", "a", "▲", "b", "•", "c")

// sortText returns a text that sorts as people expect of the cell: numbers, also those
// in names and addresses, by their value, and the worst mark first.
func sortText(cell paint.Line) string {
	const longest = 64 // bounds the memory for a million rows
	text := paint.Fold(marksInOrder.Replace(strings.TrimSpace(cell.String())))
	isDigit := func(i int) bool { return i < len(text) && '0' <= text[i] && text[i] <= '9' }
	key := make([]byte, 0, 2*longest)
	for i := 0; i < len(text) && len(key) < longest; {
		if !isDigit(i) {
			key, i = append(key, text[i]), i+1
			continue
		}
		// A number is led by its length.
		key = append(key, '0', 0)
		start := len(key)
		for ; len(key) < 2*longest && (isDigit(i) || isDigit(i+1) && text[i] == ','); i++ {
			if isDigit(i) {
				key = append(key, text[i])
			}
		}
		key[start-1] = byte(len(key) - start)
	}
	return string(key)
}
