package history

import (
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

// A Replay finds the state just after a message, by judging the events up to it
// again. Going forward continues; going back starts afresh.
type Replay struct {
	history  *History
	pages    unpacker
	target   analyze.MessageID
	analyzer *analyze.Analyzer // nil to start afresh
	// first, next and end number events.
	first, next, end int
	// originals leads from the analyzer's sessions to the History's.
	originals map[*analyze.Session]*analyze.Session
	// started holds the connections that the analyzer has seen.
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
	options.OnMessage = r.judged
	r.analyzer = analyze.New(options)
	r.first = r.history.log.firstEvent()
	r.next, r.originals, r.started = r.first, map[*analyze.Session]*analyze.Session{}, map[int]bool{}
}

// start tells the analyzer when a connection's beginning has gone.
func (r *Replay) start(c *connection, first reassembly.Event) {
	if r.started[c.ID] {
		return
	}
	r.started[c.ID] = true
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
	r.originals[message.Session] = r.history.connections[message.Event.Conn.ID].session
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

// Result returns what had been concluded by then. The Replay is done.
func (r *Replay) Result() analyze.Result { return r.analyzer.Result() }

// At takes a session of that Result or, if the Replay is nil, of the History's.
func (r *Replay) At(state *analyze.Session) SessionAt {
	if r == nil || r.originals[state] == nil {
		return SessionAt{state, state}
	}
	return SessionAt{r.originals[state], state}
}
