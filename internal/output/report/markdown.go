package report

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// Limits that keep the report within the 65,536 characters of a comment on GitHub.
const (
	maxMarkdownFindings = 20
	maxMarkdownSessions = 10
	maxMarkdownRemarks  = 10
	maxMarkdownText     = 1000  // bytes of one cell or item, once escaped
	maxMarkdownGone     = 240   // bytes of one fault of the baseline
	maxMarkdownTable    = 17000 // bytes of the summary, and of the findings
)

// markdownText is present.Markdown for text that may be very long.
func markdownText(text string) string { return present.MarkdownWithin(text, maxMarkdownText) }

func writeMarkdown(out *bufio.Writer, r *Report) {
	fmt.Fprintf(out, "### PCEP check: %s\n\n", strings.ToUpper(string(r.Outcome.Verdict)))
	fmt.Fprintf(out, "**%s**\n\n", markdownText(r.findingsPhrase()))
	for _, reason := range r.reasons() {
		fmt.Fprintf(out, "- %s\n", markdownText(reason))
	}
	baseline := r.baseline(fewGone)
	if baseline != nil {
		fmt.Fprintf(out, "- **Baseline: %s.**\n", baseline.Tally)
	}
	troubles := r.troubles(fewTroubles)
	if troubles != nil {
		fmt.Fprintf(out, "- **LSPs: %s.**\n", troubles.Tally)
	}
	fmt.Fprintf(out, "- Read %s: %s.\n- Rules: %s.\n", markdownText(inputPhrase(r.Stats.Files)), r.extentPhrase(), r.Outcome.RulesPhrase())
	remarks := r.remarks()
	for i, remark := range remarks {
		if i == maxMarkdownRemarks {
			fmt.Fprintf(out, "- And %s.\n", readable.Count(len(remarks)-i, "more remark"))
			break
		}
		fmt.Fprintf(out, "- %s\n", markdownText(remark))
	}
	findings := r.notable(r.Result.Findings, maxMarkdownFindings)
	if r.isLarge() {
		faults := r.faults()
		writeMarkdownFaults(out, r, faults)
		if len(r.Result.Findings) > maxMarkdownFindings {
			findings = examples(faults)
		}
	}
	writeMarkdownFindings(out, r, findings[:min(len(findings), maxMarkdownFindings)])
	writeMarkdownGone(out, baseline)
	writeMarkdownTroubles(out, troubles)
	writeMarkdownSessions(out, r)
}

func writeMarkdownFaults(out *bufio.Writer, r *Report, faults []*fault) {
	if len(faults) == 0 {
		return
	}
	fmt.Fprint(out, "\n| Severity | At fault | Rule | Count | Peer |\n|---|---|---|--:|---|\n")
	room := maxMarkdownTable
	for i, f := range faults {
		if room < maxMarkdownText {
			fmt.Fprintf(out, "\nAnd %s, in the text and HTML reports.\n", readable.Count(len(faults)-i, "more row"))
			return
		}
		row := r.faultRow(f)
		who := markdownText(row.Who)
		if row.Members != "" {
			who += ": " + present.MarkdownWithin(row.Members, max(room/2, maxMarkdownText))
		}
		written, _ := fmt.Fprintf(out, "| %s | %s | `%s` | %d | %s |\n", row.Grade(), who, row.Rule, row.Count, markdownText(row.Peer))
		room -= written
	}
}

func writeMarkdownGone(out *bufio.Writer, baseline *baselineSummary) {
	if baseline == nil {
		return
	}
	for _, list := range baseline.Lists {
		fmt.Fprintf(out, "\n**%s**\n\n", list.Title)
		for _, line := range list.Lines {
			fmt.Fprintf(out, "- %s\n", present.MarkdownWithin(line, maxMarkdownGone))
		}
	}
}

func writeMarkdownTroubles(out *bufio.Writer, t *troubles) {
	if t == nil {
		return
	}
	fmt.Fprint(out, "\n**LSPs in trouble**\n\n")
	for _, sentence := range t.Sentences {
		fmt.Fprintf(out, "- %s\n", markdownText(sentence))
	}
	fmt.Fprintf(out, "\nTo learn more:\n\n```sh\n%s\n```\n", strings.Join(t.Commands, "\n"))
}

func writeMarkdownFindings(out *bufio.Writer, r *Report, shown []*analyze.Finding) {
	if len(shown) == 0 {
		return
	}
	fmt.Fprint(out, "\n| Severity | Rule | Offender | Where | What happened |\n|---|---|---|---|---|\n")
	room := maxMarkdownTable
	for i, f := range shown {
		if room < 0 {
			shown = shown[:i]
			break
		}
		where := markdownText(readable.Shorten(present.Frame(f.Frame, r.Stats.Files), 80))
		if f.Count > 1 {
			where += ", " + present.Repeats(f)
		}
		written, _ := fmt.Fprintf(out, "| %s | `%s` | %s | %s | %s |\n", f.Severity, f.Rule.ID, markdownText(r.offender(f)), where, r.markdownStory(f))
		room -= written
	}
	if omitted := occurrences(r.Result.Findings) - occurrences(shown); omitted > 0 {
		fmt.Fprintf(out, "\nAnd %d more, in the text, JSON and HTML reports.\n", omitted)
	}
}

func (r *Report) markdownStory(f *analyze.Finding) string {
	sentences := append([]string{r.say(f.Text)}, r.support(f)...)
	story := markdownText(strings.Join(sentences, " ")) + " " + f.Citation.String()
	if excuse := r.excuse(f); excuse != "" {
		story = "**" + markdownText(excuse) + "**<br>" + story
	}
	return story
}

func writeMarkdownSessions(out *bufio.Writer, r *Report) {
	shown := r.notableSessions(maxMarkdownSessions)
	if len(shown) == 0 {
		return
	}
	summary := readable.Count(len(r.Result.Sessions), "session")
	if incomplete := countIncomplete(r.Result.Sessions); incomplete > 0 {
		summary += fmt.Sprintf(", %d incomplete", incomplete)
	}
	fmt.Fprintf(out, "\n<details><summary>%s</summary>\n\n| Session | PCC | PCE | Seen |\n|---|---|---|---|\n", summary)
	for _, session := range shown {
		info := session.Info()
		seen := sessionPhrase(session)
		if !info.Complete {
			seen += ". Incomplete: " + info.Blind
		}
		fmt.Fprintf(out, "| %d | `%s` | `%s` | %s |\n", info.ID, r.Names.ShowPort(info.PCC.Address), r.Names.ShowPort(info.PCE.Address), markdownText(seen))
	}
	if omitted := r.omittedSessionsPhrase(shown, "--format json"); omitted != "" {
		fmt.Fprintf(out, "\n%s\n", omitted)
	}
	fmt.Fprint(out, "\n</details>\n")
}
