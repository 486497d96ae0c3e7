package reassembly

import "time"

// route gives s to its connection. PCEP peers reconnect on the same addresses
// and ports, so sequence numbers and time must tell which that is.
func (a *Assembler) route(s *Segment) {
	c, from := a.find(s)
	// Most segments come in order, and need none of the tests below.
	if c != nil && c.isNext(s, from) {
		c.add(s, from)
		return
	}
	if c != nil && !c.sameCapture(s, from) {
		c.end(EndOfInput)
		delete(a.remnants, c.flow)
		if c.file == a.file && c.Capture == a.capture { // time went back
			a.nextCapture()
		}
		c = nil
	}
	switch {
	case c == nil:
		a.routeUnknown(s)
	case s.Flags&RST != 0:
		c.routeReset(s, from)
	case s.Flags&SYN != 0:
		c.routeSYN(s, from)
	case c.redial != nil && c.followsRedial(s, from):
		c.replace(s)
	case len(c.held) > 0 && c.opensBeyondHole(s, from):
		c.routeStranger(s, from)
	case c.continues(s, from), c.related(s, from) && (c.reusesNumbers || !a.isLateDuplicate(s)):
		c.add(s, from)
	case !a.isLateDuplicate(s):
		c.routeStranger(s, from)
	}
}

// isNext reports that s is exactly what an untroubled connection expects.
func (c *conn) isNext(s *Segment, from Side) bool {
	own, peer := &c.streams[from], &c.streams[from^1]
	return s.Flags == ACK && s.Seq == own.origin+uint32(own.high) && s.Ack == peer.origin+uint32(peer.high) &&
		own.anchored && peer.anchored && !own.finished && c.a.now >= own.lastHeard && c.file == c.a.file && c.redial == nil && len(c.held) == 0
}

// sameCapture reports whether s can be from the capture that c has been seen in.
func (c *conn) sameCapture(s *Segment, from Side) bool {
	own := &c.streams[from]
	if c.file == c.a.file {
		back := own.lastHeard.since(c.a.now)
		return !own.heard || back <= reorderWait || back <= lateWait && s.Flags&SYN == 0 && c.continues(s, from)
	}
	elapsed := c.a.now.since(c.last.instant)
	switch {
	case elapsed < 0:
		return false
	case s.Flags&SYN != 0:
		if c.carriedData() && c.a.now.since(c.started) > reorderWait || !c.ownsSYN(s, from) {
			return false
		}
	case c.continues(s, from) && own.offset(s.Seq)+int64(len(s.Payload)) >= own.peerHas-1:
	case elapsed > reorderWait || !c.related(s, from): // or else the files were cut amid reordering
		return false
	}
	c.file, c.interrupted, c.a.capture = c.a.file, true, c.Capture
	return true
}

// continues reports whether s lies within what has been seen of both streams, or extends its own.
func (c *conn) continues(s *Segment, from Side) bool {
	own, peer := &c.streams[from], &c.streams[from^1]
	return own.covers(s.Seq, 1, 0) && !own.finished && (s.Flags&ACK == 0 || peer.covers(s.Ack, 0, 0))
}

// related reports whether loss or reordering can explain the numbers of s.
func (c *conn) related(s *Segment, from Side) bool {
	own, peer := &c.streams[from], &c.streams[from^1]
	if own.finished && len(s.Payload) > 0 && own.offset(s.Seq) >= own.next {
		return false
	}
	reach := int64(maxJump)
	if beginsSession(s.Payload) && own.offset(s.Seq) != own.high {
		reach = openingSize
	}
	return own.reaches(s.Seq, reach) && (s.Flags&ACK == 0 || peer.reaches(s.Ack, reach))
}

// opensBeyondHole reports an Open so far ahead that the hole before it is
// better explained by a new connection than by loss.
func (c *conn) opensBeyondHole(s *Segment, from Side) bool {
	own := &c.streams[from]
	return beginsSession(s.Payload) && own.offset(s.Seq) > own.next+openingSize && !c.a.isLateDuplicate(s)
}

// routeStranger takes a segment whose numbers have nothing to do with c. Data
// shows a reconnect whose handshake was not captured.
func (c *conn) routeStranger(s *Segment, from Side) {
	// Scripts that craft packets often get only the sequence numbers right.
	if own := &c.streams[from]; own.heard && !own.finished && own.offset(s.Seq) == own.next && own.next == own.high {
		c.add(s.withoutAck(), from)
		return
	}
	c.interrupted = true
	if len(s.Payload)+s.Missing == 0 {
		return
	}
	// One stray segment that acknowledges this very connection does not end it.
	if !c.strayed && s.Flags&ACK != 0 && c.streams[from^1].covers(s.Ack, 0, 0) && !beginsSession(s.Payload) {
		c.strayed = true
		return
	}
	c.redial = nil
	c.replace(s)
}

// A redial is a SYN, or failing that a SYN-ACK, that may begin the next connection. The old one goes on
// until that is sure, as the SYN may be a duplicate or never be accepted.
type redial struct {
	syn  Segment
	from Side
	// repeat says that it has the old connection's sequence number, and answer
	// is a SYN-ACK that has too.
	repeat bool
	answer *Segment
	// mayBeDuplicate says that it also came soon after the old connection's SYN, and
	// mayBeCopy that it came when a second mirror port might show that again.
	mayBeDuplicate, mayBeCopy bool
}

func (c *conn) routeSYN(s *Segment, from Side) {
	owned, answers := c.ownsSYN(s, from), s.Flags&ACK != 0
	switch {
	case !owned && !answers && c.a.isLateDuplicate(s):
	case c.reset && !answers && (!owned || !c.mayBeMirrored(reorderWait)):
		c.redial = nil
		c.replace(s)
	case owned && (c.opening != nil || !c.carriedData()):
		c.add(s, from)
	case owned && answers:
		if c.redial != nil && c.redial.repeat {
			c.redial.answer = s.clone()
		} else if c.a.now.since(c.started) > lateWait { // the SYN was not captured
			c.redial = &redial{syn: *s.clone(), from: from, repeat: true}
		}
	case answers && c.redial == nil && c.a.isLateDuplicate(s):
	case answers || c.opening != nil:
		c.redial = nil
		c.replace(s)
	case owned:
		c.redial = &redial{syn: *s.clone(), from: from, repeat: true, mayBeCopy: c.mayBeMirrored(lateWait)}
		c.redial.mayBeDuplicate = c.a.now.since(c.started) <= reorderWait
	case c.redial == nil || c.redial.repeat || c.redial.from != from:
		c.redial = &redial{syn: *s.clone(), from: from}
	case s.Seq != c.redial.syn.Seq || s.Time.Sub(c.redial.syn.Time) >= synRepeat:
		c.replace(s) // a second try shows that the sender has given c up
	}
}

// mayBeMirrored reports that time has gone on since c began, by no more than delay, or that there is no time to tell by.
func (c *conn) mayBeMirrored(delay time.Duration) bool {
	return c.a.now == 0 || c.a.now >= c.last.instant-instant(tick) && c.a.now > c.started && c.a.now.since(c.started) <= delay
}

// ownsSYN reports whether a SYN or SYN-ACK agrees with where the streams of c start.
func (c *conn) ownsSYN(s *Segment, from Side) bool {
	own, peer := &c.streams[from], &c.streams[from^1]
	// A SYN-ACK also acknowledges any data in the SYN.
	return own.mayStartAt(s.Seq+1) && (s.Flags&ACK == 0 || peer.mayStartAt(s.Ack) || c.synData && peer.covers(s.Ack, 0, 0))
}

// followsRedial reports whether s belongs to the connection that c.redial began.
func (c *conn) followsRedial(s *Segment, from Side) bool {
	r := c.redial
	seq := s.Seq
	if from != r.from {
		seq = s.Ack
	}
	distance := seq - (r.syn.Seq + 1)
	if own := &c.streams[from]; r.mayBeCopy {
		return own.offset(s.Seq) == 0 && own.next > 0 && own.head.size > 0 && own.head.differsFrom(s.Payload)
	}
	if r.repeat {
		return (r.answer != nil || !r.mayBeDuplicate) && len(s.Payload) > 0 && distance == 0
	}
	old := &c.streams[r.from]
	current := old.offset(seq) >= old.peerHas-1 && old.offset(seq) <= old.high
	return distance < nearby && !current
}

// replace ends c in favour of the connection that s belongs to.
func (c *conn) replace(s *Segment) {
	a, r := c.a, c.redial
	c.end(Replaced)
	if r == nil {
		a.open(s)
		return
	}
	a.follow(r, s)
}

// follow begins the connection that r dialled, and routes s, if any.
func (a *Assembler) follow(r *redial, s *Segment) {
	now := a.now
	a.now = instantOf(r.syn.Time)
	a.open(&r.syn)
	a.now = now
	if r.answer != nil {
		a.route(r.answer)
	}
	if s != nil {
		a.route(s)
	}
}

// routeReset takes a reset only if its receiver would (RFC 9293 §3.5.3).
func (c *conn) routeReset(s *Segment, from Side) {
	own, peer := &c.streams[from], &c.streams[from^1]
	seq := own.offset(s.Seq)
	acks, o, r := s.Flags&ACK != 0, c.opening, c.redial
	switch {
	case o != nil && o.connected[from^1] && !own.proven && acks && peer.covers(s.Ack, 0, 0) && (!own.anchored || isRefusal(s)):
		c.refuse(s)
	case o != nil && o.connected[from] && !peer.proven && seq != 0 && !o.holdsAnyFrom(from):
		c.forgetOldAck(from)
	case r != nil && !r.repeat && r.from != from && acks && s.Ack == r.syn.Seq+1:
		c.replace(s) // the redial is refused, so neither side has c
	case !own.anchored:
		if acks && peer.covers(s.Ack, 0, 0) {
			c.end(Closed)
		}
	case seq < own.peerHas-1 || seq > own.high+nearby:
	case r != nil && r.from == from && !r.mayBeDuplicate && !r.mayBeCopy && r.syn.Flags&ACK == 0:
		// The sender has forgotten c, and answers the old ACK that its SYN drew.
		c.replace(nil)
		c.a.conns[c.flow].interrupted = true // that SYN was not left unanswered
	case acks && !peer.reaches(s.Ack, maxJump):
		c.add(s.withoutAck(), from)
	default:
		c.add(s, from)
	}
}

func (s *Segment) withoutAck() *Segment {
	bare := *s
	bare.Flags &^= ACK
	return &bare
}

func (s *Segment) clone() *Segment {
	clone := *s
	clone.Payload = append([]byte(nil), s.Payload...)
	return &clone
}
