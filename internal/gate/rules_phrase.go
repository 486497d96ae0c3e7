package gate

import (
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
)

// A grade is how much a finding weighs on its rule, from the least.
type grade int

const (
	noted grade = iota
	warned
	excused // an error that does not fail the check
	failed
)

var gradePhrases = [...]string{noted: "with notes", warned: "with warnings", excused: "with errors that do not count", failed: "failed"}

// brokenRules counts the rules that have findings, by the grade of their worst.
type brokenRules [len(gradePhrases)]int

func (o *Outcome) grade(f *analyze.Finding) grade {
	switch {
	case o.Standing(f) == Failing:
		return failed
	case f.Severity == analyze.Error:
		return excused
	case f.Severity == analyze.Warning:
		return warned
	default:
		return noted
	}
}

func (o *Outcome) countBroken(findings []*analyze.Finding) {
	worst := map[*analyze.Rule]grade{}
	for _, f := range findings {
		worst[f.Rule] = max(worst[f.Rule], o.grade(f))
	}
	for _, g := range worst {
		o.broken[g]++
	}
}

// BrokenPhrase returns "2 failed, 1 with warnings", or "" if no rule has a finding.
// Only a rule that fails the check is said to have failed.
func (o *Outcome) BrokenPhrase() string {
	var parts []string
	for g := failed; g >= noted; g-- {
		if o.broken[g] > 0 {
			parts = append(parts, fmt.Sprint(o.broken[g], " ", gradePhrases[g]))
		}
	}
	return strings.Join(parts, ", ")
}

// RulesPhrase returns "43 passed, 3 with notes, 0 unknown, 139 not exercised".
func (o *Outcome) RulesPhrase() string {
	phrase := fmt.Sprint(o.Rules.Passed, " passed")
	if broken := o.BrokenPhrase(); broken != "" {
		phrase += ", " + broken
	}
	return fmt.Sprintf("%s, %d unknown, %d not exercised", phrase, o.Rules.Unknown, o.Rules.NotExercised)
}
