package reassembly

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// A flow is the addresses and ports of a connection, the lower end first.
// It is in whole words, which are quick to write, compare and hash.
type flow struct {
	addresses [2][2]uint64
	ports     uint64
}

// set makes f the flow of s, and returns the end that sent s.
func (f *flow) set(s *Segment) (sender Side) {
	src, dst := s.Src.Addr().As16(), s.Dst.Addr().As16()
	srcHigh, srcLow := binary.BigEndian.Uint64(src[:8]), binary.BigEndian.Uint64(src[8:])
	dstHigh, dstLow := binary.BigEndian.Uint64(dst[:8]), binary.BigEndian.Uint64(dst[8:])
	if srcHigh > dstHigh || srcHigh == dstHigh && (srcLow > dstLow || srcLow == dstLow && s.Src.Port() > s.Dst.Port()) {
		sender = 1
	}
	f.addresses[sender][0], f.addresses[sender][1] = srcHigh, srcLow
	f.addresses[sender^1][0], f.addresses[sender^1][1] = dstHigh, dstLow
	f.ports = uint64(s.Src.Port())<<(16*sender) | uint64(s.Dst.Port())<<(16*(sender^1))
	return sender
}

// A table holds the connections that are open, and remnants of the last to end.
type table struct {
	// conns has the newest connection on each flow.
	conns            map[flow]*conn
	opened, halfOpen int
	// all is in order of ID, so that events do not come in the order of a map.
	// It may hold connections that have ended.
	all []*conn
	// recent saves a look-up, as packets come in bursts. It has no sibling.
	recent *conn
	ids    int

	remnants     map[flow][]*remnant // oldest first
	remnantOrder []*remnant          // oldest first
}

func newTable() table { return table{conns: map[flow]*conn{}, remnants: map[flow][]*remnant{}} }

// find returns the connection that s may belong to, if any, and the side that sent s.
func (t *table) find(s *Segment) (*conn, Side) {
	if c := t.recent; c != nil && !c.ended && c.beganIn(s.Scope) {
		if s.Src == c.Ends[0] && s.Dst == c.Ends[1] {
			return c, 0
		}
		if s.Src == c.Ends[1] && s.Dst == c.Ends[0] {
			return c, 1
		}
	}
	var f flow
	sender := f.set(s)
	c := t.conns[f]
	if c != nil && c.sibling == nil && c.beganIn(s.Scope) {
		t.recent = c
	} else if c = choose(c, s, sender); c == nil {
		return nil, 0
	}
	return c, sender ^ c.firstEnd
}

// open starts a connection with s.
func (a *Assembler) open(s *Segment) {
	c := a.insert(s)
	c.add(s, 0)
	if a.now < a.blind.until {
		c.interrupted = true
		c.reportBlind(a.blind)
	}
}

// insert makes room for the connection that s is the first segment of, and enters it.
func (a *Assembler) insert(s *Segment) *conn {
	if a.halfOpen >= a.limits.halfOpen {
		a.shedHalfOpen()
	}
	if a.opened >= a.limits.connections {
		a.shedConnections()
	}
	if len(a.all) >= 2*a.opened+16 {
		a.all = slices.DeleteFunc(a.all, func(c *conn) bool { return c.ended })
		a.unwatchSettled()
	}
	a.ids++
	c := newConn(a, s)
	a.link(c)
	a.all = append(a.all, c)
	c.reusesNumbers = slices.ContainsFunc(a.remnants[c.flow], func(r *remnant) bool { return r.spans[c.firstEnd].has(s.Seq) })
	return c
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
		if idle := a.now.since(c.last.instant); idle > idleLife || (c.opening != nil || c.halfOpen) && idle > remnantLife {
			c.end(EndOfInput)
		}
	}
}
