package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// A proposal is what a pending request would change in the groups.
type proposal struct {
	// groups lists the groups that it names without the R flag.
	groups []groupKey
	joins  []proposedMember
	// alters holds the reported memberships that it would change, and ends those that it would end.
	alters, ends []*member
	withdrawn    bool
}

// A proposedMember keeps its group's key, which the member loses when it is withdrawn.
type proposedMember struct {
	*member
	key     groupKey
	inDoubt bool
}

// propose judges the associations of an update or instantiation, and lets them
// count until it is answered.
func (c *check) propose() proposal {
	var proposed proposal
	for _, object := range c.entry.Associations {
		if c.removes(object) {
			c.proposeDeparture(&proposed, groupKeyOf(object))
		}
	}
	for _, object := range c.entry.Associations {
		if key := groupKeyOf(object); !c.removes(object) && !slices.Contains(proposed.groups, key) {
			proposed.groups = append(proposed.groups, key)
			c.proposeMember(&proposed, object, key)
		}
	}
	return proposed
}

func (c *check) proposeDeparture(proposed *proposal, key groupKey) {
	if c.lsp == nil {
		return
	}
	for m := c.lsp.memberships; m != nil; {
		next := m.nextOfLSP
		switch {
		case !key.covers(m.group.key):
		case m.proposed:
			c.table.unlink(m)
		default:
			m.changing++
			proposed.ends = append(proposed.ends, m)
		}
		m = next
	}
}

func (c *check) proposeMember(proposed *proposal, object *dissect.Association, key groupKey) {
	t := c.table
	var l *lsp
	if c.kind == entryUpdate {
		if !c.wasAlive {
			return // it may be in the group already
		}
		l = c.lsp
		if earlier := l.membership(key, true); earlier != nil {
			t.unlink(earlier)
		}
	}
	said := statementOf(object, c.proposedTunnel(l))
	reported := l.membership(key, false)
	if reported != nil {
		reported.group.refresh(t.pcc.epoch)
		if reported.counted() && reported.statement == said && reported.changing == 0 {
			return
		}
	}

	paths := ^pathSlots(0)
	if l != nil && l.latestPath() != nil {
		paths = l.latestPath().slot
	}
	j := c.judgeJoin(object, key, said, reported, paths)
	m := &member{lsp: l, at: c.at, statement: said, proposed: true, broke: j.broke}
	t.link(m, key, j.group)
	proposed.joins = append(proposed.joins, proposedMember{m, key, j.inDoubt})
	if j.broke != nil || j.inDoubt {
		return
	}
	m.count()
	if reported != nil {
		reported.changing++
		proposed.alters = append(proposed.alters, reported)
	}
}

// proposedTunnel returns what a request says of its tunnel, or else what was reported.
func (c *check) proposedTunnel(l *lsp) tunnel {
	var t tunnel
	if l != nil && l.latestPath() != nil {
		t = l.latestPath().tunnel
	}
	overlay := func(source, destination address) {
		if source != (address{}) {
			t.source = source
		}
		if destination != (address{}) {
			t.destination = destination
		}
	}
	if ids := c.identifiers; ids != nil {
		overlay(addressOf(ids.Sender), addressOf(ids.Endpoint))
		if ids.TunnelID != 0 {
			t.tunnelID, t.hasTunnelID = ids.TunnelID, true
		}
	}
	if ends := c.entry.Endpoints; ends != nil {
		overlay(addressOf(ends.Source), addressOf(ends.Destination))
	}
	return t
}

func (x *exchange) adopt(proposed proposal) {
	x.proposal = proposed
	for _, m := range proposed.joins {
		m.request, x.shared = x, true
	}
}

// withdraw stops the request's proposal from counting.
func (x *exchange) withdraw() {
	if x.withdrawn {
		return
	}
	x.withdrawn = true
	for _, m := range x.joins {
		x.from.peer.asPCC.unlink(m.member)
	}
	for _, m := range x.alters {
		m.changing--
	}
	for _, m := range x.ends {
		m.changing--
	}
}

// confirmProposal applies the update that a report confirms. The report need not
// repeat the associations; what it leaves out is not held against the PCC.
func (c *check) confirmProposal(p *path) {
	x := c.exchange
	if x == nil || len(x.joins)+len(x.ends) == 0 {
		return
	}
	x.withdraw()
	if x.kind != entryUpdate || x.label.id != c.label.id {
		return
	}
	failed := dissect.FindTLV[*dissect.LSPErrorCode](c.entry.LSP.TLVs) != nil
	mentioned := func(key groupKey) bool {
		return slices.ContainsFunc(c.entry.Associations, func(a *dissect.Association) bool { return groupKeyOf(a).covers(key) })
	}
	for _, m := range x.ends {
		if m.group != nil && !failed && !mentioned(m.group.key) {
			c.table.unlink(m)
		}
	}
	for _, asked := range x.joins {
		if failed || asked.broke != nil || mentioned(asked.key) {
			continue
		}
		m := c.lsp.membership(asked.key, false)
		if m == nil {
			m = &member{lsp: c.lsp}
			c.table.link(m, asked.key, c.table.groups.get(asked.key))
		}
		m.uncount()
		m.statement, m.at, m.offset, m.requested = asked.statement, c.at, c.offset, true
		m.paths |= p.slot
		m.stating, m.implied = p.slot, true
		if m.group.refresh(c.table.pcc.epoch); !asked.inDoubt && x.intact() {
			m.count()
		}
	}
}
