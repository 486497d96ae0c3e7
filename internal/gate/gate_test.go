package gate_test

import (
	"bytes"
	"encoding/binary"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/intake"
)

const (
	pcc         = "192.0.2.1"
	pce         = "192.0.2.100"
	nameMissing = "report-name-missing"
)

var open = pcep.Open(pcep.Stateful(pcep.CanUpdate))

// synced is a session in which the PCC reports LSPs with these names. An empty one is an error.
func synced(names ...string) *fixtures.Capture {
	c := fixtures.NewCapture()
	s := c.Connect(pcc, pce)
	s.Open(open, open)
	var tunnels []pcep.Tunnel
	for i, name := range names {
		tunnels = append(tunnels, pcep.Tunnel{PLSPID: uint32(i + 1), Name: name, Source: pcc, Destination: "192.0.2.9", TunnelID: uint16(i + 1), LSPID: 1})
	}
	s.Sync(tunnels...)
	return c
}

func withWarning() *fixtures.Capture {
	c := fixtures.NewCapture()
	s := c.Connect(pcc, pce)
	s.Open(open, open)
	s.Sync(pcep.Tunnel{PLSPID: 1, Name: "a", Source: pcc, Destination: "192.0.2.9", TunnelID: 1, LSPID: 1})
	s.PCC.Send(pcep.Tunnel{PLSPID: 1, Source: pcc, Destination: "192.0.2.9", TunnelID: 1, LSPID: 1}.Report(77))
	return c
}

func webTraffic() *fixtures.Capture {
	c := fixtures.NewCapture()
	c.Connect(pcc+":50000", pce+":80").PCC.Send([]byte("GET / HTTP/1.1\r\n\r\n"))
	return c
}

func encrypted() *fixtures.Capture {
	c := fixtures.NewCapture()
	s := c.Connect(pcc, pce)
	s.PCC.Send(pcep.StartTLS())
	s.PCE.Send(pcep.StartTLS())
	s.PCC.Send([]byte{22, 3, 1, 0, 4, 1, 0, 0, 0})
	s.PCC.Send([]byte{23, 3, 3, 0, 4, 9, 9, 9, 9})
	return c
}

func onlyThePCC() *fixtures.Capture {
	c := fixtures.NewCapture()
	c.Connect(pcc, pce).PCC.Send(open)
	return c
}

func decide(t *testing.T, c *fixtures.Capture, policy gate.Policy) gate.Outcome {
	t.Helper()
	return decideFile(t, c.Pcap(), policy)
}

func decideFile(t *testing.T, pcap []byte, policy gate.Policy) gate.Outcome {
	t.Helper()
	options := analyze.DefaultOptions()
	options.Waivers = policy.ActiveWaivers()
	analyzer := analyze.New(options)
	input := pipeline.Input{Files: []pipeline.File{{Name: "lab.pcap", Reader: bytes.NewReader(pcap)}}}
	stats, err := pipeline.Run(t.Context(), input, func(batch *pipeline.Batch) error {
		for i := range batch.Events {
			analyzer.Handle(&batch.Events[i])
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return gate.Decide(analyzer.Result(), stats, policy)
}

func judging(t *testing.T, side string) gate.Policy {
	t.Helper()
	judge, err := gate.ParseJudge(side)
	if err != nil {
		t.Fatal(err)
	}
	return gate.Policy{Judge: judge}
}

func TestVerdict(t *testing.T) {
	never := gate.Policy{FailOn: gate.FailOnNever}
	requiring := func(globs ...string) gate.Policy { return gate.Policy{FailOn: gate.FailOnNever, Require: globs} }
	for _, test := range []struct {
		name    string
		capture *fixtures.Capture
		policy  gate.Policy
		want    gate.Verdict
		reason  string
	}{
		{"clean", synced("a"), gate.Policy{}, gate.Pass, ""},
		{"error", synced(""), gate.Policy{}, gate.Fail, "PCC at fault: " + nameMissing},
		{"error, fail on warning", synced(""), gate.Policy{FailOn: gate.FailOnWarning}, gate.Fail, nameMissing},
		{"error, fail never", synced(""), never, gate.Pass, ""},
		{"warning", withWarning(), gate.Policy{}, gate.Pass, ""},
		{"warning, fail on warning", withWarning(), gate.Policy{FailOn: gate.FailOnWarning}, gate.Fail, "srp-id-unknown"},

		{"no packets", fixtures.NewCapture(), never, gate.Inconclusive, "no packets"},
		{"other traffic", webTraffic(), never, gate.Inconclusive, "TCP packets (port 80)"},
		{"encrypted", encrypted(), never, gate.Inconclusive, "TLS"},
		{"no PCEP and a requirement", webTraffic(), requiring(nameMissing), gate.Inconclusive, "Required"},

		{"judge the offender", synced(""), judging(t, "PCC"), gate.Fail, nameMissing},
		{"judge its address", synced(""), judging(t, pcc), gate.Fail, nameMissing},
		{"judge its mapped address", synced(""), judging(t, "::ffff:"+pcc), gate.Fail, nameMissing},
		{"judge its address and port", synced(""), judging(t, pcc+":4189"), gate.Fail, nameMissing},
		{"judge the other side", synced(""), judging(t, "pce"), gate.Pass, ""},
		{"judge the other address", synced(""), judging(t, pce), gate.Pass, ""},
		{"judge a stranger", synced("a"), judging(t, "192.0.2.77"), gate.Inconclusive, "in no session. The capture has 192.0.2.100:4189"},
		{"judge another port", synced(""), judging(t, pcc+":9"), gate.Inconclusive, "in no session"},
		{"judge a silent side", onlyThePCC(), judging(t, "pce"), gate.Inconclusive, "no readable message"},

		{"required and passed", synced("a"), requiring(nameMissing), gate.Pass, ""},
		{"required and failed", synced(""), requiring(nameMissing), gate.Pass, ""},
		{"required and not exercised", synced("a"), requiring("ppag-1*"), gate.Fail, "never exercised: ppag-1"},
		{"required glob, met in part", synced("a"), requiring("*-name-missing"), gate.Fail, "initiate-name-missing"},
		{"required and no such rule", synced("a"), requiring("nonsense"), gate.Fail, "no rule matches"},
	} {
		t.Run(test.name, func(t *testing.T) {
			got := decide(t, test.capture, test.policy)
			reasons := strings.Join(got.Reasons, " ")
			if got.Verdict != test.want || !strings.Contains(reasons, test.reason) || (reasons == "") != (test.want == gate.Pass) {
				t.Errorf("got %s (%s), want %s (%s)", got.Verdict, reasons, test.want, test.reason)
			}
		})
	}
}

func TestRequiredRuleThatIsUnknownFails(t *testing.T) {
	rule := analyze.FindRule(nameMissing)
	result := analyze.Result{Judged: 1, Rules: []analyze.RuleResult{{Rule: rule, Status: analyze.Unknown}}}
	got := gate.Decide(result, intake.Stats{Packets: 1}, gate.Policy{Require: []string{nameMissing}})
	if got.Verdict != gate.Fail || len(got.Unmet) != 1 || !strings.Contains(got.Reasons[0], "lacks the evidence") {
		t.Errorf("got %+v", got)
	}
}

func TestSnapLengthDoesNotTurnAFaultIntoAPass(t *testing.T) {
	for _, length := range []int{54, 60, 68, 96} {
		got := decideFile(t, snapped(synced("lsp-with-a-name", "lsp-with-a-name").Pcap(), length), gate.Policy{})
		if got.Verdict != gate.Inconclusive || !strings.Contains(strings.Join(got.Reasons, " "), "snap length cut") {
			t.Errorf("at %d bytes: %s %q", length, got.Verdict, got.Reasons)
		}
	}
	if got := decideFile(t, snapped(synced("a", strings.Repeat("long", 100)).Pcap(), 200), gate.Policy{}); got.Verdict != gate.Pass {
		t.Errorf("with one report of two cut: %s %q", got.Verdict, got.Reasons)
	}
}

// snapped cuts the packets of a pcap file.
func snapped(pcap []byte, length int) []byte {
	const fileHeader, recordHeader, capturedLength = 24, 16, 8
	cut := slices.Clone(pcap[:fileHeader])
	for rest := pcap[fileHeader:]; len(rest) > 0; {
		size := int(binary.LittleEndian.Uint32(rest[capturedLength:]))
		binary.LittleEndian.PutUint32(rest[capturedLength:], uint32(min(size, length)))
		cut, rest = append(cut, rest[:recordHeader+min(size, length)]...), rest[recordHeader+size:]
	}
	return cut
}

func TestCountsDoNotDependOnWhatIsListed(t *testing.T) {
	faults := analyze.DefaultOptions().MaxListed + 50
	capture := synced(make([]string, faults)...)
	if got := decide(t, capture, gate.Policy{}).Counts; got.Errors != faults || got.Failing != faults {
		t.Errorf("got %+v, want %d failing errors", got, faults)
	}
	if got := decide(t, capture, judging(t, "pce")).Counts; got.Errors != faults || got.Failing != 0 || got.OtherSide < faults {
		t.Errorf("got %+v, want %d errors of the other side", got, faults)
	}
}

func TestWaivers(t *testing.T) {
	lastDay := time.Date(2026, time.March, 31, 0, 0, 0, 0, time.UTC)
	dated := gate.Waiver{Waiver: analyze.Waiver{Rule: nameMissing, Reason: "bug 12"}, Expires: lastDay}
	stranger := gate.Waiver{Waiver: analyze.Waiver{Rule: nameMissing, Reason: "old router", Peer: netip.MustParseAddr("192.0.2.77")}}
	policy := gate.Policy{Waivers: []gate.Waiver{stranger, dated}}

	policy.Today = time.Date(2026, time.March, 31, 23, 59, 0, 0, time.FixedZone("west", -8*3600))
	got := decide(t, synced(""), policy)
	if got.Verdict != gate.Pass || got.Errors != 1 || got.Waived != 1 || !slices.Equal(got.UnusedWaivers, []gate.Waiver{stranger}) || got.ExpiredWaivers != nil {
		t.Errorf("on its last day: %+v", got)
	}

	policy.Today = policy.Today.Add(time.Minute)
	got = decide(t, synced(""), policy)
	if got.Verdict != gate.Fail || got.Waived != 0 || !slices.Equal(got.ExpiredWaivers, []gate.Waiver{dated}) {
		t.Errorf("on the next day: %+v", got)
	}
}

func TestFailFor(t *testing.T) {
	for _, capture := range []*fixtures.Capture{synced("a"), webTraffic()} {
		got := decide(t, capture, gate.Policy{FailOn: gate.FailOnNever})
		got.FailFor("the command exited with 7")
		if got.Verdict != gate.Fail || got.Reasons[0] != "The command exited with 7." {
			t.Errorf("got %s: %q", got.Verdict, got.Reasons)
		}
	}
}
