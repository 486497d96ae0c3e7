package track

import (
	"cmp"
	"container/heap"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Change is what a report did to its LSP, of all that every PCE is to be told.
type Change uint8

// The changes. 0 is none.
const (
	Appeared Change = iota + 1
	Disappeared
	StateChanged
	PathChanged
)

// ReportedBeside follows a report, once for each other session of its router, and
// joins the LSP to that session's by name.
type ReportedBeside struct {
	*Reported
	Change            Change
	DelegationChanged bool
	// Other is the table of that session, and There its living LSP of this name, or nil.
	Other *Table
	There *LSP
}

func (t *Tracker) publishAcross(r *Reported, change Change, delegationChanged bool) {
	l := r.Known
	if holder := r.Table.namesake(l); !l.NameKnown || l.Name == "" || holder != nil && holder != l {
		return
	}
	for other := range r.Session.Beside {
		table := &other.PCC().Table
		if there := table.namesake(l); there == nil || !otherSource(l, there) {
			PublishFrom(&t.outlets.reportedBeside, &t.Bus, ReportedBeside{r, change, delegationChanged, table, there})
		}
	}
}

func otherSource(a, b *LSP) bool {
	first, second := a.LatestPath(), b.LatestPath()
	return first != nil && second != nil && first.Source != (Address{}) && second.Source != (Address{}) && first.Source != second.Source
}

// Beside yields the router's living sessions with other PCEs, unless something tells
// their PCC from this one: another SPEAKER-ENTITY-ID, head-end or VLAN.
func (s *Session) Beside(yield func(*Session) bool) {
	if s.Router == nil || len(s.Router.Sessions) > maxSiblings {
		return
	}
	for _, other := range s.Router.Sessions {
		if other != s && !other.Over && other.pce() != s.pce() && s.sameRouter(other) && !yield(other) {
			return
		}
	}
}

// A pceName is the address of a PCE, with the port that tells apart those on one host.
type pceName struct {
	address netip.Addr
	port    uint16
}

func (s *Session) pce() pceName {
	name := pceName{s.PCC().Peer.Address(), s.servicePort()}
	if max(s.Conn.Ends[0].Port(), s.Conn.Ends[1].Port()) == reassembly.Port {
		name.port = reassembly.Port // the caller's own port may be the lower
	}
	return name
}

func (s *Session) sameRouter(other *Session) bool {
	ours, theirs := s.PCC(), other.PCC()
	if first, second := ours.speakerID(), theirs.speakerID(); first != second {
		// An Open that the capture lacks may have had another ID.
		oneHasNone := (first == "" || second == "") && ours.Announced() != nil && theirs.Announced() != nil
		if !oneHasNone || ours.Address() != theirs.Address() {
			return false
		}
	}
	return s.Conn.Scope == other.Conn.Scope && !s.BetweenPCEs() && !other.BetweenPCEs() && !ours.Table.otherHeadEnd(&theirs.Table)
}

// BetweenPCEs reports that both ends have shown themselves to be PCEs.
func (s *Session) BetweenPCEs() bool { return s.PCC().Table.Relays || s.PCC().Peer.Table.Reporting }

// maxHeadEnds is how many sources of its LSPs a table keeps. A router has one or two.
const maxHeadEnds = 4

func (t *Table) noteHeadEnd(source Address) {
	if source != (Address{}) && len(t.headEnds) < maxHeadEnds && !slices.Contains(t.headEnds, source) {
		t.headEnds = append(t.headEnds, source)
	}
}

// otherHeadEnd reports that both tables have LSPs with a source, and none with the same.
func (t *Table) otherHeadEnd(other *Table) bool {
	inBoth := func(source Address) bool { return slices.Contains(other.headEnds, source) }
	return len(t.headEnds) > 0 && len(other.headEnds) > 0 && !slices.ContainsFunc(t.headEnds, inBoth)
}

// HeldElsewhere returns another session of the router in which the LSP seems to be
// delegated at this time, with the LSP as it is there; or nil. Only that session's
// later messages can prove it.
func (t *Table) HeldElsewhere(l *LSP, now Instant) (*Table, *LSP) {
	for other := range t.pcc.Session.Beside {
		table := &other.PCC().Table
		there := table.namesake(l)
		if there != nil && l.NameKnown && !otherSource(l, there) && table.Controlled(there) && other.AliveAt(now) &&
			table.pcc.Peer.learntBy(now, max(there.existence, there.delegation)) == Yes && there.Last.Time <= now {
			return table, there
		}
	}
	return nil, nil
}

// Controlled reports that the LSP is surely delegated to this PCE, which has not asked to be rid of it.
func (t *Table) Controlled(l *LSP) bool {
	return t.Alive(l) && l.Delegated && !l.Returned && !t.BeingDeleted(l) && t.AllRequestsSeenFor(l)
}

// RequestElsewhere returns a recent request with the SRP-ID in another session of the router, or the zero Mark.
func (s *Session) RequestElsewhere(srpID uint32) Mark {
	for other := range s.Beside {
		key := keyOf(other.PCC().Peer, srpRequest, srpID)
		if x := other.exchanges.find(key); x != nil {
			return x.Mark
		}
		for _, answered := range other.exchanges.recent {
			if answered.key == key {
				return answered.at
			}
		}
	}
	return Mark{}
}

// RemovedSince reports that an LSP of the name was removed at or after a time.
func (t *Table) RemovedSince(name string, since Instant) bool {
	for _, l := range slices.Backward(t.removalOrder.all()) {
		if l.Last.Time < since {
			return false
		}
		if l.Name == name {
			return true
		}
	}
	return t.forgottenRemoval != 0 // it may have been one that is no longer kept
}

// HasIntendedPath reports that one of its paths has the EROs of p.
func (l *LSP) HasIntendedPath(p *Path) bool {
	return slices.ContainsFunc(l.Paths, func(own Path) bool { return own.Route.intendsSame(p.Route) })
}

// maxGroupsCompared is how many of an LSP's groups are looked for in another session.
const maxGroupsCompared = 8

// GroupMissing returns a group in which the LSP surely has a role here that it
// surely lacks in another session. Both sessions must take the group's type.
func (t *Table) GroupMissing(l *LSP, other *Table, there *LSP) (key GroupKey, found bool) {
	mayHaveRefused := !other.pcc.Peer.SinceOpen || other.pcc.Peer.HasSentErrorType(associationError)
	if !other.Whole() || mayHaveRefused || len(l.Paths) != 1 || len(there.Paths) != 1 {
		return key, false
	}
	if there.resignalled {
		return key, false // the texts differ on whether a membership outlasts a break-before-make
	}
	compared := 0
	for m := range l.Memberships {
		if compared++; compared > maxGroupsCompared {
			break
		}
		key = m.Group.Key
		if !m.Proposed() && m.tie == stated && t.Holds(m) && other.places(there, key, false)[m.Role()] == nil && t.takesType(key.Type) && other.takesType(key.Type) {
			return key, true
		}
	}
	return key, false
}

// takesType reports that the PCE lists the type. Except for path protection, the PCC
// must have listed it too before it may use it (such as RFC 8800 §5.1).
func (t *Table) takesType(associationType dissect.AssociationType) bool {
	lists := func(c *Capabilities) bool { return slices.Contains(c.AssociationTypes, associationType) }
	return t.pcc.Peer.Announces(lists) == Yes && (associationType == dissect.AssociationProtection || t.pcc.Announces(lists) == Yes)
}

// AliveAt reports that the session seems alive at a time on another's clock: each
// side was heard within its Keepalive interval.
func (s *Session) AliveAt(now Instant) bool {
	const usualKeepalive = 30 * time.Second
	for i := range s.Speakers {
		sp, interval := &s.Speakers[i], usualKeepalive
		if announced := sp.Announced(); announced != nil && announced.Keepalive != 0 {
			interval = min(announced.Keepalive, cmp.Or(announced.DeadTimer, announced.Keepalive))
		}
		if sp.Messages == 0 || now.Since(sp.Last.Time) > interval+s.Network.Grace || !sp.NothingLostSinceLast() {
			return false
		}
	}
	return !s.Over
}

// learntBy is HadTimeFor, as Yes or Crossed, at a time on the clock of another session,
// which may be ahead of its own or lag behind.
func (sp *Speaker) learntBy(now Instant, offset int64) Certainty {
	if sp.HadTimeFor(offset) && now.Since(sp.digested.time) >= sp.Session.Network.Grace {
		return Yes
	}
	for _, ack := range sp.recentAcks.all() {
		if ack.offset >= offset && now.Since(ack.time) >= sp.Session.Network.Grace {
			return Yes
		}
	}
	return Crossed
}

// maxUntilHeard bounds what waits for one speaker's next message.
const maxUntilHeard = 1 << 12

// WhenHeardAfter has heard called just before the speaker's first message after due,
// which shows that it held the session alive until then. It is not called if the
// session ends first. It reports whether there was room.
func (sp *Speaker) WhenHeardAfter(due Instant, heard func(t *Tracker, cutShort bool)) bool {
	if len(sp.untilHeard) == maxUntilHeard {
		return false
	}
	sp.untilHeard.add(alarm{due: due, ring: heard})
	return true
}

func (t *Tracker) hear(sp *Speaker) {
	if !sp.CouldSend() {
		return // what TCP has just let through may have been written long ago
	}
	for len(sp.untilHeard) > 0 && sp.untilHeard[0].due < sp.Session.Now {
		heap.Pop(&sp.untilHeard).(alarm).ring(t, false)
	}
}
