package scorecard

import (
	"fmt"
	"io"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

type jsonList struct {
	SchemaVersion int          `json:"schema_version"`
	Cases         []jsonListed `json:"cases"`
}

type jsonListed struct {
	Case             string         `json:"case"`
	Title            string         `json:"title"`
	Rule             analyze.RuleID `json:"rule,omitempty"`
	Disruptive       bool           `json:"disruptive"`
	DisruptiveReason string         `json:"disruptive_reason,omitempty"`
	Slow             bool           `json:"slow"`
}

// WriteList lists cases, as text or as JSON.
func WriteList(w io.Writer, format Format, cases []*trial.Case, style present.Style) error {
	return buffered(w, func(out io.Writer) error {
		switch format {
		case Text:
			writeTextList(out, cases, fitted(style))
			return nil
		case JSON:
			list := jsonList{schemaVersion, make([]jsonListed, len(cases))}
			for i, c := range cases {
				list.Cases[i] = jsonListed{c.Name, c.Title, c.Breaks, c.Disruptive != "", c.Disruptive, c.Slow}
			}
			return jsonEncoder(out).Encode(list)
		default:
			return fmt.Errorf("the list of cases cannot be written as %s: use text or json", format)
		}
	})
}

// writeTextList gives each name whole, since it is what the user types next.
func writeTextList(out io.Writer, cases []*trial.Case, style present.Style) {
	const indent = "      "
	under := func(text string) { fmt.Fprintf(out, "%s%s\n", indent, column(text, len(indent), style)) }
	for _, document := range groupBy(cases, documentOf) {
		fmt.Fprintln(out, documentHeading(document.Heading, style))
		for _, c := range document.Items {
			fmt.Fprintln(out, " ", style.Paint(present.Bold, c.Name))
			if c.Breaks == "" {
				under(c.Title + ". Lawful.")
			} else {
				under(c.Title + ". Breaks " + string(c.Breaks) + ".")
			}
			if c.Disruptive != "" {
				under("Needs --disruptive. " + c.Disruptive)
			}
			if c.Slow {
				under("Needs --slow. It waits out a timer.")
			}
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, readable.Count(len(cases), "case"))
}
