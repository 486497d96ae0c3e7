// Package detail lays out one thing in full: a finding, a session, an LSP, a
// group or a message. Its functions take a width and return lines.
package detail

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// Mark returns the symbol of a severity, so that colour is never the only sign.
func Mark(severity analyze.Severity) paint.Line {
	switch severity {
	case analyze.Error:
		return paint.Text(paint.Error|paint.Bold, "✗")
	case analyze.Warning:
		return paint.Text(paint.Warning|paint.Bold, "▲")
	case analyze.Note:
		return paint.Text(paint.Note, "•")
	default:
		return paint.Text(paint.Plain, " ")
	}
}

// Tone returns the colour of a severity.
func Tone(severity analyze.Severity) paint.Style {
	return Mark(severity)[0].Style &^ paint.Bold
}

// Rank orders severities, the worst highest.
func Rank(severity analyze.Severity) int {
	switch severity {
	case analyze.Error:
		return 3
	case analyze.Warning:
		return 2
	case analyze.Note:
		return 1
	default:
		return 0
	}
}

// Worst returns the highest severity of some findings, or "" for none.
func Worst(findings []*analyze.Finding) analyze.Severity {
	var worst analyze.Severity
	for _, finding := range findings {
		worst = worse(worst, finding.Severity)
	}
	return worst
}

func worse(a, b analyze.Severity) analyze.Severity {
	if Rank(b) > Rank(a) {
		return b
	}
	return a
}

// RoleTone returns the colour of one end of a session.
func RoleTone(role analyze.Role) paint.Style {
	switch role {
	case analyze.PCE:
		return paint.PCE
	case analyze.Network:
		return paint.Plain
	}
	return paint.PCC
}

// State returns an LSP's operational state, coloured.
func State(state dissect.OperationalState) paint.Line {
	if state == dissect.StateUp || state == dissect.StateActive {
		return paint.Text(paint.Good, state.String())
	}
	return paint.Text(paint.Warning, state.String())
}

// Plain returns text that may come from the wire, escaped and unstyled.
func Plain(text string) paint.Line { return paint.Text(paint.Plain, readable.Escape(text)) }

// A Sheet collects paragraphs and labelled values, wrapped to a width.
type Sheet struct {
	Width, LabelWidth int
	Lines             []paint.Line
}

// Paragraph adds wrapped text.
func (s *Sheet) Paragraph(text paint.Line) { s.Lines = append(s.Lines, text.Wrap(s.Width, 0)...) }

// Gap adds an empty line.
func (s *Sheet) Gap() { s.Lines = append(s.Lines, nil) }

// Item adds a labelled value, unless the value is empty.
func (s *Sheet) Item(label string, value paint.Line) {
	if value.Width() == 0 {
		return
	}
	heading := paint.Text(paint.Faint, label+" "+paint.Spaces(s.LabelWidth-paint.Text(paint.Plain, label).Width()-1))
	s.Lines = append(s.Lines, heading.Join(value).Wrap(s.Width, s.LabelWidth)...)
}
