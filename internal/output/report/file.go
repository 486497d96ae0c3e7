package report

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pcepdump/pcepdump/internal/output/present"
)

// WriteFile writes the report to path, as WriteWhole does.
func WriteFile(path string, f Format, r *Report) error {
	return WriteWhole(path, func(w io.Writer) error { return Write(w, f, r, present.Style{}) })
}

// WriteWhole writes any report to path, whole or not at all: a file that is
// already there stays until its replacement is complete. A symbolic link is
// followed. A device, a pipe and "-" for standard output are written in place.
func WriteWhole(path string, write func(io.Writer) error) error {
	target, err := locate(path)
	if err == nil {
		err = target.write(write)
	}
	return describeFileError(path, err)
}

// CheckPath returns the error that WriteFile would give for the path, so that a
// long run is not wasted. It leaves nothing behind.
func CheckPath(path string) error {
	target, err := locate(path)
	if err == nil {
		err = target.probe()
	}
	return describeFileError(path, err)
}

// A destination is where a path leads.
type destination struct {
	path string
	// stream is set for standard output and standard error.
	stream *os.File
	// inPlace is set for what a rename would not reach, or would destroy.
	inPlace bool
	// existing is nil if there is no file yet.
	existing fs.FileInfo
}

func locate(path string) (destination, error) {
	switch path {
	case "":
		return destination{}, errors.New("the file name is empty")
	case "-":
		return destination{stream: os.Stdout}, nil
	}
	existing, err := os.Stat(path)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return destination{}, err
	case os.IsPathSeparator(path[len(path)-1]), err == nil && existing.IsDir():
		return destination{}, errors.New("it names a directory; add a file name")
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(info, existing) {
			return destination{stream: stream}, nil
		}
	}
	if existing != nil && (!existing.Mode().IsRegular() || isDescriptor(path)) {
		return destination{path: path, inPlace: true}, nil
	}
	path, err = followLinks(path)
	return destination{path: path, existing: existing}, err
}

// isDescriptor reports whether the path names a file that the shell has opened for us.
func isDescriptor(path string) bool {
	return strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// followLinks is filepath.EvalSymlinks for a file that need not exist yet.
// The caller's os.Stat has ruled out a loop.
func followLinks(path string) (string, error) {
	directory, name := filepath.Split(path)
	directory, err := filepath.EvalSymlinks(directory + ".")
	if err != nil {
		return "", err
	}
	path = filepath.Join(directory, name)
	if link, err := os.Readlink(path); err == nil {
		if !filepath.IsAbs(link) {
			link = directory + string(filepath.Separator) + link
		}
		return followLinks(link)
	}
	return path, nil
}

func (d destination) write(fill func(io.Writer) error) error {
	switch {
	case d.stream != nil:
		return fill(d.stream)
	case d.inPlace:
		file, err := os.OpenFile(d.path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return firstError(fill(file), file.Close())
	}
	draft, err := d.createDraft()
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	if err := firstError(fill(draft), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	if err := os.Rename(draft.Name(), d.path); err == nil || d.existing == nil {
		return err
	}
	// A file that is mounted by itself, as into a container, can only be written to.
	return copyOver(d.path, draft.Name())
}

func copyOver(path, draftPath string) error {
	draft, err := os.Open(draftPath)
	if err != nil {
		return err
	}
	defer draft.Close()
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, draft)
	return firstError(err, file.Close())
}

// probe does not open a pipe: closing it again would end its reader.
func (d destination) probe() error {
	if d.stream != nil || d.inPlace {
		return nil
	}
	draft, err := d.createDraft()
	if err != nil {
		return err
	}
	return firstError(draft.Close(), os.Remove(draft.Name()))
}

// createDraft makes the file that will be renamed to the destination, with the
// permissions of the file it replaces or else those of the umask.
func (d destination) createDraft() (*os.File, error) {
	mode := fs.FileMode(0o666)
	if d.existing != nil {
		// A rename would replace even a file that is write-protected.
		file, err := os.OpenFile(d.path, os.O_WRONLY, 0)
		if err != nil {
			return nil, err
		}
		file.Close()
		mode = d.existing.Mode().Perm()
	}
	name := filepath.Join(filepath.Dir(d.path), ".pcepdump-"+rand.Text())
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil && d.existing != nil {
		// The file can be written, though its directory cannot.
		if elsewhere, failure := os.CreateTemp("", ".pcepdump-"); failure == nil {
			return elsewhere, nil
		}
	}
	if err == nil && d.existing != nil {
		_ = draft.Chmod(mode) // undoes the umask, where the file system has modes
	}
	return draft, err
}

func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// describeFileError names the user's path, not the draft's.
func describeFileError(path string, err error) error {
	switch cause := err.(type) { //nolint:errorlint // A wrapped error is about another file.
	case nil:
		return nil
	case *fs.PathError:
		err = cause.Err
	case *os.LinkError:
		err = cause.Err
	}
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot write the report %q: %w; create its directory first", path, err)
	}
	return fmt.Errorf("cannot write the report %q: %w", path, err)
}
