package scorecard

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/tester/record"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

const router = "192.0.2.1"

var start = time.Date(2026, time.January, 1, 12, 0, 0, 0, time.UTC)

// awkward has something that is special in each format, and to CI runners.
const awkward = "<script>x</script>]]>|[x](y) ##[error]a ::add-mask::b\x1b[2J\n::error::c\u202e\xff"

// wrongCode has the analyzer judge a router that answers an instantiation without an ERO with 24/2.
func wrongCode(t *testing.T, device, lspName string) *trial.Outcome {
	t.Helper()
	o := &trial.Outcome{
		Case:   &trial.Case{Name: "rfc8281/5.3/ero-missing", Title: "An instantiation without an ERO", Breaks: "ero-missing"},
		Status: trial.Failed, Reaction: trial.Refused, Took: 1500 * time.Millisecond,
		Expected: []dissect.ErrorCode{{Type: 6, Value: 9}}, Observed: []dissect.ErrorCode{{Type: 24, Value: 2}},
	}
	recorder, now := record.New(record.Options{Analysis: analyze.DefaultOptions(), DeviceConnects: true}), start
	address := netip.MustParseAddr(device)
	connection := recorder.Connect(now, netip.AddrPortFrom(address.Next(), 4189), netip.AddrPortFrom(address, 4189))
	carry := func(send func(time.Time, []byte), purpose trial.Purpose, message pcep.Message) int {
		now = now.Add(2 * time.Millisecond)
		send(now, message)
		m := recorder.Take()[0]
		o.Ladder = append(o.Ladder, trial.Step{Message: m, Frame: m.Frame, Time: m.Time, FromDevice: m.FromDevice, Purpose: purpose})
		return m.Frame
	}
	o.Ladder = []trial.Step{{Event: "connects", Frame: recorder.Frames(), Time: now, FromDevice: true}}
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanInstantiate))
	carry(connection.Sent, trial.SetUp, open)
	carry(connection.Received, "", open)
	carry(connection.Sent, "", pcep.Keepalive())
	carry(connection.Received, "", pcep.Keepalive())
	carry(connection.Received, "", pcep.EndOfSync())
	o.Frames = []int{
		carry(connection.Sent, trial.Provocation, pcep.Initiate(pcep.SRP(1), pcep.LSP(0, 0, pcep.Name(lspName)), pcep.EndPoints(router, "192.0.2.9"))),
		carry(connection.Received, "", pcep.Error(pcep.SRP(1), pcep.Code(24, 2))),
	}
	carry(connection.Sent, trial.Probe, pcep.Initiate(pcep.SRP(2).WithR(), pcep.LSP(99, 0)))
	carry(connection.Received, "", pcep.Error(pcep.SRP(2), pcep.Code(19, 3)))
	if _, err := recorder.Finish(now.Add(time.Minute)); err != nil {
		t.Fatal(err)
	}
	for _, f := range recorder.Findings {
		if f.AgainstDevice {
			o.Findings = append(o.Findings, f.Finding)
		}
	}
	if len(o.Findings) != 1 {
		t.Fatalf("%d findings against the device, want one", len(o.Findings))
	}
	return o
}

// plain returns the outcome of a lawful case.
func plain(name string, status trial.Status, reason string) *trial.Outcome {
	return &trial.Outcome{Case: &trial.Case{Name: name, Title: "A lawful message"}, Status: status, Reason: reason}
}

func skips(n int, reason string) (all outcomes) {
	for i := range n {
		all = append(all, plain(fmt.Sprint("rfc8745/4.5/skip-", i), trial.Skipped, reason))
	}
	return all
}

func reportOf(all ...*trial.Outcome) *Report {
	return &Report{Version: "1.0.0", Result: &trial.Result{Device: analyze.PCC, Address: router, Started: start, Took: 62 * time.Second, Outcomes: all}}
}

// mixed has a case of each status. Text is in each place that the wire or the user can reach.
func mixed(t *testing.T, text string) *Report {
	known := wrongCode(t, router, text)
	known.Case.Name, known.Status = "rfc8281/5.3/known", trial.ExpectedFailure
	r := reportOf(
		plain("rfc8281/5.3/create", trial.Passed, ""), wrongCode(t, router, text), known,
		plain("rfc8281/5.4/delete", trial.Inconclusive, "It said "+text+"."), plain("recv-srlg/3/request", trial.Skipped, "It lacks "+text+"."),
	)
	r.Capture, r.Result.Remarks = text+".pcapng", []string{"The LSP " + text + " is left."}
	return r
}

func render(t *testing.T, format Format, r *Report) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, format, r, present.Style{}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func wantAll(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%.6000s", want, text)
		}
	}
}

func wantNone(t *testing.T, text string, unwanted ...string) {
	t.Helper()
	for _, each := range unwanted {
		if strings.Contains(text, each) {
			t.Errorf("%q in:\n%.6000s", each, text)
		}
	}
}
