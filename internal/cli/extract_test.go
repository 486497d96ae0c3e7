package cli

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/save"
)

// unrefused returns the packets of a session in which a faulty update has had no PCErr for 5 s.
func unrefused(t *testing.T) (packets []capture.Packet) {
	t.Helper()
	both, c := pcep.Open(pcep.Stateful(pcep.CanUpdate)), fixtures.NewCapture()
	s := c.Connect("192.0.2.1", "192.0.2.100")
	s.Open(both, both)
	s.Sync(pcep.Tunnel{PLSPID: 1, Name: "gold", Flags: pcep.Delegate, Source: "192.0.2.1", Destination: "192.0.2.9", TunnelID: 1, LSPID: 1})
	s.PCE.Send(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Delegate))) // with no ERO
	c.Wait(5 * time.Second)
	s.PCC.Send(pcep.Keepalive())
	file := capture.NewStream("lab.pcap", bytes.NewReader(c.Pcap()))
	defer file.Close()
	for r := (capture.Record{}); file.Next(&r) == nil; {
		r.Data = bytes.Clone(r.Data)
		packets = append(packets, r.Packet)
	}
	return packets
}

// extractAndCheck returns the anonymized extract of a rule, which a plain check must find there.
func extractAndCheck(t *testing.T, input []byte, rule string) []byte {
	t.Helper()
	dir := t.TempDir()
	in, out, report := filepath.Join(dir, "in"), filepath.Join(dir, "out.pcapng"), filepath.Join(dir, "report.txt")
	if err := os.WriteFile(in, input, 0o600); err != nil {
		t.Fatal(err)
	}
	codes := []int{Main([]string{"extract", "--anonymize", "--rule", rule, "-o", out, in}, "test"), Main([]string{"check", "-o", report, out}, "test")}
	if text, _ := os.ReadFile(report); !slices.Equal(codes, []int{0, 1}) || !strings.Contains(string(text), rule) {
		t.Fatalf("exit codes %v, and the report:\n%s", codes, text)
	}
	extract, _ := os.ReadFile(out)
	return extract
}

func TestAnExtractKeepsTheSettingsOfATest(t *testing.T) {
	options := analyze.DefaultOptions()
	options.AnswerWindow = 2 * time.Second
	var input bytes.Buffer
	stream := save.NewStream(&input, storedSettings(options, 4189)+" on core-7")
	for _, p := range unrefused(t) {
		_ = stream.WritePacket(&p) // Close returns the first error.
	}
	if err := stream.Close(); err != nil {
		t.Fatal(err)
	}
	if bytes.Contains(extractAndCheck(t, input.Bytes(), "error-missing"), []byte("core-7")) {
		t.Error("the extract holds the rest of the comment")
	}
}

func TestAnExtractOfAPacketDump(t *testing.T) {
	for _, timed := range []bool{true, false} {
		var dump []byte
		for _, p := range unrefused(t) {
			if timed {
				dump = p.Time.AppendFormat(dump, "15:04:05.000000 IP\n")
			}
			dump = fmt.Appendf(dump, "%x\n\n", p.Data)
		}
		if bytes.Contains(extractAndCheck(t, dump, "ero-missing"), []byte("gold")) {
			t.Error("the extract holds the name")
		}
	}
}
