package analyze

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// laneCount is enough lanes to keep a few processors evenly busy.
const laneCount = 8

// minShared is the fewest events that are worth waking another processor for.
const minShared = 256

type queuedEvent struct {
	event *reassembly.Event
	id    MessageID
}

// HandleAll gives the result of Handle on each event in turn. Unless there is a
// callback, whose calls must come in order, it judges different sessions on
// several processors at once.
func (a *Analyzer) HandleAll(events []reassembly.Event) {
	if a.options.OnMessage != nil || a.options.OnFinding != nil || !a.hasRoomFor(events) {
		for i := range events {
			a.Handle(&events[i])
		}
		return
	}
	queued := 0
	for i := range events {
		event := &events[i]
		if s := a.living.get(uint64(event.Conn.ID)); s != nil && s.keepsToItself(event) {
			if len(s.queued) == 0 {
				s.lane.enqueue(s)
			}
			s.queued = append(s.queued, queuedEvent{event, a.number(event)})
			queued++
			continue
		}
		a.runLanes(queued)
		queued = 0
		a.Handle(event)
	}
	a.runLanes(queued)
}

// hasRoomFor reports that the events cannot bring the live state to its limit,
// which spans all lanes.
func (a *Analyzer) hasRoomFor(events []reassembly.Event) bool {
	const smallestEntry = 4 // bytes on the wire for each LSP, member or request
	most := a.totalLiveState()
	for i := range events {
		most += len(events[i].Data) / smallestEntry * 2
	}
	return a.options.MaxLiveState <= 0 || most <= a.options.MaxLiveState
}

// keepsToItself reports that the event touches nothing outside the session. Those
// that begin or end one do, and those of two that may be duplicates.
func (s *Session) keepsToItself(event *reassembly.Event) bool {
	switch event.Kind {
	case reassembly.Acknowledged, reassembly.Quiet:
		return true
	case reassembly.Message:
		const typeOffset = 1
		return s.independent && len(event.Data) > typeOffset && dissect.MessageType(event.Data[typeOffset]) != dissect.MessageOpen
	}
	return false
}

// reviewIndependence is called after each event that Handle takes. Only such an
// event can change the answer.
func (s *Session) reviewIndependence() {
	opening := func(o *opening) bool { return o.capabilities != nil && !o.accepted }
	s.independent = s.id != 0 && s.elder == nil && s.younger == nil && !opening(&s.speakers[0].opening) && !opening(&s.speakers[1].opening)
	if s.elder != nil {
		s.elder.independent = false
	}
}

// runLanes handles the queued events, each lane's in order.
func (a *Analyzer) runLanes(queued int) {
	if queued == 0 {
		return
	}
	busy := make([]*lane, 0, laneCount)
	for _, l := range a.lanes {
		if l != nil && len(l.queued) > 0 {
			busy = append(busy, l)
		}
	}
	if queued < minShared || len(busy) == 1 {
		for _, l := range busy {
			l.runQueue()
		}
		return
	}
	var taken atomic.Int32
	var finished sync.WaitGroup
	finished.Add(len(busy))
	// A helper that starts late finds nothing left, and is not waited for.
	work := func() {
		for next := taken.Add(1); int(next) <= len(busy); next = taken.Add(1) {
			busy[next-1].runQueue()
			finished.Done()
		}
	}
	for range min(runtime.GOMAXPROCS(0), len(busy)) - 1 {
		go work()
	}
	work()
	finished.Wait()
}

func (l *lane) enqueue(s *Session) {
	l.queued = append(l.queued, s)
	if last := len(l.spareQueues) - 1; last >= 0 {
		s.queued, l.spareQueues = l.spareQueues[last], l.spareQueues[:last]
	}
}

// runQueue takes one session at a time, whose state then stays in the cache.
func (l *lane) runQueue() {
	for _, s := range l.queued {
		for _, q := range s.queued {
			l.handle(s, q.event, q.id)
		}
		l.spareQueues, s.queued = append(l.spareQueues, s.queued[:0]), nil
	}
	clear(l.queued)
	l.queued = l.queued[:0]
}
