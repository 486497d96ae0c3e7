package save

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// numberWidth keeps names in order for three centuries at a file a second. A
// time would not: clocks are set back.
const numberWidth = 10

// A ring names rotated files and deletes the oldest.
type ring struct {
	stem, extension string
	fileBytes       int64
	keep            int
	inputs          inputFiles

	number uint64   // the highest in use
	ours   []string // files that may be deleted, oldest first; empty if all are kept
}

func newRing(path string, options Options, inputs inputFiles) *ring {
	extension := filepath.Ext(path)
	return &ring{
		stem: strings.TrimSuffix(path, extension) + "-", extension: extension,
		fileBytes: options.RotateBytes, keep: options.Keep, inputs: inputs,
	}
}

func (r *ring) name(number uint64) string {
	return fmt.Sprintf("%s%0*d%s", r.stem, numberWidth, number, r.extension)
}

// create opens the next file. It never opens one that exists.
func (r *ring) create() (*os.File, error) {
	if r.number == 0 {
		if err := r.resume(); err != nil {
			return nil, err
		}
	}
	for {
		r.number++
		file, err := os.OpenFile(r.name(r.number), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			continue
		}
		if err == nil && r.keep > 0 {
			r.ours = append(r.ours, file.Name())
		}
		return file, err
	}
}

// resume takes over the files of earlier runs.
func (r *ring) resume() error {
	entries, err := os.ReadDir(filepath.Dir(r.stem))
	if err != nil {
		return err
	}
	for _, entry := range entries {
		// What follows the number may differ, as when a file has been compressed.
		rest, ok := strings.CutPrefix(entry.Name(), filepath.Base(r.stem))
		if !ok || len(rest) < numberWidth || !strings.HasPrefix(rest[numberWidth:], r.extension) {
			continue
		}
		number, err := strconv.ParseUint(rest[:numberWidth], 10, 64)
		if err != nil {
			continue
		}
		r.number = max(r.number, number)
		name := r.name(number)
		if r.keep > 0 && rest[numberWidth:] == r.extension && entry.Type().IsRegular() &&
			!r.inputs.contain(name) && WrittenByUs(name) {
			r.ours = append(r.ours, name)
		}
	}
	return nil
}

func (r *ring) prune() error {
	for ; len(r.ours) > r.keep; r.ours = r.ours[1:] {
		if err := os.Remove(r.ours[0]); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// WrittenByUs reports that pcepdump saved the file at path.
func WrittenByUs(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	want := sectionHeader(nil)
	got := make([]byte, len(want))
	_, err = io.ReadFull(file, got)
	const length, end = 8, 8 // comments change the one, and stand before the other
	return err == nil && bytes.Equal(got[length:len(got)-end], want[length:len(want)-end])
}
