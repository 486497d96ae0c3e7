package reassembly

import "slices"

// A progress follows whether a stream's bytes are getting through.
type progress struct {
	// since is when the peer last acknowledged bytes or, if it had all, when more were sent.
	since instant
	stuck *stuck
	// parked is the bytes held by packets that have passed an Undelivered hole.
	parked int
	// largest is the largest segment that the peer has acknowledged. larger holds
	// those in flight that would beat it, rising.
	largest int64
	larger  []flight
	// withheldTo is the furthest start of a packet that has passed such a hole.
	withheldTo int64
	// repeated is when bytes were last sent again, too late to be a mirror's copy.
	repeated instant
}

type flight struct{ size, end int64 }

const maxFlights = 8

// stuck is the state that Unacknowledged reports.
type stuck struct {
	cause    Cause
	evidence Evidence
	// offset must be acknowledged to end it.
	offset int64
	// reported is when it was last, and peerSpoke when the peer was first heard in it.
	reported, peerSpoke instant
}

// withheld reports that the stream has a hole which its receiver has too.
func (s *stream) withheld() bool { return s.next < s.progress.withheldTo }

// fly notes a segment larger than any that has passed.
func (g *progress) fly(f flight) {
	if n := len(g.larger); n == 0 || f.size > g.larger[n-1].size {
		g.larger = append(g.larger[:min(n, maxFlights-1)], f)
	}
}

// land notes that the peer has everything up to offset.
func (g *progress) land(offset int64) {
	for len(g.larger) > 0 && g.larger[0].end <= offset {
		g.largest = max(g.largest, g.larger[0].size)
		g.larger = slices.Delete(g.larger, 0, 1)
	}
}

// noteResent takes a packet whose bytes had been captured before.
func (c *conn) noteResent(p *packet) {
	own, peer := &c.streams[p.from], &c.streams[p.from^1]
	g, size := &own.progress, p.end-p.start-p.flags.finSize()
	if size > 1 && p.instant.since(own.completed.instant) >= reorderWait {
		g.repeated = p.instant
	}
	switch {
	case p.end <= own.peerReported || peer.window.shut == ZeroWindow || c.reset:
		return
	case !peer.heard:
		c.interrupted = true // it may be stuck, and nothing here could show the end of that
		return
	case p.start > own.peerReported:
		return
	}
	// The bytes may pass in smaller segments than they were first sent in.
	if len(g.larger) > 0 && size < g.larger[len(g.larger)-1].size {
		g.larger = append(g.larger[:0], flight{size, p.end})
	}
	if g.stuck == nil {
		if p.instant.since(g.since) < reorderWait {
			return
		}
		g.stuck = &stuck{cause: Resent, offset: own.peerReported + 1, evidence: Evidence{Since: g.since.time()}}
	} else if g.stuck.cause != Resent || p.instant.since(g.stuck.reported) < reorderWait {
		return
	}
	g.stuck.evidence.Size = int(size)
	c.reportStuck(p.from, &p.moment)
}

// pathAlive reports that the peer of a stuck side has spoken, and has been heard:
// else it would have repeated itself.
func (c *conn) pathAlive(side Side, now instant) bool {
	g := &c.streams[side].progress
	return g.stuck.cause == Undelivered ||
		g.stuck.peerSpoke != 0 && now.since(g.stuck.peerSpoke) >= lateWait && c.streams[side^1].progress.repeated < g.since
}

func (c *conn) reportStuck(side Side, at *moment) {
	s := &c.streams[side]
	st := s.progress.stuck
	st.reported = at.instant
	st.evidence.Outstanding, st.evidence.Largest = int(s.high-s.peerReported), int(s.progress.largest)
	st.evidence.PathAlive = c.pathAlive(side, at.instant)
	c.settleUndecided()
	e := c.newEvent(Unacknowledged, side, st.cause, at)
	e.Offset, e.Evidence = s.peerReported, new(st.evidence)
	c.a.handle(e)
}

// reviewStuck reports what a packet changes for the streams that are stuck.
func (c *conn) reviewStuck(p *packet) {
	for side := range Side(2) {
		s := &c.streams[side]
		if s.progress.parked > 0 {
			c.unpark(side, &p.moment)
		}
		switch st := s.progress.stuck; {
		case st == nil || p.flags&RST != 0:
		case s.peerReported >= max(st.offset, s.progress.withheldTo):
			s.progress.stuck = nil
			c.settleUndecided()
			c.a.handle(c.newEvent(Recovered, side, 0, &p.moment))
		case p.from != side && st.peerSpoke == 0:
			st.peerSpoke = p.instant
		case c.pathAlive(side, p.instant) != st.evidence.PathAlive:
			c.reportStuck(side, &p.moment)
		}
	}
}

// peerLacksHole reports that the peer's ACK has stood at a hole for long after
// first revealed it. final says that no more evidence will come.
func (c *conn) peerLacksHole(first *packet, final bool) bool {
	s := &c.streams[first.from]
	if s.peerHas != s.next || !s.proven && s.next == 0 {
		return false
	}
	// Data beyond a hole draws a duplicate ACK (RFC 5681 §4.2). Without one, the peer may only be slow.
	plain := s.lowest() == nil || s.lastBareAck > first.instant
	after := s.lastAck.since(first.instant)
	return after >= lateWait && (plain || final) || after > 0 && c.a.now.since(first.instant) >= retransmitWait
}

// withhold stops waiting for a hole that is the network's, so that time moves on.
func (c *conn) withhold(first *packet) {
	s := &c.streams[first.from]
	s.progress.withheldTo = first.start
	if s.progress.stuck == nil {
		s.progress.stuck = &stuck{evidence: Evidence{Since: max(s.completed.instant, c.started).time()}}
	}
	s.progress.stuck.cause, s.progress.stuck.evidence.Size = Undelivered, 0
	c.reportStuck(first.from, c.nextStep(&first.moment))
}

// mayPark reports that there is room for bytes behind an Undelivered hole. Those
// that find none are a Gap if the peer ever acknowledges them.
func (a *Assembler) mayPark() bool { return a.parkedBytes < a.limits.heldInAll/4 }

// park leaves the bytes of p, which has passed a hole, among those that are ahead.
func (c *conn) park(p *packet) {
	g := &c.streams[p.from].progress
	g.withheldTo = max(g.withheldTo, p.start)
	switch {
	case p.end == p.start:
	case c.a.mayPark():
		g.parked += len(p.payload) + heldOverhead
		c.a.parkedBytes += len(p.payload) + heldOverhead
	default:
		p.payload, p.end = nil, 0
	}
}

// unpark delivers the parked bytes that no longer have a hole before them.
func (c *conn) unpark(side Side, at *moment) {
	s := &c.streams[side]
	for p := s.following(); p != nil && p.start <= s.progress.withheldTo; p = s.following() {
		c.deliver(p, p.end, at)
	}
	if p := s.lowest(); p == nil || p.start > s.progress.withheldTo {
		c.a.parkedBytes -= s.progress.parked
		s.progress.parked = 0
	}
}
