package pipeline

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A result is everything that Run delivered.
type result struct {
	intake.Stats
	events  []reassembly.Event
	packets []capture.Packet
	batches int
}

func (r *result) consume(b *Batch) error {
	for _, e := range b.Events {
		e.Data = bytes.Clone(e.Data)
		r.events = append(r.events, e)
	}
	for _, p := range b.Packets {
		p.Data = bytes.Clone(p.Data)
		r.packets = append(r.packets, p)
	}
	r.Stats = b.Stats
	r.batches++
	return nil
}

func run(t *testing.T, in Input) *result {
	t.Helper()
	r := new(result)
	if _, err := Run(t.Context(), in, r.consume); err != nil {
		t.Fatal(err)
	}
	return r
}

// files writes each capture to disk, under a name that says nothing of its form.
func files(t testing.TB, captures ...[]byte) []File {
	t.Helper()
	dir := t.TempDir()
	var written []File
	for i, data := range captures {
		path := filepath.Join(dir, fmt.Sprint("capture", i))
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		written = append(written, File{Name: path})
	}
	return written
}

func read(t *testing.T, captures ...[]byte) *result {
	t.Helper()
	return run(t, Input{Files: files(t, captures...)})
}

func (r *result) ofKind(kind reassembly.EventKind) []reassembly.Event {
	return slices.DeleteFunc(slices.Clone(r.events), func(e reassembly.Event) bool { return e.Kind != kind })
}

var handshake = []reassembly.EventKind{reassembly.Attempted, reassembly.Accepted, reassembly.Established}

func (r *result) without(kinds ...reassembly.EventKind) *result {
	rest := *r
	rest.events = slices.DeleteFunc(slices.Clone(r.events), func(e reassembly.Event) bool { return slices.Contains(kinds, e.Kind) })
	return &rest
}

// transcript lists the events, without the frame numbers and scopes that differ from form to form.
func (r *result) transcript() []string {
	var lines []string
	for _, e := range r.events {
		conn := *e.Conn
		conn.Scope = ""
		lines = append(lines, fmt.Sprintf("%v kind %d from %d cause %d offset %d %v %x %v",
			e.Time, e.Kind, e.From, e.Cause, e.Offset, conn, e.Data, e.Evidence))
	}
	return lines
}

func (r *result) wantSameAs(t *testing.T, want *result) {
	t.Helper()
	if got, want := r.transcript(), want.transcript(); !slices.Equal(got, want) {
		t.Errorf("events:\n%.3000s\nwant:\n%.3000s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
	if !slices.Equal(r.Remarks, want.Remarks) {
		t.Errorf("remarks %q, want %q", r.Remarks, want.Remarks)
	}
}

// wantWhole checks that exactly these messages came, each from a connection seen from its start.
func (r *result) wantWhole(t *testing.T, want ...ct.Message) {
	t.Helper()
	var got []ct.Message
	for _, e := range r.ofKind(reassembly.Message) {
		got = append(got, ct.Message{From: e.From, Data: string(e.Data)})
		if !e.Conn.Handshake {
			t.Fatalf("the handshake of %v is lost", e.Conn.Ends)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %d messages, want %d:\n%.20x\n%.20x", len(got), len(want), got, want)
	}
	if gaps := r.ofKind(reassembly.Gap); len(gaps) > 0 {
		t.Errorf("gap %+v", gaps[0])
	}
}

func (r *result) wantRemark(t *testing.T, phrases ...string) {
	t.Helper()
	if len(r.Remarks) != 1 {
		t.Fatalf("remarks %q, want one", r.Remarks)
	}
	wantPhrases(t, r.Remarks[0], phrases...)
}

func wantPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q lacks %q", text, phrase)
		}
	}
}

func otherPort() *ct.Connection { return ct.Between("192.0.2.1:50000", "192.0.2.100:14189") }

// fragmented splits each segment's datagram, and lets arrange reorder or repeat the pieces.
func fragmented(segments []reassembly.Segment, size int, arrange func([][]byte) [][]byte) []ct.Frame {
	var frames []ct.Frame
	for i, s := range segments {
		for _, piece := range arrange(ct.Fragments(ct.Datagram(s), uint16(i), size)) {
			frames = append(frames, ct.Frame{Time: s.Time, Data: ct.Ethernet(piece)})
		}
	}
	return frames
}

func inOrder(pieces [][]byte) [][]byte { return pieces }

func twice[T any](items []T) []T {
	var doubled []T
	for _, item := range items {
		doubled = append(doubled, item, item)
	}
	return doubled
}
