package history

import (
	"bytes"
	"sync"
	"unsafe"

	"github.com/pcepdump/pcepdump/reassembly"
)

// maxBacklog is how many bytes of events wait for a thaw before the input does.
const maxBacklog = 64 << 20

// A freezer holds events back while a report is written from the analyzer.
type freezer struct {
	frozen  bool
	thawed  sync.Cond
	backlog []reassembly.Event
	size    int
}

// Freeze stops the judging until thaw is called, so that the status, with its
// sessions and findings, can be read without the lock. Input is kept meanwhile.
func (h *History) Freeze() (status Status, thaw func()) {
	h.Lock()
	defer h.Unlock()
	h.freezer.wait()
	h.freezer.frozen = true
	return h.Status(), func() {
		for h.thawSome() {
		}
	}
}

// thawSome judges the start of the backlog, and reports whether there is more.
func (h *History) thawSome() bool {
	h.Lock()
	defer h.Unlock()
	f := &h.freezer
	n := min(len(f.backlog), eventsPerLock)
	h.judge(f.backlog[:n])
	if f.backlog = f.backlog[n:]; len(f.backlog) == 0 {
		f.frozen, f.backlog, f.size = false, nil, 0
		f.thawed.Broadcast()
	}
	return f.frozen
}

// holdBack copies the events to the backlog, unless they can be judged now.
func (f *freezer) holdBack(events []reassembly.Event) bool {
	if f.size > maxBacklog {
		f.wait()
	}
	if !f.frozen {
		return false
	}
	for _, event := range events {
		event.Data = bytes.Clone(event.Data)
		f.backlog = append(f.backlog, event)
		f.size += int(unsafe.Sizeof(event)) + len(event.Data)
	}
	return true
}

func (f *freezer) wait() {
	for f.frozen {
		f.thawed.Wait()
	}
}
