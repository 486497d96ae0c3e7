package search

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/dump"
	"github.com/pcepdump/pcepdump/internal/output/present/summary"
	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

func load(t testing.TB, captures ...[]byte) *history.History {
	t.Helper()
	var input pipeline.Input
	for _, capture := range captures {
		input.Files = append(input.Files, pipeline.File{Name: "capture", Reader: bytes.NewReader(capture)})
	}
	h := history.New(analyze.DefaultOptions(), gate.Policy{}, 1<<30)
	if _, err := pipeline.Run(t.Context(), input, func(batch *pipeline.Batch) error { h.Add(batch); return nil }); err != nil {
		t.Fatal(err)
	}
	return h
}

// linesOf returns all the text of a message, in lower case.
func linesOf(reader *history.Reader, id analyze.MessageID, names *names.Names) []string {
	m, fields := reader.ReadFields(id)
	text := string(summary.Append(nil, m.Message, m.LSPs))
	lines := []string{m.Message.Type.String() + " " + text, names.In(text), words.Address(m.Session, words.SideOf(m.Session, analyze.PCC), names)}
	for _, lsp := range m.LSPs {
		lines = append(lines, lsp.Name)
	}
	for _, f := range m.Findings {
		lines = append(lines, string(f.Rule.ID), f.Text)
	}
	detail.NameAddresses(fields, names)
	for _, field := range fields {
		line := string(dump.AppendFieldLine(nil, &field))
		if field.Kind == dissect.AddressField {
			line += " " + field.Meaning
		}
		lines = append(lines, line)
	}
	for i, line := range lines {
		folded := []byte(line)
		for j, c := range folded {
			if 'A' <= c && c <= 'Z' {
				folded[j] += 'a' - 'A'
			}
		}
		lines[i] = string(folded)
	}
	return lines
}

// damaged has the same report many times, with a byte changed, and some under another type.
func damaged(random *rand.Rand) []byte {
	c := fixtures.NewCapture()
	s := c.Connect("192.0.2.1", "192.0.2.100")
	s.Open(pcep.Open(), pcep.Open())
	report := pcep.Tunnel{PLSPID: 1, Name: "Gold", Source: "192.0.2.1", Destination: "192.0.2.9", Route: pcep.Hops("192.0.2.9")}.
		In(pcep.Association(1, 7, "192.0.2.1", pcep.Working(pcep.OnePlusOne))).Report(1)
	for range 200 {
		s.PCC.Send(report.Patch(4+random.IntN(len(report)-4), byte(random.IntN(256))).Patch(1, byte(10+random.IntN(3))))
	}
	return c.Pcap()
}

func TestASearchMatchesWhatTheWholeTextHas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	captures := [][]byte{fixtures.Demo(), damaged(random)}
	for _, folder := range []string{"extensions", "field", "rules"} {
		paths, _ := filepath.Glob("../../../fixtures/captures/" + folder + "/*.pcap")
		for _, path := range paths {
			capture, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			captures = append(captures, capture)
		}
	}
	named, err := names.Parse([]byte("192.0.2.1 head-end\n192.0.2.9 tail-end\n"))
	if err != nil {
		t.Fatal(err)
	}
	h := load(t, captures...)
	for _, names := range []*names.Names{nil, named} {
		reader, texts := h.NewReader(), []string{}
		var distinct []string
		seen := map[string]bool{"": true}
		for id := h.First(); id <= h.Last(); id++ {
			lines := linesOf(reader, id, names)
			texts = append(texts, strings.Join(lines, "\n"))
			for _, line := range lines {
				if !seen[line] {
					seen[line], distinct = true, append(distinct, line)
				}
			}
		}
		needles := []string{"absent", "tail-end", "common header", "length: 4", "length: 12", "malformed", "dialect"}
		for range 50 {
			line := distinct[random.IntN(len(distinct))]
			start := random.IntN(len(line))
			needles = append(needles, line[start:start+1+random.IntN(len(line)-start)])
		}
		for _, needle := range needles {
			searcher := New(h, names, needle)
			for i, text := range texts {
				if got := searcher.Contains(analyze.MessageID(i + 1)); got != strings.Contains(text, needle) {
					t.Fatalf("the search for %q gives %t in message %d:\n%s", needle, got, i+1, text)
				}
			}
		}
	}
}

func BenchmarkFailedSearch(b *testing.B) {
	var capture bytes.Buffer
	if err := workload.Write(&capture, workload.Storm, 100_000); err != nil {
		b.Fatal(err)
	}
	h := load(b, capture.Bytes())
	for b.Loop() {
		searcher := New(h, nil, "absent")
		for id := h.First(); id <= h.Last(); id++ {
			if searcher.Contains(id) {
				b.Fatal("it is in message", id)
			}
		}
	}
}
