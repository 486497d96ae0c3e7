// Package scorecard writes the result of pcepdump test for people and for programs.
// It judges nothing, and equal input gives equal bytes in every format.
package scorecard

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// A Report is all that the formats draw on. Writing does not change it.
type Report struct {
	Result  *trial.Result
	Version string
	// Names stand for addresses. It may be nil.
	Names *names.Names
	// Capture is the file that holds the run's packets, or "".
	Capture string
	// Full lifts the limits that keep the text short.
	Full bool
}

// Format is a kind of report.
type Format string

// The formats.
const (
	Text     Format = "text"
	JSON     Format = "json"
	JUnit    Format = "junit"
	Markdown Format = "markdown"
	HTML     Format = "html"
)

// ParseFormat reads the name of a format.
func ParseFormat(name string) (Format, error) {
	switch format := Format(strings.ToLower(strings.TrimSpace(name))); format {
	case Text, JSON, JUnit, Markdown, HTML:
		return format, nil
	default:
		return "", fmt.Errorf("%q is not a format of a test's report: use text, json, junit, markdown or html", name)
	}
}

// Write writes the report in one format.
func Write(w io.Writer, format Format, r *Report, style present.Style) error {
	return buffered(w, func(out io.Writer) error {
		switch format {
		case Text:
			writeText(out, r, style)
			return nil
		case JSON:
			return writeJSON(out, r)
		case JUnit:
			return writeJUnit(out, r)
		case Markdown:
			writeMarkdown(out, r)
			return nil
		case HTML:
			return writeHTML(out, r)
		default:
			return fmt.Errorf("a test's report cannot be written as %q", format)
		}
	})
}

// buffered keeps the first error of w until the end, so the formats need not check each write.
func buffered(w io.Writer, write func(io.Writer) error) error {
	out := bufio.NewWriter(readable.Defusing(w))
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}
