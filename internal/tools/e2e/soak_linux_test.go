package e2e

import (
	"bufio"
	"flag"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

var soakMessages = flag.Int("soak.messages", 10_000_000, "how many messages BenchmarkSoak sends")

// A footprint is what a monitor holds at one moment.
type footprint struct {
	messages, residentMiB, series float64
}

func measure(b *testing.B, host *lab.Host) (f footprint) {
	all := parseSamples(scrape(b, host))
	for series, value := range all {
		if strings.HasPrefix(series, "pcepdump_messages_total") {
			f.messages += value
		}
	}
	f.residentMiB, f.series = all["process_resident_memory_bytes"]/(1<<20), float64(len(all))
	return f
}

// sampler is a writer that calls sample after every few megabytes.
type sampler struct {
	io.Writer
	unsampled int
	sample    func()
}

func (s *sampler) Write(p []byte) (int, error) {
	if s.unsampled += len(p); s.unsampled > 8<<20 {
		s.unsampled = 0
		s.sample()
	}
	return s.Writer.Write(p)
}

// BenchmarkSoak pipes churn into a monitor that is scraped all along. It fails
// if the monitor is over a tenth larger at the end than after a tenth of the messages.
func BenchmarkSoak(b *testing.B) {
	host := lab.NewHost(b)
	discard, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	must(b, err)
	defer discard.Close()
	command := pcepdump(b, "dump", "-", "--format", "json", "--metrics-listen", metricsAddress)
	command.Stdout = discard
	pipe, err := command.StdinPipe()
	must(b, err)
	monitor := start(b, host, command)

	var history []footprint
	feed := bufio.NewWriterSize(&sampler{Writer: pipe, sample: func() { history = append(history, measure(b, host)) }}, 64<<10)
	must(b, workload.Write(feed, workload.Churn, *soakMessages))
	must(b, feed.Flush())
	awaitSamples(b, host, samples{`pcepdump_sessions{state="up"}`: 0})
	history = append(history, measure(b, host))
	must(b, pipe.Close())
	if code := monitor.wait(); code != 0 {
		b.Fatalf("exit code %d", code)
	}

	last := history[len(history)-1]
	if last.messages < 0.99*float64(*soakMessages) {
		b.Fatalf("the monitor counted only %.0f messages", last.messages)
	}
	first := history[slices.IndexFunc(history, func(f footprint) bool { return f.messages >= float64(*soakMessages/10) })]
	b.ReportMetric(last.messages, "messages")
	b.ReportMetric(first.residentMiB, "MiB-early")
	b.ReportMetric(last.residentMiB, "MiB-end")
	b.ReportMetric(first.series, "series-early")
	b.ReportMetric(last.series, "series-end")
	if growth := math.Max(last.residentMiB/first.residentMiB, last.series/first.series); growth > 1.1 {
		b.Errorf("grew from %+v to %+v", first, last)
	}
}
