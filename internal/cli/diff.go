package cli

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/pcepdump/pcepdump/internal/output/diff"
)

func runDiff(ctx context.Context, in *invocation) error {
	if len(in.args) != 2 {
		return errors.New("name two captures, as in: pcepdump diff before.pcap after.pcap")
	}
	// The output must replace neither capture, and standard input can be only one of them.
	if err := new(*in).prepareInput(); err != nil {
		return err
	}
	before, err := summarize(ctx, *in, in.args[0])
	if err != nil {
		return err
	}
	debug.FreeOSMemory() // of the first analyzer, before the second grows
	after, err := summarize(ctx, *in, in.args[1])
	if err != nil {
		return err
	}
	difference := diff.Compare(before, after)
	for _, text := range difference.Remarks() {
		remark(in.names.In(text))
	}
	out := &sink{path: in.output}
	if in.format == "json" {
		err = out.finish(difference.WriteJSON(out, in.names))
	} else {
		err = out.finish(difference.WriteText(out, in.style(in.output)))
	}
	if len(difference.Changes) > 0 && (err == nil || isClosedPipe(err)) {
		return exitFailed
	}
	return err
}

func summarize(ctx context.Context, in invocation, path string) (*diff.Summary, error) {
	// A finding that is only counted has no LSP to be known by.
	in.args, in.options.MaxListed = []string{path}, 0
	result, stats, err := in.survey(ctx)
	if err != nil {
		return nil, err
	}
	name := in.input.Files[0].Name
	if len(stats.Unread) > 0 {
		return nil, fmt.Errorf("%s was not read to its end, so a change could be missed or made up; compare a whole copy", name)
	}
	if result.Judged == 0 {
		return nil, fmt.Errorf("%s holds no PCEP that can be read, so there is nothing to compare; to see why, run: pcepdump check %s", name, path)
	}
	return diff.Summarize(result, name), nil
}
