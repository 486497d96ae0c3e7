package ui_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
	"github.com/pcepdump/pcepdump/tui/internal/driver"
	"github.com/pcepdump/pcepdump/tui/internal/ui"
)

var (
	scaleKind  = flag.String("workload", string(workload.Storm), "the workload of BenchmarkScale")
	scaleCount = flag.Int("workload-count", 1_000_000, "its size")
)

// A stopwatch times each key from its press until the screen has been drawn.
type stopwatch struct {
	*driver.Driver
	delays []time.Duration
}

func (s *stopwatch) press(keys string) (last driver.Screen) {
	for key := range strings.FieldsSeq(keys) {
		pressed := time.Now()
		s.Press(key)
		last = s.Look()
		s.delays = append(s.delays, time.Since(pressed))
	}
	return last
}

// finish presses keys, and returns how long their work took.
func (s *stopwatch) finish(keys string) time.Duration {
	began := time.Now()
	s.press(keys)
	s.Settle()
	return time.Since(began)
}

// BenchmarkScale opens a capture of a million messages at 160x45, and uses every
// view while it loads and afterwards. Run it alone, as the memory is the process's peak:
//
//	go test ./tui/internal/ui -run '^$' -bench Scale -benchtime 1x
func BenchmarkScale(b *testing.B) {
	const everyView = "j j PgDn G k 2 3 j 4 j PgDn G Enter 5 j G 6 j PgDn 7 j G Enter 1 Enter j Esc g"
	path := filepath.Join(b.TempDir(), "workload.pcap")
	file, err := os.Create(path)
	if err == nil {
		err = errors.Join(workload.Write(file, workload.Kind(*scaleKind), *scaleCount), file.Close())
	}
	if err != nil {
		b.Fatal(err)
	}
	report := func(d time.Duration, name string) { b.ReportMetric(d.Seconds()*1000, name+"-ms") }

	for b.Loop() {
		began := time.Now()
		d, err := driver.Start(ui.Config{Input: pipeline.Input{Files: []pipeline.File{{Name: path}}}, Options: analyze.DefaultOptions()}, 160, 45)
		if err != nil {
			b.Fatal(err)
		}
		if _, shown := d.Await(func(s driver.Screen) bool { return strings.Contains(s.Text(), "Common header") }); !shown {
			b.Fatal("no message was ever shown")
		}
		report(time.Since(began), "first-screen")

		s := &stopwatch{Driver: d}
		for s.press(everyView).Reading {
			time.Sleep(100 * time.Millisecond)
		}
		s.Settle()
		report(time.Since(began), "load")
		s.press(everyView)
		reportMemory(b, "loaded-MiB")

		d.Type("fplsp_id == 3")
		report(s.finish("Enter j k"), "filter")
		s.press("Esc")
		report(s.finish("4 j"), "lsp-story")
		report(s.finish("S S S I"), "sort-lsps")
		report(s.finish("7 j"), "router-story")
		s.press("1 G")
		report(s.finish("4 t j k"), "time-travel")
		s.press("5 3 t 1 g")
		d.Type("/absent")
		report(s.finish("Enter"), "failed-search")
		reportMemory(b, "peak-MiB")

		slices.Sort(s.delays)
		report(s.delays[len(s.delays)/2], "key-median")
		report(s.delays[len(s.delays)*95/100], "key-p95")
		report(s.delays[len(s.delays)-1], "key-worst")
		if err := d.Stop(); err != nil {
			b.Fatal(err)
		}
	}
}

// reportMemory reports the most that has been resident so far, where Linux tells.
func reportMemory(b *testing.B, unit string) {
	status, _ := os.ReadFile("/proc/self/status")
	var kibibytes float64
	if _, rest, found := strings.Cut(string(status), "VmHWM:"); found {
		if _, err := fmt.Sscan(rest, &kibibytes); err == nil {
			b.ReportMetric(kibibytes/1024, unit)
		}
	}
}
