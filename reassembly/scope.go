package reassembly

import "slices"

// The same addresses and ports may be in use in several scopes at once, and one
// connection may be seen in several. This file tells which is so.

const (
	// maxScopes is how many scopes a connection remembers having been seen in.
	maxScopes = 16
	// maxSiblings is how many connections may share their addresses and ports.
	maxSiblings = 4096
)

// beganIn spares packets without a scope the call that compares strings.
func (c *conn) beganIn(scope Scope) bool { return len(scope)|len(c.scope) == 0 || scope == c.scope }

func (c *conn) seenIn(scope Scope) bool {
	return c.beganIn(scope) || slices.Contains(c.otherScopes, scope)
}

// choose returns the connection that s belongs to, of first and its siblings, or
// nil. Sequence numbers decide. Where they fit none, as in a reconnect, or
// several, the scope does.
func choose(first *conn, s *Segment, sender Side) *conn {
	var byScope, byNumbers *conn
	for c := first; c != nil; c = c.sibling {
		switch seen, fits := c.seenIn(s.Scope), c.fits(s, sender^c.firstEnd); {
		case seen && fits:
			return c
		case seen && byScope == nil:
			byScope = c
		case fits && byNumbers == nil:
			byNumbers = c
		}
	}
	if byNumbers == nil || byScope != nil && s.Flags&SYN == 0 && byScope.related(s, sender^byScope.firstEnd) {
		return byScope
	}
	kept := min(len(byNumbers.otherScopes), maxScopes-1)
	byNumbers.otherScopes = append(byNumbers.otherScopes[:kept], s.Scope)
	return byNumbers
}

// fits reports whether the numbers of s are too close to those of c for chance.
func (c *conn) fits(s *Segment, from Side) bool {
	own, peer := &c.streams[from], &c.streams[from^1]
	acks := s.Flags&ACK != 0
	if r := c.redial; r != nil && (from == r.from && s.Seq-r.syn.Seq <= 1 || from != r.from && acks && s.Ack == r.syn.Seq+1) {
		return true
	}
	if s.Flags&SYN != 0 {
		return c.ownsSYN(s, from) && (own.anchored || acks && peer.anchored)
	}
	return (own.covers(s.Seq, openingSize, openingSize) || acks && peer.covers(s.Ack, openingSize, openingSize)) &&
		own.reaches(s.Seq, nearby) && (!acks || peer.reaches(s.Ack, nearby))
}

// link makes c the newest of the connections on its addresses and ports.
func (a *Assembler) link(c *conn) {
	siblings := 1
	for other := a.conns[c.flow]; other != nil; other = other.sibling {
		if siblings++; siblings > maxSiblings {
			a.remark(siblingsRemark())
			other.end(Shed)
		}
	}
	c.sibling, a.conns[c.flow] = a.conns[c.flow], c
	a.recent = nil
	a.opened++
}

func (t *table) unlink(c *conn) {
	switch newer := t.conns[c.flow]; {
	case newer != c:
		for newer.sibling != c {
			newer = newer.sibling
		}
		newer.sibling = c.sibling
	case c.sibling != nil:
		t.conns[c.flow] = c.sibling
	default:
		delete(t.conns, c.flow)
	}
	c.sibling = nil
	t.opened--
}
