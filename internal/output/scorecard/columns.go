package scorecard

import (
	"strings"

	"github.com/rivo/uniseg"

	"github.com/pcepdump/pcepdump/internal/output/present"
)

const (
	// fileWidth is that of text that goes to no terminal.
	fileWidth = 80
	// minColumn keeps the last column readable in a narrow terminal.
	minColumn = 24
)

// fitted gives a style a width.
func fitted(style present.Style) present.Style {
	if style.Width <= 0 {
		style.Width = fileWidth
	}
	return style
}

// cut ends text that is too wide with an ellipsis.
func cut(text string, width int) string {
	if uniseg.StringWidth(text) <= width {
		return text
	}
	end := 0
	for graphemes := uniseg.NewGraphemes(text); graphemes.Next(); {
		if width -= graphemes.Width(); width < 1 {
			break
		}
		_, end = graphemes.Positions()
	}
	return strings.TrimRight(text[:end], " ,") + "…"
}

// column returns text as the lines of a column that begins at start. The caller writes what is left of the first.
func column(text string, start int, style present.Style) string {
	room := max(style.Width-start, minColumn)
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && uniseg.StringWidth(lines[last]+" "+word) <= room {
			lines[last] += " " + word
		} else {
			lines = append(lines, cut(word, room))
		}
	}
	return strings.Join(lines, "\n"+strings.Repeat(" ", start))
}
