package report

import (
	"encoding/json"
	"encoding/xml"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/reassembly"
)

func parseJUnit(t *testing.T, r *Report) (suites junitSuites, cases map[string]junitCase) {
	t.Helper()
	if err := xml.Unmarshal([]byte(render(t, JUnit, r)), &suites); err != nil {
		t.Fatal(err)
	}
	cases = map[string]junitCase{}
	for _, suite := range suites.Suites {
		for _, c := range suite.Cases {
			cases[c.Name] = c
		}
	}
	return suites, cases
}

func TestJUnitAgreesWithTheVerdict(t *testing.T) {
	eachFixture(t, func(t *testing.T, r *Report) {
		suites, cases := parseJUnit(t, r)
		if (suites.Failures == 0) != (r.Outcome.Verdict == gate.Pass) {
			t.Errorf("%d failures with the verdict %s", suites.Failures, r.Outcome.Verdict)
		}
		if want := r.Outcome.Rules.Unknown + r.Outcome.Rules.NotExercised - len(r.Outcome.Unmet); suites.Skipped != want {
			t.Errorf("%d skipped, want %d", suites.Skipped, want)
		}
		if suites.Tests != len(cases) || len(cases) < len(r.Result.Rules) {
			t.Errorf("%d tests and %d cases for %d rules", suites.Tests, len(cases), len(r.Result.Rules))
		}
	})
}

func TestJUnitCases(t *testing.T) {
	r := check(t, gate.Policy{}, lab(faultyCapture(awkwardName)))
	r.Outcome.FailFor("the command exited with 7")
	_, cases := parseJUnit(t, r)
	overflow := cases["ppag-1plus1-overflow"]
	if overflow.ClassName != "RFC 8745" || overflow.Failure == nil || cases["verdict"].Failure == nil {
		t.Fatalf("got %+v and %+v", overflow, cases["verdict"])
	}
	wantAll(t, overflow.Failure.Text, "frame 18  PCC 192.0.2.1", "</script>]]>|")
	wantAll(t, cases["verdict"].Failure.Message, "exited with 7")
}

type sarifRun struct {
	Tool        struct{ Driver struct{ Rules []sarifRule } }
	Invocations []sarifInvocation
	Results     []sarifResult
}

func parseSARIF(t *testing.T, r *Report) sarifRun {
	t.Helper()
	var log struct{ Runs []sarifRun }
	if err := json.Unmarshal([]byte(render(t, SARIF, r)), &log); err != nil {
		t.Fatal(err)
	}
	return log.Runs[0]
}

func fingerprints(run sarifRun) []string {
	return convert(run.Results, func(result sarifResult) string { return result.PartialFingerprints.Finding })
}

func TestSARIFResults(t *testing.T) {
	run := parseSARIF(t, check(t, gate.Policy{}, lab(faultyCapture(awkwardName))))
	if len(run.Results) != 3 || !run.Invocations[0].ExecutionSuccessful {
		t.Fatalf("got %+v and %+v", run.Results, run.Invocations)
	}
	result := run.Results[1]
	rule := run.Tool.Driver.Rules[result.RuleIndex]
	if rule.ID != result.RuleID || rule.Help.Text == "" || rule.HelpURI != "https://www.rfc-editor.org/rfc/rfc8745.html#section-4.5" {
		t.Errorf("the rule of %s is %+v", result.RuleID, rule)
	}
	wantAll(t, result.Message.Text, `\[x\](y)`, "{{0}}")

	if parseSARIF(t, check(t, gate.Policy{}, lab(fixtures.NewCapture()))).Invocations[0].ExecutionSuccessful {
		t.Error("an inconclusive check is called successful")
	}
	for _, result := range parseSARIF(t, check(t, tunedPolicy(t), lab(faultyCapture("lsp-3")))).Results {
		if len(result.Suppressions) != 1 {
			t.Errorf("%s is not suppressed", result.RuleID)
		}
	}
}

func TestSARIFFingerprintsOutlastARerun(t *testing.T) {
	rerun := fixtures.NewCapture()
	rerun.Silence(time.Hour)
	pair(rerun, "192.0.2.7")
	overflow(pair(rerun, pcc+":50123"), "lsp-3")
	got := fingerprints(parseSARIF(t, check(t, gate.Policy{}, named("rerun.pcap", rerun.Pcap()))))
	want := fingerprints(parseSARIF(t, check(t, gate.Policy{}, lab(faultyCapture("lsp-3")))))
	if !slices.Equal(got, want) || want[0] != "49e3a0bbd1682c5f:1" {
		t.Errorf("got %q, want %q", got, want)
	}

	twice := fixtures.NewCapture()
	overflow(pair(twice, pcc+":1"), "lsp-3")
	overflow(pair(twice, pcc+":2"), "lsp-3")
	all := fingerprints(parseSARIF(t, check(t, gate.Policy{}, lab(twice))))
	if slices.Sort(all); len(slices.Compact(all)) != 4 {
		t.Errorf("four findings have the fingerprints %q", all)
	}
}

func TestSARIFLocationIsAURI(t *testing.T) {
	for name, want := range map[string]string{"./runs/a b#1.pcap": "runs/a%20b%231.pcap", "12:00.pcap": "./12:00.pcap", "/tmp/a.pcap": "/tmp/a.pcap"} {
		got := newSARIFLocation(reassembly.Frame{Number: 1}, []string{name}).PhysicalLocation.ArtifactLocation.URI
		if strings.TrimPrefix(got, "file://") != want {
			t.Errorf("%q gave %q, want %q", name, got, want)
		}
	}
}
