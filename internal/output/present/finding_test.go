package present_test

import (
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/reassembly"
)

// namelessReport returns a finding against PCC 192.0.2.1.
func namelessReport(t *testing.T) *analyze.Finding {
	t.Helper()
	capture, open := fixtures.NewCapture(), pcep.Open(pcep.Stateful(pcep.CanUpdate))
	session := capture.Connect("192.0.2.1", "192.0.2.100")
	session.Open(open, open)
	session.Sync(pcep.Tunnel{PLSPID: 1, Source: "192.0.2.1", Destination: "192.0.2.9", TunnelID: 1, LSPID: 1})
	analyzer := analyze.New(analyze.DefaultOptions())
	assembler := reassembly.New(reassembly.Options{}, analyzer.Handle)
	for _, segment := range capture.Segments() {
		assembler.Add(&segment)
	}
	findings := analyzer.Result().Findings
	if len(findings) != 1 {
		t.Fatalf("%d findings, want 1", len(findings))
	}
	return findings[0]
}

func TestAFindingShowsNamesExceptInQuotesAndFiles(t *testing.T) {
	known, _ := names.Parse([]byte("192.0.2.1 lon-pe1\n192.0.2.9 fra-pe9"))
	f := namelessReport(t)
	f.Text = `"to 192.0.2.9" ends at 192.0.2.9.`
	f.Evidence = []analyze.Evidence{{Label: "Cause", Text: "It began at 192.0.2.1."}}
	f.Evidence[0].Frame = reassembly.Frame{File: 1, Number: 3}
	got := present.FindingText(f, []string{"192.0.2.1", "192.0.2.9"}, present.Style{Names: known})
	for _, want := range []string{"of 192.0.2.1  PCC lon-pe1\n", `"to 192.0.2.9" ends at fra-pe9.`, "frame 3 of 192.0.2.9: It began at lon-pe1."} {
		if !strings.Contains(got, want) {
			t.Errorf("got\n%swant it to hold %q", got, want)
		}
	}
}

func TestEachCodeIsNamedOnce(t *testing.T) {
	type codes = []dissect.ErrorCode
	noName, badFlag := dissect.ErrorCode{Type: 10, Value: 8}, dissect.ErrorCode{Type: 10, Value: 1}
	for _, c := range []struct {
		text               string
		expected, observed codes
		want               string
	}{
		{"", codes{noName}, codes{noName, noName}, "The PCE answered correctly, with PCErr 10/8 (SYMBOLIC-PATH-NAME TLV missing)."},
		{"", codes{{Type: 10}}, codes{noName}, "The PCE answered correctly, with PCErr 10/8 (SYMBOLIC-PATH-NAME TLV missing)."},
		{"It needs 10/8 (…).", codes{noName}, nil, "The correct answer from the PCE is PCErr 10/8."},
		{"Not 10/1 (…).", codes{badFlag}, codes{{Type: 10, Value: 250}}, "The PCE answered with PCErr 10/250 (unassigned); the code for this fault is 10/1."},
	} {
		f := namelessReport(t)
		f.Rule = &analyze.Rule{Errors: c.expected}
		f.Text, f.Expected, f.Observed, f.Evidence = c.text, c.expected, c.observed, nil
		if got := strings.Join(present.Support(f, nil), "\n"); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}
