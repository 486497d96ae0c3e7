package reassembly

import "time"

// A reporter is what a connection remembers of its events.
type reporter struct {
	// reports counts the events, and reported is the time of the latest.
	reports  int64
	reported instant
	// claims counts the events that tell of more than gaps and acknowledgements.
	claims int64

	// searching says that a framer may have bytes that it has not decided on.
	// undecided is one that has a whole message but is unsure of it, and
	// deferred holds the acknowledgements that must come after that.
	searching bool
	undecided *framer
	deferred  []deferredAck
}

type deferredAck struct {
	from   Side
	offset int64
	at     moment
}

const maxDeferred = 64

// A gapMark is a direction's latest Gap.
type gapMark struct {
	cause  Cause
	at     instant
	claims int64
}

// newEvent fills in the assembler's one Event, for the caller to finish and hand over.
func (c *conn) newEvent(kind EventKind, from Side, cause Cause, at *moment) *Event {
	if len(c.deferred) > 0 && kind != Acknowledged {
		c.reportDeferred(at.step)
	}
	if kind != Gap && kind != Acknowledged {
		c.claims++
	}
	c.reports++
	c.reported = max(c.reported, at.instant)
	e := &c.a.event
	e.Kind, e.From, e.Cause, e.Conn, e.Frame, e.Time = kind, from, cause, c.Connection, at.frame, at.time
	e.Offset, e.Data, e.TLS, e.Evidence = 0, nil, nil, nil
	return e
}

// acknowledge reports that a side has its peer's stream up to offset, if that is news.
func (c *conn) acknowledge(from Side, offset int64, at *moment) {
	peer := &c.streams[from^1]
	if offset = min(offset, peer.next); offset <= peer.peerReported {
		return
	}
	switch {
	case c.undecided == nil:
		c.reportAck(from, offset, at)
	case len(c.deferred) < maxDeferred:
		c.deferred = append(c.deferred, deferredAck{from, offset, *at})
	default:
		return // a later packet repeats it
	}
	peer.peerReported, peer.progress.since = offset, at.instant
	if len(peer.progress.larger) > 0 {
		peer.progress.land(offset)
	}
}

func (c *conn) reportAck(from Side, offset int64, at *moment) {
	e := c.newEvent(Acknowledged, from, 0, at)
	e.Offset = offset
	c.a.handle(e)
}

// reportDeferred reports the deferred acknowledgements up to a step.
func (c *conn) reportDeferred(step int64) {
	for ; len(c.deferred) > 0 && c.deferred[0].at.step <= step; c.deferred = c.deferred[1:] {
		c.reportAck(c.deferred[0].from, c.deferred[0].offset, &c.deferred[0].at)
	}
}

// gap reports a Gap, unless it only continues the one before.
func (c *conn) gap(side Side, cause Cause, at *moment) {
	last := &c.streams[side].lastGap
	alike := last.cause == cause || last.cause == LateStart && cause == Lost
	if alike && last.claims == c.claims && at.instant.since(last.at) < tick {
		return
	}
	*last = gapMark{cause, at.instant, c.claims}
	e := c.newEvent(Gap, side, cause, at)
	e.Offset = c.streams[side].next
	c.a.handle(e)
}

// quietUntil reports that the capture ran until now, if c has nothing held back.
func (c *conn) quietUntil(now time.Time) {
	settled := c.opening == nil || c.opening.announced && c.unanswered()
	if at := instantOf(now); !c.ended && settled && len(c.held) == 0 && c.file == c.a.file && at > c.reported && (c.called || !c.halfOpen) {
		c.quiet(&moment{frame: c.last.frame, time: now, instant: at, step: c.step})
	}
}

// quiet reports that time has passed, if it is sure that nothing else has.
func (c *conn) quiet(at *moment) {
	if !c.interrupted && !c.reset && c.undecided == nil && (c.redial == nil || c.redial.mayBeCopy) {
		c.a.handle(c.newEvent(Quiet, 0, 0, at))
	}
}
