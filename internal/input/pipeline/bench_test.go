package pipeline

import (
	"slices"
	"testing"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/reassembly"
)

func reports(t testing.TB, n int) Input {
	messages := slices.Repeat([]ct.Message{{Data: ct.Report(200, 1)}}, n)
	return Input{Files: files(t, ct.Plain(ct.IPv4().Handshake().Send(ct.Message{Data: ct.Open}).Send(messages...).Segments))}
}

func discard(*Batch) error { return nil }

func TestBatchesAreRecycled(t *testing.T) {
	out := newOutbox()
	event, stats := reassembly.Event{Data: make([]byte, 200)}, new(intake.Stats)
	cycle := func() {
		for range batches {
			for !out.isFull() {
				out.addEvent(&event)
			}
			out.send(stats)
			out.free <- <-out.full
		}
	}
	if n := testing.AllocsPerRun(5, cycle); n > 0 {
		t.Errorf("%v allocations once the batches have grown", n)
	}
}

func BenchmarkRun(b *testing.B) {
	const messages = 100_000
	in := reports(b, messages)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Run(b.Context(), in, discard); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*messages), "ns/message")
}
