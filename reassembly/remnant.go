package reassembly

import (
	"bytes"
	"slices"
)

// maxRemnants is how many ended connections are remembered for one flow.
const maxRemnants = 16

// A remnant is what is kept of a connection that has ended, so that its late
// duplicates start no new one. Its arrays are by the ends of the flow.
type remnant struct {
	flow           flow
	started, ended instant
	file           int
	// spans holds the sequence numbers that each end used last.
	spans   [2]span
	origins [2]uint32
	heads   [2]head
	// redial is a handshake with its numbers, taken for a copy unless other bytes follow.
	redial *redial
}

// A span is a range of sequence numbers that includes both of its ends.
type span struct{ first, size uint32 }

func (s span) has(seq uint32) bool { return seq-s.first <= s.size }

// A head is a stream's first bytes, as far as the session ID of an Open. They
// tell a mirror's copy from a reconnect with the same sequence numbers.
type head struct {
	bytes [12]byte
	size  uint8
}

func (h *head) differsFrom(payload []byte) bool {
	n := min(int(h.size), len(payload))
	return !bytes.Equal(h.bytes[:n], payload[:n]) || h.size == 0 && len(payload) > 0
}

// retire takes c out of the table and leaves a remnant.
func (a *Assembler) retire(c *conn) {
	a.unlink(c)
	if c.reports == 0 || !c.streams[0].anchored || !c.streams[1].anchored && !c.carriedData() {
		return
	}
	r := &remnant{flow: c.flow, started: c.started, ended: c.last.instant, file: c.file}
	for side := range Side(2) {
		s, end := &c.streams[side], side^c.firstEnd
		size := min(s.high, maxJump) + 2 // with a SYN and a FIN
		r.spans[end] = span{s.origin + uint32(s.high+1-size), uint32(size)}
		r.origins[end], r.heads[end] = s.origin, s.head
	}
	earlier := a.remnants[c.flow]
	a.remnants[c.flow] = append(slices.Delete(earlier, 0, len(earlier)/maxRemnants), r)
	a.remnantOrder = append(a.remnantOrder, r)
	for len(a.remnantOrder) > a.limits.remnants || r.ended.since(a.remnantOrder[0].ended) > remnantLife {
		a.forget(a.remnantOrder[0])
		a.remnantOrder[0], a.remnantOrder = nil, a.remnantOrder[1:]
	}
}

func (t *table) forget(r *remnant) {
	if left := slices.DeleteFunc(t.remnants[r.flow], func(other *remnant) bool { return other == r }); len(left) > 0 {
		t.remnants[r.flow] = left
	} else {
		delete(t.remnants, r.flow)
	}
}

// isLateDuplicate reports whether s repeats part of a connection that has ended.
func (a *Assembler) isLateDuplicate(s *Segment) bool {
	r, _ := a.remnantOf(s)
	return r != nil
}

// remnantOf returns the ended connection whose numbers s has, and the end that sent s.
func (a *Assembler) remnantOf(s *Segment) (*remnant, Side) {
	var f flow
	sender := f.set(s)
	for _, r := range slices.Backward(a.remnants[f]) {
		age, own, peer := a.now.since(r.ended), r.spans[sender], r.spans[sender^1]
		switch {
		case age > remnantLife || age < -reorderWait || r.file != a.file && (age < 0 || age > reorderWait):
		case s.Flags&(SYN|ACK) == SYN:
			if s.Seq+1 == r.origins[sender] && age >= 0 && a.now.since(r.started) <= reorderWait {
				return r, sender
			}
		case s.Flags&SYN != 0 && age > reorderWait && a.conns[f] == nil && r.redial == nil:
			// Nobody repeats a SYN-ACK so late: the next connection has the same numbers.
		case s.Seq == r.origins[sender] && r.redial != nil && r.heads[sender].differsFrom(s.Payload),
			own.has(s.Seq) && own.has(s.Seq+uint32(len(s.Payload))) && (s.Flags&ACK == 0 || peer.has(s.Ack)):
			return r, sender
		}
	}
	return nil, 0
}

// routeUnknown takes a segment that has no open connection.
func (a *Assembler) routeUnknown(s *Segment) {
	r, sender := a.remnantOf(s)
	if r != nil && r.redial != nil && a.now.since(instantOf(r.redial.syn.Time)) > reorderWait {
		r.redial = nil
		r, sender = a.remnantOf(s)
	}
	switch {
	case r == nil && isRefusal(s):
		a.refuseUnseen(s)
	case r == nil && s.Flags&RST == 0:
		a.open(s)
	case r == nil:
	case s.Flags&(SYN|ACK) == SYN:
		r.redial = &redial{syn: *s.clone()}
	case r.redial == nil:
	case s.Flags&SYN != 0:
		r.redial.answer = s.clone()
	case s.Seq == r.origins[sender] && r.heads[sender].differsFrom(s.Payload):
		a.forget(r)
		a.follow(r.redial, s)
	}
}
