package cli

import "github.com/pcepdump/pcepdump/internal/gate"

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
		set:  func(in *invocation, v string) error { return appendEach(&in.policy.Require, v, parseRuleGlob) },
	}}
}
