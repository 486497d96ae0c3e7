package paint

import (
	"strings"

	"github.com/gdamore/tcell/v2"

	"github.com/pcepdump/pcepdump/internal/readable"
)

// A Canvas is a screen being composed.
type Canvas struct {
	strokes []stroke
}

type stroke struct {
	x, y int
	line Line
}

// Start empties the canvas and returns the whole of it.
func (c *Canvas) Start(width, height int) Area {
	c.strokes = c.strokes[:0]
	return Area{canvas: c, Width: width, Height: height}
}

// Show copies the canvas to a screen that has been cleared.
func (c *Canvas) Show(screen tcell.Screen, terminalColours int) {
	unicode := strings.HasPrefix(strings.ToUpper(screen.CharacterSet()), "UTF")
	for _, s := range c.strokes {
		x := s.x
		for _, span := range s.line {
			style := span.Style.On(terminalColours)
			if !unicode {
				span.Text = strings.Map(inASCII, span.Text)
			}
			for text, width := span.Text, 1; text != "" && width > 0; x += width {
				text, width = screen.Put(x, s.y, text, style)
			}
		}
	}
}

// An Area is a rectangle of a Canvas. Nothing is drawn outside it.
type Area struct {
	canvas              *Canvas
	X, Y, Width, Height int
}

// Put draws a line at the start of a row.
func (a Area) Put(row int, line Line) { a.PutAt(0, row, line) }

// PutAt draws a line from a column, over what is there.
func (a Area) PutAt(column, row int, line Line) {
	if row < 0 || row >= a.Height || column < 0 || column >= a.Width {
		return
	}
	// Views escape wire text so as to measure it. This catches what one forgets.
	safe := make(Line, len(line))
	for i, span := range line {
		safe[i] = Span{span.Style, readable.Escape(span.Text)}
	}
	a.canvas.strokes = append(a.canvas.strokes, stroke{a.X + column, a.Y + row, safe.Cut(a.Width - column)})
}

// PutRight draws a line that ends at the right edge.
func (a Area) PutRight(row int, line Line) { a.PutAt(max(a.Width-line.Width(), 0), row, line) }

// PutAll draws lines from the first row.
func (a Area) PutAll(lines []Line) {
	for row, line := range lines {
		a.Put(row, line)
	}
}

// SplitTop divides the area below its first rows.
func (a Area) SplitTop(rows int) (top, rest Area) {
	top, rest = a, a
	top.Height = max(min(rows, a.Height), 0)
	rest.Y, rest.Height = a.Y+top.Height, a.Height-top.Height
	return top, rest
}

// SplitBottom divides the area above its last rows.
func (a Area) SplitBottom(rows int) (rest, bottom Area) { return a.SplitTop(a.Height - rows) }

// SplitLeft divides the area after its first columns.
func (a Area) SplitLeft(columns int) (left, rest Area) {
	left, rest = a, a
	left.Width = max(min(columns, a.Width), 0)
	rest.X, rest.Width = a.X+left.Width, a.Width-left.Width
	return left, rest
}

// Contains reports whether a cell of the screen is in the area.
func (a Area) Contains(x, y int) bool {
	return a.X <= x && x < a.X+a.Width && a.Y <= y && y < a.Y+a.Height
}
