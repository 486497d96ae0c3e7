package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/report"
)

// A reportRequest is one report of check or test.
type reportRequest struct {
	flag   string // that asked for it
	format report.Format
	path   string
}

// A delivery is what a check or a test has to say at its end.
type delivery struct {
	verdict string
	remarks []string
	write   func(io.Writer, report.Format, present.Style) error
}

// deliver writes every report that it can. The main one is the last.
func (d delivery) deliver(requests []reportRequest) error {
	// The text report has the remarks too, and one reader should not get them twice.
	textShown := slices.ContainsFunc(requests, func(q reportRequest) bool { return q.format == report.Text && toStandardOutput(q.path) })
	if !textShown || !samePlace(os.Stdout, os.Stderr) {
		for _, text := range d.remarks {
			remark(text)
		}
	}
	var failures []error
	for _, request := range requests {
		if err := d.deliverOne(request); err != nil && !isClosedPipe(err) {
			failures = append(failures, err)
		}
	}
	if main := requests[len(requests)-1]; len(failures) == 0 && !toStandardOutput(main.path) {
		remark(fmt.Sprintf("the verdict is %s; the report is in %s", d.verdict, main.path))
	}
	return errors.Join(failures...)
}

func (d delivery) deliverOne(request reportRequest) error {
	write := func(w io.Writer) error { return d.write(w, request.format, styleFor(request.path)) }
	if toStandardOutput(request.path) {
		return write(&sink{})
	}
	return report.WriteWhole(request.path, write)
}
