package ui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/pcepdump/pcepdump/internal/input/pipeline"
)

const (
	// redrawInterval is how often a capture that grows is drawn.
	redrawInterval = 100 * time.Millisecond
	pollInterval   = 20 * time.Millisecond
	// gcPercent keeps a large capture near its own size in memory. Collecting
	// often is cheap, as the bulk of the history holds no pointers.
	gcPercent = 15
	// loadingGCPercent is for the reading of files, when nearly all that is allocated stays.
	loadingGCPercent = 50
)

// Run reads the input and shows it on the screen that open returns, until the
// user quits or ctx is cancelled.
func (a *App) Run(ctx context.Context, open func() (tcell.Screen, error)) error {
	defer collectAt(gcPercent)()
	a.running, a.quit = context.WithCancel(ctx)
	var readErr, screenErr error
	arrived := make(chan struct{})
	a.background.Go(func() { readErr = a.read(arrived) })

	if a.awaitInput(arrived) {
		if a.screen, screenErr = open(); screenErr == nil {
			screenErr = a.loop()
		}
	}
	a.quit()
	a.background.Wait()
	a.saver.Packets.Close()
	return cmp.Or(screenErr, readErr, a.saveErr)
}

// collectAt sets the garbage collector's percentage, unless the user has.
func collectAt(percent int) (restore func()) {
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(percent)
	return func() { debug.SetGCPercent(before) }
}

// read feeds the history. It closes arrived once the input has shown whether it
// can be read.
func (a *App) read(arrived chan<- struct{}) (err error) {
	announce := func() {
		if arrived != nil {
			close(arrived)
			arrived = nil
		}
	}
	defer announce()
	defer a.recoverInto(&err)
	if !a.live {
		defer collectAt(loadingGCPercent)()
	}

	input, messages := a.input, false
	input.KeepPackets = a.saver.Packets.Streamed()
	stats, err := pipeline.Run(a.running, input, func(batch *pipeline.Batch) error {
		a.saver.Packets.Add(batch.Packets)
		a.history.Add(batch)
		if messages = messages || len(batch.Events) > 0; messages {
			announce()
		}
		return nil
	})
	a.history.End(stats, err)
	// What a live input gave before it failed cannot be read again, so it stays on screen.
	if stays := a.live && messages; err != nil && !stays {
		a.quit()
	}
	return err
}

// recoverInto turns a panic off the event loop into an error, so that the
// terminal is restored before it is told.
func (a *App) recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
		a.quit()
	}
}

// awaitInput gives the input a moment to fail before the terminal is taken, and
// reports whether to go on. The command that feeds a pipe may first be asking
// for a password there.
func (a *App) awaitInput(arrived <-chan struct{}) bool {
	patience := 50 * time.Millisecond
	if a.live && a.input.Interface == "" {
		patience = 400 * time.Millisecond
	}
	for {
		select {
		case <-arrived:
		case <-a.running.Done():
		case <-time.After(patience):
			if a.live && passwordIsAsked() {
				continue
			}
		}
		return a.running.Err() == nil
	}
}

// openScreen is a screen that is ready, as tview would hide an error from Init.
type openScreen struct{ tcell.Screen }

func (openScreen) Init() error { return nil }

func (a *App) loop() error {
	a.screen.EnableMouse(tcell.MouseButtonEvents)
	a.screen.EnablePaste()
	a.application.SetScreen(openScreen{a.screen}).EnablePaste(true)
	go a.pump()
	err := a.application.Run()
	if _, lost := errors.AsType[*tcell.EventError](err); lost {
		return fmt.Errorf("the terminal has gone: %w", err)
	}
	return err
}

// pump has the event loop work on the tasks and redraw, between keys. It alone
// stops the loop, as an update that is queued after that would never return.
func (a *App) pump() {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for a.running.Err() == nil {
		done := true
		a.application.QueueUpdate(func() { done = a.tick() })
		if done {
			select {
			case <-ticker.C:
			case <-a.wake:
			case <-a.running.Done():
			}
		}
	}
	a.application.QueueUpdate(a.application.Stop)
}

// tick does a slice of work, redraws if it is time to, and reports whether all is done.
func (a *App) tick() (done bool) {
	due := time.Since(a.drawn) >= redrawInterval
	redraw := false
	select {
	case a.notice = <-a.saving:
		a.saving, redraw = nil, true
	default:
	}

	a.history.Lock()
	redraw = redraw || due && a.history.Version() != a.status.Version
	redraw = redraw || due && !a.redrawDue.IsZero() && time.Now().After(a.redrawDue)
	done = !a.lagging || a.advance()
	a.history.Unlock()

	if redraw || a.lagging && (done || due) {
		a.application.ForceDraw()
	}
	return !a.lagging
}
