package capturefile

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
)

const failing = "../fixtures/captures/rules/ppag-overflow-wrong-code.pcap"

func TestNothingUnreadIsHidden(t *testing.T) {
	whole, err := os.ReadFile(failing)
	if err != nil {
		t.Fatal(err)
	}
	corrupt := ct.Compressions()[0].Compress(whole)
	corrupt[len(corrupt)-6]++
	for name, test := range map[string]struct {
		data        []byte
		findings    int
		err, remark string
	}{
		"cut":       {whole[:len(whole)-3], 2, "", "cut short"},
		"trailed":   {slices.Concat(whole, []byte("logout\n")), 2, "was not read", "is damaged"},
		"converted": {bytes.ReplaceAll(whole, []byte("\n"), []byte("\r\n")), 0, "line ends", "line ends"},
		"corrupt":   {corrupt, 0, "can be trusted", "checksum"},
		"no PCEP":   {ct.Pcap(101, []ct.Frame{{Data: ct.UDP(53)}}), 0, "no PCEP that can be judged, in 1 UDP packet", ""},
		"empty":     {nil, 0, "is empty", ""},
	} {
		path := filepath.Join(t.TempDir(), "capture")
		if err := os.WriteFile(path, test.data, 0o600); err != nil {
			t.Fatal(err)
		}
		result, err := Analyze(t.Context(), path, analyze.DefaultOptions())
		if (err == nil) != (test.err == "") || err != nil && !strings.Contains(err.Error(), test.err) {
			t.Errorf("%s: error %v, want %q", name, err, test.err)
		}
		if len(result.Findings) != test.findings || !strings.Contains(strings.Join(result.Remarks, " "), test.remark) {
			t.Errorf("%s: %d findings and remarks %q", name, len(result.Findings), result.Remarks)
		}
	}
}

func TestAnEndedContextIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Analyze(ctx, failing, analyze.DefaultOptions()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
