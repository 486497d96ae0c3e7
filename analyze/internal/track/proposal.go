package track

import (
	"cmp"
	"net/netip"

	"github.com/pcepdump/pcepdump/dissect"
)

// A proposal is what a pending request would change in the groups.
type proposal struct {
	// groups lists those that it names without the R flag.
	groups []GroupKey
	joins  map[GroupKey]*proposedMember
	// leaves lists the groups that it names with the flag.
	leaves []GroupKey
	// changes holds the reported memberships that it would alter or end.
	changes   []*Member
	withdrawn bool
}

type proposedMember struct {
	Member
	inDoubt bool
	// optional says that the PCC may ignore its object (RFC 9753).
	optional bool
}

// allows reports that a member, which may be nil, was proposed as it is now stated.
// The Tunnel ID is the PCC's to choose.
func (m *proposedMember) allows(said *Statement) bool {
	return m != nil && m.Protecting == said.Protecting && m.scheme == said.scheme && !m.Differs(said, Source) && !m.Differs(said, Destination)
}

// Groups returns those that the request names without the R flag.
func (x *Exchange) Groups() []GroupKey {
	if x.proposal == nil {
		return nil
	}
	return x.groups
}

// ProposesMember reports that the request would make or change a membership.
func (x *Exchange) ProposesMember() bool { return x.proposal != nil && len(x.joins) > 0 }

// MayIgnore reports that the request left it to the PCC whether to join the group.
func (x *Exchange) MayIgnore(key GroupKey) bool {
	m := x.proposedFor(key)
	return m != nil && m.optional
}

// proposedFor returns the member that x, which may be nil, proposed for a group, or nil.
func (x *Exchange) proposedFor(key GroupKey) *proposedMember {
	if x == nil || x.proposal == nil {
		return nil
	}
	return x.joins[key]
}

// propose publishes the memberships of an update or instantiation, and lets them
// count until it is answered.
func (t *Tracker) propose(e *StatefulEntry, x *Exchange) {
	x.proposal, x.Label = &proposal{}, e.Label
	for i := range e.groups.list {
		if a := &e.groups.list[i]; a.Leaves {
			x.proposeDeparture(e, a.Key)
		}
	}
	for i := range e.groups.list {
		a := &e.groups.list[i]
		isEarlier := func(other *Association) bool {
			return other.Key == a.Key && !other.Leaves && other.Object.Offset < a.Object.Offset
		}
		if !a.Leaves && !e.groups.mention(a.Key, isEarlier) {
			x.groups = append(x.groups, a.Key)
			t.proposeMember(e, x, a)
		}
	}
}

func (x *Exchange) proposeDeparture(e *StatefulEntry, key GroupKey) {
	if x.leaves = append(x.leaves, key); e.Known == nil {
		return
	}
	for m := range e.Table.covered(e.Known, key) {
		if m.Proposed() {
			e.Table.unlink(m)
		} else {
			x.wouldChange(m)
		}
	}
}

func (x *Exchange) wouldChange(m *Member) {
	m.changing++
	x.changes = append(x.changes, m)
}

func (t *Tracker) proposeMember(e *StatefulEntry, x *Exchange, a *Association) {
	table := e.Table
	var l *LSP
	if e.Kind == Update {
		if !e.Alive {
			return // it may be in the group already
		}
		l = e.Known
		for _, earlier := range table.places(l, a.Key, true) {
			if earlier != nil {
				table.unlink(earlier)
			}
		}
	}
	said := statementOf(a.Object, e.proposedTunnel(l))
	held := table.places(l, a.Key, false)
	reported := held[said.Role()]
	if reported != nil && table.Holds(reported) && reported.Statement == said && reported.changing == 0 {
		return
	}

	paths := ^pathSet(0)
	if l != nil && l.LatestPath() != nil {
		paths = l.LatestPath().slot
	}
	j, standing := t.join(e, a.Object, a.Key, said, reported, paths)
	optional := e.Session.Agreed.Relax == Yes && !a.Object.Process
	m := &proposedMember{Member{LSP: l, Request: x, At: e.At, Statement: said, Fault: standing.Fault}, standing.InDoubt, optional}
	table.link(&m.Member, a.Key, j.Group)
	if x.joins == nil {
		x.joins = map[GroupKey]*proposedMember{}
	}
	if x.joins[a.Key] = m; !standing.Sound() {
		return
	}
	table.count(&m.Member)
	for _, m := range held {
		if m != nil {
			x.wouldChange(m)
		}
	}
}

// proposedTunnel returns what a request says of its tunnel, or else what was reported.
func (e *StatefulEntry) proposedTunnel(l *LSP) Tunnel {
	var t Tunnel
	if l != nil && l.LatestPath() != nil {
		t = l.LatestPath().Tunnel
	}
	overlay := func(source, destination netip.Addr) {
		t.Source, t.Destination = cmp.Or(AddressOf(source), t.Source), cmp.Or(AddressOf(destination), t.Destination)
	}
	if ids := e.Identifiers; ids != nil {
		overlay(ids.Sender, ids.Endpoint)
		if ids.TunnelID != 0 {
			t.TunnelID, t.HasTunnelID = ids.TunnelID, true
		}
	}
	if ends := e.Endpoints; ends != nil {
		overlay(ends.Source, ends.Destination)
	}
	return t
}

// withdraw stops the request's proposal from counting.
func (x *Exchange) withdraw() {
	if x.proposal == nil || x.withdrawn {
		return
	}
	x.withdrawn = true
	for _, m := range x.joins {
		x.From.Peer.Table.unlink(&m.Member)
	}
	for _, m := range x.changes {
		m.changing--
	}
}

// confirmProposals applies the request that a report answers, and before it the earlier
// ones for the LSP, which that answer stands for (RFC 8231 §7.2).
func (r *Reported) confirmProposals(p *Path) {
	x := r.Answers
	if x == nil {
		return
	}
	if x.filed && r.Session.exchanges.size() > 1 {
		for earlier := r.Receiver.OldestRequestFor(x.Label.ID); earlier != x; earlier = earlier.nextForLSP {
			r.confirmProposal(earlier, p)
		}
	}
	r.confirmProposal(x, p)
}

// confirmProposal applies one update. The report need not repeat the associations;
// what it leaves out is not held against the PCC.
func (r *Reported) confirmProposal(x *Exchange, p *Path) {
	table, echoed := r.Table, x == r.Answers
	if x.proposal == nil {
		return
	}
	x.withdraw()
	if failed := echoed && dissect.FindTLV[*dissect.LSPErrorCode](r.LSP.TLVs) != nil; failed || x.Kind != Update || x.Label.ID != r.Label.ID {
		return
	}
	mentioned := func(key GroupKey) bool { return r.groups.mention(key, func(*Association) bool { return true }) }
	for _, key := range x.leaves {
		for m := range table.covered(r.Known, key) {
			if !m.Proposed() && !mentioned(m.Group.Key) {
				table.unlink(m)
			}
		}
	}
	for _, key := range x.groups {
		asked := x.joins[key]
		if asked == nil || asked.Fault != 0 || mentioned(key) {
			continue
		}
		held := table.places(r.Known, key, false)
		m := held[asked.Role()]
		if m == nil {
			m = &Member{LSP: r.Known, Statement: asked.Statement}
			table.link(m, key, table.Group(key))
		}
		if other := held[1-asked.Role()]; other != nil {
			table.unlink(other)
		}
		m.uncount()
		m.Statement, m.At, m.offset, m.requested = asked.Statement, r.At, r.offset, true
		m.paths |= p.slot
		if m.tie = implied; echoed && !asked.inDoubt && x.Intact() {
			table.count(m)
		}
	}
}
