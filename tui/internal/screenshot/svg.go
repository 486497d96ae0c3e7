package main

import (
	"fmt"
	"html"
	"strings"

	"github.com/gdamore/tcell/v2"

	"github.com/pcepdump/pcepdump/tui/internal/driver"
)

// The geometry, in pixels, and the colours of the terminal.
const (
	cellWidth, cellHeight = 9, 19
	baseline, margin      = 14, 12
	background            = "#14161b"
	foreground            = "#d8dce3"
	fonts                 = "ui-monospace, SFMono-Regular, Menlo, Consolas, 'DejaVu Sans Mono', monospace"
)

// svg draws a screen. Each run of text is stretched to its cells, so the columns
// line up in whatever font the reader has.
func svg(screen driver.Screen) []byte {
	width, height := len(screen.Rows[0])*cellWidth+2*margin, len(screen.Rows)*cellHeight+2*margin
	out := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="%s" font-size="15" role="img">`+"\n",
		width, height, fonts)
	out = append(out, "<title>pcepdump's terminal UI, showing a finding with its field and bytes</title>\n"...)
	out = fmt.Appendf(out, `<rect width="%d" height="%d" rx="8" fill="%s"/>`+"\n", width, height, background)
	for y, cells := range screen.Rows {
		for x := 0; x < len(cells); {
			end := x + 1
			for end < len(cells) && sameRun(cells[x], cells[end]) {
				end++
			}
			out = appendRun(out, cells[x:end], margin+x*cellWidth, margin+y*cellHeight)
			x = end
		}
	}
	return append(out, "</svg>\n"...)
}

// sameRun keeps symbols and spaces apart from words, as fonts and viewers differ on them.
func sameRun(first, next driver.Cell) bool {
	isWord := func(c driver.Cell) bool { return len(c.Text) == 1 && c.Text != " " }
	return first.Style == next.Style && (isWord(first) && isWord(next) || first.Text == next.Text && (first.Text == " " || first.Text == "─"))
}

func appendRun(out []byte, cells []driver.Cell, x, y int) []byte {
	colour, _, attributes := cells[0].Style.Decompose()
	ink, width := foreground, len(cells)*cellWidth
	if colour.Valid() {
		ink = fmt.Sprintf("#%06x", colour.Hex())
	}
	box := func(x, y, width, height int) {
		out = fmt.Appendf(out, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s" shape-rendering="crispEdges"/>`+"\n", x, y, width, height, ink)
	}
	if attributes&tcell.AttrReverse != 0 {
		box(x, y, width, cellHeight)
		ink = background
	}
	if attributes&tcell.AttrUnderline != 0 {
		box(x, y+baseline+2, width, 1)
	}
	switch cells[0].Text {
	case " ", "":
	case "─":
		box(x, y+cellHeight/2, width, 1)
	case "│":
		box(x+cellWidth/2, y, 1, cellHeight)
	default:
		var text strings.Builder
		for _, cell := range cells {
			text.WriteString(html.EscapeString(cell.Text))
		}
		weight := ""
		if attributes&tcell.AttrBold != 0 {
			weight = ` font-weight="bold"`
		}
		out = fmt.Appendf(out, `<text x="%d" y="%d" textLength="%d" fill="%s"%s>%s</text>`+"\n", x, y+baseline, width, ink, weight, &text)
	}
	return out
}
