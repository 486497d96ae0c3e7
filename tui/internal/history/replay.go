package history

import (
	"cmp"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/backstage"
)

// A SessionAt is a session at some moment.
type SessionAt struct {
	// Session is the one that messages and findings point to, and has the ID.
	Session *analyze.Session
	// State has the LSPs and groups of that moment.
	State *analyze.Session
}

// A Replay finds the state just after a message, by judging the events up to it again. It does
// so a few routers at a time, and first those that the user looks at. Going forward continues.
// Going back starts afresh, but only for the routers that have had an event since.
type Replay struct {
	history *History
	division
	// ownPerCommon sizes the parts. Small ones are ready sooner, but each holds every session.
	ownPerCommon int
	target       analyze.MessageID
	end          int // just past its event
	// trips counts the times that the sessions given so far ceased to be valid.
	trips int

	// waiting has the parts that are not ready, in order for the focus.
	waiting []*part
	focus   *analyze.Session
	order   Order
	rooms   []workspace // for each processor
}

// NewReplay returns a Replay that is yet to be given a message.
func (h *History) NewReplay() *Replay {
	return &Replay{history: h, ownPerCommon: 48, rooms: make([]workspace, Processors())}
}

// Seek chooses the message to stop after. One that is not kept is ignored.
func (r *Replay) Seek(id analyze.MessageID) {
	if id == r.target || !r.history.Has(id) {
		return
	}
	p, message := r.history.log.message(id)
	r.target, r.end = id, p.eventsBefore+int(message.event)+1
	if r.end > r.division.end {
		r.extendTo(r.history.divide(r.ownPerCommon))
	}
	for _, p := range r.parts {
		p.seek(r.end)
	}
	r.setOut()
}

func (r *Replay) setOut() {
	r.trips++
	r.queue()
}

func (r *Replay) queue() {
	r.waiting = slices.DeleteFunc(r.around(r.focus, r.order), func(p *part) bool { return p.ready })
}

// Focus puts first a session of the History's, and those listed beside it. Nil is the top of the list.
func (r *Replay) Focus(session *analyze.Session, order Order) {
	if !r.Done() && (session != r.focus || order != r.order) {
		r.focus, r.order = session, order
		r.queue()
	}
}

// Advance replays more events.
func (r *Replay) Advance(deadline time.Time) bool {
	h := r.history
	if slices.ContainsFunc(r.waiting, r.lacksEvents) {
		r.division = h.divide(r.ownPerCommon)
		r.setOut()
	}
	next := make(chan *part, len(r.waiting))
	for _, p := range r.waiting {
		next <- p
	}
	close(next)
	Together(r.rooms[:min(len(r.rooms), len(r.waiting))], func(room *workspace) {
		for p := range next {
			if p.advance(h, r.end, room, deadline); time.Now().After(deadline) {
				return
			}
		}
	})
	r.waiting = slices.DeleteFunc(r.waiting, func(p *part) bool { return p.ready })
	return r.Done()
}

// lacksEvents reports that a part needs some that have gone.
func (r *Replay) lacksEvents(p *part) bool {
	next := r.first
	if p.rerun != nil {
		next = p.rerun.next
	}
	return next < r.history.log.firstEvent()
}

// Done reports whether all routers stand at the message.
func (r *Replay) Done() bool { return len(r.waiting) == 0 }

// Has reports whether the router of a session of the History's does.
func (r *Replay) Has(session *analyze.Session) bool {
	p := r.members[backstage.ConnectionOf(session)].part
	return p == nil || p.ready
}

// Progress grows as routers are added to the Result. With another trip, those given before are void.
func (r *Replay) Progress() (trip, ready int) { return r.trips, len(r.parts) - len(r.waiting) }

// Percent says how far the replay has come.
func (r *Replay) Percent() (percent int) {
	for _, p := range r.parts {
		percent += p.rerun.percent(r.end)
	}
	return percent / max(len(r.parts), 1)
}

// Partial reports that the replay began after the start of the capture, which has gone.
func (r *Replay) Partial() bool { return r.first > 0 }

// Result returns the Sessions and Findings of the moment, for the routers that stand at it.
func (r *Replay) Result() (result analyze.Result) {
	for _, p := range r.parts {
		result.Sessions = append(result.Sessions, p.result.Sessions...)
		result.Findings = append(result.Findings, p.result.Findings...)
	}
	slices.SortFunc(result.Sessions, func(a, b *analyze.Session) int { return cmp.Compare(a.ID(), b.ID()) })
	slices.SortStableFunc(result.Findings, func(a, b *analyze.Finding) int {
		return cmp.Or(CompareFrames(a.Frame, b.Frame), cmp.Compare(a.Message, b.Message))
	})
	return result
}

// At takes a session of that Result or, if the Replay is nil, of the History's.
func (r *Replay) At(state *analyze.Session) SessionAt {
	if r == nil {
		return SessionAt{state, state}
	}
	if m, known := r.members[backstage.ConnectionOf(state)]; known && m.session != nil {
		return SessionAt{m.session, state}
	}
	return SessionAt{state, state}
}
