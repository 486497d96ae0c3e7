// Package driver runs the real UI on a simulated terminal, for the tests, the
// benchmark and the README's picture.
package driver

import (
	"bytes"
	"context"
	"strings"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/tui/internal/ui"
)

// probe is a key that no terminal has. It queues behind the real ones, so the
// screen that it finds is the one that they left.
const probe = tcell.KeyF64

// A Driver is a user of one run of the UI.
type Driver struct {
	terminal tcell.SimulationScreen
	screens  chan Screen
	cancel   context.CancelFunc
	ended    chan struct{}
	err      error
}

// A Screen is what the terminal showed at one moment.
type Screen struct {
	Rows [][]Cell
	// Reading says that the input has not ended, and Working that other work is under way.
	Reading, Working bool
	Clipboard        string
}

// A Cell is one column of a row. That after a wide character has no text.
type Cell struct {
	Text  string
	Style tcell.Style
}

// Capture returns the configuration that shows a capture file held in memory.
func Capture(name string, data []byte) ui.Config {
	return ui.Config{
		Input:   pipeline.Input{Files: []pipeline.File{{Name: name, Reader: bytes.NewReader(data)}}},
		Options: analyze.DefaultOptions(),
	}
}

// Start runs the UI. The error is that of a run that ends before it opens the screen.
func Start(config ui.Config, width, height int) (*Driver, error) {
	app, err := ui.New(config)
	if err != nil {
		return nil, err
	}
	d := &Driver{terminal: tcell.NewSimulationScreen("UTF-8"), screens: make(chan Screen, 1), ended: make(chan struct{})}
	if err := d.terminal.Init(); err != nil {
		return nil, err
	}
	d.terminal.SetSize(width, height)

	onKey := app.Application().GetInputCapture()
	app.Application().SetInputCapture(func(event *tcell.EventKey) *tcell.EventKey {
		if event.Key() != probe {
			return onKey(event)
		}
		screen := d.read()
		screen.Reading, screen.Working = app.Activity()
		d.screens <- screen
		return nil
	})

	var ctx context.Context
	ctx, d.cancel = context.WithCancel(context.Background())
	opened := make(chan struct{})
	go func() {
		defer close(d.ended)
		d.err = app.Run(ctx, func() (tcell.Screen, error) {
			close(opened)
			return d.terminal, nil
		})
	}()
	select {
	case <-opened:
		return d, nil
	case <-d.ended:
		return d, d.err
	}
}

func (d *Driver) read() Screen {
	width, height := d.terminal.Size()
	screen := Screen{Rows: make([][]Cell, height), Clipboard: string(d.terminal.GetClipboardData())}
	for y := range height {
		screen.Rows[y] = make([]Cell, width)
		for x := 0; x < width; {
			text, style, columns := d.terminal.Get(x, y)
			screen.Rows[y][x] = Cell{text, style}
			x += columns
		}
	}
	return screen
}

// Press sends keys, each a character or a name such as "Enter", "Down" or "Ctrl-U".
func (d *Driver) Press(keys ...string) {
	for _, name := range keys {
		key, character := tcell.KeyRune, []rune(name)[0]
		for code, known := range tcell.KeyNames {
			if known == name {
				key, character = code, 0
			}
		}
		d.terminal.InjectKey(key, character, tcell.ModNone)
	}
}

// Type sends each character of a text.
func (d *Driver) Type(text string) { d.Press(strings.Split(text, "")...) }

// Mouse presses and releases a button, or turns the wheel.
func (d *Driver) Mouse(x, y int, button tcell.ButtonMask) {
	d.terminal.InjectMouse(x, y, button, tcell.ModNone)
	d.terminal.InjectMouse(x, y, tcell.ButtonNone, tcell.ModNone)
}

// Resize changes the size of the terminal.
func (d *Driver) Resize(width, height int) {
	d.terminal.SetSize(width, height)
	_ = d.terminal.PostEvent(tcell.NewEventResize(width, height)) // a full queue redraws anyway
}

// Look returns the screen once the keys sent so far have been drawn. It is empty
// if the run has ended.
func (d *Driver) Look() Screen {
	d.terminal.InjectKey(probe, 0, tcell.ModNone)
	select {
	case screen := <-d.screens:
		return screen
	case <-d.ended:
		return Screen{}
	}
}

// Await looks until a condition holds, or for a minute.
func (d *Driver) Await(condition func(Screen) bool) (screen Screen, held bool) {
	deadline := time.Now().Add(time.Minute)
	for pause := time.Millisecond; ; pause = min(2*pause, 50*time.Millisecond) {
		screen = d.Look()
		if held = condition(screen); held || screen.Rows == nil || time.Now().After(deadline) {
			return screen, held
		}
		time.Sleep(pause)
	}
}

// Settle returns the screen once the input has ended and all work is done.
func (d *Driver) Settle() Screen {
	screen, _ := d.Await(func(s Screen) bool { return !s.Reading && !s.Working })
	return screen
}

// Wait returns the error of a run that ends by itself.
func (d *Driver) Wait() error {
	<-d.ended
	return d.err
}

// Stop cancels the run, and returns its error.
func (d *Driver) Stop() error {
	d.cancel()
	return d.Wait()
}

// Text returns the rows without styles or trailing spaces.
func (s Screen) Text() string {
	return s.TextWhere(func(tcell.Style) bool { return true })
}

// TextWhere is Text with spaces for the cells in other styles.
func (s Screen) TextWhere(wanted func(tcell.Style) bool) string {
	var text strings.Builder
	for _, cells := range s.Rows {
		row := ""
		for _, cell := range cells {
			if wanted(cell.Style) {
				row += cell.Text
			} else {
				row += " "
			}
		}
		text.WriteString(strings.TrimRight(row, " ") + "\n")
	}
	return text.String()
}
