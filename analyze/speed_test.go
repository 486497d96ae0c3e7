package analyze_test

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
	"github.com/pcepdump/pcepdump/reassembly"
)

func workloadEvents(tb testing.TB, kind workload.Kind, count int) []reassembly.Event {
	var capture bytes.Buffer
	if err := workload.Write(&capture, kind, count); err != nil {
		tb.Fatal(err)
	}
	return eventsOf(tb, &capture)
}

func eventsOf(tb testing.TB, capture io.Reader) (events []reassembly.Event) {
	input := pipeline.Input{Files: []pipeline.File{{Name: "test", Reader: capture}}}
	_, err := pipeline.Run(tb.Context(), input, func(batch *pipeline.Batch) error {
		for _, event := range batch.Events {
			event.Data = slices.Clone(event.Data)
			events = append(events, event)
		}
		return nil
	})
	if err != nil {
		tb.Fatal(err)
	}
	return events
}

// outline is all of a Result that does not depend on addresses in memory.
func outline(r analyze.Result) (lines []string) {
	lines = append(lines, fmt.Sprint(r.Messages, r.Judged, r.Remarks))
	for _, s := range r.Sessions {
		info := s.Info()
		lines = append(lines, fmt.Sprint(info.ID, info.State, info.Blind, info.Last, info.PCC.Answers, s.PLSPIDs(), s.GroupIDs()))
	}
	for _, f := range r.Findings {
		lines = append(lines, fmt.Sprint(f.Rule.ID, f.Session.ID(), f.Place, f.Text, f.Evidence, f.Count))
	}
	for _, rule := range r.Rules {
		lines = append(lines, fmt.Sprint(rule.Rule.ID, rule.Checked, rule.Failed, rule.Unknown))
	}
	return lines
}

func TestHandleAllGivesWhatHandleGives(t *testing.T) {
	compare := func(name string, events []reassembly.Event, options analyze.Options) {
		inTurn, atOnce := analyze.New(options), analyze.New(options)
		for i := range events {
			inTurn.Handle(&events[i])
		}
		for batch := range slices.Chunk(events, 1500) {
			atOnce.HandleAll(batch)
		}
		if !slices.Equal(outline(inTurn.Result()), outline(atOnce.Result())) {
			t.Errorf("%s: the results differ", name)
		}
	}
	shedding := analyze.DefaultOptions()
	shedding.MaxLiveState = 1500
	for _, kind := range []workload.Kind{"storm", "faulty", "churn", "unanswered", "sessions"} {
		events := workloadEvents(t, kind, 5000)
		compare(string(kind), events, analyze.DefaultOptions())
		compare(string(kind)+", shedding", events, shedding)
	}
	for _, s := range everyScript() {
		x := s.script.play()
		compare(s.name, eventsOf(t, bytes.NewReader(x.Pcap())), x.options)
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
