package ui

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// An epoch names one state of all sessions: now, or after some message.
type epoch struct {
	version, sessions int
	past              *history.Replay
	message           analyze.MessageID
	ready             bool
}

func (a *App) epoch() epoch {
	if a.past != nil {
		return epoch{past: a.past, message: a.selected, ready: a.past.Done()}
	}
	return epoch{version: a.history.Version(), sessions: len(a.status.Result.Sessions), ready: true}
}

// sessionsThen returns the sessions of the epoch, or none while it is replayed.
func (a *App) sessionsThen() []history.SessionAt {
	switch {
	case a.past == nil:
		return a.status.Now()
	case a.past.Done():
		return a.past.Sessions()
	default:
		return nil
	}
}

func (a *App) travelTasks() []history.Task {
	if a.past == nil {
		return nil
	}
	return []history.Task{a.past, a.shown}
}

// drawNoState says why there is no session, LSP or group to list.
func (a *App) drawNoState(area paint.Area, what, why string) {
	switch {
	case a.selected == 0:
		a.drawWaiting(area)
	case a.past != nil && !a.past.Done():
		drawMessage(area, fmt.Sprintf("Going back in time, %d%% done.", a.past.Percent()))
	case a.past != nil:
		drawMessage(area, "There were no "+what+" at this moment.", "Press > for a later message, or t for now.")
	default:
		drawMessage(area, "There are no "+what+".", why)
	}
}

// A roster is one list of the LSPs, or the groups, of all sessions. It asks a
// session for its keys only when one of its rows is wanted.
type roster[K comparable] struct {
	// count gives a session's number of rows, if that is known without its keys.
	count  func(analyze.SessionInfo) (rows int, known bool)
	keysOf func(*analyze.Session) []K

	// session and key are the chosen row. They outlast it, so that time travel
	// finds the row again.
	session *analyze.Session
	key     K

	epoch    epoch
	sessions []history.SessionAt
	ends     []int // the row after each session's last
	keys     map[int][]K
}

// locate brings a list up to date, with the cursor on the chosen row or near it.
func (r *roster[K]) locate(a *App, list *pane) {
	if epoch := a.epoch(); epoch != r.epoch {
		r.epoch, r.sessions, r.ends, r.keys = epoch, a.sessionsThen(), r.ends[:0], map[int][]K{}
		rows := 0
		for i, session := range r.sessions {
			count, known := r.count(session.State.Info())
			if !known {
				count = len(r.keysAt(i))
			}
			rows += count
			r.ends = append(r.ends, rows)
		}
	}
	row := 0
	if r.session != nil {
		index, found := slices.BinarySearchFunc(r.sessions, r.session.ID(), func(s history.SessionAt, id int) int { return cmp.Compare(s.Session.ID(), id) })
		if row = r.start(index); found {
			row += max(slices.Index(r.keysAt(index), r.key), 0)
		}
	}
	if list.place(r.start(len(r.sessions)), row); list.rows == 0 {
		a.focus = 0
	}
}

func (r *roster[K]) start(index int) int {
	if index == 0 {
		return 0
	}
	return r.ends[index-1]
}

func (r *roster[K]) keysAt(index int) []K {
	if _, known := r.keys[index]; !known {
		r.keys[index] = r.keysOf(r.sessions[index].State)
	}
	return r.keys[index]
}

func (r *roster[K]) at(row int) (history.SessionAt, K) {
	index := sort.SearchInts(r.ends, row+1)
	return r.sessions[index], r.keysAt(index)[row-r.start(index)]
}

func (r *roster[K]) choose(row int) {
	session, key := r.at(row)
	r.session, r.key = session.Session, key
}

var sessionColumn = paint.Column{Title: "Session", Short: "Ses", Right: true}

// sessionCell returns a session's number, if there are several to tell apart.
func (a *App) sessionCell(session *analyze.Session) paint.Line {
	if len(a.status.Result.Sessions) < 2 || session.ID() == 0 {
		return nil
	}
	return number(session.ID())
}
