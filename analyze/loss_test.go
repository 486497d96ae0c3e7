package analyze_test

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

// knownWrong holds the cases of "Where a finding can be wrong" in docs/limits.md.
var knownWrong = map[string][]analyze.RuleID{
	"connection-refused.pcap":                      {"connection-unanswered"},
	"fallback-after-26-11.pcap":                    {"ppag-type-mismatch"},
	"refusal-precedes-report-of-local-member.pcap": {"error-unfounded"},
}

func TestLossNeverCreatesBlame(t *testing.T) {
	for _, path := range captureFiles(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			CheckLosses(t, readSegments(t, path), analyze.DefaultOptions(), knownWrong[filepath.Base(path)]...)
		})
	}
}

func captureFiles(t testing.TB) []string {
	t.Helper()
	paths, err := filepath.Glob("../fixtures/captures/*/*.pcap*")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no captures: %v", err)
	}
	return append(paths, "../fixtures/demo.pcap")
}

func readSegments(t testing.TB, path string) []reassembly.Segment {
	t.Helper()
	file, err := capture.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()

	var segments []reassembly.Segment
	decoder := capture.NewDecoder(capture.Options{Remark: func(string) {}, Segment: func(s *reassembly.Segment, _ []capture.Packet) {
		kept := *s
		kept.Payload = bytes.Clone(s.Payload)
		segments = append(segments, kept)
	}})
	for {
		var record capture.Record
		var cutShort *capture.DamageError
		switch err := file.Next(&record); {
		case errors.Is(err, io.EOF) || errors.As(err, &cutShort):
			return segments
		case err != nil:
			t.Fatal(err)
		case record.Kind == capture.PacketRecord:
			decoder.Add(&record.Packet)
		}
	}
}
