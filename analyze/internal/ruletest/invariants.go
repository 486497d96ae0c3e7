package ruletest

import (
	"bytes"
	"fmt"
	"io"
	"net/netip"
	"reflect"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/reassembly"
)

// invariants hold for every script, whatever it is meant to show.
var invariants = []struct {
	name  string
	check func(*testing.T, *Exchange)
}{
	// make race skips this one by its name.
	{"LossNeverCreatesBlame", func(t *testing.T, x *Exchange) {
		t.Parallel()
		CheckLosses(t, x.Segments(), x.Options)
	}},
	{"HandleAllGivesWhatHandleGives", func(t *testing.T, x *Exchange) {
		CheckHandleAll(t, EventsOf(t, bytes.NewReader(x.Pcap())), x.Options)
	}},
	{"CallbacksGiveEveryFindingOnce", checkCallbacks},
	{"TimeIsCaptureTime", checkCaptureTime},
	{"StateIsConsistent", checkUnderOtherOptions},
}

func checkInvariants(t *testing.T, scenarios []Scenario) {
	for _, invariant := range invariants {
		t.Run(invariant.name, func(t *testing.T) {
			for _, s := range scenarios {
				t.Run(s.Name, func(t *testing.T) { invariant.check(t, s.Script.Play()) })
			}
		})
	}
}

// CheckHandleAll checks that events give the same result in batches as one by one.
func CheckHandleAll(t *testing.T, events []reassembly.Event, options analyze.Options) {
	t.Helper()
	inTurn, atOnce := analyze.New(options), analyze.New(options)
	for i := range events {
		inTurn.Handle(&events[i])
	}
	for batch := range slices.Chunk(events, 1500) {
		atOnce.HandleAll(batch)
	}
	if !slices.Equal(outline(inTurn.Result()), outline(atOnce.Result())) {
		t.Error("the results differ")
	}
}

// EventsOf reads a capture file, and returns events that own their data.
func EventsOf(tb testing.TB, capture io.Reader) (events []reassembly.Event) {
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
		lines = append(lines, fmt.Sprint(info.ID, info.State, info.Silence, info.Blind, info.Last, info.PCC.Answers, s.PLSPIDs(), s.GroupIDs()))
	}
	for _, f := range r.Findings {
		lines = append(lines, fmt.Sprint(f.Rule.ID, f.Session.ID(), f.Place, f.Text, f.Evidence, f.Count))
	}
	for _, rule := range r.Rules {
		lines = append(lines, fmt.Sprint(rule.Rule.ID, rule.Checked, rule.Failed, rule.Unknown))
	}
	return lines
}

// Each finding reaches exactly one of the two callbacks, whether or not it is also kept.
func checkCallbacks(t *testing.T, x *Exchange) {
	kept := Judge(x.Segments(), x.Options)
	for _, streaming := range []bool{false, true} {
		var given []*analyze.Finding
		var last analyze.MessageID
		options := x.Options
		options.Streaming = streaming
		options.OnFinding = func(f *analyze.Finding) { given = append(given, f) }
		options.OnMessage = func(j *analyze.Judged) { given, last = append(given, j.Findings...), j.ID }
		result := Judge(x.Segments(), options)

		if int(last) != kept.Messages {
			t.Errorf("the last message is %d of %d", last, kept.Messages)
		}
		if streaming && len(result.Findings)+len(result.Sessions) > 0 {
			t.Errorf("streaming kept %d findings and %d ended sessions", len(result.Findings), len(result.Sessions))
		}
		if streaming && options.MaxListed != analyze.DefaultOptions().MaxListed {
			continue // a stream has no list to cut short
		}
		got, want := summary(given), summary(kept.Findings)
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Errorf("with Streaming %t the callbacks gave\n%q, want\n%q", streaming, got, want)
		}
	}
}

func checkCaptureTime(t *testing.T, x *Exchange) {
	segments := x.Segments()
	for i := range segments {
		segments[i].Time = segments[i].Time.AddDate(40, 0, 0)
	}
	if now, later := summary(Judge(x.Segments(), x.Options).Findings), summary(Judge(segments, x.Options).Findings); !reflect.DeepEqual(now, later) {
		t.Errorf("forty years on, the findings are\n%q, not\n%q", later, now)
	}
}

func summary(findings []*analyze.Finding) []string {
	var lines []string
	for _, f := range findings {
		lines = append(lines, Describe(f))
	}
	return lines
}

// Options that a script was not written for change its findings, but leave the result consistent.
func checkUnderOtherOptions(t *testing.T, x *Exchange) {
	conversation := ConversationOf(x.Segments(), netip.MustParseAddr(Controller))
	for _, settings := range []uint8{0, strict | draft | 1<<1, 2 << 1, strict | cramped} {
		CheckConversation(t, conversation, settings)
	}
}
