package pipeline

import (
	"errors"
	"os"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/live"
	"github.com/pcepdump/pcepdump/internal/input/save"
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
	if len(r.in.Files) == 0 {
		var err error
		if r.live, err = live.Open(live.Options{Interface: r.in.Interface, Ports: r.in.Ports, Hosts: r.in.Hosts}); err != nil {
			return err
		}
		r.stats.Files = []string{r.in.Interface}
	}
	// This comes last, so that no other mistake costs the user an existing file.
	err := r.createSaved()
	if err != nil && r.live != nil {
		r.live.Close()
	}
	return err
}

func (r *reader) createSaved() (err error) {
	if r.in.Save.Path == "" {
		return nil
	}
	options := save.Options{RotateBytes: r.in.Save.RotateBytes, Keep: r.in.Save.Keep}
	if r.in.KeyLog != "" {
		options.Inputs = append(options.Inputs, r.in.KeyLog)
	}
	for _, file := range r.in.Files {
		switch file.Reader {
		case nil:
			options.Inputs = append(options.Inputs, file.Name)
		case os.Stdin:
			options.Inputs = append(options.Inputs, "-")
		}
	}
	r.saved, err = save.Create(r.in.Save.Path, options)
	return err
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
