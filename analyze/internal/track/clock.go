package track

import (
	"container/heap"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// advance moves the session's clock and ends each wait that has run out.
func (t *Tracker) advance(s *Session, event *reassembly.Event) {
	if s.Now = max(s.Now, instantOf(event.Time)); s.Now <= s.nextDue {
		return
	}
	// If the awaited message is lost on the way here, only its sender's next packet
	// shows that. A Keepalive is about to draw one, so the waits hold for one event more.
	if s.holding = !s.holding && s.Established() && isKeepalive(event); s.holding {
		return
	}
	s.nextDue = never
	t.expireExchanges(s)
	for len(s.alarms) > 0 && s.passed(s.alarms[0].due) {
		t.ringOrRestart(s)
	}
	for i := range s.Speakers {
		sp := &s.Speakers[i]
		t.timeSilence(sp)
		t.timeOpen(sp)
		t.timeStall(sp)
		t.timeBlackHole(sp)
	}
}

func isKeepalive(event *reassembly.Event) bool {
	return event.Kind == reassembly.Message && len(event.Data) > 1 && dissect.MessageType(event.Data[1]) == dissect.MessageKeepalive
}

// ringOrRestart takes the earliest alarm, whose time has passed.
func (t *Tracker) ringOrRestart(s *Session) {
	first := &s.alarms[0]
	// While the hindrance lasts, its end is not known: look again after each length.
	if restarted := min(s.hinderedUntil(), s.Now).Add(first.length); restarted > first.due {
		first.due = restarted
		heap.Fix(&s.alarms, 0)
		return
	}
	s.ringing = first.length
	heap.Pop(&s.alarms).(alarm).ring(t, false)
	s.ringing = 0
}

// wakeAt makes sure that advance looks at the timers once due has passed.
func (s *Session) wakeAt(due Instant) { s.nextDue = min(s.nextDue, due) }

// passed reports whether due is behind us, and otherwise wakes up for it.
func (s *Session) passed(due Instant) bool {
	if s.Now > due {
		return true
	}
	s.wakeAt(due)
	return false
}

// SetAlarm has ring called once the session's clock has passed due or, cut short,
// when the session or its capture ends first. It is given the Tracker then at work.
// A hindrance makes the wait start again.
func (s *Session) SetAlarm(due Instant, ring func(t *Tracker, cutShort bool)) {
	// One that is set by another carries on a wait of which part has passed.
	s.alarms.add(alarm{due, max(due.Since(s.Now), s.ringing), ring})
	s.wakeAt(due)
}

func (t *Tracker) cutAlarmsShort(s *Session) {
	pending := s.alarms
	for s.alarms = nil; len(pending) > 0; {
		heap.Pop(&pending).(alarm).ring(t, true)
	}
}

type alarm struct {
	due    Instant
	length time.Duration
	ring   func(t *Tracker, cutShort bool)
}

// alarms is a heap, with the earliest first.
type alarms []alarm

func (h alarms) Len() int           { return len(h) }
func (h alarms) Less(i, j int) bool { return h[i].due < h[j].due }
func (h alarms) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *alarms) Push(a any)        { *h = append(*h, a.(alarm)) }

// add is heap.Push without its allocation.
func (h *alarms) add(a alarm) {
	*h = append(*h, a)
	heap.Fix(h, len(*h)-1)
}

func (h *alarms) Pop() any {
	last := len(*h) - 1
	a := (*h)[last]
	(*h)[last] = alarm{}
	*h = (*h)[:last]
	return a
}
