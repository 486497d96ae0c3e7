package cli

import (
	"errors"
	"fmt"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
)

func verdictFlags() []*Flag {
	return []*Flag{{
		Name: "fail-on", Value: "SEVERITY", Choices: []string{"error", "warning", "never"}, Configurable: true, commands: forVerdicts,
		Help: "the severity that fails the check: error (the default), warning or never",
		set:  func(in *invocation, v string) (err error) { in.policy.FailOn, err = gate.ParseFailOn(v); return err },
	}, {
		Name: "judge", Value: "SIDE", Choices: []string{"pcc", "pce"}, Configurable: true, commands: forVerdicts,
		Help: "count only the findings against pcc, pce or an IP address, for tests that send faults on purpose",
		set:  func(in *invocation, v string) (err error) { in.policy.Judge, err = gate.ParseJudge(v); return err },
	}, {
		Name: "require", Value: "RULE", Completes: Rules, Repeatable: true, Configurable: true, commands: forVerdicts,
		Help: "fail if RULE was never exercised. It may be a glob",
		set:  (*invocation).addRequired,
	}, {
		Name: "baseline", Value: "REPORT", Completes: Files, commands: forVerdicts,
		Help: "count only the findings that are not in this earlier JSON report, and list those that are fixed",
		set:  (*invocation).readBaseline,
	}}
}

// addRequired leaves the checking to checkRequired, since the configuration may yet add rules.
func (in *invocation) addRequired(list string) error {
	return appendEach(&in.policy.Require, list, func(glob string) (string, error) { return glob, nil })
}

func checkRequired(globs []string, own []*analyze.Rule) error {
	for _, glob := range globs {
		if _, err := gate.MatchRules(glob, own...); err != nil {
			return err
		}
	}
	return nil
}

func (in *invocation) readBaseline(path string) (err error) {
	if in.policy.Baseline != nil {
		return errors.New("only one report can be the baseline; write one from all its captures")
	}
	if in.policy.Baseline, err = gate.LoadBaseline(path); err != nil {
		return err
	}
	in.options.Traced = in.policy.Baseline.Rules()
	return nil
}

// checkBaselineKept refuses to replace the baseline, after which a new fault would pass on its second run.
func (in *invocation) checkBaselineKept() error {
	if in.policy.Baseline == nil {
		return nil
	}
	baseline := claimPath("the baseline", in.policy.Baseline.Path)
	for _, out := range in.outputs() {
		if !toStandardOutput(out.path) && claimPath("", out.path).collides(baseline) {
			return fmt.Errorf("%s would overwrite the baseline; choose another name, and rename the report once you accept it", out.describe())
		}
	}
	return nil
}
