package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

const (
	// maxTextLines is the length of a large capture's report, unless naming the offenders takes more.
	maxTextLines    = 200
	minTextFindings = 3
	// maxClosingRouters limits the routers that are named again under the verdict.
	maxClosingRouters = 20
	// listWidth is where a list of routers wraps in a file.
	listWidth = 120
)

// findingText is present.FindingText with what only the whole report knows.
func (r *Report) findingText(f *analyze.Finding, style present.Style) string {
	style.Names = r.Names
	heading := present.FindingHeading(f, r.Stats.Files, style)
	if len(r.Result.Sessions) > 1 && f.Session.ID() != 0 {
		heading += fmt.Sprintf("  session %d", f.Session.ID())
	}
	return heading + "\n" + present.FindingBody(f, r.Stats.Files, r.excuse(f), style)
}

func writeText(out *bufio.Writer, r *Report, style present.Style) {
	var faults []*fault
	if r.isLarge() {
		faults = r.faults()
	}
	var opening, closing strings.Builder
	writeTextFaults(&opening, r, faults, style)
	writeTextSessions(&opening, r, style)
	writeTextClosing(&closing, r, faults, style)

	shown := r.Result.Findings
	if r.isLarge() && !r.Full {
		const omissionLines = 2
		room := maxTextLines - omissionLines - strings.Count(opening.String(), "\n") - strings.Count(closing.String(), "\n")
		shown = r.findingsWithin(room, faults, style)
	}
	fmt.Fprint(out, opening.String())
	for _, f := range shown {
		fmt.Fprintln(out, r.findingText(f, style))
	}
	if omitted := occurrences(r.Result.Findings) - occurrences(shown); omitted > 0 {
		fmt.Fprintf(out, "And %s; --full lists all.\n\n", readable.Count(omitted, "more finding"))
	}
	fmt.Fprint(out, closing.String())
}

// unlessFull returns the limit, or none for a full report.
func (r *Report) unlessFull(limit int) int {
	if r.Full {
		return math.MaxInt
	}
	return limit
}

// findingsWithin returns all findings if they fit in the lines, and otherwise the examples that do, in order of frame.
func (r *Report) findingsWithin(lines int, faults []*fault, style present.Style) []*analyze.Finding {
	fitting := func(findings []*analyze.Finding) []*analyze.Finding {
		room := lines
		for i, f := range findings {
			if room -= strings.Count(r.findingText(f, style), "\n") + 1; room < 0 && i >= minTextFindings {
				return findings[:i]
			}
		}
		return findings
	}
	if all := r.Result.Findings; len(fitting(all)) == len(all) {
		return all
	}
	shown := fitting(examples(faults))
	slices.SortStableFunc(shown, func(a, b *analyze.Finding) int { return compareFrames(a.Frame, b.Frame) })
	return shown
}

func writeTextFaults(out io.Writer, r *Report, faults []*fault, style present.Style) {
	if len(faults) == 0 {
		return
	}
	const grade, who, rule = "Severity", "At fault", "Rule"
	rows := convert(faults, r.faultRow)
	gradeWidth, whoWidth, ruleWidth, countWidth := len(grade), len(who), len(rule), len("Count")
	for _, row := range rows {
		gradeWidth, whoWidth = max(gradeWidth, len(row.Grade())), max(whoWidth, utf8.RuneCountInString(row.Who))
		ruleWidth, countWidth = max(ruleWidth, len(row.Rule)), max(countWidth, len(fmt.Sprint(row.Count)))
	}
	line := func(grade, who, rule, count, peer string) string {
		return fmt.Sprintf("%-*s  %-*s  %-*s  %*s  %s", gradeWidth, grade, whoWidth, who, ruleWidth, rule, countWidth, count, peer)
	}
	fmt.Fprintln(out, style.Paint(present.Bold, line(grade, who, rule, "Count", "Peer")))
	style.Width = cmp.Or(style.Width, listWidth)
	for _, row := range rows {
		fmt.Fprintln(out, line(row.Grade(), row.Who, string(row.Rule), fmt.Sprint(row.Count), row.Peer))
		if row.Members != "" {
			fmt.Fprint(out, style.Paragraph(row.Members))
		}
	}
	fmt.Fprintln(out)
}

func writeTextSessions(out io.Writer, r *Report, style present.Style) {
	shown := r.notableSessions(r.unlessFull(maxPlainSessions))
	for _, session := range shown {
		info := session.Info()
		fmt.Fprintf(out, "%s  PCC %s  PCE %s", style.Paint(present.Bold, fmt.Sprint("Session ", info.ID)),
			r.Names.ShowPort(info.PCC.Address), r.Names.ShowPort(info.PCE.Address))
		if len(r.Stats.Files) > 1 && info.First.Frame.Number > 0 {
			fmt.Fprint(out, "  from ", present.Frame(info.First.Frame, r.Stats.Files))
		}
		fmt.Fprintln(out)
		fmt.Fprint(out, style.Paragraph(sessionPhrase(session)))
		if !info.Complete {
			fmt.Fprint(out, style.Paragraph("Incomplete: "+readable.Escape(info.Blind)))
		}
	}
	if omitted := r.omittedSessionsPhrase(shown, "--full"); omitted != "" {
		fmt.Fprintln(out, omitted)
	}
	if len(shown) > 0 {
		fmt.Fprintln(out)
	}
}

// writeTextClosing writes what stays on the screen: the LSPs in trouble, the remarks and the verdict.
func writeTextClosing(out io.Writer, r *Report, faults []*fault, style present.Style) {
	paragraphs := func(texts []string) {
		for _, text := range texts {
			fmt.Fprint(out, style.Paragraph(text))
		}
	}
	troubles := r.troubles(r.unlessFull(fewTroubles))
	if troubles != nil {
		fmt.Fprintln(out, style.Paint(present.Bold, "LSPs in trouble"))
		paragraphs(troubles.Sentences)
		// A command that was wrapped could not be pasted.
		fmt.Fprintf(out, "  To learn more:\n    %s\n\n", strings.Join(troubles.Commands, "\n    "))
	}
	baseline := r.baseline(r.unlessFull(fewGone))
	if baseline != nil {
		for _, list := range baseline.Lists {
			fmt.Fprintln(out, style.Paint(present.Bold, list.Title))
			paragraphs(list.Lines)
			fmt.Fprintln(out)
		}
	}
	if remarks := r.remarks(); len(remarks) > 0 {
		fmt.Fprintln(out, style.Paint(present.Bold, "Remarks"))
		paragraphs(remarks)
		fmt.Fprintln(out)
	}
	verdict := style.Paint(verdictInk(r.Outcome.Verdict), strings.ToUpper(string(r.Outcome.Verdict)))
	fmt.Fprintf(out, "%s  %s\n", verdict, r.findingsPhrase())
	paragraphs(r.reasons())
	if routers := r.routersAtFault(faults); len(routers) > 0 {
		fmt.Fprint(out, style.Paragraph(readable.Plural(len(routers), "Router")+" at fault: "+readable.List(routers, maxClosingRouters)+"."))
	}
	if baseline != nil {
		fmt.Fprintf(out, "Baseline: %s\n", baseline.Tally)
	}
	if troubles != nil {
		fmt.Fprintf(out, "LSPs: %s\n", style.Paint(present.Yellow, troubles.Tally))
	}
	fmt.Fprintf(out, "Read: %s\nRules: %s\n", r.extentPhrase(), r.Outcome.RulesPhrase())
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
