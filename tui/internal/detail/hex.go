package detail

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// hexMargin is the width of the offset in front of the bytes.
const hexMargin = 5

// A Hex is the shape of a byte dump.
type Hex struct {
	PerRow int
	ASCII  bool
}

// HexFor returns the fullest shape that leaves the field tree enough of a width.
func HexFor(width int) Hex {
	switch {
	case width >= 150:
		return Hex{PerRow: 16, ASCII: true}
	case width >= 100:
		return Hex{PerRow: 8, ASCII: true}
	default:
		return Hex{PerRow: 8}
	}
}

// Width returns how many columns a row takes.
func (h Hex) Width() int {
	width := hexMargin + 3*h.PerRow
	if h.ASCII {
		width += 1 + h.PerRow
	}
	return width
}

// Rows returns how many rows some bytes take.
func (h Hex) Rows(data []byte) int { return (len(data) + h.PerRow - 1) / h.PerRow }

// Offset returns the byte at a position in the dump.
func (h Hex) Offset(row, column int) int {
	index := (column - hexMargin) / 3
	if index >= h.PerRow {
		index = column - hexMargin - 3*h.PerRow - 1
	}
	return row*h.PerRow + min(max(index, 0), h.PerRow-1)
}

// Row returns one row, with the selected bytes lit and those of findings underlined.
func (h Hex) Row(data []byte, row int, selected dissect.Span, findings []*analyze.Finding) paint.Line {
	style := func(offset int) paint.Style {
		var severity analyze.Severity
		for _, finding := range findings {
			if finding.Span.Offset <= offset && offset < finding.Span.End() {
				severity = worse(severity, finding.Severity)
			}
		}
		switch {
		case selected.Offset <= offset && offset < selected.End():
			return Tone(severity) | paint.Reverse
		case severity != "":
			return Tone(severity) | paint.Underline
		default:
			return paint.Plain
		}
	}
	start := row * h.PerRow
	end := min(start+h.PerRow, len(data))
	line, text := paint.Text(paint.Faint, fmt.Sprintf("%04x ", start)), paint.Line{}
	for offset := start; offset < end; offset++ {
		c, lit, gap := data[offset], style(offset), paint.Plain
		if offset+1 < end && style(offset+1) == lit {
			gap = lit
		}
		line = append(line, paint.Span{Style: lit, Text: fmt.Sprintf("%02x", c)}, paint.Span{Style: gap, Text: " "})
		if c < ' ' || c > '~' {
			c = '.'
		}
		text = append(text, paint.Span{Style: lit, Text: string(rune(c))})
	}
	if h.ASCII {
		return line.Fit(hexMargin + 3*h.PerRow + 1).Join(text)
	}
	return line
}
