package history

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/output/story"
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
	if err := workload.Write(&capture, workload.Storm, 3000); err != nil {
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
	const attempts = 5000
	c := fixtures.NewCapture()
	for n := range attempts {
		c.Refuse(fmt.Sprint("192.0.2.1:", 10_000+n), "192.0.2.100")
	}
	h := New(analyze.DefaultOptions(), gate.Policy{}, 1<<16)
	feed(t, h, c.Pcap(), nil)
	if sessions := h.Status().Result.Sessions; len(sessions) > 0 || len(h.connections) > attempts/5 {
		t.Errorf("%d sessions, and %d connections remembered", len(sessions), len(h.connections))
	}
	var pages unpacker
	for n := h.log.firstEvent(); n < h.log.endEvent(); n++ {
		p, event := h.log.pageOf(n), reassembly.Event{}
		record := p.events[n-p.eventsBefore]
		pages.unpack(&event, p, record, h.connections[int(record.connection)].Connection)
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
	const limit = 1 << 17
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

func TestAFrameKeepsItsFile(t *testing.T) {
	h := New(analyze.DefaultOptions(), gate.Policy{}, 1<<30)
	conn, files := &reassembly.Connection{ID: 1}, []int{1, 1, 0, 2}
	for _, file := range files {
		h.addEvents([]reassembly.Event{{Kind: reassembly.Message, Conn: conn, Frame: reassembly.Frame{File: file}, Data: pcep.Keepalive()}})
	}
	for i, file := range files {
		if id := analyze.MessageID(i + 1); h.Brief(id).Frame.File != file || h.NewReader().Read(id).Event.Frame.File != file {
			t.Errorf("message %d is not of file %d", id, file)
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

func TestFaultsPastTheCapGoWithTheirMessages(t *testing.T) {
	var capture bytes.Buffer
	if err := workload.Write(&capture, workload.Faulty, 6000); err != nil {
		t.Fatal(err)
	}
	const limit = 1 << 19
	options := analyze.DefaultOptions()
	options.MaxListed = 1
	h := New(options, gate.Policy{}, limit)
	want := map[analyze.MessageID]string{}
	describe := func(findings []*analyze.Finding) (text string) {
		for _, f := range findings {
			text += fmt.Sprint(f.Rule.ID, f.Severity, f.Offender, f.Frame, f.Span, f.PLSPID)
		}
		return text
	}
	feed(t, h, capture.Bytes(), func(_ *analyze.Analyzer, m *analyze.Judged) { want[m.ID] = describe(m.Findings) })
	faults, size := 0, int64(0)
	for _, p := range h.log.closed {
		faults, size = faults+len(p.faults), size+p.size()
	}
	if faults == 0 || h.First() == 1 || size != h.log.size || size > limit {
		t.Fatalf("it keeps %d faults from message %d, in %d bytes that it counts as %d", faults, h.First(), size, h.log.size)
	}
	for id := h.First(); id <= h.Last(); id++ {
		if got := describe(h.Findings(id)); got != want[id] {
			t.Fatalf("message %d has %q, want %q", id, got, want[id])
		}
	}
}

func TestAReplayedStoryIsThatOfWhy(t *testing.T) {
	captures, _ := filepath.Glob("../../../fixtures/captures/operations/*.pcap")
	for _, path := range append(captures, "../../../fixtures/troubles.pcap") {
		capture, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		h := New(analyze.DefaultOptions(), gate.Policy{}, 1<<30)
		feed(t, h, capture, func(*analyze.Analyzer, *analyze.Judged) {})
		for _, router := range h.Status().Result.Routers() {
			compareWithWhy(t, h, capture, router.Address.String(), router, nil)
			lsps := slices.Collect(router.LSPs())
			for _, l := range lsps[:min(len(lsps), 5)] {
				if l.Name != "" {
					compareWithWhy(t, h, capture, l.Name, router, &l)
				}
			}
		}
	}
}

func compareWithWhy(t *testing.T, h *History, capture []byte, word string, router *analyze.Router, l *analyze.RouterLSP) {
	t.Helper()
	describe := func(s story.Story) string {
		text := fmt.Sprintln(s.Headline, s.Conclusion)
		for _, step := range s.Steps {
			text += fmt.Sprintln(step.Frame, step.Message, step.Session.ID(), step.Text)
		}
		return text
	}
	recorder := story.NewRecorder(story.ParseSubject(word, nil))
	var whole *analyze.Analyzer
	feed(t, New(h.options, gate.Policy{}, 0), capture, func(analyzer *analyze.Analyzer, m *analyze.Judged) {
		whole = analyzer
		recorder.Observe(m)
	})
	if whole == nil {
		return
	}
	stories, err := recorder.Tell(whole.Result(), nil)
	replayed := h.NewStory(nil)
	replayed.Follow(router, l)
	finish(replayed)
	if got := describe(replayed.Story); !slices.ContainsFunc(stories, func(s story.Story) bool { return describe(s) == got }) {
		t.Errorf("%s is replayed as\n%s\nand why says %v, %v", word, got, stories, err)
	}
}
