package present

import (
	"strings"

	"github.com/rivo/uniseg"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// Style is how text suits a terminal. Its zero value suits a file.
type Style struct {
	Colour bool
	// Width is the column at which sentences wrap; 0 for never.
	Width int
	// Names stand for addresses. It may be nil.
	Names *names.Names
}

// An Ink is the parameters of an ANSI escape sequence.
type Ink string

// The inks.
const (
	Bold   Ink = "1"
	Red    Ink = "1;31"
	Green  Ink = "1;32"
	Yellow Ink = "1;33"

	faint Ink = "2"
	cyan  Ink = "1;36"
)

func severityInk(severity analyze.Severity) Ink {
	switch severity {
	case analyze.Error:
		return Red
	case analyze.Warning:
		return Yellow
	default:
		return cyan
	}
}

// Paint returns text in an ink, if the style has colour. Like Paragraph, it defuses commands to CI runners.
func (s Style) Paint(colour Ink, text string) string {
	if text = readable.Defuse(text); !s.Colour {
		return text
	}
	return "\x1b[" + string(colour) + "m" + text + "\x1b[0m"
}

// Paragraph returns text as indented lines that fit the width. Lines after the
// first are indented further, so that each paragraph's start stands out.
func (s Style) Paragraph(text string) string {
	const indent, hangingIndent = "  ", "    "
	if text = readable.Defuse(text); s.Width <= 0 || len(indent)+len(text) <= s.Width {
		return indent + text + "\n"
	}
	var lines strings.Builder
	column, separator := 0, indent
	for word := range strings.SplitSeq(text, " ") {
		width := uniseg.StringWidth(word)
		if column > 0 && column+len(separator)+width > s.Width {
			lines.WriteByte('\n')
			column, separator = 0, hangingIndent
		}
		lines.WriteString(separator + word)
		column, separator = column+len(separator)+width, " "
	}
	return lines.String() + "\n"
}
