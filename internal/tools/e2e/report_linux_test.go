package e2e

import (
	"encoding/json"
	"reflect"
	"slices"
	"testing"
)

// report is the part of `check --format json` that a live run and its saved
// file must agree on.
type report struct {
	Verdict  string
	Summary  struct{ Packets, Messages int }
	Sessions []struct{ Complete bool }
	Findings []finding
}

type finding struct {
	Rule, Severity, Offender, Message string
	Frame                             int
	Observed                          []errorCode `json:"observed_errors"`
}

type errorCode struct{ Type, Value int }

func parseReport(t testing.TB, text string) (r report) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &r); err != nil {
		t.Fatalf("%v in the report:\n%s", err, text)
	}
	return r
}

// report waits for check to end with the given exit code.
func (p *process) report(exitCode int) report {
	p.t.Helper()
	if got := p.wait(); got != exitCode {
		p.t.Fatalf("exit code %d, want %d:\n%s", got, exitCode, &p.stdout)
	}
	return parseReport(p.t, p.stdout.String())
}

func checkFiles(t testing.TB, args ...string) report {
	t.Helper()
	text, _ := pcepdump(t, append([]string{"check", "--format", "json"}, args...)...).Output() // the verdict is in the report
	return parseReport(t, string(text))
}

func (r report) expectSame(t testing.TB, saved report) {
	t.Helper()
	if !reflect.DeepEqual(r, saved) {
		t.Errorf("the saved capture is judged differently:\nlive  %+v\nsaved %+v", r, saved)
	}
}

// expectFaults compares the errors and warnings, each as "offender rule".
func (r report) expectFaults(t testing.TB, want ...string) {
	t.Helper()
	var got []string
	for _, f := range r.Findings {
		if f.Severity != "note" {
			got = append(got, f.Offender+" "+f.Rule)
		}
	}
	slices.Sort(got)
	if !slices.Equal(got, want) {
		t.Errorf("got faults %q, want %q\n%+v", got, want, r)
	}
}

func (r report) expectWholeSession(t testing.TB, messages int) {
	t.Helper()
	if r.Summary.Messages != messages || len(r.Sessions) != 1 || !r.Sessions[0].Complete {
		t.Errorf("got %+v, want one complete session of %d messages", r, messages)
	}
}
