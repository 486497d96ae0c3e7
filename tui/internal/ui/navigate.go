package ui

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// maxTrail is how many steps Esc can retrace.
const maxTrail = 32

// A crumb is a place that Esc returns to.
type crumb struct {
	view  view
	focus int
	// lifted is the sieve that was set aside to show a message, if any.
	lifted sieve
	// narrowed is the table that was entered, if any, and narrowing what it had before.
	narrowed  *grid
	narrowing *narrowing
}

func (a *App) focused() *pane {
	if a.page != nil {
		return &a.page.pane
	}
	return a.view.panes()[a.focus]
}

// switchTo is a change of tab. The new view opens on what the old one had selected.
func (a *App) switchTo(v view) {
	if v != a.view {
		a.trail = nil
		a.enter(v, a.view.subject())
	}
}

// drill goes to a view in a way that Esc undoes. Its filter, which may hide the subject, is set aside.
func (a *App) drill(v view, subject history.Subject) {
	a.leaveCrumb(sieve{})
	if g, last := v.tabular(), &a.trail[len(a.trail)-1]; g != nil {
		last.narrowed, last.narrowing, g.narrowing = g, g.narrowing, nil
	}
	a.enter(v, subject)
}

func (a *App) enter(v view, subject history.Subject) {
	v.enter(subject)
	a.view, a.focus, a.zoomed = v, 0, false
}

func (a *App) leaveCrumb(lifted sieve) {
	a.trail = append(a.trail[max(len(a.trail)-maxTrail, 0):], crumb{view: a.view, focus: a.focus, lifted: lifted})
}

func (a *App) back() {
	_, undo := a.nextBack()
	undo()
}

// nextBack returns what Esc would do, and the footer's word for it.
func (a *App) nextBack() (hint string, undo func()) {
	switch {
	case a.page != nil:
		return "back", a.closePage
	case a.zoomed:
		return "back", func() { a.zoomed = false }
	case len(a.trail) > 0 && (a.focus == 0 || a.view == a.messages):
		return "back", a.retrace
	case a.focus > 0:
		return "back", func() { a.focus = 0 }
	case a.needle != "":
		return "end search", func() { a.needle = "" }
	case a.view.tabular() != nil && a.view.tabular().narrowing != nil:
		return "clear filter", func() { a.view.tabular().narrowing = nil }
	case a.view != a.messages:
		return "", func() { a.switchTo(a.messages) }
	case a.past != nil:
		return "", a.toggleTravel
	case a.sieve.text() != "":
		return "clear filter", func() { a.setSieve(sieve{hideKeepalives: a.sieve.hideKeepalives}) }
	default:
		return "", func() {}
	}
}

func (a *App) retrace() {
	last := a.trail[len(a.trail)-1]
	a.trail, a.view, a.focus = a.trail[:len(a.trail)-1], last.view, last.focus
	if last.narrowed != nil {
		last.narrowed.narrowing = last.narrowing
	}
	if last.lifted != (sieve{}) {
		a.setSieve(last.lifted)
	}
}

func (a *App) stepFocus(step int) {
	if count := len(a.view.panes()); hasRows(a) {
		a.focus = (a.focus + step + count) % count
	}
}

func (a *App) stepSideways(step int) {
	if a.view == a.messages && a.focus > 0 {
		a.messages.fields.step(step)
		return
	}
	views := a.views()
	a.switchTo(views[(slices.Index(views, a.view)+step+len(views))%len(views)])
}

func (a *App) moveToEnd(step int) {
	p := a.focused()
	p.move(step * p.rows)
	if step > 0 && a.live && (p == &a.messages.list && !a.messages.isSorted() || p == &a.flow.list) {
		a.following = true
	}
}

// choose selects a message, which stops the following of live input.
func (a *App) choose(id analyze.MessageID) { a.selected, a.following = id, false }

// placeIn puts a list's cursor on the selected message, or selects the nearest that is listed.
func (a *App) placeIn(list *pane, listed *history.Selection) {
	index, found := listed.Index(a.selected)
	list.place(listed.Len(), index)
	if !found && list.rows > 0 && listed.Reached(a.selected) && (index < list.rows || listed.Done()) {
		a.selected = listed.At(list.cursor)
	}
}

// showMessage goes to a field of a message. A filter that hides it is set aside until Esc.
func (a *App) showMessage(id analyze.MessageID, field dissect.Span) bool {
	if !a.history.Has(id) {
		a.tell("That message is not in the history.")
		return false
	}
	if !a.shown.Admits(id) {
		a.leaveCrumb(a.sieve)
		a.setSieve(sieve{})
		a.tell("The filter hides frame %s, so it is off until Esc.", words.Frame(a.history.Brief(id).Frame, a.files()))
	} else if a.view != a.messages {
		a.leaveCrumb(sieve{})
	}
	if a.view != a.messages {
		a.enter(a.messages, history.Subject{})
	}
	a.choose(id)
	a.messages.locate()
	a.messages.fields.reveal(field)
	return true
}

func (a *App) toggleTravel() {
	if a.past != nil {
		a.past = nil
	} else if a.selected != 0 {
		a.past, a.following = a.history.NewReplay(), false
	}
}

// stepTravel moves the moment by one listed message, and starts time travel if it is off.
func (a *App) stepTravel(step int) {
	if a.past == nil {
		a.toggleTravel()
		return
	}
	index, listed := a.shown.Index(a.selected)
	if listed || step < 0 {
		index += step
	}
	if index >= 0 && index < a.shown.Len() {
		a.choose(a.shown.At(index))
	}
}
