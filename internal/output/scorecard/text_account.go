package scorecard

import (
	"fmt"
	"io"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// account tells all of one case, in lines that can be pasted into a bug report.
func (r *Report) account(o *trial.Outcome, style present.Style) string {
	style = fitted(style)
	var out strings.Builder
	for _, f := range append([]fact{{"Sent", o.Case.Title}}, r.facts(o)...) {
		fmt.Fprintf(&out, "  %-8s  %s\n", f.Label, column(f.Text, len("  Expected  "), style))
	}
	r.writeFindings(&out, o.Findings, style)
	if len(o.Aside) > 0 {
		fmt.Fprint(&out, "\n  Also found, which does not decide the case:\n")
		r.writeFindings(&out, o.Aside, style)
	}
	if rungs := r.ladder(o); len(rungs) > 0 {
		fmt.Fprintln(&out)
		r.writeLadder(&out, rungs, style)
	}
	return out.String()
}

func (r *Report) writeFindings(out io.Writer, findings []*analyze.Finding, style present.Style) {
	const indent = "  "
	style.Names, style.Width = r.Names, style.Width-len(indent)
	for _, f := range findings {
		heading := present.FindingHeading(f, r.files(), style)
		if uniseg.StringWidth(present.FindingHeading(f, r.files(), present.Style{Names: r.Names})) > style.Width {
			heading = strings.Replace(heading, "  frame ", "\n  frame ", 1)
		}
		fmt.Fprintln(out)
		for line := range strings.Lines(heading + "\n" + present.FindingBody(f, r.files(), present.Waiver(f), style)) {
			fmt.Fprint(out, indent, line)
		}
	}
}

func (r *Report) writeLadder(out io.Writer, rungs []rung, style present.Style) {
	arrowWidth := len("--PCInitiate->")
	for _, each := range rungs {
		arrowWidth = max(arrowWidth, len("--"+each.Type+"->"))
	}
	head := fmt.Sprintf("  Frame  Seconds  Tester%*s", arrowWidth-len("Tester"), r.role())
	fmt.Fprintln(out, style.Paint(present.Bold, head))
	for _, each := range rungs {
		frame, detail := "", each.Detail
		if each.Frame != 0 {
			frame = fmt.Sprint(each.Frame)
		}
		if each.Purpose != "" {
			detail = "[" + string(each.Purpose) + "] " + detail
		}
		line := fmt.Sprintf("  %5s  %7s  %s  %s", frame, each.Offset, arrow(each, arrowWidth, style), column(detail, len(head)+2, style))
		fmt.Fprintln(out, strings.TrimRight(line, " "))
	}
}

func arrow(each rung, width int, style present.Style) string {
	if each.Type == "" {
		return strings.Repeat(" ", width)
	}
	shaft := each.Type + strings.Repeat("-", width-len(each.Type)-len("-->"))
	switch {
	case each.AtFault:
		return style.Paint(present.Red, "<-"+shaft+"-")
	case each.FromDevice:
		return "<-" + shaft + "-"
	case each.Purpose == trial.Provocation:
		return style.Paint(present.Bold, "--"+shaft+">")
	default:
		return "--" + shaft + ">"
	}
}
