package pceps

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
)

// A followedFile is a key log that another program may still be writing.
type followedFile struct {
	path   string
	info   os.FileInfo // when it was last read
	resume int64       // the start of the first line that may have changed since
	tail   []byte      // what stood before resume
}

// tailSize is about a line.
const tailSize = 200

// Follow reads the key log at path, and again if it has changed when a secret is missing.
func (k *Keys) Follow(path string) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	file := &followedFile{path: path}
	var unreadable *os.PathError
	if err := k.readFile(file); errors.As(err, &unreadable) {
		return fmt.Errorf("cannot read the TLS key log %s: %w; check its name and permissions, "+
			"or create it empty if a peer has yet to write it", path, unreadable.Err)
	} else if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if file.info.Mode().IsRegular() { // a pipe can be read only once
		k.followed = append(k.followed, file)
	}
	return nil
}

func (k *Keys) refresh() {
	for _, file := range k.followed {
		info, err := os.Stat(file.path)
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		if os.SameFile(info, file.info) && info.Size() == file.info.Size() && info.ModTime().Equal(file.info.ModTime()) {
			continue
		}
		// A log that has become unreadable shows as a connection without keys.
		_ = k.readFile(file)
	}
}

func (k *Keys) readFile(file *followedFile) error {
	f, err := os.Open(file.path)
	if err != nil {
		return err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	file.info = info
	if !file.wasOnlyAppendedTo(f) {
		file.resume, file.tail = 0, nil
	}
	if file.info.Size()-file.resume > maxLogSize {
		return errTooLarge
	}
	if file.resume > 0 {
		if _, err := f.Seek(file.resume, io.SeekStart); err != nil {
			return err
		}
	}
	text, err := io.ReadAll(io.LimitReader(f, maxLogSize+1))
	if err != nil {
		return err
	}
	if len(text) > maxLogSize {
		return errTooLarge
	}
	// Text in a wider encoding cannot be decoded from the middle.
	if whole := bytes.LastIndexByte(text, '\n') + 1; whole > 0 && bytes.IndexByte(text, 0) < 0 {
		file.resume += int64(whole)
		file.tail = bytes.Clone(text[max(whole-tailSize, 0):whole])
	}
	return k.read(text)
}

func (file *followedFile) wasOnlyAppendedTo(f *os.File) bool {
	tail := make([]byte, len(file.tail))
	_, err := f.ReadAt(tail, file.resume-int64(len(tail)))
	return err == nil && bytes.Equal(tail, file.tail)
}
