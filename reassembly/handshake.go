package reassembly

import "slices"

// A greeting is an event of the handshake that waits until the sides are settled.
type greeting struct {
	kind      EventKind
	from      Side
	signature Signature
	at        moment
}

// A handshake is what a connection remembers of its SYNs.
type handshake struct {
	// halfOpen says that a SYN has been seen, and nothing after the handshake.
	halfOpen bool
	// called says that a SYN went to a PCEP port, and accepted that a SYN-ACK came.
	called, accepted bool
}

// AddPorts names PCEP ports besides 4189. Only a connection made to a PCEP port
// has its handshake reported. Messages are read on any port.
func (a *Assembler) AddPorts(ports ...uint16) { a.ports = append(a.ports, ports...) }

func (a *Assembler) isPCEPPort(port uint16) bool {
	return port == Port || slices.Contains(a.ports, port)
}

// greet notes a SYN or SYN-ACK of a connection that has not begun.
func (c *conn) greet(s *Segment, from Side) {
	o := c.opening
	c.setHalfOpen(true)
	g, callee := greeting{Attempted, from, s.Signature, c.last}, s.Dst
	switch {
	case c.accepted:
		return
	case s.Flags&ACK != 0:
		g.kind, callee, c.accepted = Accepted, s.Src, true
	case o.connected[from] && c.a.now.since(o.lastSYN) < synRepeat:
		return
	default:
		o.lastSYN, c.interrupted = c.a.now, c.interrupted && c.a.now < c.a.blind.until
	}
	if !c.a.isPCEPPort(callee.Port()) {
		return
	}
	c.called, o.greetings = true, append(o.greetings, g)
	if o.announced {
		c.announce()
	} else {
		c.a.watch(c)
	}
}

// announce settles who connected, after which the Connection never changes, and
// reports the handshake so far.
func (c *conn) announce() {
	o := c.opening
	if !o.announced {
		o.announced = true
		if c.Handshake = o.connected[0] != o.connected[1]; c.Handshake && o.connected[1] && c.Ends[0] != c.Ends[1] {
			c.swapSides()
		}
	}
	for i := range o.greetings {
		g := &o.greetings[i]
		if len(o.segments) > 0 && g.at.instant > o.since { // it was captured out of order
			g.at.time, g.at.instant = o.segments[0].Time, o.since
		}
		c.testify(g.kind, g.from, 0, &g.at, Evidence{Signature: g.signature})
	}
	o.greetings = nil
}

func (c *conn) swapSides() {
	o := c.opening
	c.firstEnd ^= 1
	c.Ends[0], c.Ends[1] = c.Ends[1], c.Ends[0]
	c.streams[0], c.streams[1] = c.streams[1], c.streams[0]
	o.connected[0], o.connected[1] = o.connected[1], o.connected[0]
	for i := range o.segments {
		o.segments[i].from ^= 1
	}
	for i := range o.greetings {
		o.greetings[i].from ^= 1
	}
}

// establish takes the first packet after the handshake.
func (c *conn) establish(p *packet) {
	c.setHalfOpen(false)
	if c.called {
		c.a.handle(c.newEvent(Established, p.from, 0, &p.moment))
	}
}

func (c *conn) setHalfOpen(is bool) {
	if is && !c.halfOpen {
		c.a.halfOpen++
	} else if !is && c.halfOpen {
		c.a.halfOpen--
	}
	c.halfOpen = is
}

// unanswered reports that nothing but its SYNs has been seen of c.
func (c *conn) unanswered() bool {
	return c.opening != nil && c.halfOpen && !c.accepted && len(c.opening.segments) == 0
}

// refuse ends an attempt with the reset that answers it.
func (c *conn) refuse(reset *Segment) {
	c.last.set(reset, c.a.now)
	c.begin()
	if c.ended {
		return
	}
	if c.called {
		c.a.handle(c.newEvent(Refused, 1, 0, &c.last))
	}
	c.streams[1].anchor(reset.Seq)
	c.end(Closed)
}

// isRefusal reports whether a reset has the form of an answer to a SYN (RFC 9293 §3.10.7.1).
func isRefusal(s *Segment) bool { return s.Flags&(RST|ACK) == RST|ACK && s.Seq == 0 }

// refuseUnseen reports a refusal whose SYN has not been captured, or not yet.
func (a *Assembler) refuseUnseen(reset *Segment) {
	if !a.isPCEPPort(reset.Src.Port()) {
		return
	}
	c := a.insert(&Segment{Src: reset.Dst, Dst: reset.Src, Seq: reset.Ack - 1, Scope: reset.Scope})
	c.noteSYN(&Segment{Seq: reset.Ack - 1, Flags: SYN}, 0)
	c.called = true
	c.refuse(reset)
}

// forgetOldAck drops what a SYN drew from the peer's half of an earlier
// connection, which the caller has now reset (RFC 9293 §3.5.1).
func (c *conn) forgetOldAck(caller Side) {
	c.charge(-c.heldBytes)
	c.opening.segments, c.opening.waiting = nil, false
	c.streams[caller^1] = stream{}
	c.interrupted = true // the peer did answer
}

// shedHalfOpen ends the older half of the attempts, as in a scan. A SYN-ACK that
// still comes begins its connection anew, with nothing lost.
func (a *Assembler) shedHalfOpen() {
	for _, c := range a.all {
		if a.halfOpen <= a.limits.halfOpen/2 {
			return
		}
		if c.halfOpen {
			c.end(Shed)
		}
	}
}
