package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// gcPercent is below Go's default, which would double a heap that is mostly live state.
	gcPercent = 40
	// Once the live heap reaches largeHeap it is probably filling with LSPs, and
	// may grow by heapRoom before the next collection.
	largeHeap = 16 << 20
	heapRoom  = 144 << 20
)

func usersChoiceOfGC() bool { return os.Getenv("GOGC") != "" }

func tuneCollector() {
	if !usersChoiceOfGC() {
		debug.SetGCPercent(gcPercent)
	}
}

// collectSeldom is for a command that keeps next to nothing and makes much garbage.
func collectSeldom() {
	const percent = 400
	if !usersChoiceOfGC() {
		debug.SetGCPercent(percent)
	}
}

// A heapTuner saves a check of many LSPs a seventh of its time, which would go in
// page faults and in marking the same state again. A small check never meets it.
type heapTuner struct {
	live     [1]metrics.Sample
	madeRoom bool
	percent  int
}

// adjust is called after each batch.
func (t *heapTuner) adjust() {
	t.live[0].Name = "/gc/heap/live:bytes"
	metrics.Read(t.live[:])
	live := t.live[0].Value.Uint64()
	if live < largeHeap && !t.madeRoom || usersChoiceOfGC() {
		return
	}
	if !t.madeRoom {
		t.madeRoom = true
		// The heap will grow into these pages, which are not touched until then.
		adviseHugePages(make([]byte, heapRoom))
		runtime.GC()
		return
	}
	if percent := max(gcPercent, int(100*heapRoom/max(live, largeHeap))); percent != t.percent {
		t.percent = percent
		debug.SetGCPercent(percent)
	}
}
