package simulation_test

import (
	"flag"
	"fmt"
	"runtime"
	"sync"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/tester/simulation"
	"github.com/pcepdump/pcepdump/reassembly"
)

var (
	seeds     = flag.Int("seeds", 400, "how many lawful networks to simulate; each injection gets a fiftieth")
	firstSeed = flag.Uint64("seed", 1, "the first seed")
)

// lawfulRuns are simulated once, for all tests.
var lawfulRuns = sync.OnceValue(func() []*simulation.Run {
	runs := make([]*simulation.Run, *seeds)
	inParallel(len(runs), func(i int) { runs[i] = simulation.Lawful(*firstSeed + uint64(i)) })
	return runs
})

// lawfulResults gives the lawful runs as each view shows them, judged once for all tests.
var lawfulResults = func() map[simulation.View]func() []analyze.Result {
	views := map[simulation.View]func() []analyze.Result{}
	for _, view := range simulation.Views {
		views[view] = sync.OnceValue(func() []analyze.Result {
			runs := lawfulRuns()
			results := make([]analyze.Result, len(runs))
			inParallel(len(runs), func(i int) { results[i] = judge(runs[i], view) })
			return results
		})
	}
	return views
}()

func judgeLawful(i int, view simulation.View) analyze.Result { return lawfulResults[view]()[i] }

func inParallel(count int, do func(i int)) {
	var group sync.WaitGroup
	workers := runtime.GOMAXPROCS(0)
	for worker := range workers {
		group.Go(func() {
			for i := worker; i < count; i += workers {
				do(i)
			}
		})
	}
	group.Wait()
}

func judge(run *simulation.Run, view simulation.View) analyze.Result {
	analyzer := analyze.New(analyze.DefaultOptions())
	assembler := reassembly.New(reassembly.Options{}, analyzer.Handle)
	segments := run.Capture(view).Segments()
	for i := range segments {
		assembler.Add(&segments[i])
	}
	assembler.Flush()
	return analyzer.Result()
}

// explain shows a finding in the log, and how to get the capture.
func explain(run *simulation.Run, view simulation.View, injection string, f *analyze.Finding) string {
	return fmt.Sprintf("%s at frame %d: %s\n%s\n%s", f.Rule.ID, f.Frame.Number, f.Text, command(run, view, injection), run.Log(view).Around(f.Frame.Number))
}

func command(run *simulation.Run, view simulation.View, injection string) string {
	if injection != "" {
		injection = " -inject " + injection
	}
	return fmt.Sprintf("go run ./internal/tools/simulate -seed %d -view %s%s run.pcap", run.Seed, view, injection)
}
