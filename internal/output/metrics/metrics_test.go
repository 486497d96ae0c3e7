package metrics

import (
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A watch is a monitor of one open session, whose packets come through a pipe.
type watch struct {
	*Monitor
	*fixtures.Session
	capture   *fixtures.Capture
	analyzer  *analyze.Analyzer
	assembler *reassembly.Assembler
	stats     intake.Stats
}

func newWatch(waivers ...analyze.Waiver) *watch { return newWatchWith(Options{}, waivers...) }

func newWatchWith(shown Options, waivers ...analyze.Waiver) *watch {
	w := &watch{Monitor: New(shown), capture: fixtures.NewCapture()}
	options := analyze.DefaultOptions()
	options.Streaming, options.Waivers = true, waivers
	options.OnMessage, options.OnFinding = w.Observe, w.ObserveFinding
	w.analyzer = analyze.New(options)
	w.assembler = reassembly.New(reassembly.Options{}, w.analyzer.Handle)
	w.Session = w.connect("192.0.2.1", "192.0.2.100")
	return w
}

func (w *watch) connect(pcc, pce string) *fixtures.Session {
	session, open := w.capture.Connect(pcc, pce), pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanInstantiate))
	session.Open(open, open)
	return session
}

// scrape reads the packets so far as one batch, and returns the metrics.
func (w *watch) scrape() string {
	for _, segment := range w.capture.Segments()[w.stats.Packets:] {
		w.assembler.Add(&segment)
		w.stats.Packets++
		w.stats.BytesRead++
	}
	w.Publish(w.analyzer, w.stats)
	return w.request(http.MethodGet, "/metrics").Body.String()
}

func (m *Monitor) request(method, path string) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	m.handler().ServeHTTP(response, httptest.NewRequest(method, path, nil))
	return response
}

func (w *watch) expect(t *testing.T, lines ...string) {
	t.Helper()
	metrics := w.scrape()
	for _, line := range lines {
		if !strings.Contains(metrics, "\n"+line+"\n") {
			_, got, _ := strings.Cut(metrics, "\n"+line[:strings.LastIndexByte(line, ' ')+1])
			t.Errorf("want %s, got %.10q", line, got)
		}
	}
}

func red() pcep.Tunnel {
	return pcep.Tunnel{
		PLSPID: 1, Name: "red", Flags: pcep.Delegate | pcep.Admin | pcep.Up,
		Source: "192.0.2.1", Destination: "192.0.2.9", TunnelID: 1, LSPID: 1, Route: pcep.Hops("192.0.2.9"),
	}
}

// The batches come faster than the census's rate limit, and any could be the last.
func TestGaugesFollowEveryBatchOfAPipe(t *testing.T) {
	w := newWatch()
	w.Sync(red())
	w.expect(t, `pcepdump_sessions{state="up"} 1`, `pcepdump_lsps{delegated="true",state="up"} 1`)
	w.PCE.Send(red().Update(1))
	w.expect(t, `pcepdump_open_requests 1`)
	w.PCC.Send(red().With(pcep.GoingDown).Report(1))
	w.expect(t, `pcepdump_open_requests 0`,
		`pcepdump_lsps{delegated="true",state="up"} 0`, `pcepdump_lsps{delegated="true",state="going-down"} 1`,
		`pcepdump_answer_duration_seconds_sum{request="PCUpd",responder="pcc"} 0.002`)
	w.PCC.Reset()
	w.stats.Dropped, w.stats.Gaps = 3, 2
	w.expect(t, `pcepdump_sessions{state="up"} 0`, `pcepdump_lsps{delegated="true",state="going-down"} 0`,
		`pcepdump_dropped_packets_total 3`, `pcepdump_gaps_total 2`, fmt.Sprint("pcepdump_packets_total ", len(w.capture.Segments())))
}

func TestASessionIsNotUpWhileASideIsPastItsDeadTimer(t *testing.T) {
	w := newWatch()
	w.Sync(red())
	for range 5 {
		w.expect(t, `pcepdump_sessions{state="up"} 1`, `pcepdump_sessions{state="silent"} 0`)
		w.capture.Silence(29 * time.Second)
		w.PCC.Send(pcep.Keepalive())
	}
	w.expect(t, `pcepdump_sessions{state="up"} 0`, `pcepdump_sessions{state="silent"} 1`, `pcepdump_lsps{delegated="true",state="up"} 0`)
	w.PCE.Send(pcep.Keepalive())
	w.expect(t, `pcepdump_sessions{state="up"} 1`, `pcepdump_sessions{state="silent"} 0`, `pcepdump_lsps{delegated="true",state="up"} 1`)
}

func TestAWaivedFindingIsNoError(t *testing.T) {
	w := newWatch(analyze.Waiver{Rule: "report-name-missing", Reason: "known"})
	w.Sync(red().Named(""))
	w.expect(t, `pcepdump_findings_total{rule="report-name-missing",severity="error"} 0`,
		`pcepdump_findings_total{rule="report-name-missing",severity="waived"} 1`)
}

func TestTheWireCannotMultiplySeries(t *testing.T) {
	w := newWatch()
	w.Sync()
	before := strings.Count(w.scrape(), "\n")
	for n := range uint8(150) {
		w.PCC.Send(pcep.RawMessage(100+n), pcep.Error(pcep.Code(100+n, n)), pcep.Error(pcep.Code(253, n)))
	}
	w.PCC.Send(red().With(7 << 4).Report(0))
	w.expect(t, `pcepdump_messages_total{sender="pcc",type="other"} 150`, `pcepdump_pcerrs_total{code="other",sender="pcc"} 300`,
		`pcepdump_lsps{delegated="true",state="other"} 1`)
	if added := strings.Count(w.scrape(), "\n") - before; added > 3 {
		t.Errorf("the metrics grew by %d lines, want one series with its heading", added)
	}
}

func TestTheServerOnlyShowsMetrics(t *testing.T) {
	for request, want := range map[[2]string]int{
		{http.MethodGet, "/metrics"}:      http.StatusOK,
		{http.MethodGet, "/"}:             http.StatusFound,
		{http.MethodPost, "/metrics"}:     http.StatusMethodNotAllowed,
		{http.MethodGet, "/debug/pprof/"}: http.StatusNotFound,
	} {
		if got := New(Options{}).request(request[0], request[1]).Code; got != want {
			t.Errorf("%s: status %d, want %d", request, got, want)
		}
	}
}

func TestListenExplainsABadAddress(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	for address, want := range map[string]string{"9189": "such as 127.0.0.1:9189", taken.Addr().String(): "choose a free port"} {
		if _, err := New(Options{}).Listen(address); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", address, err, want)
		}
	}
}
