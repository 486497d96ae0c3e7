package detail

import (
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// Headline says in one paragraph who broke which rule, and how.
func Headline(f *analyze.Finding, names *names.Names) paint.Line {
	line := Mark(f.Severity).Add(Tone(f.Severity)|paint.Bold, " "+string(f.Rule.ID))
	if f.Waiver != nil {
		line = line.Add(paint.Plain, " (waived)")
	}
	role := f.OffenderRole()
	line = line.Add(RoleTone(role)|paint.Bold, "  "+words.Role(role)+": ")
	return line.Join(Plain(readable.Sentence(names.In(f.Text)))).Add(paint.Faint, " "+f.Citation.String())
}

// Finding explains a finding in full.
func Finding(f *analyze.Finding, outcome *gate.Outcome, files []string, names *names.Names, width int) []paint.Line {
	s := Sheet{Width: min(width, 120), LabelWidth: len("Usual cause  "), Names: names}
	if len(f.Expected)+len(f.Observed) > 0 {
		s.LabelWidth = len("Required answer  ")
	}
	for _, evidence := range f.Evidence {
		s.LabelWidth = max(s.LabelWidth, len(evidence.Label)+2)
	}
	s.Paragraph(Plain(readable.Sentence(f.Text)).Restyle(paint.Bold))
	s.Gap()
	where := ", " + words.Place(f.Frame, files)
	if id := f.Session.ID(); id != 0 {
		where = fmt.Sprintf(", session %d%s", id, where)
	}
	s.Item("Offender", paint.Text(RoleTone(f.OffenderRole()), words.Offender(f, names)).Add(paint.Plain, where))
	if f.PLSPID != 0 || f.LSPName != "" {
		s.verbatim("LSP", Plain(words.LSPName(analyze.LSPRef{PLSPID: f.PLSPID, Name: f.LSPName})))
	}
	s.steering(f.Steering)
	s.Item("Citation", Plain(fmt.Sprintf("%s (%s)", f.Citation, f.Rule.Level)))
	s.Item("Required answer", errorCodes(f.Expected, " or "))
	if len(f.Expected) > 0 && len(f.Observed) == 0 {
		s.Item("Observed answer", Plain("no PCErr seen"))
	}
	s.Item("Observed answer", errorCodes(f.Observed, ", "))
	for _, evidence := range f.Evidence {
		s.Item(evidence.Label, Evidence(evidence, files))
	}
	if f.Count > 1 {
		s.Item("Count", Plain(words.Count(f.Count, "time")))
	}
	switch outcome.Standing(f) {
	case gate.Waived:
		s.Item("Waived", Plain(strings.Join(strings.Fields(f.Waiver.Reason), " ")))
	case gate.Known:
		s.Item("Not counted", Plain("it is in the baseline"))
	case gate.OtherSide:
		s.Item("Not counted", Plain(fmt.Sprintf("--judge %s leaves this side out", outcome.Policy.Judge)))
	}
	s.Gap()
	s.Item("The rule", Plain(f.Rule.Meaning))
	s.Item("Why", Plain(f.Rule.Why))
	s.Item("Usual cause", Plain(f.Rule.UsualCause))
	return s.Lines
}

// Evidence returns "frame 18: …", without the label.
func Evidence(e analyze.Evidence, files []string) paint.Line {
	if e.Frame.Number == 0 {
		return Plain(e.Text)
	}
	line := paint.Text(paint.Accent, words.Place(e.Frame, files))
	if e.Text != "" {
		line = line.Join(Plain(": " + e.Text))
	}
	return line
}

func errorCodes(codes []dissect.ErrorCode, separator string) paint.Line {
	var line paint.Line
	for i, code := range codes {
		if i > 0 {
			line = line.Add(paint.Plain, separator)
		}
		line = line.Add(paint.Bold, "PCErr "+code.String()).Add(paint.Plain, " ("+code.Name()+")")
	}
	return line
}
