package metrics

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/pcepdump/pcepdump/internal/intake"
)

// input counts what the capture took and what it missed.
type input struct {
	packets, dropped, gaps prometheus.Counter
	counted                intake.Stats
}

func newInput(registry prometheus.Registerer) *input {
	counter := func(name, help string) prometheus.Counter {
		return promauto.With(registry).NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	return &input{
		packets: counter("pcepdump_packets_total", "Packets read."),
		dropped: counter("pcepdump_dropped_packets_total", "Packets that the kernel dropped before they could be read."),
		gaps:    counter("pcepdump_gaps_total", "Stretches of PCEP connections that are missing from the capture."),
	}
}

func (i *input) update(stats intake.Stats) {
	i.dropped.Add(float64(stats.Dropped - i.counted.Dropped))
	i.gaps.Add(float64(stats.Gaps - i.counted.Gaps))
	i.packets.Add(float64(stats.Packets - i.counted.Packets))
	i.counted = stats
}
