package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/internal/evidence"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/story"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/reassembly"
)

// extractArgs are the flags of extract, as they were typed.
type extractArgs struct {
	rules, frames []string
	lsp           string
	anonymize     bool
}

func extractFlags() []*Flag {
	return []*Flag{{
		Name: "rule", Value: "RULE", Completes: Rules, Repeatable: true, commands: forExtract,
		Help: "show the first finding of RULE, or the one that --frame or --lsp chooses. It may be a glob",
		set: func(in *invocation, v string) error {
			return appendEach(&in.extract.rules, v, func(glob string) (string, error) { return strings.ToLower(glob), nil })
		},
	}, {
		Name: "frame", Value: "N", Repeatable: true, commands: forExtract,
		Help: "show frame N of the last file, or FILE:N, with its findings and its request or answer",
		set:  func(in *invocation, v string) error { return appendEach(&in.extract.frames, v, asTyped) },
	}, {
		Name: "lsp", Value: "NAME", commands: forExtract,
		Help: "show the story that why tells of NAME",
		set: func(in *invocation, v string) error {
			if in.extract.lsp != "" {
				return errors.New("only one LSP can be named; make an extract for each")
			}
			in.extract.lsp = v
			return nil
		},
	}, {
		Name: "anonymize", commands: forExtract,
		Help: "replace addresses, names and speaker IDs, and blank what cannot be read. Alone, it does so for all PCEP of the input",
		set:  func(in *invocation, v string) error { return parseSwitch(&in.extract.anonymize, v) },
	}}
}

func runExtract(ctx context.Context, in *invocation) error {
	request, err := in.extractRequest()
	if err != nil {
		return err
	}
	in.format = "pcapng"
	job, err := evidence.Start(request, &in.input, &in.options)
	if err != nil {
		return err
	}
	defer job.Close()
	result, stats, err := in.survey(ctx)
	if err != nil {
		return err
	}
	for _, session := range result.Sessions {
		if first := session.Info().First.Frame; first.IsLine {
			return fmt.Errorf("%s has messages without their packets, so no capture can be made of it; extract from a capture or a packet dump", stats.Files[first.File])
		}
	}
	extract, err := job.Finish(result, stats.Files)
	if err != nil {
		return err
	}
	defer extract.Close()
	var comments []string
	if in.adoptedSettings { // written afresh, since the input's own comment may hold anything
		comments = append(comments, storedSettings(in.options, in.input.Ports...))
	}
	out := &sink{path: in.output}
	if err := out.finish(extract.Write(out, comments...)); err != nil {
		return err
	}
	for _, text := range in.describeExtract(extract, &request, stats.Packets, stats.Files) {
		remark(text)
	}
	return nil
}

func (in *invocation) extractRequest() (evidence.Request, error) {
	args := in.extract
	request := evidence.Request{Rules: args.rules, Anonymize: args.anonymize}
	if len(in.args) == 0 && in.input.Interface == "" {
		return request, howToStart(in.command)
	}
	for _, glob := range args.rules {
		if _, err := gate.MatchRules(glob, in.ownRules()...); err != nil {
			return request, fmt.Errorf("--rule: %w", err)
		}
	}
	for _, text := range args.frames {
		frame, err := parseFrame(text, expandGlobs(in.args))
		if err != nil {
			return request, fmt.Errorf("--frame: %w", err)
		}
		request.Frames = append(request.Frames, frame)
	}
	if args.lsp != "" {
		request.LSP = new(story.ParseSubject(args.lsp, in.names))
	}
	switch {
	case request.IsWhole() && !request.Anonymize:
		return request, errors.New("say what to extract with --rule RULE, --frame N or --lsp NAME, or give --anonymize alone for all of it")
	case in.output == "":
		return request, errors.New("name the file to write, as in -o evidence.pcapng, or give -o - for standard output")
	}
	return request, nil
}

// parseFrame reads "20", which is of the last file, or "lab.pcap:20".
func parseFrame(text string, files []string) (frame reassembly.Frame, err error) {
	colon := strings.LastIndex(text, ":")
	if frame.Number, err = strconv.Atoi(text[colon+1:]); err != nil || frame.Number < 1 {
		return frame, fmt.Errorf("%q is not a frame; give its number, from 1, as in 20 or lab.pcap:20", text)
	}
	if frame.File = max(len(files)-1, 0); colon < 0 {
		return frame, nil
	}
	name := text[:colon]
	if frame.File = slices.Index(files, name); frame.File < 0 {
		frame.File = slices.IndexFunc(files, func(file string) bool { return filepath.Base(file) == name })
	}
	if frame.File < 0 {
		return frame, fmt.Errorf("%s is not among the inputs; name the file as it is named there", name)
	}
	return frame, nil
}

// describeExtract says what was written, and what judging it again has shown.
func (in *invocation) describeExtract(x *evidence.Extract, request *evidence.Request, packets int, files []string) []string {
	const listed = 10
	where := in.output
	if toStandardOutput(where) {
		where = "standard output"
	}
	lines := []string{fmt.Sprintf("wrote %d of %s to %s", x.Packets, readable.Count(packets, "packet"), where)}

	checked := "judged again, it has " + readable.Count(len(x.Findings), "finding") + " of the input and no other"
	switch {
	case len(x.Lost) > 0:
		var lost []string
		for _, rule := range slices.Sorted(maps.Keys(x.Lost)) {
			lost = append(lost, fmt.Sprintf("%d of %s", x.Lost[rule], rule))
		}
		checked += "; anonymizing has lost " + readable.List(lost, listed)
	case len(x.Findings) == 0:
		checked = "judged again, it has no finding"
	case request.IsWhole():
		checked = "judged again, it still has every finding of the input, and no other"
	}
	for _, f := range x.Asked[:min(len(x.Asked), listed)] {
		checked += fmt.Sprintf("\n  %s is still there, in frame %d (%s)", f.Rule.ID, f.Frame.Number, inputFrame(x.Origin(f), files))
	}
	if len(x.Asked) > listed {
		checked += fmt.Sprintf("\n  and so are %d more", len(x.Asked)-listed)
	}
	if len(request.Rules) == 0 {
		for _, frame := range request.Frames {
			checked += fmt.Sprintf("\n  %s is its frame %d", inputFrame(frame, files), x.Number(frame))
		}
	}
	if x.Stories > 0 {
		checked += fmt.Sprintf("\n  every step in the story of %q is still there", in.extract.lsp)
	}
	lines = append(lines, checked)

	if a := x.Anonymized; a != nil {
		text := fmt.Sprintf("replaced %s and %s", readable.Count(a.Addresses, "address"), readable.Count(a.Names, "name"))
		if len(a.Blanked) == 0 {
			text += "; nothing had to be blanked"
		} else {
			text += ", and blanked what could not be read:"
		}
		for _, b := range a.Blanked {
			text += fmt.Sprintf("\n  %s: %s in %s, first in %s",
				b.What, readable.Count(b.Bytes, "byte"), readable.Count(b.Places, "place"), inputFrame(b.First, files))
		}
		lines = append(lines, text)
	}
	if x.MayShrink {
		lines = append(lines, "not every packet could be tried, so a smaller extract may exist")
	}
	if x.NeedsKeys {
		lines = append(lines, "the extract is PCEPS and holds no TLS secrets, so its reader needs the key log too")
	}
	return lines
}

func inputFrame(frame reassembly.Frame, files []string) string {
	if len(files) > 1 {
		return present.Frame(frame, files)
	}
	return present.Frame(frame, nil) + " of the input"
}
