package dump

import (
	"io"
	"sync/atomic"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// A page is output in which the field trees are still to be filled in. They cost
// as much as all the judging and need only a message's bytes, so they are made
// on another core.
type page struct {
	buf      text
	messages []byte // one after another
	blanks   []blank
}

// A blank is a place in a page's text, and the length of the message that goes there.
type blank struct {
	at, length int
}

// leaveBlank has the fields of a message follow the text so far.
func (p *page) leaveBlank(message []byte) {
	p.messages = append(p.messages, message...)
	p.blanks = append(p.blanks, blank{len(p.buf), len(message)})
}

// A writer fills in pages and writes them, in order, on its own goroutine.
type writer struct {
	out        io.Writer
	fill       func(text, []dissect.Field) text
	full, free chan page
	done       chan struct{}
	failure    atomic.Pointer[error]
}

func startWriter(out io.Writer, fill func(text, []dissect.Field) text) *writer {
	const pages = 8
	w := &writer{out: readable.Defusing(out), fill: fill, full: make(chan page, pages), free: make(chan page, pages), done: make(chan struct{})}
	for range pages - 1 {
		w.free <- page{}
	}
	go w.run()
	return w
}

func (w *writer) run() {
	defer close(w.done)
	var decoder dissect.Decoder
	var t text
	for p := range w.full {
		copied, messages := 0, p.messages
		for _, b := range p.blanks {
			_, fields := decoder.DecodeFields(messages[:b.length])
			t = w.fill(append(t, p.buf[copied:b.at]...), fields)
			copied, messages = b.at, messages[b.length:]
			if len(t) >= flushSize {
				t = w.write(t)
			}
		}
		t = w.write(append(t, p.buf[copied:]...))
		w.free <- page{p.buf[:0], p.messages[:0], p.blanks[:0]}
	}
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
