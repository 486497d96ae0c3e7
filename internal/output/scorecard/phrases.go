package scorecard

import (
	"fmt"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// The phrases here are shared by the formats, and are safe to print.

const (
	// maxCodes bounds what is said of a device that floods.
	maxCodes = 6
	// fewNames is how many cases a short report names under one reason.
	fewNames = 4
)

// statuses are in the order of a tally.
var statuses = []trial.Status{trial.Passed, trial.Failed, trial.ExpectedFailure, trial.Inconclusive, trial.Skipped}

var statusHeadings = map[trial.Status]string{
	trial.Passed: "Passed", trial.Failed: "Failed", trial.ExpectedFailure: "Expected failures", trial.Inconclusive: "Inconclusive", trial.Skipped: "Skipped",
}

// say makes a sentence safe to print, with names for its addresses.
func (r *Report) say(sentence string) string { return r.Names.In(readable.Escape(sentence)) }

func (r *Report) role() string { return strings.ToUpper(string(r.Result.Device)) }

// device returns "PCC 192.0.2.1".
func (r *Report) device() string { return r.role() + " " + r.say(r.Result.Address) }

// files names the capture to the findings.
func (r *Report) files() []string { return []string{r.Capture} }

func (r *Report) remarks() (remarks []string) {
	for _, remark := range r.Result.Remarks {
		remarks = append(remarks, r.say(remark))
	}
	return remarks
}

// extent returns "120 cases in 3m2s, from 2026-01-01 12:00:00 UTC".
func (r *Report) extent() string {
	took := r.Result.Took.Round(time.Millisecond)
	if took > time.Second {
		took = took.Round(time.Second)
	}
	return fmt.Sprintf("%s in %s, from %s UTC", readable.Count(len(r.Result.Outcomes), "case"), took, r.Result.Started.UTC().Format(time.DateTime))
}

func statusWords(status trial.Status) string { return strings.ReplaceAll(string(status), "-", " ") }

// countPhrase returns "3 passed" or "1 expected failure".
func countPhrase(n int, status trial.Status) string {
	if status == trial.ExpectedFailure {
		return readable.Count(n, statusWords(status))
	}
	return fmt.Sprint(n, " ", status)
}

// tally returns "3 passed, 1 failed".
func tally(all outcomes) string {
	var counts []string
	for _, status := range statuses {
		if n := len(having(all, status)); n > 0 {
			counts = append(counts, countPhrase(n, status))
		}
	}
	return strings.Join(counts, ", ")
}

// verdictPhrase says why the verdict is what it is.
func (r *Report) verdictPhrase() string {
	all, failed, undecided := len(r.Result.Outcomes), r.Result.Count(trial.Failed), r.Result.Count(trial.Inconclusive)
	tested := all - r.Result.Count(trial.Skipped)
	switch known := r.Result.Count(trial.ExpectedFailure); {
	case failed > 0:
		return fmt.Sprintf("%d of %s failed.", failed, readable.Count(all, "case"))
	case undecided > 0:
		return fmt.Sprintf("%d of %s could not be decided.", undecided, readable.Count(all, "case"))
	case all == 0:
		return "No case was chosen."
	case tested == 0:
		return "Every case was skipped, so nothing was tested."
	case known > 0:
		return fmt.Sprintf("%s tested, and %d failed as expected.", readable.Count(tested, "case"), known)
	default:
		return readable.Count(tested, "case") + " tested, and none failed."
	}
}

// headline says in a sentence or two why a case has its status, or returns "".
func (r *Report) headline(o *trial.Outcome) string {
	if len(o.Findings) == 0 {
		return r.say(o.Reason)
	}
	return r.say(o.Findings[0].Text)
}

// A fact is a row in the account of a case.
type fact struct{ Label, Text string }

// facts sets what was expected beside what was observed.
func (r *Report) facts(o *trial.Outcome) (facts []fact) {
	if o.Case.Breaks != "" {
		facts = append(facts, fact{"Breaks", string(o.Case.Breaks) + ", on purpose"})
	}
	if hasCodes(o) {
		facts = append(facts, fact{"Expected", expectedPhrase(o)}, fact{"Observed", observedPhrase(o)})
	}
	if o.Reaction != "" {
		facts = append(facts, fact{"Reaction", "The device " + o.Reaction.Phrase() + "."})
	}
	if o.Reason != "" {
		facts = append(facts, fact{"Reason", r.say(o.Reason)})
	}
	return facts
}

func hasCodes(o *trial.Outcome) bool { return len(o.Expected)+len(o.Observed) > 0 }

func expectedPhrase(o *trial.Outcome) string {
	switch {
	case len(o.Expected) > 0:
		var codes []string
		for _, code := range o.Expected {
			codes = append(codes, owedCode(code))
		}
		return "PCErr " + strings.Join(codes, " or ")
	case o.Case.MayRefuse:
		return "acceptance or a PCErr"
	case o.Case.Breaks == "":
		return "no PCErr, since the message is lawful"
	default:
		return "no particular PCErr"
	}
}

// owedCode lets a value of 0 stand for any of its type, as the rules do.
func owedCode(code dissect.ErrorCode) string {
	if code.Value == 0 && !code.Assigned() {
		return fmt.Sprintf("%d/any (%s)", code.Type, code.TypeName())
	}
	return present.ErrorCode(code)
}

func observedPhrase(o *trial.Outcome) string {
	if len(o.Observed) == 0 {
		return "no PCErr"
	}
	var codes []string
	for _, code := range o.Observed {
		codes = append(codes, present.ErrorCode(code))
	}
	return "PCErr " + readable.List(codes, maxCodes)
}

// namesPhrase names the cases, or the first few.
func (r *Report) namesPhrase(all outcomes) string {
	if r.Full {
		return strings.Join(caseNames(all), ", ")
	}
	return readable.List(caseNames(all), fewNames)
}
