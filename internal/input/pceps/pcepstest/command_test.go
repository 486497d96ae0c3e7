package pcepstest_test

import (
	"bytes"
	"crypto/tls"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/cli"
	"github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/internal/input/pceps/pcepstest"
)

// With this variable set, the test binary is pcepdump.
const asCommand = "PCEPSTEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		os.Exit(cli.Main(os.Args[1:], ""))
	}
	os.Exit(m.Run())
}

type finding struct {
	Rule, Severity, Offender string
	Count                    int
}

type result struct {
	Verdict  string
	Findings []finding
	output   string
}

func write(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "input")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func check(t *testing.T, capture []byte, flags ...string) (r result) {
	t.Helper()
	var remarks bytes.Buffer
	cmd := exec.Command(os.Args[0], append([]string{"check", "--format", "json", write(t, capture)}, flags...)...)
	cmd.Env, cmd.Stderr = append(os.Environ(), asCommand+"=1"), &remarks
	report, err := cmd.Output()
	if unread := json.Unmarshal(report, &r); unread != nil {
		t.Fatalf("%v: %s", errors.Join(err, unread), &remarks)
	}
	r.output = string(report) + remarks.String()
	return r
}

// faulty has a fault in one message, a wrong answer, and an answer that never comes.
func faulty() *fixtures.Capture {
	c := fixtures.NewCapture()
	s := c.Connect("192.0.2.1", "192.0.2.100")
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanInstantiate))
	s.Open(open, open)
	tunnel := pcep.Tunnel{
		PLSPID: 1, Name: "lsp-1", Flags: pcep.Delegate, TunnelID: 1, LSPID: 1,
		Source: "192.0.2.1", Destination: "192.0.2.9", Route: pcep.Hops("192.0.2.9"),
	}
	s.Sync(tunnel)
	s.PCE.Send(tunnel.Named("").Initiate(1))
	s.PCC.Send(pcep.Error(pcep.SRP(1), pcep.Code(6, 9)))
	s.PCE.Send(tunnel.Update(2))
	c.Wait(time.Minute)
	s.PCC.Send(pcep.Close(1))
	s.PCC.Finish()
	return c
}

func TestSameFindingsAsInTheClear(t *testing.T) {
	want := check(t, faulty().Pcap())
	if want.Verdict != "fail" || len(want.Findings) < 3 {
		t.Fatalf("in the clear: %s", want.output)
	}
	for _, version := range []uint16{tls.VersionTLS12, tls.VersionTLS13} {
		c := pcepstest.Secure(t, faulty().Segments(), pcepstest.Options{Version: version, RecordSize: 25, SegmentSize: 40})
		packets := capturetest.Little.Pcapng(capturetest.Frames(c.Segments, capturetest.Ethernet))
		for name, got := range map[string]result{
			"--keylog":                   check(t, c.Pcap(), "--keylog", write(t, c.KeyLog)),
			"secrets before the packets": check(t, c.Pcapng()),
			"secrets after the packets":  check(t, append(packets, c.SecretsBlock()...)),
		} {
			if got.Verdict != want.Verdict || !slices.Equal(got.Findings, want.Findings) {
				t.Errorf("%s, %s: %s %+v, want %+v", tls.VersionName(version), name, got.Verdict, got.Findings, want.Findings)
			}
			for line := range strings.Lines(string(c.KeyLog)) {
				if strings.Contains(got.output, strings.Fields(line)[2]) {
					t.Errorf("%s: the output holds a secret", name)
				}
			}
		}
	}
}

func TestUnreadableSessionIsInconclusive(t *testing.T) {
	c := pcepstest.Secure(t, faulty().Segments(), pcepstest.Options{})
	late := pcepstest.Capture{Segments: c.Segments[len(c.Segments)/2:]}
	for name, got := range map[string]result{
		"no keys":    check(t, c.Pcap()),
		"late start": check(t, late.Pcap(), "--keylog", write(t, c.KeyLog)),
	} {
		accuses := slices.ContainsFunc(got.Findings, func(f finding) bool { return f.Severity != "note" })
		if got.Verdict != "inconclusive" || accuses || !strings.Contains(got.output, "TLS") {
			t.Errorf("%s: %s", name, got.output)
		}
	}
}
