package ui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/gdamore/tcell/v2"

	"github.com/pcepdump/pcepdump/internal/output/dump"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/tui/internal/export"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// selectedText returns the selected finding, or else the message, as text.
func (a *App) selectedText() (what, text string) {
	if f := a.currentTour().finding; f != nil {
		return "finding", present.FindingText(f, a.files(), present.Style{Names: a.names})
	}
	if a.selected == 0 {
		a.tell("There is nothing to copy yet.")
		return "", ""
	}
	message, fields := a.reader.ReadFields(a.selected)
	lines := fmt.Appendf(nil, "%s %s\n", a.messageTitle(message, true), a.summary(message))
	for i := range fields {
		lines = append(lines, paint.Spaces(2+2*fields[i].Depth)...)
		lines = append(dump.AppendFieldLine(lines, &fields[i]), '\n')
	}
	return "message", string(lines)
}

// copyText uses OSC 52, which reaches the user's own machine through ssh. The
// terminal does not say whether it obeyed.
func (a *App) copyText() {
	if what, text := a.selectedText(); text != "" {
		a.afterKey = func() { a.screen.SetClipboard([]byte(text)) }
		a.tell("Sent the %s to the clipboard. If it is not there, press C to select it.", what)
	}
}

// showText hands the mouse back to the terminal, so that its own selection works.
func (a *App) showText() {
	_, text := a.selectedText()
	if text == "" {
		return
	}
	a.afterKey = a.screen.DisableMouse
	a.page = &page{
		title:   "Select this with the mouse",
		onClose: func() { a.screen.EnableMouse(tcell.MouseButtonEvents) },
		lines: func(width int) (lines []paint.Line) {
			for line := range strings.Lines(text) {
				lines = append(lines, plain(strings.TrimSuffix(line, "\n")).Wrap(width, 4)...)
			}
			return lines
		},
	}
}

func (a *App) askSaveReport() {
	guide := "The ending chooses the format: .html .txt .md .json .xml (JUnit) .sarif .pcapng"
	a.askPath("Save the report as:", guide, "-report.html", a.saver.SaveReport, func(path string) error {
		_, err := export.FormatOf(path)
		return err
	})
}

func (a *App) askSavePackets() {
	guide := "All packets of the PCEP connections, as pcapng. The filter does not apply."
	a.askPath("Save the packets as:", guide, "-pcep.pcapng", a.saver.SavePackets, func(string) error { return nil })
}

// A saveFunc writes a file, and says what it did.
type saveFunc func(ctx context.Context, path string) (string, error)

func (a *App) askPath(label, guide, ending string, save saveFunc, check func(path string) error) {
	if a.saving != nil {
		a.tell("Wait until the last file is saved.")
		return
	}
	a.ask(&prompt{label: label, guide: []paint.Line{faint(guide)}, accept: func(text string) error {
		path := expandHome(strings.TrimSpace(text))
		if path == "" {
			return errors.New("type a file name, or press Esc")
		}
		err := check(path)
		if err == nil {
			err = a.saver.Check(path)
		}
		switch {
		case errors.Is(err, export.ErrExists):
			a.askReplace(path, save)
		case err != nil:
			return err
		default:
			a.startSaving(path, save)
		}
		return nil
	}}, a.fileStem()+ending)
}

func (a *App) askReplace(path string, save saveFunc) {
	a.ask(&prompt{label: "Replace it? (y/N)", guide: []paint.Line{bold(path + " exists.")}, accept: func(text string) error {
		if answer := strings.ToLower(strings.TrimSpace(text)); answer == "y" || answer == "yes" {
			a.startSaving(path, save)
		} else {
			a.tell("Nothing was saved.")
		}
		return nil
	}}, "")
}

func (a *App) startSaving(path string, save saveFunc) {
	outcome := make(chan paint.Line, 1)
	a.saving = outcome
	a.background.Go(func() {
		defer a.recoverInto(&a.saveErr)
		// Quitting waits for the file, since the user asked for it.
		done, err := save(context.WithoutCancel(a.running), path)
		if err != nil {
			outcome <- plain("✗ Not saved: " + err.Error()).Restyle(paint.Error | paint.Bold)
			if a.running.Err() != nil {
				a.saveErr = err
			}
			return
		}
		outcome <- plain(done).Restyle(paint.Good | paint.Bold)
	})
}

// fileStem returns the start of a name for files made from this input.
func (a *App) fileStem() string {
	stem := a.input.Interface
	if files := a.input.Files; len(files) > 0 && files[0].Reader == nil {
		stem, _, _ = strings.Cut(filepath.Base(files[0].Name), ".pcap")
	}
	if stem == "" || plain(stem).String() != stem || strings.ContainsAny(stem, `/\`) {
		return "capture"
	}
	return stem
}

func expandHome(path string) string {
	if rest, found := strings.CutPrefix(path, "~/"); found {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}
