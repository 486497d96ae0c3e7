package analyze_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/netip"
	"path/filepath"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Whatever part of a capture is missing, one that passes still passes and gains
// no warning. In one that fails, a side that made no error still has none.
func TestLossNeverCreatesBlame(t *testing.T) {
	for _, s := range everyScript() {
		t.Run(s.name, func(t *testing.T) {
			x := s.script.play()
			checkLosses(t, x.Segments(), x.options)
		})
	}
	for _, path := range captureFiles(t) {
		t.Run(filepath.Base(path), func(t *testing.T) { checkLosses(t, readSegments(t, path), analyze.DefaultOptions()) })
	}
}

type blame struct {
	rule     analyze.RuleID
	offender netip.AddrPort
}

func blameOf(f *analyze.Finding) blame { return blame{f.Rule.ID, f.Session.Address(f.Offender)} }

func checkLosses(t *testing.T, whole []reassembly.Segment, options analyze.Options) {
	t.Parallel()
	known, guilty := map[blame]bool{}, map[netip.AddrPort]bool{}
	for _, f := range judge(whole, options).Findings {
		known[blameOf(f)] = true
		if f.Severity == analyze.Error {
			guilty[blameOf(f).offender] = true
		}
	}
	for loss, rest := range losses(whole) {
		for _, f := range judge(rest, options).Findings {
			// A guilty side's fault may come under another rule when its context is lost.
			if f.Severity == analyze.Note || known[blameOf(f)] || guilty[blameOf(f).offender] {
				continue
			}
			// A PCErr that names no request is the wrong answer if the capture ends before the right one.
			if len(guilty) > 0 && f.Rule.ID == "error-code-wrong" && rest[len(rest)-1].Frame != whole[len(whole)-1].Frame {
				continue
			}
			t.Errorf("without %s: %s", loss, describe(f))
			known[blameOf(f)] = true // once is enough
		}
	}
}

// losses yields each way to lose packets, with the packets that remain.
func losses(whole []reassembly.Segment) iter.Seq2[string, []reassembly.Segment] {
	return func(yield func(string, []reassembly.Segment) bool) {
		var senders []netip.AddrPort
		for n, s := range whole {
			if !yield(fmt.Sprint("what precedes frame ", s.Frame.Number), whole[n:]) ||
				!yield(fmt.Sprint("frame ", s.Frame.Number, " and all after it"), whole[:n]) ||
				!yield(fmt.Sprint("frame ", s.Frame.Number), slices.Concat(whole[:n], whole[n+1:])) {
				return
			}
			if slices.Contains(senders, s.Src) {
				continue
			}
			senders = append(senders, s.Src)
			others := slices.DeleteFunc(slices.Clone(whole), func(other reassembly.Segment) bool { return other.Src == s.Src })
			if !yield(fmt.Sprint("all from ", s.Src), others) {
				return
			}
		}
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

func readSegments(t *testing.T, path string) []reassembly.Segment {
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
