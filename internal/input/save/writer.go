package save

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/pcepdump/pcepdump/internal/input/capture"
)

// Options tune a Writer.
type Options struct {
	// RotateBytes, if positive, starts a new file once one has reached this
	// size. For the path lab.pcapng the files are lab-0000000001.pcapng and so on.
	RotateBytes int64
	// Keep, if positive, is how many rotated files stay, the open one and those
	// of earlier runs included.
	Keep int
	// Inputs names files that must not be overwritten or deleted; "-" is
	// standard input.
	Inputs []string
	// Comment, if any, is about each file as a whole.
	Comment string
}

// A Writer saves records to a pcapng file, or to a ring of them. After a
// failure, every method returns that error.
type Writer struct {
	path    string
	comment string
	ring    *ring // nil without rotation
	file    *os.File
	stream  *Stream
	packets int
	// holdsOld says that file still has the content that it had before this run.
	holdsOld bool
	err      error
}

// Create starts a capture at path. A file that is there keeps its content until
// the first packet.
func Create(path string, options Options) (*Writer, error) {
	inputs := statInputs(options.Inputs)
	if inputs.contain(path) {
		return nil, fmt.Errorf("cannot save packets to %s: it is also an input; choose another name", path)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("cannot save packets to %s: it is a folder; name a file, such as %s", path, filepath.Join(path, "pcep.pcapng"))
	}
	w := &Writer{path: path, comment: options.Comment}
	if options.RotateBytes > 0 {
		w.ring = newRing(path, options, inputs)
	}
	if err := w.check(w.open()); err != nil {
		return nil, err
	}
	return w, nil
}

// Write adds a record, as Stream.Write does.
func (w *Writer) Write(r *capture.Record) error {
	if w.err != nil {
		return w.err
	}
	if r.Kind == capture.PacketRecord {
		w.packets++
		if err := w.check(w.makeRoom()); err != nil {
			return err
		}
	} else if w.holdsOld && w.stream.size > bufferBytes/2 {
		return nil // more would spill from the buffer, over the old content
	}
	return w.check(w.stream.Write(r))
}

// Packets counts those written, to all files of a ring.
func (w *Writer) Packets() int { return w.packets }

// Spared reports that an earlier file stays as it was, for want of a packet.
func (w *Writer) Spared() bool { return w.holdsOld }

// Flush makes all packets written so far visible in the file.
func (w *Writer) Flush() error {
	if w.err != nil || w.holdsOld {
		return w.err
	}
	return w.check(w.stream.Flush())
}

// Close completes the file.
func (w *Writer) Close() error {
	if w.file == nil {
		return w.err
	}
	name := w.file.Name()
	err := w.finish()
	if w.ring != nil && w.stream.packets == 0 && w.ring.number > 1 {
		// Runs that saw nothing must not push the evidence out of the ring.
		err = cmp.Or(err, os.Remove(name))
	}
	return w.check(err)
}

func (w *Writer) open() (err error) {
	if w.ring != nil {
		w.file, err = w.ring.create()
	} else {
		w.file, err = os.OpenFile(w.path, os.O_WRONLY|os.O_CREATE, 0o666)
	}
	if err != nil {
		return err
	}
	info, err := w.file.Stat()
	if err != nil {
		return errors.Join(err, w.file.Close())
	}
	w.holdsOld = info.Mode().IsRegular() && info.Size() > 0
	w.stream = NewStream(w.file, w.comment)
	return nil
}

func (w *Writer) finish() error {
	file := w.file
	w.file = nil
	if w.holdsOld {
		return file.Close()
	}
	return cmp.Or(w.stream.Close(), file.Close())
}

// makeRoom comes before each packet. It empties an old file or turns the ring, so
// that old packets go only when there is a new one.
func (w *Writer) makeRoom() error {
	if w.holdsOld {
		w.holdsOld = false
		return w.file.Truncate(0)
	}
	if w.ring == nil {
		return nil
	}
	if w.stream.packets > 0 {
		if w.stream.size < w.ring.fileBytes {
			return nil
		}
		if err := w.finish(); err != nil {
			return err
		}
		if err := w.open(); err != nil {
			return err
		}
	}
	return w.ring.prune()
}

// check remembers the first failure, in words for the user.
func (w *Writer) check(err error) error {
	if err != nil && w.err == nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == w.path {
			err = pathErr.Err
		}
		w.err = fmt.Errorf("cannot save packets to %s: %w; choose a writable place with room", w.path, err)
	}
	return w.err
}

// inputFiles identifies files whatever name or link leads to them.
type inputFiles []fs.FileInfo

func statInputs(paths []string) inputFiles {
	var files inputFiles
	for _, path := range paths {
		info, err := os.Stat(path)
		if path == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() {
			files = append(files, info)
		}
	}
	return files
}

func (files inputFiles) contain(path string) bool {
	info, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(files, func(input fs.FileInfo) bool { return os.SameFile(input, info) })
}
