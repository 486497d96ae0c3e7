// Package metrics shows what an analyzer sees as Prometheus metrics.
//
// The number of series is bounded: a label takes its values from a table of
// ours, never from the wire, except for a limited number of routers.
package metrics

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/internal/names"
)

const (
	// censusInterval is the least time between two censuses. A slow one also
	// puts off the next, so that they take at most one part in censusShare.
	censusInterval = 100 * time.Millisecond
	censusShare    = 20
)

// A Monitor is given messages, findings and batches on the analyzer's
// goroutine. Scrapes read only its own numbers, so they never hold that up.
type Monitor struct {
	registry   *prometheus.Registry
	traffic    *traffic
	input      *input
	census     *census
	nextCensus time.Time
}

// Options say what a Monitor shows besides its totals.
type Options struct {
	// Routers is how many routers get series of their own, up to MaxRouters.
	Routers int
	// Names may be nil.
	Names *names.Names
	// OwnRules are those of the user.
	OwnRules []*analyze.Rule
}

// New returns a Monitor that has seen nothing and does not listen.
func New(options Options) *Monitor {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	routers := newRouters(registry, options)
	return &Monitor{registry: registry, traffic: newTraffic(registry, routers, options.OwnRules), input: newInput(registry), census: newCensus(registry, routers)}
}

// Observe counts a message, with its answers and findings.
func (m *Monitor) Observe(judged *analyze.Judged) { m.traffic.message(judged) }

// ObserveFinding counts a finding that was in no Judged.
func (m *Monitor) ObserveFinding(finding *analyze.Finding) { m.traffic.finding(finding) }

// Publish brings the gauges and the packet counts up to date. Call it after
// each batch.
func (m *Monitor) Publish(analyzer *analyze.Analyzer, stats intake.Stats) {
	if start := time.Now(); start.After(m.nextCensus) || !anotherBatchFollows(stats) {
		m.census.take(analyzer.Result().Sessions)
		m.nextCensus = start.Add(max(censusInterval, censusShare*time.Since(start)))
	}
	m.input.update(stats)
}

// anotherBatchFollows reports that a census can be put off without going
// stale: an interface yields batches even when it is silent, and so does the
// rest of a file. A pipe may stop for good at any point.
func anotherBatchFollows(stats intake.Stats) bool {
	ended, live := stats.Contents != "", stats.BytesRead == 0
	return !ended && (live || stats.BytesRead < stats.BytesTotal)
}
