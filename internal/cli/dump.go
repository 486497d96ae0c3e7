package cli

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/internal/output/dump"
	"github.com/pcepdump/pcepdump/tui"
)

func runDemo(ctx context.Context, in *invocation) error {
	if len(in.args) > 0 {
		return fmt.Errorf("demo reads its own capture; for yours, run: pcepdump %s", in.args[0])
	}
	in.input.Files = []pipeline.File{{Name: "demo", Reader: bytes.NewReader(fixtures.Demo())}}
	return runUI(ctx, in)
}

func runUI(ctx context.Context, in *invocation) error {
	forDumpOnly := func(f *Flag) bool { return f.Group == "Output" && f.Name != "filter" && f.Name != "names" }
	if !isScreen(os.Stdout) || slices.ContainsFunc(in.given, forDumpOnly) {
		return runDump(ctx, in)
	}
	if err := in.prepareInput(); err != nil {
		return err
	}
	ctx, stop := untilInterrupted(ctx)
	defer stop()
	return tui.Run(ctx, tui.Config{Input: in.input, Options: in.options, Policy: in.policy, Filter: in.filterText, Version: in.version, Names: in.names})
}

func (in *invocation) newPrinter(out *sink) *dump.Printer {
	in.listing.JSON, in.listing.Style = in.format == "json", in.style(in.output)
	return dump.NewPrinter(out, in.listing)
}

func runDump(ctx context.Context, in *invocation) error {
	if err := in.prepareInput(); err != nil {
		return err
	}
	ctx, stop := untilInterrupted(ctx)
	defer stop()

	out := &sink{path: in.output}
	printer := in.newPrinter(out)
	w := in.newWatch()
	w.progress = newProgress(!toStandardOutput(in.output) || isRegular(os.Stdout))
	w.options.Streaming, w.handle = true, printer.Print
	printer.Observe(&w.options)
	w.before = func(batch *pipeline.Batch) error {
		printer.SetFiles(batch.Stats.Files)
		return nil
	}
	// A Result costs as much as there are sessions, so its remarks are polled.
	remarks := remarker{}
	var polled time.Time
	w.after = func(batch *pipeline.Batch) error {
		remarks.say(batch.Stats.Remarks, w.progress)
		if time.Since(polled) > time.Second {
			remarks.say(w.analyzer.Result().Remarks, w.progress)
			polled = time.Now()
		}
		return printer.Err()
	}
	stats, err := w.run(ctx)
	if failure := printer.Close(); err == nil {
		err = failure
	}
	if err == nil && stats.Interrupted {
		return cmp.Or(out.finish(nil), in.partialError(stats))
	}
	if err == nil {
		remarks.say(stats.Unread, w.progress)
		result := w.analyzer.Result()
		remarks.say(result.Remarks, w.progress)
		if result.Messages == 0 && len(stats.Unread) == 0 {
			remark(noMessages(stats))
		}
	}
	return out.finish(err)
}

// partialError keeps what an interrupted dump wrote from passing for all of it.
func (in *invocation) partialError(stats intake.Stats) error {
	written := "The output"
	if !toStandardOutput(in.output) {
		written = in.output
	}
	if saved := in.input.Save.Path; saved != "" {
		written += ", like " + saved + ","
	}
	return fmt.Errorf("%s %s is partial; for all of it, run the command again", strings.Join(stats.Unread, " "), written)
}

func noMessages(stats intake.Stats) string {
	if stats.Packets == 0 {
		return "No PCEP message was found: there were no packets."
	}
	return fmt.Sprintf("No PCEP message was found in %s. If a session on another port was already up, name the port with --port.", stats.Contents)
}

func isRegular(f *os.File) bool {
	info, err := f.Stat()
	return err == nil && info.Mode().IsRegular()
}
