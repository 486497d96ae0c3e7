package reassembly

import "slices"

// An opening holds a connection's first segments until it is clear where its
// streams start, as a mirror port may show a handshake out of order.
type opening struct {
	segments []openingSegment
	// since is when the first segment other than a SYN came, if waiting.
	since   instant
	waiting bool
	// connected says which sides are known to have sent the first kind of SYN.
	connected [2]bool
	lastSYN   instant
	// greetings wait until the connection is announced.
	greetings []greeting
	announced bool
}

type openingSegment struct {
	*Segment
	from Side
}

// addOpening takes a segment of a connection that has not begun.
func (c *conn) addOpening(s *Segment, from Side) {
	o, own, peer := c.opening, &c.streams[from], &c.streams[from^1]
	if s.Flags&SYN != 0 {
		c.greet(s, from)
		c.noteSYN(s, from)
	} else {
		own.anchor(s.Seq)
		if s.Flags&ACK != 0 {
			peer.anchor(s.Ack)
		}
	}
	if s.Flags&SYN == 0 || len(s.Payload) > 0 {
		o.segments = append(o.segments, openingSegment{s.clone(), from})
		c.charge(len(s.Payload) + heldOverhead)
		if !o.waiting {
			o.waiting, o.since = true, c.a.now
			c.a.watch(c)
		}
	}
	// In the middle of a session there is no handshake to wait for.
	midSession := !own.proven && !peer.proven && len(s.Payload) > 0 && !beginsSession(o.firstPayload())
	if own.proven && peer.proven || midSession || c.heldBytes > nearby {
		c.begin()
	}
}

func (o *opening) firstPayload() []byte {
	for _, s := range o.segments {
		if len(s.Payload) > 0 {
			return s.Payload
		}
	}
	return nil
}

func (o *opening) holdsAnyFrom(side Side) bool {
	return slices.ContainsFunc(o.segments, func(s openingSegment) bool { return s.from == side })
}

func (c *conn) noteSYN(s *Segment, from Side) {
	own, peer := &c.streams[from], &c.streams[from^1]
	own.origin, own.anchored, own.proven = s.Seq+1, true, true
	own.window.noteSYN(s)
	if s.Flags&ACK == 0 {
		c.opening.connected[from] = true
		if len(s.Payload) > 0 {
			c.synData, own.high = true, int64(len(s.Payload))
		}
		return
	}
	c.opening.connected[from^1] = true
	if !peer.proven {
		peer.origin, peer.anchored, peer.proven = s.Ack, true, true
	}
}

// expireOpening stops waiting for the rest of the handshake.
func (c *conn) expireOpening() {
	o, wait := c.opening, reorderWait
	if c.halfOpen && (!o.holdsAnyFrom(0) || !o.holdsAnyFrom(1)) { // the other direction may be late as a whole
		wait = lateWait
	}
	switch {
	case o.waiting && c.a.now.since(o.since) >= wait:
		c.begin()
	case len(o.greetings) > 0 && c.a.now.since(c.started) >= reorderWait:
		c.announce()
	}
}

// begin settles where the streams start, and lets the segments through.
func (c *conn) begin() {
	c.announce()
	o := c.opening
	c.opening = nil
	c.charge(-c.heldBytes)
	for _, s := range o.segments {
		if own := &c.streams[s.from]; !own.proven && len(s.Payload) > 0 && own.offset(s.Seq) < 0 {
			own.origin = s.Seq
		}
	}
	agreeScale(&c.streams[0].window, &c.streams[1].window)
	for side := range Side(2) {
		c.streams[side].framer = newFramer(c, side)
	}
	if len(o.segments) == 0 {
		return
	}
	var first moment
	first.set(o.segments[0].Segment, o.since)
	for side := range Side(2) {
		if !c.streams[side].proven {
			c.streams[side].framer.lose(unknownSize, LateStart)
			c.gap(side, LateStart, &first)
		}
	}
	for _, s := range o.segments {
		// What came before the SYN-ACK may turn out to be of an older connection.
		if from := s.from; !c.ended && (s.Flags&SYN != 0 || c.streams[from].reaches(s.Seq, maxJump)) {
			c.place(s.Segment, from, instantOf(s.Time))
		}
	}
}
