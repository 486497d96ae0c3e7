package report

import (
	"encoding/json"
	"encoding/xml"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/present/junit"
	"github.com/pcepdump/pcepdump/reassembly"
)

func parseJUnit(t *testing.T, r *Report) (suites junit.Suites, cases map[string]junit.Case) {
	t.Helper()
	if err := xml.Unmarshal([]byte(render(t, JUnit, r)), &suites); err != nil {
		t.Fatal(err)
	}
	cases = map[string]junit.Case{}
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
		skipped := 0
		for _, suite := range suites.Suites {
			skipped += suite.Skipped
		}
		if want := r.Outcome.Rules.Unknown + r.Outcome.Rules.NotExercised - len(r.Outcome.Unmet); skipped != want {
			t.Errorf("%d skipped, want %d", skipped, want)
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
	Properties  struct{ SuppressedResults []sarifResult }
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
}

func TestSARIFRaisesNoAlertForWhatIsSetAside(t *testing.T) {
	run := parseSARIF(t, check(t, tunedPolicy(t), lab(faultyCapture("lsp-3"))))
	if aside := run.Properties.SuppressedResults; len(run.Results) != 0 || len(aside) != 2 || len(aside[0].Suppressions) != 1 {
		t.Errorf("the results are %+v, and the suppressed ones %+v", run.Results, aside)
	}
}

func TestSARIFKeepsTheWeightiestWithinGitHubsLimit(t *testing.T) {
	r := check(t, gate.Policy{}, lab(faultyCapture("lsp-3")))
	note, failing := *r.Result.Findings[0], r.Result.Findings[1]
	note.Severity, note.Text, note.Evidence, note.Expected = analyze.Note, "", nil, nil
	r.Result.Findings = append(slices.Repeat([]*analyze.Finding{&note}, maxSARIFResults), failing)
	log := render(t, SARIF, r)
	if got := strings.Count(log, `"ruleId":`); got != 25_000 {
		t.Errorf("%d results", got)
	}
	wantAll(t, log, `"ruleId":"error-code-wrong"`, "25000 of 25001 findings")
}

func TestJUnitRootHasOnlyWhatJenkinsAllows(t *testing.T) {
	var root struct {
		Attributes []xml.Attr `xml:",any,attr"`
	}
	if err := xml.Unmarshal([]byte(render(t, JUnit, check(t, gate.Policy{}, demo()))), &root); err != nil {
		t.Fatal(err)
	}
	if got := convert(root.Attributes, func(a xml.Attr) string { return a.Name.Local }); !slices.Equal(got, []string{"name", "tests", "failures", "errors"}) {
		t.Errorf("testsuites has %q", got)
	}
}

func TestNoReportCommandsACIRunner(t *testing.T) {
	const name = "##[error]a ##vso[task.complete] ::add-mask::b\n::error::c"
	r := check(t, gate.Policy{}, named("lab.pcap", faultyCapture(name).Pcap()), lab(policyCapture(name)))
	command := regexp.MustCompile(`(?m)##\w*\[|^\s*::`)
	for _, format := range []Format{Text, JSON, JUnit, SARIF, Markdown, HTML} {
		var out strings.Builder
		// So narrow a terminal puts every word first in a line.
		if err := Write(&out, format, r, present.Style{Width: 1}); err != nil || command.MatchString(out.String()) {
			t.Errorf("%s has %q, %v", format, command.FindString(out.String()), err)
		}
	}
	var report struct {
		Findings []struct {
			LSPName string `json:"lsp_name"`
		}
	}
	if err := json.Unmarshal([]byte(render(t, JSON, r)), &report); err != nil || report.Findings[1].LSPName != name {
		t.Errorf("got %+v, %v", report, err)
	}
	wantAll(t, parseSARIF(t, r).Results[1].Message.Text, "##[error]a ##vso[task.complete] ::add-mask::b")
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
	if slices.Sort(all); len(all) < 4 || len(slices.Compact(slices.Clone(all))) != len(all) {
		t.Errorf("two sessions with the same faults have the fingerprints %q", all)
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
