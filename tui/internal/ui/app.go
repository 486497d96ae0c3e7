// Package ui is the terminal UI's state, keys and views.
//
// Everything here runs on tview's one goroutine, with the history locked. A key
// changes the App; a draw composes a canvas from it, unlocks, and only then
// touches the terminal. Long work is a history.Task, advanced between keys.
//
// To add a key, add a row to keys.go. To add a view, implement view.
package ui

import (
	"cmp"
	"context"
	"io"
	"os"
	"sync"
	"time"

	"github.com/gdamore/tcell/v2"
	"github.com/rivo/tview"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/tui/internal/export"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// The caps on what is kept. docs/limits.md states them.
const (
	liveHistoryBytes = 256 << 20
	fileHistoryBytes = 4 << 30
	spoolBytes       = 1 << 30
)

// Config says what to show.
type Config struct {
	Input           pipeline.Input
	Options         analyze.Options
	Policy          gate.Policy
	Filter, Version string
	Names           *names.Names
	// HistoryBytes replaces the cap on the history, if it is not 0.
	HistoryBytes int64
}

// An App is one run of the UI.
type App struct {
	input     pipeline.Input
	live      bool
	names     *names.Names
	history   *history.History
	reader    *history.Reader
	saver     export.Saver
	status    history.Status // may lag a little behind the history
	statusDue time.Time
	blame     blame

	messages *messagesView
	findings *findingsView
	sessions *sessionsView
	lsps     *lspsView
	groups   *groupsView
	flow     *flowView
	routers  *routersView

	view   view
	focus  int // index in view.panes()
	zoomed bool
	trail  []crumb
	tour   tour

	// selected is the message that every view agrees on, or 0.
	selected  analyze.MessageID
	following bool
	sieve     sieve
	// lastFilter outlives the filter, for the prompt to offer again.
	lastFilter string
	shown      *history.Selection // what passes the sieve
	past       *history.Replay    // nil unless time travel is on
	then       moment             // that the views of state were last told of
	origin     time.Time          // of the first message
	otherTimes bool               // the user swapped the form of times

	needle  string // what was searched for, in lower case
	hunt    *hunt  // nil unless a search is under way
	prompt  *prompt
	page    *page
	notice  paint.Line
	saving  chan paint.Line // gives the outcome of the save under way; else nil
	saveErr error           // of a save that failed too late for the screen

	application *tview.Application
	screen      tcell.Screen
	// afterKey is what a key has for the terminal. It runs unlocked, as that may stall.
	afterKey   func()
	canvas     paint.Canvas
	hotspots   []hotspot
	drawn      time.Time
	redrawDue  time.Time // when a table that rests will catch up; else zero
	lagging    bool      // the screen was drawn before the tasks were done
	wake       chan struct{}
	running    context.Context // ends when the user quits
	quit       context.CancelFunc
	background sync.WaitGroup
}

// New returns an App, or the mistake in the filter.
func New(config Config) (*App, error) {
	compiled, err := compileFilter(config.Filter, config.Options)
	if err != nil {
		return nil, err
	}
	a := &App{input: config.Input, names: config.Names, live: isLive(config.Input), application: tview.NewApplication(), wake: make(chan struct{}, 1)}
	limit := int64(fileHistoryBytes)
	if a.live {
		limit, a.following = liveHistoryBytes, true
	}
	a.history = history.New(config.Options, config.Policy, cmp.Or(config.HistoryBytes, limit))
	a.reader = a.history.NewReader()
	a.saver = export.Saver{History: a.history, Packets: export.NewPackets(config.Input, spoolBytes), Version: config.Version, Names: config.Names}

	a.messages, a.findings, a.sessions = newMessagesView(a), newFindingsView(a), newSessionsView(a)
	a.lsps, a.groups, a.flow, a.routers = newLSPsView(a), newGroupsView(a), newFlowView(a), newRoutersView(a)
	a.view = a.messages
	a.setSieve(sieve{filter: compiled})
	a.application.SetRoot(&root{Box: tview.NewBox(), app: a}, true).SetInputCapture(a.onKey).SetMouseCapture(a.onMouse)
	return a, nil
}

// Application returns what runs the event loop, for a driver to hook into.
func (a *App) Application() *tview.Application { return a.application }

// Activity reports whether the input is still being read, and whether the screen
// waits for other work. It must be called from the event loop.
func (a *App) Activity() (reading, working bool) {
	a.history.Lock()
	defer a.history.Unlock()
	return !a.status.Ended, a.lagging || !a.redrawDue.IsZero() || a.saving != nil
}

// isLive reports whether the input has a tail to follow.
func isLive(input pipeline.Input) bool {
	for _, file := range input.Files {
		info, err := os.Stat(file.Name)
		switch reader := file.Reader.(type) {
		case nil:
		case *os.File:
			info, err = reader.Stat()
		case io.Seeker:
			continue
		default:
			return true
		}
		if err == nil && !info.Mode().IsRegular() {
			return true
		}
	}
	return len(input.Files) == 0
}

// A view is one of the tabs.
type view interface {
	title() string
	// panes returns the panes in the order of Tab. The first is the list.
	panes() []*pane
	// tabular returns what sorts and narrows the list, or nil if it is no table.
	tabular() *grid
	// locate brings the list and its cursor up to date with the history.
	locate()
	// tasks returns the work that the view waits for.
	tasks() []history.Task
	draw(paint.Area)
	// subject is what the cursor is on. Entering another view carries it there.
	subject() history.Subject
	enter(history.Subject)
	// open is Enter.
	open()
	// rowTests returns one test, or several that can work at once.
	rowTests(needle string) []rowTest
}

func (a *App) views() []view {
	return []view{a.messages, a.findings, a.sessions, a.lsps, a.groups, a.flow, a.routers}
}

// refresh catches up with the capture. It comes before each key and each draw.
func (a *App) refresh() {
	h := a.history
	// With very many sessions or findings a status is dear, so it gets a tenth of the time.
	if start := time.Now(); !start.Before(a.statusDue) {
		a.status = h.Status()
		a.statusDue = start.Add(10 * (time.Since(start) - time.Millisecond))
	}
	if a.origin.IsZero() && h.Has(h.First()) {
		a.origin = h.Brief(h.First()).Time
	}
	switch {
	case !h.Has(h.First()):
		a.selected = 0
	case a.following:
		a.selected = h.Last()
	default:
		a.selected = max(a.selected, h.First())
	}
	if a.past != nil {
		a.past.Seek(a.selected)
	}
	if now := a.epochThen().moment; now != a.then {
		// The rows of views that are not shown would keep another moment's state in memory.
		a.then, a.groups.read = now, nil
		for _, v := range []view{a.sessions, a.lsps, a.groups, a.routers} {
			v.locate()
		}
	}
	a.view.locate()
	if g := a.view.tabular(); g != nil && g.list.rows == 0 {
		a.focus = 0
	}
}

// advance gives each task a slice of time, and reports whether all are done.
func (a *App) advance() (done bool) {
	deadline := func() time.Time { return time.Now().Add(3 * time.Millisecond) }
	a.refresh()
	done, a.redrawDue = true, time.Time{}
	for _, task := range a.view.tasks() {
		done = task.Advance(deadline()) && done
		a.view.locate()
	}
	if a.hunt != nil {
		done = a.continueSearch(deadline(), done) && done
	}
	// What finished may have started more, as a replay does an LSP's history.
	for _, task := range a.view.tasks() {
		done = done && task.Advance(deadline())
	}
	return done
}

func (a *App) files() []string { return a.status.Stats.Files }
