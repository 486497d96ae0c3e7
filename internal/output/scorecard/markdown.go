package scorecard

import (
	"fmt"
	"io"
	"strings"

	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// Limits in bytes that keep the report within the 65,536 characters of a comment on GitHub.
const (
	maxMarkdownText     = 600 // one cell or item
	maxMarkdownList     = 4000
	maxMarkdownFailures = 18000
	maxMarkdownAccounts = 26000
)

func markdownText(text string) string { return present.MarkdownWithin(text, maxMarkdownText) }

func writeMarkdown(out io.Writer, r *Report) {
	fmt.Fprintf(out, "### PCEP test: %s\n\n**%s**\n\n", strings.ToUpper(string(r.Result.Verdict())), r.verdictPhrase())
	fmt.Fprintf(out, "- %s: %s.\n", markdownText(r.device()), r.extent())
	if r.Capture != "" {
		fmt.Fprintf(out, "- The frames are those of %s.\n", markdownText(r.Capture))
	}
	writeWithin(out, maxMarkdownList, r.remarks(), func(remark string) string { return "- " + markdownText(remark) + "\n" })
	writeMarkdownDocuments(out, r)
	if failures := append(having(r.Result.Outcomes, trial.Failed), having(r.Result.Outcomes, trial.ExpectedFailure)...); len(failures) > 0 {
		fmt.Fprint(out, "\n**Failures**\n\n| Case | Expected | Observed | What happened |\n|---|---|---|---|\n")
		writeWithin(out, maxMarkdownFailures, failures, r.markdownFailure)
		writeWithin(out, maxMarkdownAccounts, failures, r.markdownAccount)
	}
	for _, status := range []trial.Status{trial.Inconclusive, trial.Skipped} {
		if groups := r.byReason(status); len(groups) > 0 {
			fmt.Fprintf(out, "\n**%s**\n\n| Count | Reason | Cases |\n|--:|---|---|\n", statusHeadings[status])
			writeWithin(out, maxMarkdownList, groups, func(g group[*trial.Outcome]) string {
				return fmt.Sprintf("| %d | %s | %s |\n", len(g.Items), markdownText(g.Heading), markdownText(r.namesPhrase(g.Items)))
			})
		}
	}
}

// writeWithin writes the items that fit a number of bytes, and counts the rest.
func writeWithin[T any](out io.Writer, room int, items []T, markdown func(T) string) {
	for i, item := range items {
		text := markdown(item)
		if room -= len(text); room < 0 {
			fmt.Fprintf(out, "\nAnd %d more, in the text, JSON and HTML reports.\n", len(items)-i)
			return
		}
		fmt.Fprint(out, text)
	}
}

func writeMarkdownDocuments(out io.Writer, r *Report) {
	if len(r.Result.Outcomes) == 0 {
		return
	}
	fmt.Fprint(out, "\n| Document | Cases |\n|---|---|\n")
	for _, document := range byDocument(r.Result.Outcomes) {
		fmt.Fprintf(out, "| %s | %s |\n", documentHeading(document.Heading, present.Style{}), tally(document.Items))
	}
	fmt.Fprintf(out, "| **All** | **%s** |\n", tally(r.Result.Outcomes))
}

func (r *Report) markdownFailure(o *trial.Outcome) string {
	name, expected, observed := "`"+o.Case.Name+"`", "", ""
	if o.Status == trial.ExpectedFailure {
		name += " (expected)"
	}
	if hasCodes(o) {
		expected, observed = markdownText(expectedPhrase(o)), markdownText(observedPhrase(o))
	}
	return fmt.Sprintf("| %s | %s | %s | %s |\n", name, expected, observed, markdownText(r.headline(o)))
}

// markdownAccount has a fence that nothing from the wire can close.
func (r *Report) markdownAccount(o *trial.Outcome) string {
	account, fence := r.account(o, present.Style{}), "```"
	for strings.Contains(account, fence) {
		fence += "`"
	}
	return fmt.Sprintf("\n<details><summary><code>%s</code></summary>\n\n%stext\n%s%s\n\n</details>\n", o.Case.Name, fence, account, fence)
}
