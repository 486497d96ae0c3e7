// Package tui is pcepdump's terminal UI.
package tui

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/gdamore/tcell/v2"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/tui/internal/ui"
)

// Config says what to show.
type Config struct {
	Input   pipeline.Input
	Options analyze.Options
	Policy  gate.Policy
	// Filter is the display filter to start with, or empty.
	Filter string
	// Version is pcepdump's, for the reports that are saved.
	Version string
	// Names stand for addresses. It may be nil.
	Names *names.Names
}

// Run shows the capture on the controlling terminal until the user quits or ctx
// is cancelled. The terminal is restored before it returns. The error is for a
// bad filter, an input that cannot be read or a terminal that cannot be used.
func Run(ctx context.Context, config Config) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
	defer stop()
	app, err := ui.New(ui.Config{
		Input: config.Input, Options: config.Options, Policy: config.Policy, Filter: config.Filter, Version: config.Version, Names: config.Names,
	})
	if err != nil {
		return err
	}
	return app.Run(ctx, openTerminal)
}

// openTerminal takes the controlling terminal, so standard input is free to be the capture.
func openTerminal() (tcell.Screen, error) {
	screen, err := tcell.NewScreen()
	if err == nil {
		err = screen.Init()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot use this terminal (TERM=%s): %w; set TERM=xterm, or use pcepdump dump", os.Getenv("TERM"), err)
	}
	return screen, nil
}
