package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"syscall"

	"golang.org/x/term"

	"github.com/pcepdump/pcepdump/internal/output/present"
)

func toStandardOutput(path string) bool { return path == "" || isStandard(path) }

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// isScreen reports whether f is a terminal that understands escape sequences.
func isScreen(f *os.File) bool { return isTerminal(f) && os.Getenv("TERM") != "dumb" }

// samePlace reports whether two streams go to one terminal, pipe or file, as after 2>&1.
func samePlace(a, b *os.File) bool {
	first, _ := a.Stat()
	second, _ := b.Stat()
	return os.SameFile(first, second) || isTerminal(a) && isTerminal(b)
}

// styleFor returns the style of text that is written to path.
func styleFor(path string) present.Style {
	if !toStandardOutput(path) || !isTerminal(os.Stdout) {
		return present.Style{}
	}
	width, _, _ := term.GetSize(int(os.Stdout.Fd()))
	return present.Style{Colour: os.Getenv("NO_COLOR") == "" && isScreen(os.Stdout) && enableEscapes(os.Stdout), Width: width}
}

// A sink is standard output, or a file that is not touched until there is
// something to write.
type sink struct {
	path string
	file *os.File
}

func (s *sink) Write(data []byte) (n int, err error) {
	if len(data) == 0 {
		return 0, nil
	}
	if err := s.open(); err != nil {
		return 0, err
	}
	n, err = s.file.Write(data)
	return n, s.explain(err)
}

func (s *sink) open() (err error) {
	switch {
	case s.file != nil:
	case toStandardOutput(s.path):
		s.file = os.Stdout
	default:
		s.file, err = os.Create(s.path)
	}
	return s.explain(err)
}

// finish closes the file, and returns the outcome of the work that wrote it.
func (s *sink) finish(outcome error) error {
	if toStandardOutput(s.path) {
		return outcome
	}
	if outcome == nil {
		outcome = s.open() // no results make an empty file, not a stale one
	}
	if s.file != nil {
		if err := s.file.Close(); outcome == nil {
			return s.explain(err)
		}
	}
	return outcome
}

// errClosedPipe says that the reader of the results, such as head, has had enough.
var errClosedPipe = errors.New("standard output was closed")

func (s *sink) explain(err error) error {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	if err == nil {
		return nil
	}
	if failure := new(fs.PathError); errors.As(err, &failure) {
		err = failure.Err
	}
	name := s.path
	if toStandardOutput(name) {
		name = "standard output"
		if errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData)) {
			return errClosedPipe
		}
	}
	return fmt.Errorf("cannot write to %s: %w; free some space, or choose another place with -o", name, err)
}

// isClosedPipe reports whether err is a closed pipe and nothing besides.
func isClosedPipe(err error) bool {
	var joined interface{ Unwrap() []error }
	return errors.Is(err, errClosedPipe) && !errors.As(err, &joined)
}

func writeText(path, text string) error {
	out := sink{path: path}
	_, err := io.WriteString(&out, text)
	return out.finish(err)
}
