package report

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// Limits that keep errors in sight when there are thousands of sessions.
const (
	maxTextSessions     = 20
	maxTextNotesPerRule = 20
)

// findingText is present.FindingText with what only the whole report knows.
func (r *Report) findingText(f *analyze.Finding, style present.Style) string {
	heading := present.FindingHeading(f, r.Stats.Files, style)
	if len(r.Result.Sessions) > 1 && f.Session.ID() != 0 {
		heading += fmt.Sprintf("  session %d", f.Session.ID())
	}
	return heading + "\n" + present.FindingBody(f, r.Stats.Files, r.excuse(f), style)
}

func writeText(out *bufio.Writer, r *Report, style present.Style) {
	writeTextSessions(out, r, style)
	writeTextFindings(out, r, style)
	if remarks := r.remarks(); len(remarks) > 0 {
		fmt.Fprintln(out, style.Paint(present.Bold, "Remarks"))
		for _, remark := range remarks {
			fmt.Fprint(out, style.Paragraph(remark))
		}
		fmt.Fprintln(out)
	}
	verdict := style.Paint(verdictInk(r.Outcome.Verdict), strings.ToUpper(string(r.Outcome.Verdict)))
	fmt.Fprintf(out, "%s  %s\n", verdict, r.findingsPhrase())
	for _, reason := range r.reasons() {
		fmt.Fprint(out, style.Paragraph(reason))
	}
	fmt.Fprintf(out, "Read: %s\nRules: %s\n", r.extentPhrase(), r.Outcome.RulesPhrase())
}

func writeTextSessions(out *bufio.Writer, r *Report, style present.Style) {
	shown := r.notableSessions(maxTextSessions)
	for _, session := range shown {
		info := session.Info()
		fmt.Fprintf(out, "%s  PCC %s  PCE %s", style.Paint(present.Bold, fmt.Sprint("Session ", info.ID)), info.PCC.Address, info.PCE.Address)
		if len(r.Stats.Files) > 1 && info.First.Frame.Number > 0 {
			fmt.Fprint(out, "  from ", present.Frame(info.First.Frame, r.Stats.Files))
		}
		fmt.Fprintln(out)
		fmt.Fprint(out, style.Paragraph(sessionPhrase(session)))
		if !info.Complete {
			fmt.Fprint(out, style.Paragraph("Incomplete: "+readable.Escape(info.Blind)))
		}
	}
	if omitted := r.omittedSessionsPhrase(shown); omitted != "" {
		fmt.Fprintln(out, omitted)
	}
	if len(shown) > 0 {
		fmt.Fprintln(out)
	}
}

func writeTextFindings(out *bufio.Writer, r *Report, style present.Style) {
	listedNotes, omittedNotes := map[*analyze.Rule]int{}, map[*analyze.Rule]int{}
	for _, f := range r.Result.Findings {
		if f.Severity == analyze.Note {
			if listedNotes[f.Rule]++; listedNotes[f.Rule] > maxTextNotesPerRule {
				omittedNotes[f.Rule] += f.Count
				continue
			}
		}
		fmt.Fprintln(out, r.findingText(f, style))
	}
	for _, result := range r.Result.Rules {
		if omitted := omittedNotes[result.Rule]; omitted > 0 {
			fmt.Fprintf(out, "And %s of %s; see --format json.\n\n", readable.Count(omitted, "more note"), result.Rule.ID)
		}
	}
}

func verdictInk(verdict gate.Verdict) present.Ink {
	switch verdict {
	case gate.Pass:
		return present.Green
	case gate.Fail:
		return present.Red
	default:
		return present.Yellow
	}
}
