package ui

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/reassembly"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// The columns that several tables have.
var (
	routerColumn  = paint.Column{Title: "Router", Share: 24}
	sessionColumn = paint.Column{Title: "Session", Short: "Ses", Right: true}
)

// sessionCell returns a session's number, if there are several to tell apart.
func (a *App) sessionCell(session *analyze.Session) paint.Line {
	if len(a.status.Result.Sessions) < 2 || session.ID() == 0 {
		return nil
	}
	return number(session.ID())
}

func (a *App) routerCell(session *analyze.Session) paint.Line {
	return paint.Text(paint.PCC, a.address(session, words.SideOf(session, analyze.PCC)))
}

func (a *App) pceCell(session *analyze.Session) paint.Line {
	return paint.Text(paint.PCE, a.address(session, words.SideOf(session, analyze.PCE)))
}

func (a *App) address(session *analyze.Session, side reassembly.Side) string {
	return words.Address(session, side, a.names)
}

func (a *App) peer(session *analyze.Session, side reassembly.Side) string {
	return words.Peer(session, side, a.names)
}

// named is plain for a phrase in which text from the wire, if there is any, is quoted.
func (a *App) named(phrase string) paint.Line { return plain(a.names.In(phrase)) }

// countCell is empty for 0, so that a column with nothing to count does not show.
func countCell(tone paint.Style, count int) paint.Line {
	if count == 0 {
		return nil
	}
	return paint.Text(tone, words.Number(count))
}

// placeHeading is "Frame" or, if the input begins as a log, "Line".
func (a *App) placeHeading() string {
	if first := a.history.First(); a.history.Has(first) {
		return present.Heading(a.history.Brief(first).Frame)
	}
	return "Frame"
}
