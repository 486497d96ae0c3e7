package history

import (
	"bytes"
	"context"
	"fmt"
	"reflect"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
	"github.com/pcepdump/pcepdump/reassembly"
)

// feed gives a capture to a History, and to an analyzer of the test's own.
func feed(t *testing.T, h *History, capture []byte, onMessage func(*analyze.Analyzer, *analyze.Judged)) {
	t.Helper()
	var analyzer *analyze.Analyzer
	options := analyze.DefaultOptions()
	options.OnMessage = func(message *analyze.Judged) { onMessage(analyzer, message) }
	analyzer = analyze.New(options)
	input := pipeline.Input{Files: []pipeline.File{{Name: "capture", Reader: bytes.NewReader(capture)}}}
	_, err := pipeline.Run(context.Background(), input, func(batch *pipeline.Batch) error {
		h.Add(batch)
		for i := range batch.Events {
			analyzer.Handle(&batch.Events[i])
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func storm(t *testing.T) []byte {
	t.Helper()
	var capture bytes.Buffer
	if err := workload.Write(&capture, workload.Storm, 10_000); err != nil {
		t.Fatal(err)
	}
	return capture.Bytes()
}

func finish(task Task) {
	for !task.Advance(time.Time{}) {
		continue
	}
}

func TestAScanIsNoSessionAndIsForgotten(t *testing.T) {
	const attempts = 20_000
	c := fixtures.NewCapture()
	for n := range attempts {
		c.Refuse(fmt.Sprint("192.0.2.1:", 10_000+n), "192.0.2.100")
	}
	h := New(analyze.DefaultOptions(), gate.Policy{}, 1<<18)
	feed(t, h, c.Pcap(), nil)
	if sessions := h.Status().Result.Sessions; len(sessions) > 0 || len(h.connections) > attempts/5 {
		t.Errorf("%d sessions, and %d connections remembered", len(sessions), len(h.connections))
	}
	var pages unpacker
	for n := h.log.firstEvent(); n < h.log.endEvent(); n++ {
		p, record := h.log.event(n)
		event, _ := pages.unpack(p, record, h.connections[int(record.connection)].Connection)
		if (event.Kind == reassembly.Attempted) != (event.Evidence != nil) {
			t.Fatalf("event %d is %+v", n, event)
		}
	}
}

func TestMessagesComeBackAsTheAnalyzerGaveThem(t *testing.T) {
	describe := func(m *analyze.Judged) string {
		text := fmt.Sprint(m.ID, m.Session.ID(), m.Event.Frame, m.Event.From, m.Event.Time.UnixNano(), string(m.Message.Raw), m.LSPs)
		for _, answer := range m.Answers {
			text += fmt.Sprint(answer.To.Message, answer.To.Frame, answer.To.Span, answer.Type, answer.Delay)
		}
		return text
	}
	const limit = 1 << 19
	h := New(analyze.DefaultOptions(), gate.Policy{}, limit)
	want := map[analyze.MessageID]string{}
	feed(t, h, storm(t), func(_ *analyze.Analyzer, m *analyze.Judged) { want[m.ID] = describe(m) })

	if h.First() == 1 || int(h.Last()) != len(want) || h.log.size > limit {
		t.Fatalf("it keeps %d to %d of %d messages, in %d bytes", h.First(), h.Last(), len(want), h.log.size)
	}
	reader := h.NewReader()
	for id := h.First(); id <= h.Last(); id++ {
		if got := describe(reader.Read(id)); got != want[id] {
			t.Fatalf("got  %s\nwant %s", got, want[id])
		}
	}
}

func TestReplayFindsTheStateAfterEachMessage(t *testing.T) {
	type state struct {
		info analyze.SessionInfo
		lsps []analyze.LSP
	}
	stateOf := func(session *analyze.Session) state {
		s := state{info: session.Info()}
		s.info.First.Time, s.info.Last.Time = s.info.First.Time.UTC(), s.info.Last.Time.UTC()
		for _, id := range session.PLSPIDs() {
			lsp, _ := session.LSP(id)
			s.lsps = append(s.lsps, lsp)
		}
		return s
	}
	h := New(analyze.DefaultOptions(), gate.Policy{}, 1<<30)
	want := map[analyze.MessageID][]state{}
	feed(t, h, fixtures.Demo(), func(analyzer *analyze.Analyzer, m *analyze.Judged) {
		for _, session := range analyzer.Result().Sessions {
			want[m.ID] = append(want[m.ID], stateOf(session))
		}
	})

	replay := h.NewReplay()
	for step := range h.Last() {
		id := 1 + step*20%h.Last() // forwards and backwards
		replay.Seek(id)
		finish(replay)
		var got []state
		for _, session := range replay.Sessions() {
			got = append(got, stateOf(session.State))
		}
		if !reflect.DeepEqual(got, want[id]) {
			t.Fatalf("after message %d:\ngot  %+v\nwant %+v", id, got, want[id])
		}
	}
}

func TestInputGoesOnWhileFrozenAndIsJudgedAtTheThaw(t *testing.T) {
	h := New(analyze.DefaultOptions(), gate.Policy{}, 1<<30)
	_, thaw := h.Freeze()
	var want analyze.Result
	feed(t, h, fixtures.Demo(), func(analyzer *analyze.Analyzer, _ *analyze.Judged) { want = analyzer.Result() })
	if h.Last() != 0 {
		t.Errorf("%d messages were judged while frozen", h.Last())
	}
	thaw()
	if got := h.Status().Result; got.Messages != want.Messages || len(got.Findings) != len(want.Findings) {
		t.Errorf("got %d messages and %d findings, want %d and %d", got.Messages, len(got.Findings), want.Messages, len(want.Findings))
	}
}
