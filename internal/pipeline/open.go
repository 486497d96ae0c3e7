package pipeline

import (
	"errors"

	"github.com/pcepdump/pcepdump/internal/capture"
)

// open checks everything that can be checked before the first packet, so that a
// mistake in the last argument does not surface after a long read.
func (r *reader) open() error {
	if len(r.in.Files) == 0 && r.in.Interface == "" {
		return errors.New("no input; name a capture file, - for standard input, or an interface with -i")
	}
	if err := r.checkFiles(); err != nil {
		return err
	}
	if r.in.KeyLog != "" {
		if err := r.keys.Follow(r.in.KeyLog); err != nil {
			return err
		}
	}
	return nil
}

// checkFiles closes each file again, as a ring buffer may have more files than
// a process may hold open.
func (r *reader) checkFiles() error {
	allSized := true
	for _, file := range r.in.Files {
		source, err := file.open()
		if err != nil {
			return err
		}
		size, known := source.Size()
		source.Close()
		allSized = allSized && known
		r.stats.BytesTotal += size
		r.stats.Files = append(r.stats.Files, file.Name)
	}
	if !allSized {
		r.stats.BytesTotal = 0
	}
	return nil
}

func (f File) open() (*capture.File, error) {
	if f.Reader != nil {
		return capture.NewStream(f.Name, f.Reader), nil
	}
	return capture.Open(f.Name)
}
