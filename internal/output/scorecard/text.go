package scorecard

import (
	"fmt"
	"io"
	"strings"

	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// A mark shows a status by sign as well as by colour.
type mark struct {
	sign string
	ink  present.Ink
}

var marks = map[trial.Status]mark{
	trial.Passed:          {"✓", present.Green},
	trial.Failed:          {"✗", present.Red},
	trial.ExpectedFailure: {"!", present.Yellow},
	trial.Inconclusive:    {"?", present.Yellow},
	trial.Skipped:         {"-", present.Bold},
}

var verdictInks = map[trial.Verdict]present.Ink{trial.Pass: present.Green, trial.Fail: present.Red, trial.NoVerdict: present.Yellow}

func signOf(status trial.Status, style present.Style) string {
	return style.Paint(marks[status].ink, marks[status].sign)
}

func writeText(out io.Writer, r *Report, style present.Style) {
	style = fitted(style)
	for _, document := range byDocument(r.Result.Outcomes) {
		writeTextDocument(out, r, document, style)
	}
	told := having(r.Result.Outcomes, trial.Failed)
	if r.Full {
		told = append(told, having(r.Result.Outcomes, trial.ExpectedFailure, trial.Inconclusive)...)
	}
	for _, o := range told {
		if o.Status != trial.Inconclusive || len(o.Ladder) > 0 {
			heading := strings.ToUpper(statusWords(o.Status))
			fmt.Fprintf(out, "%s  %s\n%s\n", style.Paint(marks[o.Status].ink, heading), style.Paint(present.Bold, o.Case.Name), r.account(o, style))
		}
	}
	writeTextReasons(out, r, trial.Inconclusive, style)
	writeTextReasons(out, r, trial.Skipped, style)
	if remarks := r.remarks(); len(remarks) > 0 {
		fmt.Fprintln(out, style.Paint(present.Bold, "Remarks"))
		for _, remark := range remarks {
			fmt.Fprint(out, style.Paragraph(remark))
		}
		fmt.Fprintln(out)
	}
	writeTextSummary(out, r, style)
}

// writeTextDocument leaves the cases that have no result to writeTextReasons, unless the report is full.
func writeTextDocument(out io.Writer, r *Report, document group[*trial.Outcome], style present.Style) {
	shown, unshown := document.Items, outcomes(nil)
	if !r.Full {
		shown, unshown = having(shown, trial.Passed, trial.Failed, trial.ExpectedFailure), having(shown, trial.Inconclusive, trial.Skipped)
	}
	if len(shown) == 0 {
		return
	}
	fmt.Fprintln(out, documentHeading(document.Heading, style))
	nameWidth := 0
	for _, o := range shown {
		nameWidth = max(nameWidth, len(shortName(o.Case)))
	}
	room := max(style.Width-len("  x ")-nameWidth-len("  "), minColumn)
	for _, o := range shown {
		fmt.Fprintf(out, "  %s %-*s  %s\n", signOf(o.Status, style), nameWidth, shortName(o.Case), cut(o.Case.Title, room))
		if r.Full && o.Status == trial.Passed && o.Reason != "" {
			fmt.Fprintf(out, "      %s\n", column(r.say(o.Reason), len("      "), style))
		}
	}
	if len(unshown) > 0 {
		fmt.Fprintf(out, "    and %s\n", tally(unshown))
	}
	fmt.Fprintln(out)
}

func documentHeading(document string, style present.Style) string {
	return strings.TrimSpace(style.Paint(present.Bold, document) + "  " + present.Subject(document))
}

func writeTextReasons(out io.Writer, r *Report, status trial.Status, style present.Style) {
	groups := r.byReason(status)
	if len(groups) == 0 {
		return
	}
	fmt.Fprintln(out, style.Paint(present.Bold, statusHeadings[status]))
	const start = len("  123  ")
	for _, g := range groups {
		fmt.Fprintf(out, "  %3d  %s\n", len(g.Items), column(g.Heading, start, style))
		fmt.Fprintf(out, "%*s%s\n", start+2, "", column(r.namesPhrase(g.Items), start+2, style))
	}
	if len(groups[0].Items) > fewNames && !r.Full {
		fmt.Fprintln(out, "  --full names them all.")
	}
	fmt.Fprintln(out)
}

// writeTextSummary is also the key to the signs.
func writeTextSummary(out io.Writer, r *Report, style present.Style) {
	fmt.Fprintln(out, style.Paint(present.Bold, r.device()))
	fmt.Fprint(out, style.Paragraph(r.extent()))
	if r.Capture != "" {
		fmt.Fprint(out, style.Paragraph("The frames are those of "+readable.Escape(r.Capture)))
	}
	for _, status := range statuses {
		if n := r.Result.Count(status); n > 0 {
			fmt.Fprintf(out, "  %s %s\n", signOf(status, style), countPhrase(n, status))
		}
	}
	verdict := r.Result.Verdict()
	fmt.Fprintf(out, "\n%s  %s\n", style.Paint(verdictInks[verdict], strings.ToUpper(string(verdict))), r.verdictPhrase())
}
