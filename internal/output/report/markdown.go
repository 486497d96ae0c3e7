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
	maxMarkdownText     = 1000 // bytes of one cell or item, once escaped
)

// markdownEscapes defuses markup, and what forges make of plain text: maths,
// links, mentions and references. A word joiner is invisible.
var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`,
	"&", "&amp;", "<", "&lt;", ">", "&gt;", "://", ":&#8288;//", "www.", "www&#8288;.",
	"@", "@&#8288;", "#", `\#&#8288;`, "!", "!&#8288;",
)

func escapeMarkdown(text string) string { return markdownEscapes.Replace(readable.Escape(text)) }

// markdownText is escapeMarkdown for text that may be very long.
func markdownText(text string) string {
	for limit := maxMarkdownText; ; limit -= limit / 4 {
		if escaped := escapeMarkdown(shorten(text, limit)); len(escaped) <= maxMarkdownText {
			return escaped
		}
	}
}

func writeMarkdown(out *bufio.Writer, r *Report) {
	fmt.Fprintf(out, "### PCEP check: %s\n\n", strings.ToUpper(string(r.Outcome.Verdict)))
	fmt.Fprintf(out, "**%s**\n\n", markdownText(r.findingsPhrase()))
	for _, reason := range r.reasons() {
		fmt.Fprintf(out, "- %s\n", markdownText(reason))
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
	writeMarkdownFindings(out, r)
	writeMarkdownSessions(out, r)
}

func writeMarkdownFindings(out *bufio.Writer, r *Report) {
	shown := r.notableFindings(maxMarkdownFindings)
	if len(shown) == 0 {
		return
	}
	fmt.Fprint(out, "\n| Severity | Rule | Offender | Where | What happened |\n|---|---|---|---|---|\n")
	for _, f := range shown {
		where := markdownText(shorten(present.Frame(f.Frame, r.Stats.Files), 80))
		if f.Count > 1 {
			where += ", " + present.Repeats(f)
		}
		fmt.Fprintf(out, "| %s | `%s` | %s | %s | %s |\n", f.Severity, f.Rule.ID, markdownText(present.Offender(f)), where, r.markdownStory(f))
	}
	if omitted := occurrences(r.Result.Findings) - occurrences(shown); omitted > 0 {
		fmt.Fprintf(out, "\nAnd %d more, in the text, JSON and HTML reports.\n", omitted)
	}
}

func (r *Report) markdownStory(f *analyze.Finding) string {
	sentences := append([]string{f.Text}, present.Support(f, r.Stats.Files)...)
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
		fmt.Fprintf(out, "| %d | `%s` | `%s` | %s |\n", info.ID, info.PCC.Address, info.PCE.Address, markdownText(seen))
	}
	if omitted := r.omittedSessionsPhrase(shown); omitted != "" {
		fmt.Fprintf(out, "\n%s\n", omitted)
	}
	fmt.Fprint(out, "\n</details>\n")
}
