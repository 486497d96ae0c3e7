package capture

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync/atomic"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

// An expander writes out what r holds, each piece as soon as it has arrived.
type expander func(w io.Writer, r *packedReader) error

// A packedReader reads compressed data, and keeps what tells how it ended.
type packedReader struct {
	*bufio.Reader
	source tally
}

func newPackedReader(source io.Reader) *packedReader {
	r := &packedReader{source: tally{Reader: source}}
	r.Reader = bufio.NewReaderSize(&r.source, 64<<10)
	return r
}

func (r *packedReader) offset() int64 { return r.source.count - int64(r.Buffered()) }

// A tally counts the bytes of a Reader, and keeps the last four.
type tally struct {
	io.Reader
	count int64
	last  uint32 // as a little-endian number
}

func (t *tally) Read(p []byte) (int, error) {
	n, err := t.Reader.Read(p)
	t.count += int64(n)
	for _, b := range p[max(n-4, 0):n] {
		t.last = t.last>>8 | uint32(b)<<24
	}
	return n, err
}

// A corruptionError is a fault of compressed data, which shows only some way
// after the bytes that it has spoilt.
type corruptionError struct{ error }

func (e corruptionError) Unwrap() error { return e.error }

var (
	errTrailingData = errors.New("other data follows the end of the compressed data")
	errInsideBlock  = errors.New("it ends inside a compressed block, whose packets cannot be read")
)

// markCorruption wraps an expander's error, unless all that it wrote is good.
func markCorruption(err error) error {
	harmless := []error{nil, io.EOF, io.ErrUnexpectedEOF, io.ErrClosedPipe, errTrailingData, errInsideBlock}
	switch {
	case slices.ContainsFunc(harmless, func(known error) bool { return errors.Is(err, known) }), errors.As(err, new(readError)):
		return err
	case errors.Is(err, zstd.ErrMagicMismatch), errors.Is(err, lz4.ErrInvalidFrame):
		return errTrailingData
	}
	return corruptionError{err}
}

// compressionOf returns the expander for data that begins with magic, or nil.
func compressionOf(magic []byte) expander {
	if len(magic) < 4 {
		return nil
	}
	switch word := binary.LittleEndian.Uint32(magic); {
	case word&0xffffff == 0x088b1f:
		return expandGzip
	case word == 0xfd2fb528, word&^0xf == 0x184d2a50: // pzstd begins with a skippable frame
		return expandZstd
	case word == 0x184d2204, word == 0x184c2102: // the frame format and the legacy one
		return expandLZ4
	}
	return nil
}

// decompress copies source to w, undoing whatever compression it has.
func decompress(w io.Writer, source io.Reader, compressed *atomic.Bool) error {
	for range maxCompressionDepth + 1 {
		r := newPackedReader(source)
		magic, err := r.Peek(4)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		expand := compressionOf(magic)
		if expand == nil {
			_, err := r.WriteTo(w)
			return err
		}
		compressed.Store(true)
		expanded, sink := io.Pipe()
		defer expanded.Close()
		go func() { sink.CloseWithError(markCorruption(expand(sink, r))) }()
		source = expanded
	}
	return fmt.Errorf("it is compressed more than %d times over", maxCompressionDepth)
}

func isWindowError(err error) bool {
	return errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded)
}

// expandGzip takes one member at a time. Left to itself, the reader would hold
// back the end of a member until the next one began.
func expandGzip(w io.Writer, r *packedReader) error {
	var member gzip.Reader
	buf := make([]byte, 64<<10)
	for {
		if err := member.Reset(r.Reader); err != nil {
			return err
		}
		member.Multistream(false)
		written, err := io.CopyBuffer(w, struct{ io.Reader }{&member}, buf)
		if errors.Is(err, io.ErrUnexpectedEOF) && isGzipSize(r.source.last, written) {
			return errors.New("the gzip data runs past its end")
		} else if err != nil {
			return err
		}
		// Like gzip itself, take zeros after a member for padding.
		next, err := r.Peek(1)
		for ; err == nil && next[0] == 0; next, err = r.Peek(1) {
			_, _ = r.Discard(1)
		}
		if err != nil {
			return err
		}
		if next[0] != 0x1f {
			return errTrailingData
		}
	}
}

// isGzipSize reports that the last word of gzip data is the size with which a
// whole file ends (RFC 1952 §2.3), so that it is not cut. Only damage to the last
// blocks lets a decoder run off the end, so it has written about that much.
func isGzipSize(last uint32, written int64) bool {
	const slack = 1 << 20
	size := written&^(1<<32-1) | int64(last)
	cutByOne := last>>8 == uint32(written)&(1<<24-1)
	return !cutByOne && size > written/2 && size > written-slack && size < written+slack
}

func expandZstd(w io.Writer, r *packedReader) error {
	frames, err := zstd.NewReader(r.Reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	if err != nil {
		return err
	}
	defer frames.Close()
	return expandBlocks(w, r, frames)
}

func expandLZ4(w io.Writer, r *packedReader) error {
	return expandBlocks(w, r, lz4.NewReader(r.Reader))
}

// expandBlocks is for formats that yield a block whole or not at all. A cut inside
// one costs many packets, and cannot be told from a wrong length.
func expandBlocks(w io.Writer, r *packedReader, blocks io.WriterTo) error {
	const maxFraming = 16 // an end mark, checksums and the next header
	out := blockWriter{Writer: w, from: r}
	_, err := blocks.WriteTo(&out)
	if (errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF)) && r.offset()-out.expanded > maxFraming {
		return errInsideBlock
	}
	return err
}

type blockWriter struct {
	io.Writer
	from     *packedReader
	expanded int64 // the offset in from up to which all is written
}

func (w *blockWriter) Write(p []byte) (int, error) {
	w.expanded = w.from.offset()
	return w.Writer.Write(p)
}
