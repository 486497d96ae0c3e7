package trial

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/record"
)

// Status is how a case ended.
type Status string

// The statuses.
const (
	Passed          Status = "passed"
	Failed          Status = "failed"
	Skipped         Status = "skipped" // the device lacks the feature
	Inconclusive    Status = "inconclusive"
	ExpectedFailure Status = "expected-failure"
)

// Reaction is what the device did about a provocation.
type Reaction string

// The reactions. The probe tells the last four apart.
const (
	Accepted       Reaction = "accepted"
	Refused        Reaction = "refused"
	Ignored        Reaction = "ignored"
	StoppedReading Reaction = "stopped-reading"
	Closed         Reaction = "closed" // and it connects again
	Gone           Reaction = "gone"
)

// Purpose says why a message was sent.
type Purpose string

// The purposes. Any other message, such as an answer, has none.
const (
	SetUp       Purpose = "set-up"
	Provocation Purpose = "provocation"
	Probe       Purpose = "probe"
)

// A Step is a rung of a case's ladder.
type Step struct {
	// Message is nil where the connection opens or ends, and Event then says so: "connects".
	Message    *record.Message
	Event      string
	Frame      int
	Time       time.Time
	FromDevice bool
	Purpose    Purpose
}

// An Outcome is what became of one case.
type Outcome struct {
	Case   *Case
	Status Status
	// Reason is one or more sentences. For a failure, Findings say it instead, unless the case was expected to fail and passed.
	Reason string
	// Reaction is empty if the device was not provoked.
	Reaction Reaction
	// Frames are those of the provocation and its answers.
	Frames []int
	// Expected holds the PCErr codes of which one was owed, and Observed those sent.
	Expected, Observed []dissect.ErrorCode
	// Findings are those against the device that fail the case, and Aside its others about the exchange.
	Findings, Aside []*analyze.Finding
	// Ladder leaves out Keepalives, the device's own LSPs and the clean-up.
	Ladder []Step
	Took   time.Duration
}

// Verdict sums a run up.
type Verdict string

// The verdicts.
const (
	Pass      Verdict = "pass"
	Fail      Verdict = "fail"
	NoVerdict Verdict = "inconclusive"
)

// A Result is a whole run.
type Result struct {
	Device   analyze.Role
	Address  string
	Started  time.Time
	Took     time.Duration
	Outcomes []*Outcome
	// Remarks are sentences on what limited the run, and on LSPs that could not be removed.
	Remarks []string
	// Analysis is what check makes of the run's capture.
	Analysis analyze.Result
}

// Count returns how many cases have the status.
func (r *Result) Count(status Status) (count int) {
	for _, o := range r.Outcomes {
		if o.Status == status {
			count++
		}
	}
	return count
}

// Verdict is Pass only if something was tested, and everything that could be.
func (r *Result) Verdict() Verdict {
	switch {
	case r.Count(Failed) > 0:
		return Fail
	case r.Count(Inconclusive) > 0, r.Count(Skipped) == len(r.Outcomes):
		return NoVerdict
	default:
		return Pass
	}
}

// ExpectFailure makes a failure of the case no failure of the run, and a pass one.
func (o *Outcome) ExpectFailure() {
	switch o.Status {
	case Failed:
		o.Status = ExpectedFailure
	case Passed:
		o.Status, o.Reason = Failed, "It passed, though it was expected to fail. Take it out of --expect-fail."
	}
}
