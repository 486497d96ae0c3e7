package reassembly

import (
	"cmp"
	"slices"
)

// A flow is the addresses and ports of a connection, the lower end first.
type flow struct {
	addresses [2][16]byte
	ports     [2]uint16
}

// flowOf also returns the end of the flow that sent s.
func flowOf(s *Segment) (f flow, sender Side) {
	if s.Src.Compare(s.Dst) > 0 {
		sender = 1
	}
	f.addresses[sender], f.ports[sender] = s.Src.Addr().As16(), s.Src.Port()
	f.addresses[sender^1], f.ports[sender^1] = s.Dst.Addr().As16(), s.Dst.Port()
	return f, sender
}

// A table holds the connections that are open, and remnants of the last to end.
type table struct {
	conns map[flow]*conn
	// all is in order of ID, so that events do not come in the order of a map.
	// It may hold connections that have ended.
	all []*conn
	// recent saves a look-up, as packets come in bursts.
	recent *conn
	ids    int

	remnants     map[flow]*remnant
	remnantOrder []*remnant // oldest first
}

func newTable() table { return table{conns: map[flow]*conn{}, remnants: map[flow]*remnant{}} }

// find returns the connection on the addresses and ports of s, if any, and the side that sent s.
func (t *table) find(s *Segment) (*conn, Side) {
	if c := t.recent; c != nil && !c.ended {
		if s.Src == c.Ends[0] && s.Dst == c.Ends[1] {
			return c, 0
		}
		if s.Src == c.Ends[1] && s.Dst == c.Ends[0] {
			return c, 1
		}
	}
	f, sender := flowOf(s)
	c := t.conns[f]
	if c == nil {
		return nil, 0
	}
	t.recent = c
	return c, sender ^ c.firstEnd
}

// open starts a connection with s.
func (a *Assembler) open(s *Segment) {
	if len(a.conns) >= a.limits.connections {
		a.shedConnections()
	}
	if len(a.all) >= 2*len(a.conns)+16 {
		a.all = slices.DeleteFunc(a.all, func(c *conn) bool { return c.ended })
		a.unwatchSettled()
	}
	a.ids++
	c := newConn(a, s)
	a.conns[c.flow] = c
	a.all = append(a.all, c)
	if r := a.remnants[c.flow]; r != nil {
		c.reusesNumbers = r.spans[c.firstEnd].has(s.Seq)
	}
	c.add(s, 0)
}

// shedConnections ends an eighth of the connections: first those without PCEP,
// then the longest idle.
func (a *Assembler) shedConnections() {
	a.remark(a.limits.connectionsRemark())
	open := slices.DeleteFunc(slices.Clone(a.all), func(c *conn) bool { return c.ended })
	slices.SortStableFunc(open, func(x, y *conn) int {
		return cmp.Or(cmp.Compare(min(x.messages, 1), min(y.messages, 1)), cmp.Compare(x.last.instant, y.last.instant))
	})
	for _, c := range open[:len(open)/8+1] {
		c.end(Shed)
	}
}

// purgeIdle forgets the connections that vanished without a FIN or a reset.
func (a *Assembler) purgeIdle() {
	for _, c := range a.all {
		if idle := a.now.since(c.last.instant); idle > idleLife || c.opening != nil && idle > remnantLife {
			c.end(EndOfInput)
		}
	}
}

// A remnant is what is kept of a connection that has ended, so that its late
// duplicates start no new one.
type remnant struct {
	flow  flow
	ended instant
	file  int
	// spans holds the sequence numbers that each end of the flow used last.
	spans [2]span
}

// A span is a range of sequence numbers that includes both of its ends.
type span struct{ first, size uint32 }

func (s span) has(seq uint32) bool { return seq-s.first <= s.size }

// retire takes c out of the table and leaves a remnant.
func (a *Assembler) retire(c *conn) {
	delete(a.conns, c.flow)
	if c.reports == 0 {
		return
	}
	r := &remnant{flow: c.flow, ended: c.last.instant, file: c.file}
	for side := range Side(2) {
		s := &c.streams[side]
		size := min(s.high, maxJump) + 2 // with a SYN and a FIN
		r.spans[side^c.firstEnd] = span{s.origin + uint32(s.high+1-size), uint32(size)}
	}
	a.remnants[c.flow] = r
	a.remnantOrder = append(a.remnantOrder, r)
	for len(a.remnantOrder) > a.limits.remnants || r.ended.since(a.remnantOrder[0].ended) > remnantLife {
		if oldest := a.remnantOrder[0]; a.remnants[oldest.flow] == oldest {
			delete(a.remnants, oldest.flow)
		}
		a.remnantOrder[0], a.remnantOrder = nil, a.remnantOrder[1:]
	}
}

// isLateDuplicate reports whether s repeats part of a connection that has ended.
func (a *Assembler) isLateDuplicate(s *Segment) bool {
	f, sender := flowOf(s)
	r := a.remnants[f]
	if r == nil || s.Flags&(SYN|ACK) == SYN {
		return false
	}
	age := a.now.since(r.ended)
	if age > remnantLife || age < -reorderWait || r.file != a.file && (age < 0 || age > reorderWait) {
		return false
	}
	// Nobody repeats a SYN-ACK so late: the next connection has the same numbers.
	if s.Flags&SYN != 0 && age > reorderWait && a.conns[f] == nil {
		return false
	}
	own, peer := r.spans[sender], r.spans[sender^1]
	return own.has(s.Seq) && own.has(s.Seq+uint32(len(s.Payload))) && (s.Flags&ACK == 0 || peer.has(s.Ack))
}
