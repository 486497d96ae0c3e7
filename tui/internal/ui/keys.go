package ui

import (
	"slices"
	"strings"

	"github.com/gdamore/tcell/v2"
)

// A binding is one row of the key table, which drives dispatch, the footer and the help.
type binding struct {
	section string
	keys    []string
	help    string
	// hint is the footer's word for the first key; nil or "" to leave it out.
	hint func(*App) string
	// when is nil for a key that always applies.
	when func(*App) bool
	// do is given the index of the key that was pressed.
	do func(a *App, key int)
	// onPages lets it work on the help and the other pages; pinned keeps it in the footer.
	onPages, pinned bool
}

// The sections of the help, in order.
const (
	moving  = "Move"
	finding = "Find the fault"
	sifting = "Narrow down"
	keeping = "Keep and leave"
)

// bindings returns the key table. The footer takes hints in this order, and a
// key goes to the first row that applies.
func bindings() []*binding {
	return []*binding{
		{section: sifting, keys: []string{"n", "N"}, help: "Next or previous match, after a search", hint: says("next match"),
			when: func(a *App) bool { return a.needle != "" }, do: stepping((*App).startSearch)},
		{section: finding, keys: []string{"e", "E"}, help: "Next or previous error", hint: (*App).errorHint,
			do: stepping(func(a *App, step int) { a.stepFinding(step, true) })},
		{section: finding, keys: []string{"n", "N", "]", "["}, help: "Next or previous finding", hint: (*App).findingHint,
			do: stepping(func(a *App, step int) { a.stepFinding(step, false) })},
		{section: finding, keys: []string{"Enter"}, help: "Open: a finding's field, a message's fields, a session's flow, the history of an LSP or a router",
			hint: (*App).openHint, when: hasRows, do: just(func(a *App) { a.view.open() })},
		{section: finding, keys: []string{"L"}, help: "Routers: list the LSPs of this one", hint: says("its LSPs"),
			when: func(a *App) bool { return a.view == a.routers && hasRows(a) }, do: just(func(a *App) { a.routers.openLSPs() })},
		{section: finding, keys: []string{"r", "R"}, help: "Next or previous related frame: evidence, request, answer", hint: (*App).relatedHint,
			when: func(a *App) bool { return hasRows(a) && !a.showsState() }, do: stepping((*App).stepRelated)},
		{section: moving, keys: []string{"Esc"}, help: "Go back; then drop the search, time travel and the filter", hint: (*App).backHint,
			do: just((*App).back), onPages: true},
		{section: moving, keys: []string{"F"}, help: "Follow live input again", hint: (*App).followHint,
			when: func(a *App) bool { return a.live }, do: just(func(a *App) { a.following, a.focus, a.past = true, 0, nil })},
		{section: finding, keys: []string{"t"}, help: "Time travel: show Sessions, LSPs, Groups and Routers as of the selected message", hint: (*App).travelHint,
			do: just((*App).toggleTravel)},
		{section: finding, keys: []string{"<", ">"}, help: "Travel one message earlier or later", hint: whileTravelling("earlier"),
			when: (*App).showsState, do: func(a *App, key int) { a.stepTravel(2*key - 1) }},
		{keys: []string{">"}, hint: whileTravelling("later"), when: (*App).showsState, do: just(func(a *App) { a.stepTravel(1) })},
		{section: sifting, keys: []string{"o"}, help: "Flow: only the selected message's LSP, or the whole session", hint: func(a *App) string { return a.flow.scopeHint() },
			when: func(a *App) bool { return a.view == a.flow }, do: just(func(a *App) { a.flow.toggleScope() })},
		{section: keeping, keys: []string{"c", "y"}, help: "Copy the finding, or else the message", hint: in(isFindings, "copy"), do: just((*App).copyText)},
		{section: keeping, keys: []string{"C"}, help: "Show that as plain text, to select with the mouse", do: just((*App).showText)},
		{section: sifting, keys: []string{"f"}, help: "Filter the rows of this view", hint: in(canNarrow, "filter"), do: just((*App).askNarrowing)},
		{section: sifting, keys: []string{"S"}, help: "Sort by the next column", hint: in(hasRows, "sort"), when: isTable, do: just((*App).sortByNext)},
		{section: sifting, keys: []string{"I"}, help: "Invert the order", hint: in(func(a *App) bool { return a.view.tabular().order != order{} }, "invert"),
			when: isTable, do: just((*App).reverseOrder)},
		{section: moving, keys: []string{"Tab", "Shift-Tab"}, help: "Next or previous pane", hint: in(hasDetails, "details"), do: stepping((*App).stepFocus)},
		{section: sifting, keys: []string{"/"}, help: "Search the list, and every field of its messages", hint: in(hasRows, "search"), do: just((*App).askSearch)},
		{section: sifting, keys: []string{"K"}, help: "Hide or show Keepalives", hint: (*App).keepaliveHint, do: just((*App).toggleKeepalives)},
		{section: keeping, keys: []string{"s"}, help: "Save the report", hint: in(hasMessages, "save report"), do: just((*App).askSaveReport)},
		{section: keeping, keys: []string{"w"}, help: "Save the packets", hint: in(hasMessages, "save packets"), do: just((*App).askSavePackets)},

		{section: moving, keys: []string{"1", "2", "3", "4", "5", "6", "7"}, help: "Choose a view", do: func(a *App, key int) { a.switchTo(a.views()[key]) }},
		{section: moving, keys: []string{"↓", "↑", "j", "k"}, help: "Down or up", hint: in(func(a *App) bool { return a.page != nil }, "scroll"), onPages: true,
			do: stepping(func(a *App, step int) { a.focused().move(step) })},
		{section: moving, keys: []string{"→", "←", "l", "h"}, help: "Next or previous view; among fields, open or fold", do: stepping((*App).stepSideways)},
		{section: moving, keys: []string{"PgDn", "PgUp", "Ctrl-F", "Ctrl-B", "Space"}, help: "A page down or up", onPages: true,
			do: stepping(func(a *App, step int) { a.focused().move(step * max(a.focused().area.Height-1, 1)) })},
		{section: moving, keys: []string{"Ctrl-D", "Ctrl-U"}, help: "Half a page down or up", onPages: true,
			do: stepping(func(a *App, step int) { a.focused().move(step * max(a.focused().area.Height/2, 1)) })},
		{section: moving, keys: []string{"G", "g", "End", "Home"}, help: "To the end or the start", onPages: true, do: stepping((*App).moveToEnd)},
		{section: moving, keys: []string{":"}, help: "Go to a frame by its number", do: just((*App).askFrame)},
		{section: sifting, keys: []string{"x"}, help: "Open or fold all fields", do: just(func(a *App) { a.messages.fields.toggleAll() })},
		{section: sifting, keys: []string{"z"}, help: "Zoom the pane to the whole screen", hint: in(func(a *App) bool { return a.zoomed }, "unzoom"),
			do: just(func(a *App) { a.zoomed = !a.zoomed })},
		{section: sifting, keys: []string{"T"}, help: "Times as seconds from the start, or as UTC", do: just(func(a *App) { a.otherTimes = !a.otherTimes })},
		{section: finding, keys: []string{"i"}, help: "The reasons for the verdict, and remarks on the capture", do: just((*App).showAbout)},
		{section: keeping, keys: []string{"Ctrl-L"}, help: "Redraw the screen", onPages: true, do: just(func(a *App) { a.afterKey = a.screen.Sync })},
		{section: keeping, keys: []string{"?", "F1"}, help: "Show all keys", hint: says("help"), onPages: true, pinned: true, do: just((*App).toggleHelp)},
		{section: keeping, keys: []string{"q", "Ctrl-C"}, help: "Quit", hint: says("quit"), onPages: true, pinned: true, do: just(func(a *App) { a.quit() })},
	}
}

func just(do func(*App)) func(*App, int) { return func(a *App, _ int) { do(a) } }

// stepping is for keys that come in pairs: forward, then back.
func stepping(do func(a *App, step int)) func(*App, int) {
	return func(a *App, key int) { do(a, 1-2*(key%2)) }
}

// applicable returns the bindings that apply now.
func (a *App) applicable() []*binding {
	return slices.DeleteFunc(bindings(), func(b *binding) bool {
		return a.page != nil && !b.onPages || b.when != nil && !b.when(a)
	})
}

func (a *App) onKey(event *tcell.EventKey) *tcell.EventKey {
	a.act(func() {
		name := keyName(event)
		if a.prompt != nil && name != "Ctrl-C" {
			a.prompt.onKey(a, event)
			return
		}
		for _, b := range a.applicable() {
			if key := slices.Index(b.keys, name); key >= 0 {
				b.do(a, key)
				return
			}
		}
	})
	return nil
}

// act runs what a key or a click asks for.
func (a *App) act(action func()) {
	func() {
		a.history.Lock()
		defer a.history.Unlock()
		a.notice, a.hunt = nil, nil
		a.refresh()
		action()
	}()
	if after := a.afterKey; after != nil {
		a.afterKey = nil
		after()
	}
}

// keyName returns a key as the table spells it.
func keyName(event *tcell.EventKey) string {
	switch key := event.Key(); {
	case key == tcell.KeyRune && event.Rune() == ' ':
		return "Space"
	case key == tcell.KeyRune && event.Modifiers()&tcell.ModCtrl != 0:
		return "Ctrl-" + strings.ToUpper(string(event.Rune()))
	case key == tcell.KeyRune:
		return string(event.Rune())
	case key == tcell.KeyBacktab:
		return "Shift-Tab"
	case tcell.KeyUp <= key && key <= tcell.KeyLeft:
		return []string{"↑", "↓", "→", "←"}[key-tcell.KeyUp]
	default:
		return tcell.KeyNames[key]
	}
}
