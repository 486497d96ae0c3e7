package report

import (
	"strings"

	"github.com/rivo/uniseg"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
)

// An ink is the parameters of an ANSI escape sequence.
type ink string

const (
	bold   ink = "1"
	faint  ink = "2"
	red    ink = "1;31"
	green  ink = "1;32"
	yellow ink = "1;33"
	cyan   ink = "1;36"
)

func severityInk(severity analyze.Severity) ink {
	switch severity {
	case analyze.Error:
		return red
	case analyze.Warning:
		return yellow
	default:
		return cyan
	}
}

func verdictInk(verdict gate.Verdict) ink {
	switch verdict {
	case gate.Pass:
		return green
	case gate.Fail:
		return red
	default:
		return yellow
	}
}

func (s Style) paint(colour ink, text string) string {
	if !s.Colour {
		return text
	}
	return "\x1b[" + string(colour) + "m" + text + "\x1b[0m"
}

// paragraph returns text as indented lines that fit the width. Lines after the
// first are indented further, so that each paragraph's start stands out.
func (s Style) paragraph(text string) string {
	const indent, hangingIndent = "  ", "    "
	if s.Width <= 0 || len(indent)+len(text) <= s.Width {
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
