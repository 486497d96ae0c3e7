package ui

import "github.com/pcepdump/pcepdump/analyze"

// The footer's words, which depend on what a key would do now.

func says(hint string) func(*App) string { return func(*App) string { return hint } }

func in(condition func(*App) bool, hint string) func(*App) string {
	return func(a *App) string { return hintIf(condition(a), hint) }
}

func hintIf(condition bool, hint string) string {
	if condition {
		return hint
	}
	return ""
}

func whileTravelling(hint string) func(*App) string {
	return in(func(a *App) bool { return a.past != nil }, hint)
}

func hasRows(a *App) bool     { return a.view.panes()[0].rows > 0 }
func hasMessages(a *App) bool { return a.selected != 0 }
func canSift(a *App) bool     { return hasMessages(a) && a.listsMessages() }
func canNarrow(a *App) bool {
	return canSift(a) || hasRows(a) || isTable(a) && a.view.tabular().total > 0
}
func isTable(a *App) bool    { return a.view.tabular() != nil }
func isFindings(a *App) bool { return a.view == a.findings && hasRows(a) }
func hasDetails(a *App) bool { return hasRows(a) && !a.listsMessages() && a.past == nil }

func (a *App) listsMessages() bool { return a.view == a.messages || a.view == a.flow }

// showsState reports whether time travel applies to the view.
func (a *App) showsState() bool {
	return a.view == a.sessions || a.view == a.lsps || a.view == a.groups || a.view == a.routers
}

func (a *App) findingHint() string {
	return hintIf(a.listsMessages() && a.needle == "" && len(a.status.Result.Findings) > 0, "next finding")
}

// errorHint offers the short way to an error, when lesser findings come first.
func (a *App) errorHint() string {
	findings := a.status.Result.Findings
	return hintIf(a.listsMessages() && a.status.Outcome.Errors > 0 && findings[0].Severity != analyze.Error, "next error")
}

func (a *App) openHint() string {
	switch a.view {
	case a.messages:
		if a.focus > 0 {
			return "open/fold"
		}
		return "fields"
	case a.findings:
		return "go to field"
	case a.sessions:
		return "flow"
	case a.lsps:
		return a.lsps.story.openHint()
	case a.routers:
		return a.routers.story.openHint()
	case a.groups:
		return "LSPs"
	}
	return "message"
}

func (a *App) relatedHint() string { return hintIf(len(a.relatedStops()) > 1, "related") }

func (a *App) followHint() string { return hintIf(!a.following && !a.status.Ended, "follow") }

func (a *App) travelHint() string {
	if a.past != nil {
		return "now"
	}
	return hintIf(a.showsState() && a.selected != 0, "time travel")
}

func (a *App) keepaliveHint() string {
	if a.sieve.hideKeepalives {
		return hintIf(canSift(a), "show Keepalives")
	}
	return hintIf(canSift(a), "hide Keepalives")
}

func (a *App) backHint() string {
	hint, _ := a.nextBack()
	return hint
}
