package e2e

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

const (
	metricsAddress = "127.0.0.1:9189"
	metricsRequest = "GET /metrics HTTP/1.1\r\nHost: localhost\r\n\r\n"
)

// scrape returns the metrics as text, or nothing while nobody listens.
func scrape(t testing.TB, host *lab.Host) string {
	t.Helper()
	var conn net.Conn
	host.Do(func() error { conn, _ = net.Dial("tcp", metricsAddress); return nil })
	if conn == nil {
		return ""
	}
	defer conn.Close()
	must(t, conn.SetDeadline(time.Now().Add(patience)))
	_, err := io.WriteString(conn, metricsRequest)
	must(t, err)
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	must(t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	must(t, err)
	return string(body)
}

// samples holds the value of each series.
type samples map[string]float64

func parseSamples(text string) samples {
	all := samples{}
	for line := range strings.Lines(text) {
		if space := strings.LastIndexByte(line, ' '); space > 0 && line[0] != '#' {
			all[line[:space]], _ = strconv.ParseFloat(strings.TrimSpace(line[space:]), 64)
		}
	}
	return all
}

func awaitSamples(t testing.TB, host *lab.Host, want samples) {
	t.Helper()
	eventually(t, func() error {
		got := parseSamples(scrape(t, host))
		for series, value := range want {
			if actual, present := got[series]; !present || actual != value {
				return fmt.Errorf("%s is %v (present: %v), want %v", series, actual, present, value)
			}
		}
		return nil
	})
}

func TestScrapeOfALiveRun(t *testing.T) {
	t.Parallel()
	host := lab.NewHost(t)
	monitor := start(t, host, pcepdump(t, "dump", "-i", "lo", "--format", "json", "--findings-only",
		answerWindowFlag, "--metrics-listen", metricsAddress)).capturing()
	awaitSamples(t, host, samples{`pcepdump_sessions{state="up"}`: 0})

	// One scraper never finishes its request, and one never reads the answers.
	for _, request := range []string{"GET /met", strings.Repeat(metricsRequest, 500)} {
		_, err := io.WriteString(dial(t, host, "tcp", metricsAddress), request)
		must(t, err)
	}

	working := tunnel(1, "red").In(pcep.Association(1, 7, pccAddress, pcep.Working(pcep.OnePlusOne)))
	protecting := tunnel(2, "spare").In(pcep.Association(1, 7, pccAddress, pcep.Protecting(pcep.OnePlusOne)))
	pcc, pce := openSession(t, host, host, "127.0.0.2", working, protecting, tunnel(3, "own").Without(pcep.Delegate))
	awaitSamples(t, host, samples{
		`pcepdump_sessions{state="up"}`:               1,
		`pcepdump_lsps{delegated="true",state="up"}`:  2,
		`pcepdump_lsps{delegated="false",state="up"}`: 1,
		`pcepdump_unprotected_groups`:                 0,
	})

	pce.tell(pcc, working.Update(1))
	pcc.tell(pce, working.Report(1), protecting.Without(pcep.Up).Report(0))
	pce.tell(pcc, nameless(2))
	pcc.tell(pce, pcep.Error(pcep.SRP(2), pcep.Code(10, 8)))
	pce.tell(pcc, working.Update(3))
	awaitSamples(t, host, samples{
		`pcepdump_messages_total{sender="pcc",type="PCRpt"}`:                      6,
		`pcepdump_messages_total{sender="pce",type="PCUpd"}`:                      2,
		`pcepdump_lsps{delegated="true",state="up"}`:                              1,
		`pcepdump_lsps{delegated="true",state="down"}`:                            1,
		`pcepdump_unprotected_groups`:                                             1,
		`pcepdump_pcerrs_total{code="10/8",sender="pcc"}`:                         1,
		`pcepdump_findings_total{rule="initiate-name-missing",severity="error"}`:  1,
		`pcepdump_findings_total{rule="update-unanswered",severity="warning"}`:    1,
		`pcepdump_answer_duration_seconds_count{request="PCUpd",responder="pcc"}`: 1,
		`pcepdump_dropped_packets_total`:                                          0,
		`pcepdump_gaps_total`:                                                     0,
	})
	monitor.stdout.await(t, "update-unanswered")

	t.Run("promtool", func(t *testing.T) {
		lab.Need(t, "promtool")
		promtool := exec.Command("promtool", "check", "metrics")
		promtool.Stdin = strings.NewReader(scrape(t, host))
		if output, err := promtool.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, output)
		}
	})

	pce.tell(pcc, pcep.Close(1))
	pce.conn.Close()
	pcc.conn.Close()
	awaitSamples(t, host, samples{
		`pcepdump_sessions{state="up"}`: 0, `pcepdump_lsps{delegated="true",state="up"}`: 0, `pcepdump_unprotected_groups`: 0,
	})
	if code := monitor.signal(syscall.SIGTERM).wait(); code != 0 {
		t.Errorf("exit code %d", code)
	}
}
