package gate

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// Verdict is the answer of a check.
type Verdict string

// The verdicts.
const (
	Pass         Verdict = "pass"
	Fail         Verdict = "fail"
	Inconclusive Verdict = "inconclusive"
)

// Standing is what a policy makes of one finding.
type Standing string

// The standings.
const (
	Failing   Standing = "failing"    // it fails the check
	Tolerated Standing = "tolerated"  // it is less severe than FailOn
	Waived    Standing = "waived"     // a waiver covers it
	OtherSide Standing = "other-side" // Judge does not choose its offender
	Known     Standing = "known"      // the baseline has it
)

// Counts sums the Count of findings, so it does not depend on how many are listed.
type Counts struct {
	// Errors, Warnings and Notes divide all findings, whatever their standing.
	Errors, Warnings, Notes int
	// Failing, Waived, OtherSide and Known count those with that Standing.
	Failing, Waived, OtherSide, Known int
}

// RuleCounts counts the rules by status.
type RuleCounts struct {
	Passed, Failed, Unknown, NotExercised int
}

// An Outcome is a verdict with its grounds.
type Outcome struct {
	Verdict Verdict
	// Reasons says in sentences why the verdict is not Pass.
	Reasons []string
	// RunFailures holds those of the Reasons that are about no rule.
	RunFailures []string
	Counts
	Rules  RuleCounts
	broken brokenRules
	// Unmet lists the required rules that were unknown or not exercised.
	Unmet                         []analyze.RuleResult
	UnusedWaivers, ExpiredWaivers []Waiver
	Policy                        Policy
	// Baseline is nil unless the Policy has one.
	Baseline *Comparison
}

// Decide gives the verdict on a result. A failing finding comes first, as it is
// proof; then input that was not read, or nothing to judge; then what the policy requires.
func Decide(result analyze.Result, stats intake.Stats, policy Policy) Outcome {
	outcome := Outcome{Verdict: Pass, Policy: policy}
	if policy.Baseline != nil {
		outcome.Baseline = policy.Baseline.compare(result, stats)
	}
	outcome.countFindings(result.Findings)
	outcome.countRules(result.Rules)
	outcome.countBroken(result.Findings)
	outcome.UnusedWaivers, outcome.ExpiredWaivers = policy.idleWaivers(result.Findings)

	if outcome.Failing > 0 {
		outcome.Verdict = Fail
		outcome.Reasons = append(outcome.Reasons, outcome.failingReasons(result.Findings)...)
	} else if len(stats.Unread) > 0 {
		outcome.Verdict = Inconclusive
	} else if reasons := nothingToJudge(result, stats, policy.Judge); len(reasons) > 0 {
		outcome.Verdict = Inconclusive
		outcome.Reasons = append(outcome.Reasons, reasons...)
	}
	outcome.Reasons = append(outcome.Reasons, stats.Unread...)
	outcome.checkRequirements(result.Rules)
	if len(outcome.Unmet) > 0 {
		if outcome.Verdict == Pass {
			outcome.Verdict = Fail
		}
		outcome.Reasons = append(outcome.Reasons, unmetReasons(outcome.Unmet)...)
	}
	return outcome
}

// FailFor fails the check for a reason outside the capture, such as a test
// command that failed.
func (o *Outcome) FailFor(reason string) {
	reason = readable.Sentence(reason)
	o.Verdict = Fail
	o.Reasons = slices.Insert(o.Reasons, 0, reason)
	o.RunFailures = append(o.RunFailures, reason)
}

// Standing says how a finding bears on the verdict.
func (o *Outcome) Standing(f *analyze.Finding) Standing {
	switch novelty, _ := o.Baseline.Of(f); {
	case f.Waiver != nil:
		return Waived
	case !o.Policy.Judge.counts(f):
		return OtherSide
	case novelty.Known:
		return Known
	case o.Policy.FailOn.includes(f.Severity):
		return Failing
	default:
		return Tolerated
	}
}

func (o *Outcome) countFindings(findings []*analyze.Finding) {
	for _, f := range findings {
		switch f.Severity {
		case analyze.Error:
			o.Errors += f.Count
		case analyze.Warning:
			o.Warnings += f.Count
		case analyze.Note:
			o.Notes += f.Count
		}
		switch o.Standing(f) {
		case Failing:
			o.Failing += f.Count
		case Waived:
			o.Waived += f.Count
		case Known:
			o.Known += f.Count
		case OtherSide:
			o.OtherSide += f.Count
		}
	}
}

func (o *Outcome) countRules(results []analyze.RuleResult) {
	for _, result := range results {
		switch result.Status {
		case analyze.Passed:
			o.Rules.Passed++
		case analyze.Failed:
			o.Rules.Failed++
		case analyze.Unknown:
			o.Rules.Unknown++
		case analyze.NotExercised:
			o.Rules.NotExercised++
		}
	}
}

func (o *Outcome) checkRequirements(results []analyze.RuleResult) {
	required := map[analyze.RuleID]bool{}
	var all []*analyze.Rule
	for _, result := range results {
		all = append(all, result.Rule)
	}
	for _, glob := range o.Policy.Require {
		rules, err := ruleList(all).match(glob)
		if err != nil {
			o.FailFor("A requirement cannot be met: " + err.Error())
		}
		for _, rule := range rules {
			required[rule.ID] = true
		}
	}
	for _, result := range results {
		if required[result.Rule.ID] && result.Status != analyze.Passed && result.Status != analyze.Failed {
			o.Unmet = append(o.Unmet, result)
		}
	}
}
