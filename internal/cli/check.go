package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/report"
)

func runCheck(ctx context.Context, in *invocation) error {
	if err := in.prepareInput(); err != nil {
		return err
	}
	format, err := report.ParseFormat(in.format)
	if err != nil {
		return err
	}
	// Files come first, so that a pager on standard output does not hold them up.
	requests := append(slices.Clone(in.reports), reportRequest{"-o", format, in.output})
	ctx, stop := untilInterrupted(ctx)
	defer stop()

	r := &report.Report{Options: in.options, Version: in.version, Names: in.names, Full: in.full, InputArgs: in.inputArgs()}
	w := in.newWatch()
	w.progress = newProgress(len(in.child) == 0)
	r.Recording = report.NewRecording()
	defer r.Recording.Close()
	for _, request := range requests {
		w.recordFor(request.format, r.Recording)
	}
	var childFailure string
	if r.Stats, childFailure, err = w.runWithChild(ctx, in.child); err != nil {
		return err
	}

	r.Result = w.analyzer.Result()
	if r.Stats.Corrupt {
		// Any message may be the work of the damage, so nobody is accused.
		r.Result, r.Recording = analyze.New(in.options).Result(), report.NewRecording()
		defer r.Recording.Close()
	}
	r.Outcome = gate.Decide(r.Result, r.Stats, in.policy)
	if childFailure != "" {
		r.Outcome.FailFor(childFailure)
	}
	if r.Stats.Interrupted {
		r.Outcome.FailFor("The check was stopped before the end of its input.")
	}
	return deliverVerdict(r, requests)
}

// inputArgs returns the arguments with which another command reads what this one does,
// or nil if that is gone once it is read.
func (in *invocation) inputArgs() (args []string) {
	var paths []string
	for _, file := range in.input.Files {
		if info, err := os.Stat(file.Name); file.Reader != nil || err != nil || !info.Mode().IsRegular() {
			return nil
		}
		paths = append(paths, file.Name)
	}
	if save := in.input.Save; len(paths) == 0 {
		if save.Path == "" || save.RotateBytes > 0 {
			return nil
		}
		paths = []string{save.Path}
	}
	for _, path := range paths {
		if strings.HasPrefix(path, "-") {
			path = "./" + path
		}
		args = append(args, path)
	}
	for _, port := range in.input.Ports {
		args = append(args, "--port", fmt.Sprint(port))
	}
	for _, host := range in.input.Hosts {
		args = append(args, "--host", host.String())
	}
	if in.input.KeyLog != "" {
		args = append(args, "--keylog", in.input.KeyLog)
	}
	return args
}

// recordFor keeps what a format shows.
func (w *watch) recordFor(format report.Format, recording *report.Recording) {
	switch format {
	case report.HTML:
		w.options.NewObserver = func() analyze.Observer { return analyze.Observer{OnMessage: recording.AddMessage} }
	case report.Pcapng:
		w.input.KeepPackets = true
		w.before = func(batch *pipeline.Batch) error {
			recording.AddPackets(batch.Packets)
			return nil
		}
	}
}

// runWithChild runs the watch for as long as the command runs, if there is one.
func (w *watch) runWithChild(ctx context.Context, command []string) (stats intake.Stats, failure string, err error) {
	if len(command) == 0 {
		stats, err = w.run(ctx)
		return stats, "", err
	}
	// A signal stops the command, and the capture then sees how its sessions close.
	capturing, stopCapture := context.WithCancel(context.WithoutCancel(ctx))
	defer stopCapture()
	running, stopChild := context.WithCancel(ctx)
	var child sync.WaitGroup
	w.input.Started = func() {
		child.Go(func() {
			failure = runChild(running, command)
			stopCapture()
		})
	}
	stats, err = w.run(capturing)
	stopChild()
	child.Wait()
	return stats, failure, err
}

// deliverVerdict writes the reports, and returns the verdict as an exit code.
func deliverVerdict(r *report.Report, requests []reportRequest) error {
	err := delivery{
		verdict: string(r.Outcome.Verdict),
		remarks: slices.Concat(r.Stats.Remarks, r.Stats.Unread, r.Result.Remarks, r.Outcome.RunFailures),
		write: func(w io.Writer, format report.Format, style present.Style) error {
			return report.Write(w, format, r, style)
		},
	}.deliver(requests)
	switch {
	case err != nil, r.Outcome.Verdict == gate.Pass:
		return err
	case r.Outcome.Verdict == gate.Inconclusive:
		return exitInconclusive
	default:
		return exitFailed
	}
}
