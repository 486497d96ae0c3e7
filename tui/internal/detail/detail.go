// Package detail lays out one thing in full: a finding, a session, an LSP, a
// group or a message. Its functions take a width and return lines.
package detail

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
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

// Worst returns the highest severity of some findings, or "" for none.
func Worst(findings []*analyze.Finding) analyze.Severity {
	var worst analyze.Severity
	for _, finding := range findings {
		worst = worse(worst, finding.Severity)
	}
	return worst
}

func worse(a, b analyze.Severity) analyze.Severity {
	if words.Rank(b) > words.Rank(a) {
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

// Standing is State, or how the request for an LSP failed.
func Standing(l *analyze.RouterLSP) paint.Line {
	if l.Failure != "" {
		return paint.Text(paint.Warning, string(l.Failure))
	}
	return State(l.State)
}

// Plain returns text that may come from the wire, escaped and unstyled.
func Plain(text string) paint.Line { return paint.Text(paint.Plain, readable.Escape(text)) }

// A Sheet collects paragraphs and labelled values, wrapped to a width.
type Sheet struct {
	Width, LabelWidth int
	// Names stand for the addresses in what is added.
	Names *names.Names
	Lines []paint.Line
}

// Paragraph adds wrapped text.
func (s *Sheet) Paragraph(text paint.Line) {
	s.Lines = append(s.Lines, text.Map(s.Names.In).Wrap(s.Width, 0)...)
}

// Gap adds an empty line.
func (s *Sheet) Gap() { s.Lines = append(s.Lines, nil) }

// Item adds a labelled value, unless the value is empty.
func (s *Sheet) Item(label string, value paint.Line) { s.verbatim(label, value.Map(s.Names.In)) }

// verbatim is Item for a name from the wire, which may look like an address.
func (s *Sheet) verbatim(label string, value paint.Line) {
	if value.Width() == 0 {
		return
	}
	heading := paint.Text(paint.Faint, label+" "+paint.Spaces(s.LabelWidth-paint.Text(paint.Plain, label).Width()-1))
	s.Lines = append(s.Lines, heading.Join(value).Wrap(s.Width, s.LabelWidth)...)
}
