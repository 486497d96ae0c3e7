package report

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// maxJUnitFindings is how many findings one case spells out.
const maxJUnitFindings = 100

type junitTotals struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
}

// junitSuites has no count of skipped cases, which the schema of Jenkins's xUnit plugin forbids here.
type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	Name    string   `xml:"name,attr"`
	junitTotals
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitTotals
	Skipped int         `xml:"skipped,attr"`
	Cases   []junitCase `xml:"testcase"`
	Output  string      `xml:"system-out,omitempty"`
}

type junitCase struct {
	Name      string       `xml:"name,attr"`
	ClassName string       `xml:"classname,attr"`
	Failure   *junitDetail `xml:"failure"`
	Skipped   *junitDetail `xml:"skipped"`
	Output    string       `xml:"system-out,omitempty"`
}

type junitDetail struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"`
	Text    string `xml:",chardata"`
}

// writeJUnit writes a document that has a failure exactly when the verdict is not a pass.
func writeJUnit(out *bufio.Writer, r *Report) error {
	suites := junitSuites{Name: "pcepdump"}
	byRule := r.findingsByRule()
	for _, document := range r.documents() {
		suites.add(document.name, convert(document.rules, func(result analyze.RuleResult) junitCase {
			return r.junitCase(result, byRule[result.Rule])
		}))
	}
	if baseline := r.baseline(manyGone); baseline != nil {
		suites.add("Baseline", []junitCase{{Name: "baseline", ClassName: "pcepdump", Output: baseline.text()}})
	}
	if reasons := r.reasonsBeyondRules(); len(reasons) > 0 {
		text := strings.Join(reasons, " ")
		failure := &junitDetail{Message: text, Type: string(r.Outcome.Verdict), Text: text}
		suites.add("pcepdump", []junitCase{{Name: "verdict", ClassName: "pcepdump", Failure: failure}})
	}
	if len(suites.Suites) > 0 {
		suites.Suites[len(suites.Suites)-1].Output = strings.Join(r.remarks(), "\n")
	}

	fmt.Fprint(out, xml.Header)
	encoder := xml.NewEncoder(out)
	encoder.Indent("", "  ")
	err := encoder.Encode(suites)
	fmt.Fprintln(out)
	return err
}

// reasonsBeyondRules says why the check did not pass, if no rule's result shows it.
func (r *Report) reasonsBeyondRules() []string {
	if r.Outcome.Verdict == gate.Inconclusive {
		return r.reasons()
	}
	return escapeAll(r.Outcome.RunFailures)
}

func (s *junitSuites) add(name string, cases []junitCase) {
	suite := junitSuite{Name: name, Cases: cases}
	for _, c := range cases {
		suite.count(c)
		s.count(c)
		if c.Skipped != nil {
			suite.Skipped++
		}
	}
	s.Suites = append(s.Suites, suite)
}

func (t *junitTotals) count(c junitCase) {
	t.Tests++
	if c.Failure != nil {
		t.Failures++
	}
}

func (r *Report) junitCase(result analyze.RuleResult, findings []*analyze.Finding) junitCase {
	c := junitCase{Name: string(result.Rule.ID), ClassName: result.Rule.Citation.Document}
	failing := slices.DeleteFunc(slices.Clone(findings), func(f *analyze.Finding) bool { return r.Outcome.Standing(f) != gate.Failing })
	others := slices.DeleteFunc(slices.Clone(findings), func(f *analyze.Finding) bool { return r.Outcome.Standing(f) == gate.Failing })
	c.Output = r.junitText(others)
	switch {
	case len(failing) > 0:
		first := failing[0]
		c.Failure = &junitDetail{Message: r.findingLine(first), Type: string(first.Severity), Text: r.junitText(failing)}
	case r.unmet(result.Rule):
		message := "Required, but " + statusPhrase(result.Status) + "."
		c.Failure = &junitDetail{Message: message, Type: "required", Text: message}
	case result.Status == analyze.Unknown || result.Status == analyze.NotExercised:
		c.Skipped = &junitDetail{Message: readable.Sentence(statusPhrase(result.Status))}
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
