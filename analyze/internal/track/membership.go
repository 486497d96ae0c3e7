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
	r.confirmProposal(p)

	// Departures first: the report may move the path from one group to another.
	for i := range r.groups.list {
		if a := &r.groups.list[i]; a.Leaves {
			for m := range table.covered(l, a.Key) {
				if !m.Proposed() {
					table.leave(m, p.slot|l.dormantPaths())
				}
			}
		}
	}
	table.noteDissolved(groupsBefore, r.offset)

	t.changedMembers = t.changedMembers[:0]
	for i := range r.groups.list {
		if a := &r.groups.list[i]; !a.Leaves {
			t.reportMember(r, a.Object, a.Key, statementOf(a.Object, p.Tunnel), p)
		}
	}
	// A request that the capture lacks may have ended the memberships that the report leaves out.
	mayHaveLeft := len(r.Associations) == 0 && !r.Receiver.SinceOpen && r.EchoesUnseenRequest()
	if mayHaveLeft || change.retunnelled {
		t.restateMemberships(r, p, mayHaveLeft)
	}
	t.publishMembers(r, change.rerouted, lspChanged)
}

// restateMemberships follows a path's new identifiers into the groups that the report leaves out.
func (t *Tracker) restateMemberships(r *Reported, p *Path, mayHaveLeft bool) {
	for m := range r.Known.ProtectionMemberships {
		switch {
		case m.Proposed():
		case mayHaveLeft:
			m.uncount()
		case m.paths&p.slot != 0 && m.Tunnel != p.Tunnel && r.Table.Counts(m) && !m.implied:
			said := m.Statement
			said.Tunnel = p.Tunnel
			t.reportMember(r, nil, m.Group.Key, said, p)
		}
	}
}

func (t *Tracker) publishMembers(r *Reported, rerouted, lspChanged bool) {
	counts := func(m *Member) bool { return !m.Proposed() && r.Table.Counts(m) && m.Group.Key.isProtection() }
	if rerouted || lspChanged {
		t.changedMembers = slices.AppendSeq(t.changedMembers[:0], r.Known.ProtectionMemberships)
	}
	if rerouted && slices.ContainsFunc(t.changedMembers, counts) {
		Publish(&t.Bus, &MemberRerouted{r})
	}
	for _, m := range t.changedMembers {
		if counts(m) {
			t.outlets.memberChanged.Publish(&t.Bus, MemberChanged{r, m})
		}
	}
}

// reportMember records that a path is in a group, and publishes that if it is news.
func (t *Tracker) reportMember(r *Reported, object *dissect.Association, key GroupKey, said Statement, p *Path) {
	table := r.Table
	m := table.Membership(r.Known, key)
	if m != nil && table.Counts(m) && m.Statement == said && !m.implied {
		m.paths |= p.slot
		m.stating |= p.slot
		return
	}

	j, standing := t.join(r.StatefulEntry, object, key, said, m, p.slot)
	if m == nil {
		m = &Member{LSP: r.Known}
		table.link(m, key, j.Group)
	}
	m.uncount()
	if j.Repeated && standing.Fault == 0 && !table.Whole() {
		standing.Fault = m.Fault // a gap hides the member that it clashed with, and does not put it right
	}
	if !j.Repeated {
		asked := r.Answers.proposedFor(key)
		m.At, m.offset = r.At, r.offset
		m.requested = asked != nil && asked.Protecting == said.Protecting && asked.scheme == said.scheme
	}
	if m.paths&^p.slot != 0 && m.Protecting != said.Protecting {
		table.BothRoles = true
	}
	m.Statement, m.stating, m.Fault, m.implied = said, p.slot, standing.Fault, false
	if m.paths |= p.slot; standing.Sound() {
		table.count(m)
	}
	t.changedMembers = append(t.changedMembers, m)
}
