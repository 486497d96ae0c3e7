package report

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/readable"
)

func loadBaseline(t *testing.T, text string) (*gate.Baseline, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "baseline.json")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return gate.LoadBaseline(path)
}

func jsonOf(t *testing.T, c *fixtures.Capture) string {
	t.Helper()
	return render(t, JSON, check(t, gate.Policy{}, lab(c)))
}

func against(t *testing.T, report string, file pipeline.File) *Report {
	t.Helper()
	baseline, err := loadBaseline(t, report)
	if err != nil {
		t.Fatal(err)
	}
	return check(t, gate.Policy{Baseline: baseline, FailOn: gate.FailOnWarning}, file)
}

func wantOutcome(t *testing.T, r *Report, want string) {
	t.Helper()
	if got := fmt.Sprint(r.Outcome.Verdict, ": ", r.baseline(0).Tally); got != want {
		t.Errorf("got %q, want %q\n%s", got, want, readable.Shorten(render(t, Text, r), 2000))
	}
}

var laterKeys = regexp.MustCompile(`,"router":"[^"]*"(,"other_lsps":\[[^\]]*\])?`)

// asFirstReleases drops the keys that the first releases did not write.
func asFirstReleases(report string) string { return laterKeys.ReplaceAllString(report, "") }

func built(build func(*fixtures.Capture)) *fixtures.Capture {
	c := fixtures.NewCapture()
	build(c)
	return c
}

// reserved has a router report each LSP with a reserved state. Their PLSP-IDs start at firstID.
func reserved(firstID uint32, names ...string) *fixtures.Capture {
	const reservedState = pcep.LSPFlags(5 << 4)
	return built(func(c *fixtures.Capture) {
		s := pair(c, pcc)
		for i, name := range names {
			id := firstID + uint32(i)
			s.PCC.Send(pcep.Tunnel{PLSPID: id, Name: name, Flags: reservedState, Source: pcc, Destination: "192.0.2.9", TunnelID: uint16(id), LSPID: 1}.Report(0))
		}
	})
}

func numbered(count int) (names []string) {
	for i := 1; i <= count; i++ {
		names = append(names, fmt.Sprint("n", i))
	}
	return names
}

func TestBaselineTellsNewFromKnownAndFixed(t *testing.T) {
	report := jsonOf(t, faultyCapture("lsp-3"))
	for want, c := range map[string]*fixtures.Capture{
		"pass: 0 new, 2 known, 0 fixed": built(func(c *fixtures.Capture) {
			pair(c, "192.0.2.7")
			s := pair(c, pcc+":50123")
			s.PCC.Send(member(77, "lsp-3", pcep.Working(pcep.OnePlusOne), "198.51.100.3").Report(0))
			s.PCE.Send(pcep.Error(pcep.Code(26, 9)))
		}),
		"fail: 2 new, 0 known, 2 fixed":                     faultyCapture("another"),
		"fail: 2 new, 0 known, 0 fixed, 2 not tested again": built(func(c *fixtures.Capture) { overflow(pair(c, "192.0.2.7"), "lsp-3") }),
		// With no fault to answer, the PCE's code is not put to the test.
		"pass: 0 new, 0 known, 1 fixed, 1 not tested again":         cleanCapture(),
		"inconclusive: 0 new, 0 known, 0 fixed, 2 not tested again": fixtures.NewCapture(),
		"pass: 0 new, 0 known, 0 fixed, 2 not tested again": built(func(c *fixtures.Capture) {
			s := pair(c, pcc)
			c.Miss(func() { overflow(s, "lsp-3") })
			s.PCC.Send(pcep.Keepalive())
			s.PCE.Send(pcep.Keepalive())
		}),
	} {
		wantOutcome(t, against(t, report, lab(c)), want)
	}
}

func TestOnlyItsOwnRouterShowsAFaultFixed(t *testing.T) {
	c := built(func(c *fixtures.Capture) {
		pair(c, "192.0.2.7")
		s, open := c.Connect(pcc, pce), pcep.Open(pcep.Stateful(pcep.CanUpdate))
		s.Open(open, open)
		s.Sync()
	})
	wantOutcome(t, against(t, jsonOf(t, faultyCapture("lsp-3")), lab(c)), "pass: 0 new, 0 known, 0 fixed, 2 not tested again")
}

func TestBaselineDoesNotPassUnreadInput(t *testing.T) {
	r := against(t, jsonOf(t, reserved(10, "a", "b")), lab(reserved(10, "a")))
	wantOutcome(t, r, "pass: 0 new, 1 known, 1 fixed")
	r.Stats.Unread = []string{"The file is damaged."}
	r.Outcome = gate.Decide(r.Result, r.Stats, r.Outcome.Policy)
	wantOutcome(t, r, "inconclusive: 0 new, 1 known, 0 fixed, 1 not tested again")
}

func TestBaselineSeesPastTheListingCap(t *testing.T) {
	report := jsonOf(t, reserved(10, numbered(110)...))
	for _, report := range []string{report, asFirstReleases(report)} {
		wantOutcome(t, against(t, report, lab(reserved(500, numbered(110)...))), "pass: 0 new, 110 known, 0 fixed")
		r := against(t, report, lab(reserved(10, numbered(111)...)))
		wantOutcome(t, r, "fail: 1 new, 110 known, 0 fixed")
		wantAll(t, render(t, Text, r), `the same fault of "n111"`)
		if err := closedSchema(t).Validate(parseJSON(t, render(t, JSON, r))); err != nil {
			t.Error(err)
		}
		if r := against(t, report, lab(reserved(10, append(numbered(109), "other")...))); r.Outcome.Baseline.New != 1 {
			t.Errorf("a fault that takes another's place is hidden: %s", r.baseline(0).Tally)
		}
	}
	wantOutcome(t, against(t, report, lab(reserved(10, numbered(109)...))), "pass: 0 new, 109 known, 1 fixed")
	wantAll(t, render(t, Text, against(t, asFirstReleases(report), lab(reserved(10, numbered(110)...)))), "10 faults matched the baseline only by number")
}

func TestLSPsWithoutNamesAreCounted(t *testing.T) {
	report := jsonOf(t, reserved(10, ""))
	wantOutcome(t, against(t, report, lab(reserved(20, ""))), "pass: 0 new, 2 known, 0 fixed")
	wantOutcome(t, against(t, report, lab(reserved(10, "", ""))), "fail: 2 new, 2 known, 0 fixed")
}

func TestBaselineFollowsASpeakerID(t *testing.T) {
	at := func(address string) *fixtures.Capture {
		return built(func(c *fixtures.Capture) {
			s, open := c.Connect(address, pce), pcep.Open(pcep.Stateful(pcep.CanUpdate), pcep.SpeakerID("r1"))
			s.Open(open, pcep.Open(pcep.Stateful(pcep.CanUpdate)))
			s.Sync(pcep.Tunnel{PLSPID: 1, Source: pcc, Destination: "192.0.2.9", TunnelID: 1, LSPID: 1})
		})
	}
	wantOutcome(t, against(t, jsonOf(t, at(pcc)), lab(at("192.0.2.7"))), "pass: 0 new, 1 known, 0 fixed")
}

func TestBaselineKnowsTheRouterOfARefusedConnection(t *testing.T) {
	refused := func(router string) *fixtures.Capture {
		return built(func(c *fixtures.Capture) {
			pair(c, pcc)
			c.Refuse(router, pce)
		})
	}
	report := jsonOf(t, refused("192.0.2.7"))
	for _, report := range []string{report, asFirstReleases(report)} {
		wantOutcome(t, against(t, report, lab(refused("192.0.2.7"))), "pass: 0 new, 1 known, 0 fixed")
		wantOutcome(t, against(t, report, lab(refused("192.0.2.8"))), "fail: 1 new, 0 known, 0 fixed, 1 not tested again")
		wantOutcome(t, against(t, report, lab(built(func(c *fixtures.Capture) { pair(c, "192.0.2.7") }))), "pass: 0 new, 0 known, 1 fixed")
	}
}

func TestAWaiverDoesNotOutliveItselfInABaseline(t *testing.T) {
	policy := gate.Policy{Waivers: []gate.Waiver{{Waiver: analyze.Waiver{Rule: "error-code-wrong", Reason: "for now"}}}}
	capture := faultyCapture("lsp-3")
	wantOutcome(t, against(t, render(t, JSON, check(t, policy, lab(capture))), lab(capture)), "fail: 1 new, 1 known, 0 fixed")
	policy.Baseline, _ = loadBaseline(t, jsonOf(t, capture))
	wantOutcome(t, check(t, policy, lab(capture)), "pass: 0 new, 1 known, 0 fixed")
}

func TestAReportIsItsOwnBaseline(t *testing.T) {
	for _, capture := range [][]byte{fixtures.Demo(), faultyCapture(awkwardName).Pcap()} {
		r := against(t, render(t, JSON, check(t, gate.Policy{}, named("a", capture))), named("b", capture))
		if c := r.Outcome.Baseline; r.Outcome.Verdict != gate.Pass || c.Known == 0 || c.New+len(c.Fixed)+len(c.Untested) > 0 {
			t.Errorf("%s: %s", r.Outcome.Verdict, r.baseline(0).Tally)
		}
	}
}

func TestTheStoredReportIsABaseline(t *testing.T) {
	if baseline, err := gate.LoadBaseline("testdata/version-1.json"); err != nil || len(baseline.Rules()) == 0 {
		t.Errorf("got %v, %v", baseline, err)
	}
}

func TestEveryFormatShowsTheComparison(t *testing.T) {
	r := against(t, jsonOf(t, reserved(10, "kept", "mended")), lab(reserved(10, "kept", "fresh")))
	for _, format := range allFormats {
		wanted := []string{"1 new, 1 known, 1 fixed", "New: it is not in", "Known: it is in", "mended"}
		if format == JSON {
			wanted = []string{`"standing":"known"`, `"baseline":"new"`, `"lsp_name":"mended"`}
		}
		wantAll(t, render(t, format, r), wanted...)
	}
	if results := parseSARIF(t, r).Results; len(results) != 2 || results[0].BaselineState != "unchanged" || results[1].BaselineState != "new" {
		t.Errorf("got %+v", results)
	}
	if suites, _ := parseJUnit(t, against(t, render(t, JSON, r), lab(reserved(10, "fresh")))); suites.Failures != 0 {
		t.Error("a known finding fails its JUnit case")
	}
}

func TestBaselineAsWindowsSavesIt(t *testing.T) {
	capture := reserved(10, "Zürich")
	report := strings.ReplaceAll(jsonOf(t, capture), "\n", "\r\n")
	through := func(text string, coder interface{ String(string) (string, error) }) string {
		text, err := coder.String(text)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder
	forms := []string{"\ufeff" + report, through(report, utf16()), through(report, charmap.Windows1252.NewEncoder())}
	for _, console := range []encoding.Encoding{charmap.CodePage437, charmap.CodePage850, charmap.Windows1252} {
		forms = append(forms, through(through(report, console.NewDecoder()), utf16()))
	}
	for _, form := range forms {
		wantOutcome(t, against(t, form, lab(capture)), "pass: 0 new, 2 known, 0 fixed")
	}
}

func TestWhatIsNoReportIsRefused(t *testing.T) {
	r := check(t, gate.Policy{}, lab(faultyCapture("lsp-3")))
	report := render(t, JSON, r)
	for text, want := range map[string]string{
		"":                      "is empty",
		"{}":                    "lacks schema_version",
		"[]":                    "a report cannot be a JSON array",
		render(t, SARIF, r):     "lacks schema_version",
		render(t, Text, r):      "not a JSON report: line 1",
		report[:len(report)/2]:  "unexpected end",
		report + report:         "after top-level value",
		`{"schema_version": 2}`: "later release",
		`{"schema_version": 1, "findings": [{"rule": "a"}]}`: "finding number 1",
	} {
		if _, err := loadBaseline(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
