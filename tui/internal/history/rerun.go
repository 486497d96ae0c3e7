package history

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/backstage"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A rerun gives the events of some connections to an analyzer of its own.
type rerun struct {
	history  *History
	analyzer *analyze.Analyzer
	inside   backstage.Analyzer
	own      map[int]bool // by connection
	lanes    laneSet
	// amongOthers gives it also those events of other connections that are not local.
	amongOthers bool
	// lateStarted holds the connections whose beginning it was told has gone.
	lateStarted map[int]bool
	// These number events. The last that the analyzer was given is just before reached.
	first, reached, next int
}

// A workspace is the memory that the reruns of one goroutine share.
type workspace struct {
	pages  unpacker
	events []reassembly.Event
	ids    []int // of each that is a message
}

func (h *History) newRerun(options analyze.Options, own []*connection) *rerun {
	r := &rerun{history: h, analyzer: analyze.New(options), own: map[int]bool{}, lanes: 1 << commonLane, lateStarted: map[int]bool{}}
	r.inside, r.first, r.next = backstage.Of(r.analyzer), h.log.firstEvent(), h.log.firstEvent()
	for _, c := range own {
		r.add(c)
	}
	return r
}

func (r *rerun) add(c *connection) {
	r.own[c.ID] = true
	r.lanes |= 1 << laneOf(c.ID)
}

// advance reports whether it has come to end. The events from r.next on are kept.
func (r *rerun) advance(end int, room *workspace, deadline time.Time) bool {
	for r.next < end {
		r.gather(end, room)
		r.handle(room.events, room.ids)
		if time.Now().After(deadline) {
			break
		}
	}
	return r.next >= end
}

// gather unpacks its next few events. They are of one page, as the next would take its place.
func (r *rerun) gather(end int, room *workspace) {
	const few = 256
	p := r.history.log.pageOf(r.next)
	records := p.events[:min(len(p.events), end-p.eventsBefore)]
	room.events, room.ids = room.events[:0], room.ids[:0]
	i := r.next - p.eventsBefore
	for ; i < len(records) && len(room.events) < few; i++ {
		if record := records[i]; r.takes(record) {
			room.events = append(room.events, reassembly.Event{})
			conn := r.history.connections[int(record.connection)].Connection
			id, _ := room.pages.unpack(&room.events[len(room.events)-1], p, record, conn)
			room.ids, r.reached = append(room.ids, int(id)), p.eventsBefore+i+1
		}
	}
	r.next = p.eventsBefore + i
}

func (r *rerun) takes(event eventRecord) bool {
	return r.lanes&(1<<event.lane) != 0 && (r.amongOthers && event.lane == commonLane || r.own[int(event.connection)])
}

func (r *rerun) handle(events []reassembly.Event, ids []int) {
	for len(events) > 0 {
		n := r.inside.CountLocal(events)
		if n > 0 {
			r.inside.HandleLocal(events[:n], ids)
		} else {
			r.startLate(&events[0])
			r.inside.NumberNext(ids[0])
			r.analyzer.Handle(&events[0])
			n = 1
		}
		events, ids = events[n:], ids[n:]
	}
}

// startLate tells the analyzer, once, if both directions began before the oldest event that is kept.
func (r *rerun) startLate(event *reassembly.Event) {
	if c := r.history.connections[event.Conn.ID]; c.firstEvent < r.first && !r.lateStarted[c.ID] {
		r.lateStarted[c.ID] = true
		for side := range reassembly.Side(2) {
			r.analyzer.Handle(&reassembly.Event{
				Kind: reassembly.Gap, Cause: reassembly.LateStart, From: side, Conn: event.Conn, Frame: event.Frame, Time: event.Time,
			})
		}
	}
}

// percent says how far it has come towards end. The rerun may be nil.
func (r *rerun) percent(end int) int {
	if r == nil {
		return 0
	}
	return 100 * (r.next - r.first) / max(end-r.first, 1)
}
