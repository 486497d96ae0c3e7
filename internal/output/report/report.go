// Package report writes the result of a check for people and for programs. It
// judges nothing, and equal input gives equal bytes in every format.
package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// A Report is all that the formats draw on. Writing does not change it.
type Report struct {
	Result  analyze.Result
	Stats   intake.Stats
	Outcome gate.Outcome
	Options analyze.Options
	Version string
	// Names stand for addresses. It may be nil.
	Names *names.Names
	// Full lifts the limits that keep the text short, and gives each offender its own row.
	Full bool
	// InputArgs are the arguments that read the same input again, for the commands that
	// the report suggests. It is empty if the input is gone.
	InputArgs []string
	// Recording may be nil unless the format needs it.
	Recording *Recording
}

// Format is a kind of report.
type Format string

// The formats.
const (
	Text     Format = "text"
	JSON     Format = "json"
	JUnit    Format = "junit"
	SARIF    Format = "sarif"
	Markdown Format = "markdown"
	HTML     Format = "html"
	Pcapng   Format = "pcapng"
)

// ParseFormat reads the name of a format.
func ParseFormat(name string) (Format, error) {
	switch format := Format(strings.ToLower(strings.TrimSpace(name))); format {
	case Text, JSON, JUnit, SARIF, Markdown, HTML, Pcapng:
		return format, nil
	default:
		return "", fmt.Errorf("%q is not a report format: use text, json, junit, sarif, markdown, html or pcapng", name)
	}
}

// NeedsRecording reports whether the format shows messages or packets, which
// only a Recording keeps.
func (f Format) NeedsRecording() bool { return f == HTML || f == Pcapng }

// Write writes the report in one format.
func Write(w io.Writer, f Format, r *Report, style present.Style) error {
	if f.NeedsRecording() && r.Recording == nil {
		return fmt.Errorf("the %s report needs a recording of the run", f)
	}
	if f != Pcapng {
		w = readable.Defusing(w)
	}
	// A bufio.Writer keeps its first error for Flush, so the formats need not check each write.
	out := bufio.NewWriterSize(w, 64<<10)
	var err error
	switch f {
	case Text:
		writeText(out, r, style)
	case JSON:
		err = writeJSON(out, r)
	case JUnit:
		err = writeJUnit(out, r)
	case SARIF:
		err = writeSARIF(out, r)
	case Markdown:
		writeMarkdown(out, r)
	case HTML:
		err = writeHTML(out, r)
	case Pcapng:
		err = writePcapng(out, r)
	default:
		err = fmt.Errorf("%q is not a report format", f)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

// convert maps a slice. The result is never nil, so it marshals as a list.
func convert[From, To any](items []From, each func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = each(item)
	}
	return converted
}
