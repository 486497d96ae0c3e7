package capture

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

// An expander writes out what r holds, each piece as soon as it has arrived.
type expander func(w io.Writer, r *bufio.Reader) error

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
func decompress(w io.Writer, source io.Reader) error {
	for range maxCompressionDepth + 1 {
		r := bufio.NewReaderSize(source, 64<<10)
		magic, err := r.Peek(4)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		expand := compressionOf(magic)
		if expand == nil {
			_, err := r.WriteTo(w)
			return err
		}
		expanded, sink := io.Pipe()
		defer expanded.Close()
		go func() { sink.CloseWithError(expand(sink, r)) }()
		source = expanded
	}
	return fmt.Errorf("it is compressed more than %d times over", maxCompressionDepth)
}

func isChecksumError(err error) bool {
	return errors.Is(err, gzip.ErrChecksum) || errors.Is(err, zstd.ErrCRCMismatch) || errors.Is(err, lz4.ErrInvalidFrameChecksum)
}

func isWindowError(err error) bool {
	return errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded)
}

// expandGzip takes one member at a time. Left to itself, the reader would hold
// back the end of a member until the next one began.
func expandGzip(w io.Writer, r *bufio.Reader) error {
	var member gzip.Reader
	buf := make([]byte, 64<<10)
	for {
		if err := member.Reset(r); err != nil {
			return err
		}
		member.Multistream(false)
		if _, err := io.CopyBuffer(w, struct{ io.Reader }{&member}, buf); err != nil {
			return err
		}
		// Like gzip itself, take zeros after a member for padding.
		next, err := r.Peek(1)
		if err != nil || next[0] == 0 {
			return err
		}
		if next[0] != 0x1f {
			return errors.New("other data follows the end of the gzip data")
		}
	}
}

func expandZstd(w io.Writer, r *bufio.Reader) error {
	frames, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	if err != nil {
		return err
	}
	defer frames.Close()
	_, err = frames.WriteTo(w)
	return err
}

func expandLZ4(w io.Writer, r *bufio.Reader) error {
	_, err := lz4.NewReader(r).WriteTo(w)
	return err
}
