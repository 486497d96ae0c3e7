package report

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/present/junit"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// maxJUnitFindings is how many findings one case spells out.
const maxJUnitFindings = 100

// writeJUnit writes a document that has a failure exactly when the verdict is not a pass.
func writeJUnit(out *bufio.Writer, r *Report) error {
	suites := junit.Suites{Name: "pcepdump"}
	byRule := r.findingsByRule()
	for _, document := range r.documents() {
		suites.Add(document.name, convert(document.rules, func(result analyze.RuleResult) junit.Case {
			return r.junitCase(result, byRule[result.Rule])
		}))
	}
	if baseline := r.baseline(manyGone); baseline != nil {
		suites.Add("Baseline", []junit.Case{{Name: "baseline", ClassName: "pcepdump", Output: baseline.text()}})
	}
	if reasons := r.reasonsBeyondRules(); len(reasons) > 0 {
		text := strings.Join(reasons, " ")
		failure := &junit.Detail{Message: text, Type: string(r.Outcome.Verdict), Text: text}
		suites.Add("pcepdump", []junit.Case{{Name: "verdict", ClassName: "pcepdump", Failure: failure}})
	}
	if len(suites.Suites) > 0 {
		suites.Suites[len(suites.Suites)-1].Output = strings.Join(r.remarks(), "\n")
	}
	return suites.Write(out)
}

// reasonsBeyondRules says why the check did not pass, if no rule's result shows it.
func (r *Report) reasonsBeyondRules() []string {
	if r.Outcome.Verdict == gate.Inconclusive {
		return r.reasons()
	}
	return escapeAll(r.Outcome.RunFailures)
}

func (r *Report) junitCase(result analyze.RuleResult, findings []*analyze.Finding) junit.Case {
	c := junit.Case{Name: string(result.Rule.ID), ClassName: result.Rule.Citation.Document}
	failing := slices.DeleteFunc(slices.Clone(findings), func(f *analyze.Finding) bool { return r.Outcome.Standing(f) != gate.Failing })
	others := slices.DeleteFunc(slices.Clone(findings), func(f *analyze.Finding) bool { return r.Outcome.Standing(f) == gate.Failing })
	c.Output = r.junitText(others)
	switch {
	case len(failing) > 0:
		first := failing[0]
		c.Failure = &junit.Detail{Message: r.findingLine(first), Type: string(first.Severity), Text: r.junitText(failing)}
	case r.unmet(result.Rule):
		message := "Required, but " + statusPhrase(result.Status) + "."
		c.Failure = &junit.Detail{Message: message, Type: "required", Text: message}
	case result.Status == analyze.Unknown || result.Status == analyze.NotExercised:
		c.Skipped = &junit.Detail{Message: readable.Sentence(statusPhrase(result.Status))}
	}
	return c
}

func (r *Report) junitText(findings []*analyze.Finding) string {
	listed := findings[:min(len(findings), maxJUnitFindings)]
	blocks := convert(listed, func(f *analyze.Finding) string { return r.findingText(f, present.Style{}) })
	if omitted := occurrences(findings[len(listed):]); omitted > 0 {
		blocks = append(blocks, fmt.Sprintf("And %d more.\n", omitted))
	}
	return strings.Join(blocks, "\n")
}
