package reassembly

import (
	"net/netip"
	"time"
)

// A conn is the state of one connection.
type conn struct {
	// Connection is apart, so that keeping it does not keep the buffers.
	*Connection
	a    *Assembler
	flow flow
	// firstEnd is the end of the flow that is Side 0.
	firstEnd Side
	// sibling is the next older connection on the flow, in another scope.
	sibling *conn
	// scope repeats Scope, to spare each packet a look at the Connection.
	scope   Scope
	file    int
	started instant
	// last is the latest packet, and step counts those that have been applied.
	last moment
	step int64

	streams [2]stream
	// opening is set until the connection has begun.
	opening *opening
	handshake
	synData bool // its SYN carried data
	// reusesNumbers says that it starts among the sequence numbers of the connection before.
	reusesNumbers bool
	redial        *redial
	strayed       bool // the last data had an unrelated sequence number

	// held are the packets that wait, in order of arrival, behind a hole or for TLS secrets.
	held      []*packet
	heldBytes int
	arrivals  int64
	// doubtedReset is a held reset that lies beyond everything else from its sender.
	doubtedReset *packet

	interrupted bool
	reset       bool // it ends once the packets in flight have passed
	ended       bool
	watched     bool

	reporter
	// messages counts those delivered. Of those in the clear, startTLS says that
	// one was a StartTLS, and plainPCEP that one was not.
	messages            int
	startTLS, plainPCEP bool
	tls                 *tlsLayer

	otherScopes []Scope
}

// A moment is the packet that an event is put down to.
type moment struct {
	frame   Frame
	time    time.Time
	instant instant
	step    int64
}

func newConn(a *Assembler, s *Segment) *conn {
	c := &conn{
		Connection: &Connection{ID: a.ids, Ends: [2]netip.AddrPort{s.Src, s.Dst}, Scope: s.Scope, Capture: a.capture},
		a:          a, file: a.file, started: a.now, opening: &opening{},
	}
	c.firstEnd = c.flow.set(s)
	c.reported, c.scope = a.now, s.Scope
	return c
}

func (m *moment) set(s *Segment, at instant) { m.frame, m.time, m.instant = s.Frame, s.Time, at }

func (c *conn) carriedData() bool { return c.streams[0].high+c.streams[1].high > 0 }

// add takes a segment that belongs to c.
func (c *conn) add(s *Segment, from Side) {
	c.last.set(s, c.a.now)
	own := &c.streams[from]
	own.heard, own.uncaptured, own.lastHeard = true, false, c.a.now
	if c.opening != nil {
		c.addOpening(s, from)
	} else if s.Flags&SYN == 0 || len(s.Payload) > 0 {
		c.place(s, from, c.a.now)
	}
}

// charge accounts for held bytes.
func (c *conn) charge(bytes int) {
	c.heldBytes += bytes
	c.a.heldBytes += bytes
}

// hasTimer reports whether the passing of time alone can bring an event.
func (c *conn) hasTimer() bool {
	if c.opening != nil {
		return !c.ended && (c.opening.waiting || len(c.opening.greetings) > 0)
	}
	return !c.ended && (len(c.held) > 0 || c.reset || c.searching)
}

// expire gives up what has waited too long.
func (c *conn) expire(keyWait time.Duration) {
	now := c.a.now
	if c.opening != nil && !c.ended {
		c.expireOpening()
	}
	if c.opening != nil || c.ended {
		return
	}
	if c.release(keyWait, 0); len(c.held) > 0 || c.ended {
		return
	}
	c.settleSearches(now)
	if c.reset && now.since(c.last.instant) >= reorderWait {
		c.end(Closed)
	}
}

// releaseAll delivers everything that is held, giving up holes for cause.
func (c *conn) releaseAll(cause Cause) {
	if c.opening != nil && !c.ended {
		c.begin()
	}
	c.release(0, cause)
}

// end delivers what is held and reports the end, at the connection's own last packet.
func (c *conn) end(cause Cause) {
	if !c.ended && c.unanswered() {
		c.announce()
		c.quietUntil(c.a.now.time())
	}
	if c.releaseAll(Lost); !c.ended {
		c.close(cause, &c.last)
	}
}

func (c *conn) close(cause Cause, at *moment) {
	c.ended = true
	for side := range Side(2) {
		c.settleSearch(side)
	}
	if c.tls != nil && c.tls.session.WantsKeys() {
		c.tls.stopWaiting(at)
	}
	if c.reset {
		cause = Closed
		for side := range Side(2) {
			c.reportCutShort(side, Aborted, at)
		}
	}
	if c.reports > 0 {
		at.step = c.step
		c.a.handle(c.newEvent(Ended, 0, cause, at))
	}
	c.a.retire(c)
	c.setHalfOpen(false)
	c.a.parkedBytes -= c.streams[0].progress.parked + c.streams[1].progress.parked
	c.charge(-c.heldBytes)
	c.held, c.tls, c.redial = nil, nil, nil
	c.streams = [2]stream{}
}
