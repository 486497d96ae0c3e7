// Package explain describes rules and PCErr codes, from the analyzer's own values.
package explain

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// List returns a table with a line for each rule.
func List(rules []*analyze.Rule) string {
	var b strings.Builder
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "RULE\tSEVERITY\tSOURCE\tFAULT")
	for _, rule := range rules {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", rule.ID, rule.Severity, rule.Citation, rule.Summary)
	}
	table.Flush()
	return b.String()
}

// A Section is a labelled paragraph about a rule.
type Section struct {
	Label, Text string
}

// Sections returns all that there is to say about a rule, after its summary.
func Sections(rule *analyze.Rule) []Section {
	severity := string(rule.Severity)
	if rule.Level == analyze.Must && rule.Severity != analyze.Error {
		severity += "; an error under --strict"
	}
	sections := []Section{
		{"Source", fmt.Sprintf("%s (%s)", rule.Citation, rule.Level)},
		{"Severity", severity},
		{"Meaning", rule.Meaning},
		{"Why it matters", rule.Why},
		{"PCErr", answer(rule.Errors)},
		{"Usual cause", rule.UsualCause},
	}
	return slices.DeleteFunc(sections, func(s Section) bool { return s.Text == "" })
}

// answer returns "" for a fault that has no PCErr of its own.
func answer(codes []dissect.ErrorCode) string {
	if len(codes) == 0 {
		return ""
	}
	var spelt []string
	for _, code := range codes {
		spelt = append(spelt, present.ErrorCode(code))
	}
	return "The receiver of the faulty message must send " + strings.Join(spelt, " or ") + "."
}

// Rule returns a rule in full, wrapped at width.
func Rule(rule *analyze.Rule, width int) string {
	text := Wrap(string(rule.ID)+": ", rule.Summary, width)
	for _, section := range Sections(rule) {
		if section.Label != "Severity" {
			text += "\n"
		}
		text += Wrap(fmt.Sprintf("%-16s", section.Label), section.Text, width)
	}
	return text
}

// Wrap returns head and text as lines that fit width, with text in a column of its own.
func Wrap(head, text string, width int) string {
	var b strings.Builder
	b.WriteString(head)
	column := len(head)
	for word := range strings.FieldsSeq(text) {
		length := len([]rune(word))
		switch {
		case column == len(head):
		case column+1+length > width:
			b.WriteString("\n" + strings.Repeat(" ", len(head)))
			column = len(head)
		default:
			b.WriteByte(' ')
			column++
		}
		b.WriteString(word)
		column += length
	}
	return b.String() + "\n"
}
