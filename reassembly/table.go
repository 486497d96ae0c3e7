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
	if c := t.recent; c != nil && !c.ended && s.Scope == c.scope {
		if s.Src == c.Ends[0] && s.Dst == c.Ends[1] {
			return c, 0
		}
		if s.Src == c.Ends[1] && s.Dst == c.Ends[0] {
			return c, 1
		}
	}
	f, sender := flowOf(s)
	c := t.conns[f]
	if c != nil && c.sibling == nil && s.Scope == c.scope {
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
