package track

import "container/heap"

// advance moves the session's clock and ends each wait that has run out.
func (t *Tracker) advance(s *Session, now Instant) {
	if now <= s.Now {
		return
	}
	if s.Now = now; now <= s.nextDue {
		return
	}
	s.nextDue = never
	t.expireExchanges(s)
	for len(s.alarms) > 0 && s.passed(s.alarms[0].due) {
		heap.Pop(&s.alarms).(alarm).ring(t, false)
	}
	for i := range s.Speakers {
		t.timeSilence(&s.Speakers[i])
		t.timeOpen(&s.Speakers[i])
	}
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
func (s *Session) SetAlarm(due Instant, ring func(t *Tracker, cutShort bool)) {
	heap.Push(&s.alarms, alarm{due, ring})
	s.wakeAt(due)
}

func (t *Tracker) cutAlarmsShort(s *Session) {
	pending := s.alarms
	for s.alarms = nil; len(pending) > 0; {
		heap.Pop(&pending).(alarm).ring(t, true)
	}
}

type alarm struct {
	due  Instant
	ring func(t *Tracker, cutShort bool)
}

// alarms is a heap, with the earliest first.
type alarms []alarm

func (h alarms) Len() int           { return len(h) }
func (h alarms) Less(i, j int) bool { return h[i].due < h[j].due }
func (h alarms) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *alarms) Push(a any)        { *h = append(*h, a.(alarm)) }

func (h *alarms) Pop() any {
	last := len(*h) - 1
	a := (*h)[last]
	(*h)[last] = alarm{}
	*h = (*h)[:last]
	return a
}
