package reassembly

import "math"

// noAck is below every offset.
const noAck = math.MinInt64

// A packet is a segment that has been placed in its connection's streams.
type packet struct {
	moment
	from  Side
	flags TCPFlags
	// resent says that its first byte had been delivered when it came.
	resent bool
	window int32 // or noWindow
	// start and end bound the payload, the bytes that the snap length cut and any FIN.
	start, end int64
	// ack is an offset in the peer's stream, or noAck.
	ack     int64
	payload []byte
	arrival int64
}

// place turns the sequence numbers of s into offsets, and applies or holds it.
func (c *conn) place(s *Segment, from Side, now instant) {
	own, peer := &c.streams[from], &c.streams[from^1]
	own.anchor(s.Seq)
	var p packet
	p.set(s, now)
	p.from, p.flags, p.start, p.ack = from, s.Flags, own.offset(s.Seq), noAck
	if s.Flags&SYN != 0 {
		p.start++
	}
	p.end = p.start
	if s.Flags&RST == 0 { // the payload of a reset is not part of the stream
		p.payload = s.Payload
		p.end += int64(len(s.Payload)) + int64(min(max(s.Missing, 0), maxJump)) + s.Flags.finSize()
	}
	p.resent, p.window = p.start < own.next && p.end > p.start, noWindow
	if s.Flags&ACK != 0 {
		peer.anchor(s.Ack)
		p.ack = peer.offset(s.Ack)
		if s.HasWindow && s.Flags&(SYN|RST) == 0 {
			p.window = int32(s.Window)
		}
	}
	if c.halfOpen && s.Flags&(SYN|RST) == 0 {
		c.establish(&p)
	}
	doubted := c.observe(&p)
	if len(c.held) == 0 && p.start <= own.next && p.ack <= peer.next && !c.wantsKeys() {
		c.apply(&p)
		return
	}
	if held := c.hold(p); doubted {
		c.doubtedReset = held
	}
	if c.heldBytes > c.a.limits.heldPerConnection {
		c.releaseAll(Shed)
	}
	c.release(fileKeyWait, 0)
}

// observe notes what p shows of the streams, whether or not it can be applied
// yet. It reports a reset that only a hole would explain.
func (c *conn) observe(p *packet) (doubtedReset bool) {
	own, peer := &c.streams[p.from], &c.streams[p.from^1]
	if p.flags&RST != 0 {
		return p.start > own.high
	}
	if r := c.doubtedReset; r != nil && r.from == p.from {
		if p.end != r.start { // its sender carries on, so it was a stray
			r.flags, r.start, r.end, r.ack = 0, 0, 0, noAck
		}
		c.doubtedReset = nil
	}
	if (c.interrupted || c.strayed) && p.end >= own.high-1 && p.ack >= peer.high { // not a stale duplicate
		c.interrupted, c.strayed = c.interrupted && p.instant < c.a.blind.until, false
	}
	if len(c.held) > 0 && p.ack >= peer.peerHas {
		if peer.lastAck = p.instant; p.end == p.start {
			peer.lastBareAck = p.instant
		}
	}
	if p.end > own.high && !own.finished {
		own.high = p.end
		if c.redial != nil && (c.redial.repeat || c.redial.from == p.from) {
			c.redial = nil
		}
	}
	if p.ack > peer.peerHas && (!peer.finished || p.ack <= peer.next) {
		peer.peerHas, peer.high = p.ack, max(peer.high, p.ack)
		if p.ack > peer.next {
			peer.firstAckOfHole() // drops those that are spent
			peer.earlyAcks = append(peer.earlyAcks, earlyAck{p.ack, p.instant})
		}
	}
	return false
}

// apply reports a packet that has nothing missing before it.
func (c *conn) apply(p *packet) {
	own, peer := &c.streams[p.from], &c.streams[p.from^1]
	reports, acknowledged := c.reports, peer.peerReported
	at := c.nextStep(&p.moment)
	c.acknowledge(p.from, p.ack, at)
	if p.start <= own.next {
		c.deliver(p, p.end, at)
	} else if !own.finished {
		c.park(p)
	}
	if !own.window.staysOpen(p.window) {
		c.watchWindow(p, peer.peerReported > acknowledged)
	}
	if p.resent {
		c.noteResent(p)
	}
	if own.progress.stuck != nil || peer.progress.stuck != nil {
		c.reviewStuck(p)
	}
	switch {
	case p.flags&RST != 0 && !c.reset:
		c.settleSearch(0)
		c.settleSearch(1)
		c.reportCutShort(p.from, Closed, at)
		c.reset = true
		c.a.watch(c)
		c.a.handle(c.newEvent(Reset, p.from, 0, at))
	case c.streams[0].finished && c.streams[1].finished:
		c.close(Closed, at)
	case c.reports == reports && at.instant.since(c.reported) >= tick && !c.mayBeCopy(p):
		c.quiet(at)
	}
}

// mayBeCopy reports that p is out of date, and recent enough to be from a second mirror port.
func (c *conn) mayBeCopy(p *packet) bool {
	own, peer := &c.streams[p.from], &c.streams[p.from^1]
	outdated := p.ack != noAck && p.ack < peer.peerReported || p.end < own.next-1 || p.resent && p.end-p.start > 1
	return outdated && p.instant.since(c.reported) < reorderWait
}

// nextStep numbers a packet that is about to be applied, and lets its time pass.
func (c *conn) nextStep(at *moment) *moment {
	if c.searching {
		c.settleSearches(at.instant)
	}
	c.step++
	at.step = c.step
	return at
}

// deliver passes on the bytes of p that are new and below limit. The capture
// showed at the moment sent that they had been sent, perhaps before it had them.
func (c *conn) deliver(p *packet, limit int64, sent *moment) {
	own := &c.streams[p.from]
	if limit = min(limit, p.end); limit <= own.next || own.finished {
		return
	}
	if !p.frame.before(own.completed.frame) {
		own.completed = p.moment
	}
	at := &own.completed
	if at.step = sent.step; at.instant.since(sent.instant) > tick || own.progress.parked > 0 {
		// A later time would promise too much: what came in between is still held.
		// And parked bytes count from when their receiver could read them.
		at = &moment{at.frame, sent.time, sent.instant, sent.step}
	}
	if c.searching {
		c.yieldSearch(p.from ^ 1)
	}
	if own.next == own.peerReported {
		own.progress.since = at.instant
	}
	if size := p.end - p.start - p.flags.finSize(); size > own.progress.largest {
		own.progress.fly(flight{size, p.start + size})
	}
	if end := min(p.start+int64(len(p.payload)), limit); end > own.next {
		data := p.payload[own.next-p.start : end-p.start]
		if own.next == 0 {
			own.head.size = uint8(copy(own.head.bytes[:], data))
		}
		own.next = end
		own.framer.write(data, end, at)
	}
	if end := min(p.end-p.flags.finSize(), limit); end > own.next {
		c.lose(p.from, end, SnapLength, at)
	}
	if limit > own.next {
		c.settleSearch(p.from)
		c.reportCutShort(p.from, Closed, at)
		own.next, own.high, own.finished = limit, limit, true
		c.a.handle(c.newEvent(Finished, p.from, 0, at))
	}
}

// lose declares a stream missing up to end.
func (c *conn) lose(side Side, end int64, cause Cause, at *moment) {
	s := &c.streams[side]
	n := end - s.next
	s.next, s.high = end, max(s.high, end)
	c.messageFramer(side).cutShort()
	c.settleSearch(side)
	c.yieldSearch(side ^ 1)
	c.gap(side, cause, at)
	s.framer.lose(n, cause)
	if c.tls != nil {
		c.tls.lose(side, n, cause, at)
	}
}

func (f Frame) before(g Frame) bool {
	return f.File < g.File || f.File == g.File && f.Number < g.Number
}

// finSize is how many sequence numbers the flags take after the payload.
func (f TCPFlags) finSize() int64 {
	if f&FIN != 0 {
		return 1
	}
	return 0
}
