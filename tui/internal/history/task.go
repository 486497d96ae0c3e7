package history

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"time"
)

// A Task is long work that is done in slices, so that keys are answered between
// them. To cancel one, stop calling it.
type Task interface {
	// Advance works until the deadline, or a little past it, and reports whether
	// it has caught up.
	Advance(deadline time.Time) (done bool)
}

// Processors returns how many a slice of work is shared among.
func Processors() int {
	const most = 8 // each has megabytes of pages inflated
	return min(runtime.GOMAXPROCS(0), most)
}

// Together has each of the workers work at once. They may read a History that the caller has
// locked. A panic becomes the caller's, which restores the terminal.
func Together[W any](workers []W, work func(*W)) {
	var all sync.WaitGroup
	panics := make(chan string, len(workers))
	for i := range workers {
		all.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					panics <- fmt.Sprintf("%v\n%s", cause, debug.Stack())
				}
			}()
			work(&workers[i])
		})
	}
	if all.Wait(); len(panics) > 0 {
		panic(<-panics)
	}
}
