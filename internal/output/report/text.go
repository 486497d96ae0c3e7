package report

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// Limits that keep errors in sight when there are thousands of sessions.
const (
	maxTextSessions     = 20
	maxTextNotesPerRule = 20
)

// FindingText returns a finding as lines that can be pasted into a bug report,
// each with its newline. It names the file when there are several.
func FindingText(f *analyze.Finding, files []string, style Style) string {
	return findingHeading(f, files, style) + "\n" + findingBody(f, files, waiverPhrase(f), style)
}

// findingText is FindingText with what only the whole report knows.
func (r *Report) findingText(f *analyze.Finding, style Style) string {
	heading := findingHeading(f, r.Stats.Files, style)
	if len(r.Result.Sessions) > 1 {
		heading += fmt.Sprintf("  session %d", f.Session.ID())
	}
	return heading + "\n" + findingBody(f, r.Stats.Files, r.excuse(f), style)
}

func findingHeading(f *analyze.Finding, files []string, style Style) string {
	heading := style.paint(severityInk(f.Severity), string(f.Severity)) + "  " + style.paint(bold, string(f.Rule.ID)) +
		"  " + framePhrase(f.Frame, files) + "  " + offenderPhrase(f)
	if f.Count > 1 {
		heading += "  (" + repeatPhrase(f) + ")"
	}
	return heading
}

func findingBody(f *analyze.Finding, files []string, excuse string, style Style) string {
	body := style.paragraph(readable.Escape(f.Text))
	for _, line := range supportPhrases(f, files) {
		body += style.paragraph(line)
	}
	body += "  " + style.paint(faint, f.Citation.String()) + "\n"
	if excuse != "" {
		body += style.paragraph(excuse)
	}
	return body
}

func writeText(out *bufio.Writer, r *Report, style Style) {
	writeTextSessions(out, r, style)
	writeTextFindings(out, r, style)
	if remarks := r.remarks(); len(remarks) > 0 {
		fmt.Fprintln(out, style.paint(bold, "Remarks"))
		for _, remark := range remarks {
			fmt.Fprint(out, style.paragraph(remark))
		}
		fmt.Fprintln(out)
	}
	verdict := style.paint(verdictInk(r.Outcome.Verdict), strings.ToUpper(string(r.Outcome.Verdict)))
	fmt.Fprintf(out, "%s  %s\n", verdict, r.findingsPhrase())
	for _, reason := range r.reasons() {
		fmt.Fprint(out, style.paragraph(reason))
	}
	fmt.Fprintf(out, "Read: %s\nRules: %s\n", r.extentPhrase(), r.Outcome.RulesPhrase())
}

func writeTextSessions(out *bufio.Writer, r *Report, style Style) {
	shown := r.notableSessions(maxTextSessions)
	for _, session := range shown {
		info := session.Info()
		fmt.Fprintf(out, "%s  PCC %s  PCE %s", style.paint(bold, fmt.Sprint("Session ", info.ID)), info.PCC.Address, info.PCE.Address)
		if len(r.Stats.Files) > 1 && info.First.Frame.Number > 0 {
			fmt.Fprint(out, "  from ", framePhrase(info.First.Frame, r.Stats.Files))
		}
		fmt.Fprintln(out)
		fmt.Fprint(out, style.paragraph(sessionPhrase(info)))
		if !info.Complete {
			fmt.Fprint(out, style.paragraph("Incomplete: "+readable.Escape(info.Blind)))
		}
	}
	if omitted := r.omittedSessionsPhrase(shown); omitted != "" {
		fmt.Fprintln(out, omitted)
	}
	if len(shown) > 0 {
		fmt.Fprintln(out)
	}
}

func writeTextFindings(out *bufio.Writer, r *Report, style Style) {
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
