package capture

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"sync/atomic"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/hextext"
)

// A container parses one file format.
type container interface {
	// next fills in the next record.
	next(*Record) error
	// ready reports that a whole record is buffered.
	ready() bool
	// followingTime returns the time of the next record, if that is a packet and buffered.
	followingTime() (time.Time, bool)
}

// A File is a Source that reads a capture file or stream, of any container and
// compression. Close may be called from another goroutine, and unblocks Next.
type File struct {
	name       string
	size       int64 // of a regular file
	compressed atomic.Bool
	raw        meter
	closers    []io.Closer
	in         window
	container  container // nil until the file header is read
	frame      int       // the latest packet's number
	latest     time.Time // and its time
}

// Open opens the capture at path. A regular file's header is checked at once.
// A named pipe or a device is left untouched until the first Next.
func Open(path string) (*File, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, openError(path, err)
	}
	if info.IsDir() {
		return nil, directoryError(path)
	}
	if !info.Mode().IsRegular() {
		return openPipe(path), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, openError(path, err)
	}
	f := &File{name: path, in: window{finite: true}, size: info.Size(), closers: []io.Closer{file}}
	// Reading by offset leaves /dev/stdin as it was for whoever opens it next.
	f.raw.source, f.in.source = io.NewSectionReader(file, 0, math.MaxInt64), &f.raw
	var magic [4]byte
	if n, _ := file.ReadAt(magic[:], 0); compressionOf(magic[:n]) != nil {
		f.pump(f.decompress)
	}
	if err := f.readFileHeader(); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// NewStream reads a capture from r, which it does not close. Nothing is checked
// until the first Next.
func NewStream(name string, r io.Reader) *File {
	if name == "-" {
		name = "standard input"
	}
	f := &File{name: name}
	f.raw.source = r
	if file, ok := r.(*os.File); ok { // as after: pcepdump check - < FILE
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			offset, _ := file.Seek(0, io.SeekCurrent)
			f.in.finite, f.size = true, info.Size()-offset
		}
	}
	f.pump(f.decompress)
	return f
}

// openPipe opens path on the pump's goroutine, because opening a named pipe
// waits for its writer.
func openPipe(path string) *File {
	f := &File{name: path}
	f.pump(func(w io.Writer) error {
		file, err := os.Open(path)
		if err != nil {
			return readError{err}
		}
		defer file.Close()
		f.raw.source = file
		return f.decompress(w)
	})
	return f
}

// pump makes the window read what produce writes. Produce runs on a goroutine
// of its own, from the first read on: that puts decompression on another core,
// and lets Close interrupt a read that nothing else could.
func (f *File) pump(produce func(io.Writer) error) {
	r, w := io.Pipe()
	f.closers = append(f.closers, r)
	f.in.source = &lazyReader{Reader: r, start: func() { w.CloseWithError(produce(w)) }}
}

func (f *File) decompress(w io.Writer) error { return decompress(w, &f.raw, &f.compressed) }

// Next implements Source. A *DamageError says that the rest is unreadable.
func (f *File) Next(r *Record) error {
	if f.container == nil {
		if err := f.readFileHeader(); err != nil {
			return err
		}
	}
	if err := f.container.next(r); err != nil {
		return f.explain(err)
	}
	if r.Kind == PacketRecord {
		f.frame = r.Frame.Number
		f.mendTime(r)
	}
	return nil
}

// Ready implements Source.
func (f *File) Ready() bool {
	return f.in.finite || f.container != nil && f.container.ready()
}

// Close implements Source.
func (f *File) Close() error {
	var err error
	for _, closer := range f.closers {
		err = errors.Join(err, closer.Close())
	}
	return err
}

// Size returns the length of a regular file. A stream has none.
func (f *File) Size() (bytes int64, known bool) { return f.size, f.in.finite }

// BytesRead returns how much of the file has been read, before decompression.
func (f *File) BytesRead() int64 { return f.raw.count.Load() }

// Frame returns the number of the latest packet, or 0.
func (f *File) Frame() int { return f.frame }

// InsideRecord reports that the reading stands part-way through a record.
func (f *File) InsideRecord() bool { return len(f.in.buffered()) > 0 }

func (f *File) readFileHeader() error {
	magic, err := f.in.peek(4)
	switch {
	case err != nil:
	case isPcap(magic):
		f.container, err = newPcap(&f.in)
	case isPcapng(magic):
		f.container, err = newPcapng(&f.in)
	case isSnoop(magic):
		f.container, err = newSnoop(&f.in)
	case hextext.IsText(f.in.buffered()):
		f.container, err = newText(&f.in)
	default:
		err = errForeign
	}
	if err != nil {
		f.container = nil
		return f.headerError(err)
	}
	return nil
}

// explain turns the error that ended the records into what Next returns.
func (f *File) explain(err error) error {
	var failed readError
	switch {
	case err == io.EOF: //nolint:errorlint // only a bare EOF is a clean end
		return io.EOF
	case errors.As(err, &failed), errors.As(f.in.err, &failed):
		return openError(f.name, failed.error)
	case errors.Is(err, io.ErrClosedPipe):
		return fmt.Errorf("%s: %w", f.name, fs.ErrClosed)
	}
	return f.diagnose(err)
}

// A meter counts the bytes of the underlying file, and marks its errors.
type meter struct {
	source io.Reader
	count  atomic.Int64
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.source.Read(p)
	m.count.Add(int64(n))
	if err != nil && err != io.EOF {
		err = readError{err}
	}
	return n, err
}

// A lazyReader starts its writer on the first Read.
type lazyReader struct {
	io.Reader
	start func()
}

func (l *lazyReader) Read(p []byte) (int, error) {
	if l.start != nil {
		go l.start()
		l.start = nil
	}
	return l.Reader.Read(p)
}
