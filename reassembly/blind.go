package reassembly

import "time"

// A blindness is a time in which the capture may have missed packets.
type blindness struct {
	since, until instant
	cause        Cause
}

// Blind says that the capture may have missed packets between two times, for
// cause Dropped or LinkDown. A zero since means that the start is not known.
// Call it before adding packets from after that span, and before an Advance
// into it. Every open connection gets a Blind event, as does one that begins
// before until. It implies Interrupt.
func (a *Assembler) Blind(since, until time.Time, cause Cause) {
	a.Interrupt()
	if until.IsZero() {
		return
	}
	b := blindness{until: instantOf(until), cause: cause}
	if !since.IsZero() {
		b.since = min(instantOf(since), b.until)
	}
	for _, c := range a.all {
		c.reportBlind(b)
	}
	if a.blind.until > a.now { // reading has yet to get there
		b.since, b.until = min(b.since, a.blind.since), max(b.until, a.blind.until)
	}
	a.blind = b
}

func (c *conn) reportBlind(b blindness) {
	if c.opening != nil && !c.ended {
		if c.opening.connected == [2]bool{} {
			c.begin()
		} else {
			c.announce()
		}
	}
	if c.ended || b.until < c.reported || c.reports == 0 && c.halfOpen {
		return
	}
	// This bypasses newEvent, since it has no place among the acknowledgements that wait.
	c.reports++
	c.a.event = Event{
		Kind: Blind, Cause: b.cause, Conn: c.Connection, Frame: c.last.frame, Time: c.reported.time(),
		Evidence: &Evidence{Since: max(b.since, c.reported).time(), Until: b.until.time()},
	}
	c.a.handle(&c.a.event)
}
