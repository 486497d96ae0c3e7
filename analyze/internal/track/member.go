package track

import (
	"cmp"
	"iter"

	"github.com/pcepdump/pcepdump/dissect"
)

// A Member is one LSP in one role of one group: as reported, or as a pending request proposes.
type Member struct {
	Group *Group // nil once it has left
	LSP   *LSP   // nil in an instantiation
	// Request is nil for a reported membership.
	Request    *Exchange
	prev, next *Member // in the group
	// The prevOfLSP of an LSP's first membership is its last.
	prevOfLSP, nextOfLSP *Member

	At Mark
	// offset is where the PCE could learn of it in the PCC's stream.
	offset int64
	Statement
	// Fault is from its Standing.
	Fault Fault
	// countedIn is the epoch in which it is held against later members, if any.
	countedIn epoch
	// changing counts the pending requests that would end or alter it.
	changing int32
	paths    pathSet
	tie      tie
	// requested says that the PCE asked for it as it is.
	requested bool
}

// A tie is how firmly a reported member holds its place.
type tie uint8

const (
	stated tie = iota
	// implied is by a request that was confirmed without the group. It binds only the PCE.
	implied
	// unstated is after a new path, or a resynchronization, that left the group out.
	// The texts differ on whether the LSP is still a member.
	unstated
	// vacated is after the LSP left on its new path, while an old one lingers.
	vacated
	// refused is after the PCE refused the report.
	refused
)

// Proposed reports that only a pending request makes it a member.
func (m *Member) Proposed() bool { return m.Request != nil }

// Label names its LSP.
func (m *Member) Label() Label {
	if m.LSP != nil {
		return m.LSP.Label()
	}
	return m.Request.Label
}

// LivePath returns its latest path that is not down, or nil.
func (m *Member) LivePath() *Path {
	for i := len(m.LSP.Paths) - 1; i >= 0; i-- {
		if p := &m.LSP.Paths[i]; p.slot&m.paths != 0 && !p.dormant && p.State != dissect.StateDown {
			return p
		}
	}
	return nil
}

// Counts reports that the member is still in its group, was not faulty, and that
// no gap can have changed it.
func (t *Table) Counts(m *Member) bool { return m.Group != nil && m.countedIn == t.pcc.epoch }

// Holds reports that the member counts, and that both sides have it in its place.
func (t *Table) Holds(m *Member) bool {
	return t.Counts(m) && m.tie <= implied && !t.mayBeRefused(m) && (m.LSP == nil || !t.Stale(m.LSP))
}

// KnownToPCE reports that the PCE has had time to learn of a reported member.
func (m *Member) KnownToPCE() bool { return m.requested || m.Table().pcc.Peer.HadTimeFor(m.offset) }

// Table returns that of the session in which it was reported or proposed.
func (m *Member) Table() *Table { return m.Group.table }

// counted reports that it is among its group's counts.
func (m *Member) counted() bool { return m.Group != nil && m.countedIn == m.Group.epoch }

func (m *Member) tally(by int32) {
	for t := range traitCount {
		if m.States(t) {
			m.Group.counts[t] += by
		}
	}
}

func (t *Table) count(m *Member) {
	m.Group.refresh(t.pcc.epoch)
	m.countedIn = t.pcc.epoch
	m.tally(1)
}

func (m *Member) uncount() {
	if m.counted() {
		m.tally(-1)
	}
	m.countedIn = noEpoch
}

// Memberships yields the LSP's, those of path protection groups first. The one in hand may leave.
func (l *LSP) Memberships(yield func(*Member) bool) {
	for m := l.memberships; m != nil; {
		next := m.nextOfLSP
		if !yield(m) {
			return
		}
		m = next
	}
}

// ProtectionMemberships is Memberships for path protection groups.
func (l *LSP) ProtectionMemberships(yield func(*Member) bool) {
	for m := range l.Memberships {
		if !m.Group.Key.isProtection() || !yield(m) {
			return
		}
	}
}

// maxOtherMemberships bounds the work that one message causes.
const maxOtherMemberships = 64

// OtherMemberships yields the latest of those that are not of path protection groups.
func (l *LSP) OtherMemberships(yield func(*Member) bool) {
	m := l.memberships
	for range maxOtherMemberships {
		if m == nil || m.prevOfLSP.Group.Key.isProtection() {
			return
		}
		if m = m.prevOfLSP; !yield(m) || m == l.memberships {
			return
		}
	}
}

// places holds an LSP's members in one group, by role; either may be nil.
type places [2]*Member

// places walks the LSP's list and the group's side by side, so the shorter decides the time.
func (t *Table) places(l *LSP, key GroupKey, proposed bool) (found places) {
	if l == nil || l.memberships == nil {
		return found
	}
	if m := l.memberships; m.nextOfLSP == nil {
		if m.Proposed() == proposed && m.Group.Key == key {
			found[m.Role()] = m
		}
		return found
	}
	g := t.groups.get(key)
	if g == nil {
		return found
	}
	for ofLSP, ofGroup := l.memberships, g.first; ofLSP != nil && ofGroup != nil; ofLSP, ofGroup = ofLSP.nextOfLSP, ofGroup.next {
		for _, m := range [...]*Member{ofLSP, ofGroup} {
			if m.Group == g && m.LSP == l && m.Proposed() == proposed {
				found[m.Role()] = m
			}
		}
	}
	return found
}

// covered yields the memberships that an R flag for the key would end.
func (t *Table) covered(l *LSP, key GroupKey) iter.Seq[*Member] {
	return func(yield func(*Member) bool) {
		if key.ID != AllGroups {
			reported, proposed := t.places(l, key, false), t.places(l, key, true)
			for _, m := range [...]*Member{reported[Working], reported[Protecting], proposed[Working], proposed[Protecting]} {
				if m != nil && !yield(m) {
					return
				}
			}
			return
		}
		for m := range l.Memberships {
			if key.Covers(m.Group.Key) && !yield(m) {
				return
			}
		}
	}
}

// link puts a member, not yet counted, into its group and its LSP. g is nil for a new group.
func (t *Table) link(m *Member, key GroupKey, g *Group) {
	if g == nil {
		g = &Group{Key: key, table: t, epoch: t.pcc.epoch}
		t.groups.add(g)
		t.pcc.Session.Network.shareGroup(g)
	}
	m.Group, m.countedIn = g, noEpoch
	g.attach(m, g.last, nil)
	t.members++
	if !m.Proposed() {
		if g.Reported++; g.Reported == 1 {
			t.ReportedGroups++
		}
	}
	if m.LSP != nil {
		m.LSP.attach(m)
	}
}

func (t *Table) unlink(m *Member) {
	g := m.Group
	if g == nil {
		return
	}
	m.uncount()
	g.detach(m)
	m.Group = nil
	t.members--
	if !m.Proposed() {
		if g.Reported--; g.Reported == 0 {
			t.ReportedGroups--
		}
	}
	if g.first == nil {
		t.groups.remove(g)
		t.pcc.Session.Network.unshareGroup(g)
	}
	if m.LSP != nil {
		m.LSP.detach(m)
	}
}

// leave ends a membership for some paths, and altogether once it has none.
func (t *Table) leave(m *Member, paths pathSet) {
	if m.paths &^= paths; m.paths == 0 {
		t.unlink(m)
	}
}

func (l *LSP) attach(m *Member) {
	first := l.memberships
	if first == nil {
		l.memberships, m.prevOfLSP = m, m
		return
	}
	last := first.prevOfLSP
	if m.prevOfLSP, first.prevOfLSP = last, m; m.Group.Key.isProtection() {
		l.memberships, m.nextOfLSP = m, first
	} else {
		last.nextOfLSP = m
	}
}

func (l *LSP) detach(m *Member) {
	cmp.Or(m.nextOfLSP, l.memberships).prevOfLSP = m.prevOfLSP
	if l.memberships == m {
		l.memberships = m.nextOfLSP
	} else {
		m.prevOfLSP.nextOfLSP = m.nextOfLSP
	}
	m.prevOfLSP, m.nextOfLSP = nil, nil
}
