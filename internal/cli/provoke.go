package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/save"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/report"
	"github.com/pcepdump/pcepdump/internal/output/scorecard"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

func runTest(ctx context.Context, in *invocation) error {
	device, patterns, err := in.target()
	if err != nil {
		return err
	}
	chosen, err := in.selectCases(device.role, patterns)
	if err != nil {
		return err
	}
	requests, err := in.scorecards()
	if err != nil {
		return err
	}
	if in.lab.list {
		out := sink{path: in.output}
		return out.finish(scorecard.WriteList(&out, scorecard.Format(requests[len(requests)-1].format), chosen.run, in.style(in.output)))
	}
	ctx, stop := untilInterrupted(ctx)
	defer stop()
	result, err := in.provoke(ctx, &device, chosen)
	if result == nil {
		return err
	}
	card := &scorecard.Report{Result: result, Version: in.version, Names: in.names, Capture: in.input.Save.Path, Full: in.full}
	return cmp.Or(errors.Join(err, scorecardDelivery(card).deliver(requests)), verdictCode(result.Verdict()))
}

// provoke runs the cases. There may be a result beside an error, if only the capture could not be saved.
func (in *invocation) provoke(ctx context.Context, device *target, chosen selection) (_ *trial.Result, err error) {
	network, release, err := device.reach(in.lab)
	if err != nil {
		return nil, err
	}
	defer release()
	options := in.trialOptions(ctx, device)
	if path := in.input.Save.Path; path != "" {
		saved, failure := save.Create(path, save.Options{Comment: storedSettings(options.Analysis, device.end.Port())})
		if failure != nil {
			return nil, failure
		}
		defer func() { err = cmp.Or(err, saved.Close()) }()
		options.Save = saved.Write
	}
	done := 0
	options.OnOutcome = func(o *trial.Outcome) {
		done++
		// Cases that were given up at once say nothing that the report does not.
		if shown := *o; len(o.Ladder) > 0 {
			chosen.applyExpectation(&shown)
			fmt.Fprintf(os.Stderr, "[%*d/%d] %-16s %s\n", len(fmt.Sprint(len(chosen.run))), done, len(chosen.run), shown.Status, o.Case.Name)
		}
	}
	announce(device, chosen, in.lab)
	defer context.AfterFunc(ctx, func() {
		if interruptedBy(ctx) != nil {
			remark("interrupted; removing the test's LSPs, which a second Ctrl-C would leave")
		}
	})()
	result, err := trial.Run(ctx, network, options, chosen.run)
	for _, o := range result.Outcomes {
		chosen.applyExpectation(o)
	}
	return result, err
}

func (in *invocation) trialOptions(ctx context.Context, device *target) trial.Options {
	lab := in.lab
	options := trial.Options{
		Device: device.role, Address: device.device.String(), Analysis: in.options,
		ConnectTimeout: cmp.Or(lab.connectTimeout, routerPatience), Destination: lab.destination, Hops: lab.hops, Disruptive: lab.disruptive,
	}
	options.Analysis.AnswerWindow = cmp.Or(lab.timeout, defaultTimeout)
	if device.role == analyze.PCE {
		options.Address, options.ConnectTimeout = device.end.String(), cmp.Or(lab.connectTimeout, controllerPatience)
	}
	if lab.recoverCommand != "" {
		options.Recover = func() error {
			remark("the device no longer connects; running the command of --recover")
			if failure := runChild(ctx, shellCommand(lab.recoverCommand)); failure != "" {
				return errors.New("t" + strings.TrimSuffix(failure[1:], "."))
			}
			return nil
		}
	}
	return options
}

func shellCommand(line string) []string {
	if runtime.GOOS == "windows" {
		return []string{"cmd", "/C", line}
	}
	return []string{"sh", "-c", line}
}

func announce(device *target, chosen selection, lab lab) {
	remark(fmt.Sprintf("this test is for labs: it sends faulty messages to %s, and creates and deletes LSPs named %s*", device.device, trial.NamePrefix))
	if lab.disruptive {
		remark("with --disruptive it may also crash the device, and change or delete its other LSPs")
	}
	remark(strings.Join(slices.Insert(slices.Clone(chosen.heldBack), 0, "running "+readable.Count(len(chosen.run), "case")), "; "))
	if device.role == analyze.PCC {
		remark(fmt.Sprintf("listening on %s for %s", device.end, device.device))
	}
}

func (s selection) applyExpectation(o *trial.Outcome) {
	if slices.Contains(s.expectedToFail, o.Case) {
		o.ExpectFailure()
	}
}

// scorecards returns the reports that are asked for, the main one last, once all can be written.
func (in *invocation) scorecards() ([]reportRequest, error) {
	for _, r := range in.reports {
		if _, err := scorecard.ParseFormat(string(r.format)); err != nil {
			return nil, err
		}
	}
	format, err := scorecard.ParseFormat(in.format)
	if err != nil {
		return nil, err
	}
	return append(slices.Clone(in.reports), reportRequest{"-o", report.Format(format), in.output}), in.checkOutputs(nil)
}

func scorecardDelivery(card *scorecard.Report) delivery {
	write := func(w io.Writer, format report.Format, style present.Style) error {
		style.Names = card.Names
		return scorecard.Write(w, scorecard.Format(format), card, style)
	}
	return delivery{verdict: string(card.Result.Verdict()), remarks: card.Result.Remarks, write: write}
}

func verdictCode(verdict trial.Verdict) error {
	switch verdict {
	case trial.Pass:
		return nil
	case trial.NoVerdict:
		return exitInconclusive
	default:
		return exitFailed
	}
}
