package scorecard

import (
	"io"
	"strings"

	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/present/junit"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// writeJUnit writes a document that has a failure or an error exactly when the verdict is not a pass.
func writeJUnit(out io.Writer, r *Report) error {
	suites := junit.Suites{Name: "pcepdump test of " + r.device()}
	for _, document := range byDocument(r.Result.Outcomes) {
		var cases []junit.Case
		for _, o := range document.Items {
			cases = append(cases, r.junitCase(o, document.Heading))
		}
		suites.Add(document.Heading, cases)
	}
	if verdict := r.Result.Verdict(); verdict != trial.Pass && suites.Failures+suites.Errors == 0 {
		why := &junit.Detail{Message: r.verdictPhrase(), Type: string(verdict)}
		suites.Add("pcepdump", []junit.Case{{Name: "verdict", ClassName: "pcepdump", Error: why}})
	}
	suites.Suites[len(suites.Suites)-1].Output = strings.Join(r.remarks(), "\n")
	return suites.Write(out)
}

func (r *Report) junitCase(o *trial.Outcome, document string) junit.Case {
	c := junit.Case{Name: o.Case.Name, ClassName: document, Seconds: seconds(o.Took)}
	detail := &junit.Detail{Message: r.headline(o), Type: string(o.Status), Text: r.account(o, present.Style{})}
	switch o.Status {
	case trial.Failed:
		c.Failure = detail
	case trial.Inconclusive:
		c.Error = detail
	case trial.ExpectedFailure:
		c.Skipped, c.Output = &junit.Detail{Message: "Expected to fail. " + detail.Message}, detail.Text
	case trial.Skipped:
		c.Skipped = &junit.Detail{Message: detail.Message}
	case trial.Passed:
		c.Output = r.say(o.Reason)
	}
	return c
}
