package track

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// MemberChanged follows a report that made an LSP a member of a path protection
// group that counts, or changed the route, state or delegation of one.
type MemberChanged struct {
	*Reported
	Member *Member
}

// MemberRerouted follows the report of a second path of such a member: make-before-break.
type MemberRerouted struct{ *Reported }

// applyMemberships applies a report's associations to its path. lspChanged says
// that the report changed the LSP in other ways.
func (t *Tracker) applyMemberships(r *Reported, p *Path, change pathChange, lspChanged bool) {
	table, l := r.Table, r.Known
	groupsBefore := table.ReportedGroups
	r.confirmProposals(p)

	// Departures first: the report may move the path from one group to another.
	for i := range r.groups.list {
		if a := &r.groups.list[i]; a.Leaves {
			table.depart(l, a, p)
		}
	}
	table.noteDissolved(groupsBefore, r.offset)

	t.changedMembers = t.changedMembers[:0]
	for i := range r.groups.list {
		if a := &r.groups.list[i]; !a.Leaves {
			t.reportMember(r, a.Object, a.Key, statementOf(a.Object, p.Tunnel), p)
		}
	}
	if change.rerouted {
		r.carryOver(p)
	}
	// A request that the capture lacks may have ended the memberships that the report leaves out.
	mayHaveLeft := len(r.Associations) == 0 && !r.Receiver.SinceOpen && (r.afterUnseenRequests || r.EchoesUnseenRequest())
	if mayHaveLeft || change.retunnelled {
		t.restateMemberships(r, p, mayHaveLeft)
	}
	t.publishMembers(r, change.rerouted, lspChanged)
}

// depart applies the R flag of an association in the report of a path.
func (t *Table) depart(l *LSP, a *Association, p *Path) {
	l.departed |= p.slot
	for m := range t.covered(l, a.Key) {
		// Where the LSP has a path in each role, the flag is for the role of this one.
		other := t.places(l, m.Group.Key, false)[1-m.Role()]
		if m.Proposed() || other != nil && m.paths&p.slot == 0 && (other.paths&p.slot != 0 || m.Role() != roleIn(a.Object)) {
			continue
		}
		if t.leave(m, p.slot|l.dormantPaths()); m.Group != nil && m.paths&l.newerThan(p) == 0 {
			m.tie = vacated
		}
	}
}

// carryOver puts a new path in doubt for each group of its LSP that its report leaves out.
func (r *Reported) carryOver(p *Path) {
	for m := range r.Known.Memberships {
		leftOut := !m.Proposed() && m.paths&p.slot == 0 && !r.groups.mention(m.Group.Key, func(*Association) bool { return true })
		if leftOut && m.tie != vacated {
			m.paths, m.tie = m.paths|p.slot, max(m.tie, unstated)
		}
	}
}

// restateMemberships follows a path's new identifiers into the groups that the report leaves out.
func (t *Tracker) restateMemberships(r *Reported, p *Path, mayHaveLeft bool) {
	for m := range r.Known.tunnelMemberships {
		switch {
		case m.Proposed():
		case mayHaveLeft:
			m.uncount()
		case m.paths&p.slot != 0 && m.Tunnel != p.Tunnel && r.Table.Counts(m) && m.tie == stated:
			said := m.Statement
			said.Tunnel = p.Tunnel
			t.reportMember(r, nil, m.Group.Key, said, p)
		}
	}
}

func (t *Tracker) publishMembers(r *Reported, rerouted, lspChanged bool) {
	counts := func(m *Member) bool { return !m.Proposed() && r.Table.Counts(m) && m.Group.Key.isProtection() }
	keepsPlace := func(m *Member) bool { return counts(m) && m.tie <= unstated }
	if rerouted || lspChanged {
		t.changedMembers = t.changedMembers[:0]
		for m := range r.Known.ProtectionMemberships { // slices.AppendSeq would allocate
			t.changedMembers = append(t.changedMembers, m)
		}
	}
	if rerouted && slices.ContainsFunc(t.changedMembers, keepsPlace) {
		Publish(&t.Bus, &MemberRerouted{r})
	}
	for _, m := range t.changedMembers {
		if counts(m) && r.Table.Holds(m) {
			PublishFrom(&t.outlets.memberChanged, &t.Bus, MemberChanged{r, m})
		}
	}
}

// reportMember records that a path is in a group, and publishes that if it is news.
func (t *Tracker) reportMember(r *Reported, object *dissect.Association, key GroupKey, said Statement, p *Path) {
	table, l := r.Table, r.Known
	held := table.places(l, key, false)
	m := held[said.Role()]
	if m != nil && table.Counts(m) && m.Statement == said && m.tie == stated && !table.mayBeRefused(m) {
		m.paths |= p.slot
		return
	}
	if len(l.Paths) > 1 && overtaken(l, p, m) {
		return
	}

	j, standing := t.join(r.StatefulEntry, object, key, said, m, p.slot)
	if m == nil {
		m = &Member{LSP: l, Statement: said}
		table.link(m, key, j.Group)
	}
	if other := held[1-said.Role()]; other != nil {
		table.leave(other, p.slot|l.dormantPaths()) // a path has one role
	}
	m.uncount()
	if j.Repeated && standing.Fault == 0 && !table.Whole() {
		standing.Fault = m.Fault // a gap hides the member that it clashed with, and does not put it right
	}
	if !j.Repeated {
		m.At, m.offset, m.requested = r.At, r.offset, j.requested
	}
	m.Statement, m.Fault, m.tie = said, standing.Fault, stated
	if m.paths |= p.slot; standing.Sound() {
		table.count(m)
	}
	t.changedMembers = append(t.changedMembers, m)
}

// overtaken reports that a newer path than p has since said something else of the
// member, so that the report of p is no news. After a gap, any other path may be the newer.
func overtaken(l *LSP, p *Path, m *Member) bool {
	if !l.pathsKnown && m == nil && l.departed&p.slot == 0 && l.departed&^l.dormantPaths() != 0 {
		return true
	}
	newer := l.newerThan(p)
	return m != nil && m.paths&p.slot != 0 && newer != 0 && (m.tie == vacated || m.paths&newer != 0)
}
