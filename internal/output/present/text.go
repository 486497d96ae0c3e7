package present

import (
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// FindingText returns a finding as lines that can be pasted into a bug report,
// each with its newline. It names the file when there are several.
func FindingText(f *analyze.Finding, files []string, style Style) string {
	return FindingHeading(f, files, style) + "\n" + FindingBody(f, files, Waiver(f), style)
}

// FindingHeading returns the first line of FindingText, without its newline.
func FindingHeading(f *analyze.Finding, files []string, style Style) string {
	heading := style.Paint(severityInk(f.Severity), string(f.Severity)) + "  " + style.Paint(Bold, string(f.Rule.ID)) +
		"  " + Frame(f.Frame, files) + "  " + style.Names.In(Offender(f))
	if f.Count > 1 {
		heading += "  (" + Repeats(f) + ")"
	}
	return heading
}

// FindingBody returns the lines under the heading. The excuse, if any, says why
// the finding does not count, and must be safe to print.
func FindingBody(f *analyze.Finding, files []string, excuse string, style Style) string {
	body := style.Paragraph(style.Names.In(readable.Escape(f.Text)))
	for _, line := range support(f, files, style.Names) {
		body += style.Paragraph(line)
	}
	body += "  " + style.Paint(faint, f.Citation.String()) + "\n"
	if excuse != "" {
		body += style.Paragraph(excuse)
	}
	return body
}

// OneLine joins the lines of an unwrapped FindingBody, as a packet comment needs for Wireshark's columns and tshark's fields.
func OneLine(body string) string { return strings.ReplaceAll(strings.TrimSpace(body), "\n  ", " ") }
