package analyze_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
	"github.com/pcepdump/pcepdump/reassembly"
)

func workloadEvents(tb testing.TB, kind workload.Kind, count int) []reassembly.Event {
	var capture bytes.Buffer
	if err := workload.Write(&capture, kind, count); err != nil {
		tb.Fatal(err)
	}
	return EventsOf(tb, &capture)
}

func TestHandleAllGivesWhatHandleGives(t *testing.T) {
	shedding := analyze.DefaultOptions()
	shedding.MaxLiveState = 1500
	for kind, count := range map[workload.Kind]int{"storm": 5000, "faulty": 5000, "churn": 5000, "unanswered": 5000, "sessions": 2000} {
		events := workloadEvents(t, kind, count)
		t.Run(string(kind), func(t *testing.T) { CheckHandleAll(t, events, analyze.DefaultOptions()) })
		t.Run(string(kind)+", shedding", func(t *testing.T) { CheckHandleAll(t, events, shedding) })
	}
}

// The second half of a storm updates LSPs that are known.
func TestJudgingAKnownLSPDoesNotAllocate(t *testing.T) {
	const measured = 2000
	events := workloadEvents(t, "storm", 5000)
	options := analyze.DefaultOptions()
	options.Grace = 0 // or the record of acknowledgements is still growing to its size
	analyzer := analyze.New(options)
	last := slices.IndexFunc(events, func(e reassembly.Event) bool { return e.Kind == reassembly.Ended })
	next := 0
	for ; next < last-measured-1; next++ {
		analyzer.Handle(&events[next])
	}
	// A hundred at a time, so that the average cannot round an allocation away.
	if allocations := testing.AllocsPerRun(measured/100-1, func() {
		for range 100 {
			analyzer.Handle(&events[next])
			next++
		}
	}); allocations > 0 {
		t.Errorf("%v allocations for 100 events", allocations)
	}
}

func BenchmarkStorm(b *testing.B) {
	events, messages := workloadEvents(b, "storm", 20_000), 0
	b.ReportAllocs()
	for b.Loop() {
		analyzer := analyze.New(analyze.DefaultOptions())
		for i := range events {
			analyzer.Handle(&events[i])
		}
		messages += analyzer.Result().Messages
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(messages), "ns/message")
}
