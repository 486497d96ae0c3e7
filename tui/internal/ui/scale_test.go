package ui_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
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
	b      *testing.B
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

func (s *stopwatch) report(d time.Duration, name string) {
	s.b.ReportMetric(d.Seconds()*1000, name+"-ms")
}

// measure reports the time that some work takes, and what it costs on all processors.
func (s *stopwatch) measure(name string, work func()) {
	began, spent := time.Now(), processorTime()
	work()
	s.report(time.Since(began), name)
	s.report(processorTime()-spent, name+"-cpu")
}

// finish measures keys until their work is done.
func (s *stopwatch) finish(name, keys string) {
	s.measure(name, func() {
		s.press(keys)
		s.Settle()
	})
}

// progress matches what tells of the routers that are not on screen.
var progress = regexp.MustCompile(`(?m)^.*Time travel:.*|\s+\d+/\d+$`)

// travel is finish, and also reports how soon the screen showed what it does at the end.
func (s *stopwatch) travel(name, keys string) {
	s.measure(name+"-all", func() {
		var shown string
		var changed time.Duration
		began := time.Now()
		s.press(keys)
		s.Await(func(screen driver.Screen) bool {
			if text := progress.ReplaceAllString(screen.Text(), ""); text != shown {
				shown, changed = text, time.Since(began)
			}
			return !screen.Working
		})
		s.report(changed, name)
	})
}

// BenchmarkScale opens a capture of a million messages at 160x45, once to wait for it, and once to
// use every view while it loads and afterwards. Run it alone, as the memory is the process's peak:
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
	for b.Loop() {
		s := &stopwatch{b: b}
		s.measure("load", func() {
			s.open(path)
			s.Settle()
		})
		s.close()

		s.measure("load-in-use", func() {
			s.open(path)
			for s.press(everyView).Reading {
				time.Sleep(100 * time.Millisecond)
			}
			s.Settle()
		})
		s.press(everyView)
		reportMemory(b, "loaded-MiB")

		s.Type("fplsp_id == 3")
		s.finish("filter", "Enter j k")
		s.press("Esc")
		s.finish("lsp-story", "4 j")
		s.finish("router-story", "7 j")
		s.press("1 G")
		s.travel("travel-to-end", "4 t")
		s.travel("step-back", "<")
		s.travel("step-forward", ">")
		s.press("1 PgUp PgUp PgUp PgUp PgUp PgUp PgUp PgUp PgUp PgUp PgUp PgUp PgUp PgUp") // past an event of every router
		s.travel("jump-in-routers", "7")
		s.finish("sort-lsps", "4 S S S I")
		s.press("5 3 t 1 g")
		s.Type("/absent")
		s.finish("failed-search", "Enter")
		reportMemory(b, "peak-MiB")

		slices.Sort(s.delays)
		s.report(s.delays[len(s.delays)/2], "key-median")
		s.report(s.delays[len(s.delays)*95/100], "key-p95")
		s.report(s.delays[len(s.delays)-1], "key-worst")
		s.close()
	}
}

func (s *stopwatch) open(path string) {
	began := time.Now()
	var err error
	if s.Driver, err = driver.Start(ui.Config{Input: pipeline.Input{Files: []pipeline.File{{Name: path}}}, Options: analyze.DefaultOptions()}, 160, 45); err != nil {
		s.b.Fatal(err)
	}
	if _, shown := s.Await(func(s driver.Screen) bool { return strings.Contains(s.Text(), "Common header") }); !shown {
		s.b.Fatal("no message was ever shown")
	}
	s.report(time.Since(began), "first-screen")
}

func (s *stopwatch) close() {
	if err := s.Stop(); err != nil {
		s.b.Fatal(err)
	}
	s.Driver = nil
	debug.FreeOSMemory()
}

// processorTime returns what the process has used so far, where Linux tells.
func processorTime() time.Duration {
	const userField, tick = 13, 10 * time.Millisecond
	var user, system time.Duration
	stat, _ := os.ReadFile("/proc/self/stat")
	if fields := strings.Fields(string(stat)); len(fields) > userField+1 {
		_, _ = fmt.Sscan(strings.Join(fields[userField:], " "), &user, &system)
	}
	return (user + system) * tick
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
