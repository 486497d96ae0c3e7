package simulation

import (
	"slices"
	"sort"
	"time"
)

// epoch is when a fixtures.Capture starts.
var epoch = time.Date(2026, time.January, 1, 0, 0, 0, 0, time.UTC)

// A clock runs events in order of time, and those of one time in order of scheduling.
type clock struct {
	now    time.Time
	agenda []event // the next is last
}

type event struct {
	at     time.Time
	happen func()
}

func (c *clock) at(t time.Time, happen func()) {
	i := sort.Search(len(c.agenda), func(i int) bool { return !c.agenda[i].at.After(t) })
	c.agenda = slices.Insert(c.agenda, i, event{t, happen})
}

func (c *clock) after(d time.Duration, happen func()) { c.at(c.now.Add(d), happen) }

// pass runs the events of the time to come.
func (c *clock) pass(d time.Duration) {
	end := c.now.Add(d)
	for last := len(c.agenda) - 1; last >= 0 && !c.agenda[last].at.After(end); last = len(c.agenda) - 1 {
		next := c.agenda[last]
		c.agenda, c.now = c.agenda[:last], latest(c.now, next.at)
		next.happen()
	}
	c.now = end
}

func latest(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
