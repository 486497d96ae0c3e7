package export

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/save"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/report"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// ErrExists is the answer of Check for a file that saving would replace.
var ErrExists = errors.New("the file exists")

// A Saver writes files. It locks the History itself, so it runs in the background.
type Saver struct {
	History *history.History
	Packets *Packets
	Version string
	Names   *names.Names
}

// Check says whether a path may be written: never if this run reads or writes
// it, and for ErrExists only if the user agrees.
func (s *Saver) Check(path string) error {
	info, err := os.Stat(path)
	switch {
	case path == "-":
		return errors.New("standard output is the screen; give a file name")
	case errors.Is(err, fs.ErrNotExist):
		if _, err := os.Stat(filepath.Dir(path)); err != nil || os.IsPathSeparator(path[len(path)-1]) {
			return fmt.Errorf("there is no directory %s; create it first", filepath.Dir(path))
		}
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is not an ordinary file; give a file name", path)
	case s.Packets.uses(info):
		return fmt.Errorf("%s is in use by this run; choose another name", path)
	default:
		return ErrExists
	}
}

// FormatOf returns the report format that a file's extension stands for.
func FormatOf(path string) (report.Format, error) {
	switch extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")); extension {
	case "", "txt", "log":
		return report.Text, nil
	case "xml":
		return report.JUnit, nil
	case "md":
		return report.Markdown, nil
	case "htm":
		return report.HTML, nil
	default:
		format, err := report.ParseFormat(extension)
		if err != nil {
			return "", fmt.Errorf("no report format ends in .%s; use .html, .txt, .md, .json, .xml, .sarif or .pcapng", extension)
		}
		return format, nil
	}
}

// SaveReport writes the report on the capture so far, and says what it did.
func (s *Saver) SaveReport(ctx context.Context, path string) (string, error) {
	format, err := FormatOf(path)
	if err != nil {
		return "", err
	}
	status, thaw := s.History.Freeze()
	defer thaw()
	r := &report.Report{Result: status.Result, Stats: status.Stats, Outcome: status.Outcome, Options: s.History.Options(), Version: s.Version, Names: s.Names}
	if format.NeedsRecording() {
		r.Recording = report.NewRecording()
		defer r.Recording.Close()
		if err := s.record(ctx, r.Recording, format); err != nil {
			return "", err
		}
	}
	if err := report.WriteFile(path, format, r); err != nil {
		return "", err
	}
	if !status.Ended {
		return fmt.Sprintf("Saved the report on the %s so far to %s.", words.Count(r.Result.Messages, "message"), path), nil
	}
	return "Saved the report to " + path + ".", nil
}

// record gives a report the messages or the packets that it shows.
func (s *Saver) record(ctx context.Context, recording *report.Recording, format report.Format) error {
	if format == report.Pcapng {
		_, err := s.Packets.each(ctx, func(packet *capture.Packet) error {
			recording.AddPackets([]capture.Packet{*packet})
			return nil
		})
		return err
	}
	reader := s.History.NewReader()
	for id, last := s.History.First(), s.History.Last(); id <= last && ctx.Err() == nil; id++ {
		recording.AddMessage(reader.Read(id))
	}
	return ctx.Err()
}

// SavePackets writes the packets of the PCEP connections as pcapng, whole or not
// at all, and says what it did.
func (s *Saver) SavePackets(ctx context.Context, path string) (string, error) {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(target); err == nil {
		mode = info.Mode().Perm()
	}
	draft, err := os.OpenFile(filepath.Join(filepath.Dir(target), ".pcepdump-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return "", fmt.Errorf("cannot write %s: %w; choose a writable place", path, errors.Unwrap(err))
	}
	defer os.Remove(draft.Name())

	stream, saved := save.NewStream(draft), 0
	gone, err := s.Packets.each(ctx, func(packet *capture.Packet) error {
		saved++
		return stream.Write(&capture.Record{Packet: *packet})
	})
	if err = cmp.Or(err, stream.Close(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), target)
	}
	if err != nil {
		return "", fmt.Errorf("cannot write %s: %w", path, err)
	}
	if gone > 0 {
		return fmt.Sprintf("Saved the latest %s to %s; the %s before them had gone.", words.Count(saved, "packet"), path, words.Number(gone)), nil
	}
	return fmt.Sprintf("Saved %s to %s.", words.Count(saved, "packet"), path), nil
}

// uses reports whether a file is an input, the key log or the file of -w.
func (p *Packets) uses(file fs.FileInfo) bool {
	same := func(info fs.FileInfo, err error) bool { return err == nil && os.SameFile(info, file) }
	for _, input := range p.input.Files {
		if input.Reader == nil && same(os.Stat(input.Name)) {
			return true
		}
	}
	return same(os.Stdin.Stat()) || same(os.Stat(p.input.KeyLog)) || same(os.Stat(p.savedTo))
}
