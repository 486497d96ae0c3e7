package reassembly

import (
	"bytes"
	"container/heap"
	"time"
)

// hold keeps a packet until all that came before it has been delivered or given up.
func (c *conn) hold(p packet) *packet {
	c.arrivals++
	p.arrival, p.payload = c.arrivals, bytes.Clone(p.payload)
	c.held = append(c.held, &p)
	if own := &c.streams[p.from]; p.end > max(p.start, own.next) && (!own.withheld() || p.start <= own.next || c.a.mayPark()) {
		heap.Push(&own.ahead, &p)
	}
	c.charge(len(p.payload) + heldOverhead)
	c.a.watch(c)
	return &p
}

// release applies held packets in order of arrival, for as long as it can. With
// a cause it waits for nothing.
func (c *conn) release(keyWait time.Duration, force Cause) {
	for len(c.held) > 0 {
		first := c.held[0]
		if c.wantsKeys() {
			if force == 0 && c.a.now.since(first.instant) < keyWait {
				return
			}
			if force == Shed {
				c.a.remark(c.a.limits.keysRemark())
			}
			c.tls.stopWaiting(&first.moment)
		}
		// The packet proves that each stream had come this far when it was sent.
		var need [2]int64
		need[first.from], need[first.from^1] = first.start, first.ack
		if c.streams[first.from].withheld() {
			need[first.from] = 0
		}
		if c.lacks(0, need) || c.lacks(1, need) {
			if !c.catchUp(first, need) && !c.giveUp(first, need, force) {
				return
			}
			continue
		}
		c.held[0], c.held = nil, c.held[1:]
		c.charge(-len(first.payload) - heldOverhead)
		if first == c.doubtedReset {
			c.doubtedReset = nil
		}
		c.apply(first)
		c.streams[first.from].lowest() // lets go of it
	}
	c.held = nil
}

func (c *conn) lacks(side Side, need [2]int64) bool {
	return c.streams[side].next < need[side] && !c.streams[side].finished
}

// catchUp delivers bytes that were sent before first but captured after it, if it can.
func (c *conn) catchUp(first *packet, need [2]int64) bool {
	var candidates [2]*packet
	for side := range Side(2) {
		if c.lacks(side, need) {
			candidates[side] = c.streams[side].following()
		}
	}
	for _, p := range candidates {
		if p == nil {
			continue
		}
		// A retransmission acknowledges more than its sender had at first.
		peer := p.from ^ 1
		ack := min(p.ack, need[peer])
		if ack > c.streams[peer].next && c.lacks(peer, need) {
			// Wait for the peer's bytes, unless they wait for these and came later.
			other := candidates[peer]
			if other == nil || min(other.ack, need[p.from]) <= c.streams[p.from].next || other.arrival < p.arrival {
				continue
			}
		}
		at := c.nextStep(&first.moment)
		c.acknowledge(p.from, ack, at)
		c.deliver(p, need[p.from], at)
		return true
	}
	return false
}

// giveUp declares a gap for a hole that keeps first waiting, if it is old enough or force is set.
func (c *conn) giveUp(first *packet, need [2]int64, force Cause) bool {
	for side := range Side(2) {
		s := &c.streams[side]
		if !c.lacks(side, need) || s.following() != nil {
			continue
		}
		end, cause := need[side], Lost
		if p := s.lowest(); p != nil {
			end = min(end, p.start)
		}
		switch ack, acked := s.firstAckOfHole(); {
		case acked && (force != 0 || s.uncaptured || c.a.now.since(ack.at) >= lateWait):
			// The peer has these bytes, so they will not be sent again.
			end = min(end, s.peerHas)
		case side == first.from && force != Shed && c.peerLacksHole(first, force != 0):
			c.withhold(first)
			return true
		case c.a.now.since(first.instant) >= retransmitWait:
		case force != 0:
			cause = force
		default:
			continue
		}
		if cause == Shed {
			c.a.remark(c.a.limits.holeRemark())
		}
		s.uncaptured = !s.heard
		c.lose(side, end, cause, c.nextStep(&first.moment))
		return true
	}
	return false
}

// lowest returns the held packet that has the lowest undelivered bytes, if any.
func (s *stream) lowest() *packet {
	for len(s.ahead) > 0 {
		if p := s.ahead[0]; p.end > s.next && !s.finished {
			return p
		}
		heap.Pop(&s.ahead)
	}
	s.ahead = nil
	return nil
}

// following returns the held packet that has the stream's next byte, if any.
func (s *stream) following() *packet {
	if p := s.lowest(); p != nil && p.start <= s.next {
		return p
	}
	return nil
}

// A packetHeap orders packets by their start, then by arrival.
type packetHeap []*packet

func (h packetHeap) Len() int      { return len(h) }
func (h packetHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h packetHeap) Less(i, j int) bool {
	return h[i].start < h[j].start || h[i].start == h[j].start && h[i].arrival < h[j].arrival
}
func (h *packetHeap) Push(p any) { *h = append(*h, p.(*packet)) }
func (h *packetHeap) Pop() any {
	last := len(*h) - 1
	p := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return p
}
