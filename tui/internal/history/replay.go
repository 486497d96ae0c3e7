package history

import (
	"cmp"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A SessionAt is a session at some moment.
type SessionAt struct {
	// Session is the one that messages and findings point to, and has the ID.
	Session *analyze.Session
	// State has the LSPs and groups of that moment.
	State *analyze.Session
}

// Now returns the sessions as they stand, in order of start.
func (s Status) Now() []SessionAt {
	sessions := make([]SessionAt, len(s.Result.Sessions))
	for i, session := range s.Result.Sessions {
		sessions[i] = SessionAt{session, session}
	}
	return sessions
}

// A Replay finds the state just after a message, by judging the events up to it
// again. Going forward continues; going back starts afresh.
type Replay struct {
	history  *History
	pages    unpacker
	target   analyze.MessageID
	analyzer *analyze.Analyzer // nil to start afresh
	// first, next and end number events.
	first, next, end int
	sessions         []SessionAt
	// started holds the connections that the analyzer has seen, and whether each
	// is in sessions.
	started map[int]bool
}

// NewReplay returns a Replay that stands before the first message.
func (h *History) NewReplay() *Replay { return &Replay{history: h} }

// Seek chooses the message to stop after. One that is not kept is ignored.
func (r *Replay) Seek(id analyze.MessageID) {
	if id == r.target || !r.history.Has(id) {
		return
	}
	p, message := r.history.log.message(id)
	r.target, r.end = id, p.eventsBefore+int(message.event)+1
	if r.end < r.next {
		r.analyzer = nil
	}
}

// Advance replays more events.
func (r *Replay) Advance(deadline time.Time) bool {
	if r.Done() {
		return true
	}
	h := r.history
	if r.analyzer == nil || r.next < h.log.firstEvent() {
		r.restart()
	}
	for r.next < r.end {
		p, record := h.log.event(r.next)
		c := h.connections[int(record.connection)]
		event, _ := r.pages.unpack(p, record, c.Connection)
		r.start(c, event)
		r.analyzer.Handle(&event)
		if r.next++; r.next%stride == 0 && time.Now().After(deadline) {
			break
		}
	}
	return r.Done()
}

func (r *Replay) restart() {
	options := r.history.options
	options.MaxListed = 1 // findings are not read
	options.OnMessage = r.judged
	r.analyzer = analyze.New(options)
	r.first = r.history.log.firstEvent()
	r.next, r.sessions, r.started = r.first, nil, map[int]bool{}
}

// start tells the analyzer when a connection's beginning has gone.
func (r *Replay) start(c *connection, first reassembly.Event) {
	if _, seen := r.started[c.ID]; seen {
		return
	}
	r.started[c.ID] = false
	if c.firstEvent < r.first {
		startLate(r.analyzer, &first)
	}
}

// startLate tells an analyzer that both directions began before an event.
func startLate(analyzer *analyze.Analyzer, first *reassembly.Event) {
	for side := range reassembly.Side(2) {
		analyzer.Handle(&reassembly.Event{
			Kind: reassembly.Gap, Cause: reassembly.LateStart, From: side, Conn: first.Conn, Frame: first.Frame, Time: first.Time,
		})
	}
}

func (r *Replay) judged(message *analyze.Judged) {
	id := message.Event.Conn.ID
	if r.started[id] {
		return
	}
	r.started[id] = true
	session := SessionAt{Session: r.history.connections[id].session, State: message.Session}
	at, _ := slices.BinarySearchFunc(r.sessions, session, func(a, b SessionAt) int { return cmp.Compare(a.Session.ID(), b.Session.ID()) })
	r.sessions = slices.Insert(r.sessions, at, session)
}

// Done reports whether the replay stands at its message.
func (r *Replay) Done() bool { return r.analyzer != nil && r.next >= r.end }

// Percent says how far the replay has come.
func (r *Replay) Percent() int {
	if r.analyzer == nil {
		return 0
	}
	return 100 * (r.next - r.first) / max(r.end-r.first, 1)
}

// Partial reports that the replay began after the start of the capture, which has gone.
func (r *Replay) Partial() bool { return r.first > 0 }

// Sessions returns the sessions that had sent a message by then, in order of start.
func (r *Replay) Sessions() []SessionAt { return r.sessions }
