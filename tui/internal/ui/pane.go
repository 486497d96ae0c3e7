package ui

import (
	"fmt"

	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// A pane is a window on some rows. Only those in the window are ever made.
type pane struct {
	area              paint.Area // where it was last drawn
	rows, top, cursor int
	// choose is told each row that the user moves to. A pane without it has no
	// cursor, and only scrolls.
	choose func(row int)
	// rowOfLine is set by showWrapped, whose rows may take several lines.
	rowOfLine []int
}

// rowAt returns the row on a line of the window, or rows if there is none.
func (p *pane) rowAt(line int) int {
	switch {
	case p.rowOfLine == nil:
		return p.top + line
	case line < len(p.rowOfLine):
		return p.rowOfLine[line]
	default:
		return p.rows
	}
}

// place says how many rows there are, and which has the cursor.
func (p *pane) place(rows, cursor int) {
	p.rows, p.cursor = rows, max(min(cursor, rows-1), 0)
}

func (p *pane) move(by int) {
	if p.choose == nil {
		p.top = max(min(p.top+by, p.rows-p.area.Height), 0)
	} else {
		p.moveTo(p.cursor + by)
	}
}

func (p *pane) moveTo(row int) {
	if p.rows > 0 {
		p.place(p.rows, row)
		p.choose(p.cursor)
	}
}

// window gives the pane its area, and returns the rows that show in it.
func (p *pane) window(area paint.Area) (first, end int) {
	p.area = area
	if area.Height == 0 {
		return p.top, p.top
	}
	if p.choose != nil {
		// A jump lands in the middle, and a step keeps the next row in sight.
		if p.cursor < p.top-1 || p.cursor > p.top+area.Height {
			p.top = p.cursor - area.Height/2
		}
		margin := min((area.Height-1)/3, 1)
		p.top = max(min(p.top, p.cursor-margin), p.cursor+margin-area.Height+1)
	}
	p.top = max(min(p.top, p.rows-area.Height), 0)
	return p.top, min(p.top+area.Height, p.rows)
}

// show draws the rows of the window. A pointer marks the cursor, and reverse video the focus.
func (p *pane) show(lines []paint.Line, focused bool, needle string) {
	pointer := "›"
	for i, line := range lines {
		line = line.Highlight(needle)
		switch {
		case p.choose == nil || p.rowAt(i) != p.cursor:
			line = plain(" ").Join(line)
		case focused:
			line = plain(pointer).Join(line).Fit(p.area.Width).Restyle(paint.Reverse)
			pointer = " "
		default:
			line = paint.Text(paint.Accent|paint.Bold, pointer).Join(line)
			pointer = " "
		}
		p.area.Put(i, line)
	}
}

// showWrapped draws rows of any height, with the cursor's in sight.
func (p *pane) showWrapped(area paint.Area, focused bool, linesOf func(row int) []paint.Line) {
	// earliest returns the first row of a window that ends with another.
	earliest := func(last int) int {
		for first, room := last, area.Height; first >= 0; first-- {
			if room -= len(linesOf(first)); room < 0 {
				return min(first+1, last)
			}
		}
		return 0
	}
	p.area, p.rowOfLine = area, []int{}
	if p.rows == 0 {
		return
	}
	p.top = min(max(p.top, earliest(p.cursor)), p.cursor, earliest(p.rows-1))
	var lines []paint.Line
	for row := p.top; row < p.rows && len(lines) < area.Height; row++ {
		for _, line := range linesOf(row) {
			lines, p.rowOfLine = append(lines, line), append(p.rowOfLine, row)
		}
	}
	p.show(lines, focused, "")
}

// showTable draws a heading, and below it the rows that fit.
func (p *pane) showTable(area paint.Area, table *paint.Table, focused bool, needle string, cells func(row int) []paint.Line) {
	top, body := area.SplitTop(1)
	var rows [][]paint.Line
	for row, end := p.window(body); row < end; row++ {
		rows = append(rows, cells(row))
	}
	heading, lines := table.Layout(rows, area.Width)
	top.Put(0, plain(" ").Join(heading))
	if position := paint.Text(paint.Faint, fmt.Sprintf(" %d/%d ", p.cursor+1, p.rows)); p.rows > body.Height && heading.Width()+position.Width() < area.Width {
		top.PutRight(0, position)
	}
	p.show(lines, focused, needle)
}

// showText draws a titled pane of lines that scroll.
func (p *pane) showText(area paint.Area, title paint.Line, focused bool, lines []paint.Line) {
	p.rows = len(lines)
	first, end := p.window(drawRule(area, title, focused))
	p.show(lines[min(first, end):end], focused, "")
	p.showMore(area)
}

// showMore says, at the end of the first row of an area, that the pane has more below.
func (p *pane) showMore(area paint.Area) {
	if more := p.rows - p.top - p.area.Height; more > 0 {
		area.PutRight(0, paint.Text(paint.Faint, fmt.Sprintf(" ↓ %d more ─", more)))
	}
}

func plain(text string) paint.Line { return detail.Plain(text) }
func faint(text string) paint.Line { return plain(text).Restyle(paint.Faint) }
func bold(text string) paint.Line  { return plain(text).Restyle(paint.Bold) }

func number[N ~int | ~uint16 | ~uint32](n N) paint.Line { return plain(fmt.Sprint(uint64(n))) }
