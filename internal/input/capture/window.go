package capture

import (
	"errors"
	"io"
)

// windowBytes is large enough to make system calls rare, and small enough to
// stay in the processor's cache.
const windowBytes = 256 << 10

// A window is a read buffer whose records are parsed in place. Unlike a
// bufio.Reader it grows, but only as bytes really arrive.
type window struct {
	source     io.Reader
	buf        []byte
	start, end int
	err        error // from source, reported once the buffer runs short
	finite     bool  // reading never waits for a writer
	lineEnds   lineEnds
}

// buffered returns the bytes that can be had without reading.
func (w *window) buffered() []byte { return w.buf[w.start:w.end] }

// isExhausted reports that the source has ended, and all of it is taken.
func (w *window) isExhausted() bool { return w.start == w.end && errors.Is(w.err, io.EOF) }

func (w *window) skip(n int) { w.start += n }

// peek returns the next n bytes, which stay valid until the next peek. At the
// end it returns io.EOF if no byte is left, and io.ErrUnexpectedEOF if too few are.
func (w *window) peek(n int) ([]byte, error) {
	if w.end-w.start < n {
		if err := w.fill(n); err != nil {
			return nil, err
		}
	}
	return w.buf[w.start : w.start+n], nil
}

// drain discards the rest of the source, to learn how it ends.
func (w *window) drain() {
	for w.err == nil {
		w.skip(len(w.buffered()))
		_ = w.fill(1)
	}
}

func (w *window) fill(n int) error {
	w.start, w.end = 0, copy(w.buf, w.buffered())
	for w.end < n && w.err == nil {
		if w.end == len(w.buf) {
			w.buf = append(w.buf, make([]byte, max(len(w.buf), windowBytes))...)
		}
		var read int
		read, w.err = w.source.Read(w.buf[w.end:])
		w.lineEnds.observe(w.buf[w.end:][:read])
		w.end += read
	}
	switch {
	case w.end >= n:
		return nil
	case w.err == io.EOF && w.end > 0: //nolint:errorlint // a Reader never wraps EOF
		return io.ErrUnexpectedEOF
	}
	return w.err
}
