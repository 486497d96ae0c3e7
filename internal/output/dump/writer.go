package dump

import (
	"io"
	"sync/atomic"
	"time"

	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// writeSize is how much output is worth a write.
const writeSize = 64 << 10

// A writer writes one page on its own goroutine, while the next is printed.
type writer struct {
	out        io.Writer
	full, free chan page
	done       chan struct{}
	failure    atomic.Pointer[error]
	latest     moment // of the previous line
}

func startWriter(out io.Writer) *writer {
	w := &writer{out: readable.Defusing(out), full: make(chan page, 1), free: make(chan page, 1), done: make(chan struct{})}
	w.free <- page{}
	go w.run()
	return w
}

func (w *writer) run() {
	defer close(w.done)
	var t text
	var passages []*passage
	for page := range w.full {
		passages = page.inOrder(passages[:0])
		for _, p := range passages {
			buf, start := page.sheets[p.sheet].buf, p.start
			if p.dated {
				t, start = w.markChange(append(t, buf[start:p.line]...), p, page.files), p.line
			}
			if t = append(t, buf[start:p.end]...); len(t) >= writeSize {
				t = w.write(t)
			}
		}
		t = w.write(t)
		w.free <- page
	}
}

// A moment is what the lines so far have said about where they come from.
type moment struct {
	set       bool
	file, day int
}

// markChange gives a line of its own to each of several files, and to each new day.
func (w *writer) markChange(t text, p *passage, files []string) text {
	const secondsPerDay = 24 * 60 * 60
	before := w.latest
	w.latest = moment{true, p.file, int(p.when.Unix() / secondsPerDay)}
	if w.latest == before || !before.set && len(files) <= 1 {
		return t
	}
	switch t = t.add("-- "); {
	case p.when.Year() > 1970:
		t = p.when.AppendFormat(t, time.DateOnly)
	case present.HasTime(p.when) && before.set && p.file == before.file:
		t = t.add("another day")
	default:
		t = t.add("no date")
	}
	if len(files) > 1 {
		t = t.add(", ").add(readable.Escape(files[p.file]))
	}
	return t.add("\n")
}

// write returns t emptied. After a failure nothing more is written.
func (w *writer) write(t text) text {
	if w.err() == nil && len(t) > 0 {
		if _, err := w.out.Write(t); err != nil {
			w.fail(err)
		}
	}
	return t[:0]
}

func (w *writer) fail(err error) { w.failure.CompareAndSwap(nil, &err) }

func (w *writer) err() error {
	if failure := w.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}
