package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// judgeAssociations runs the rules that look at each ASSOCIATION object alone.
func (c *check) judgeAssociations(objects []*dissect.Association) {
	for _, object := range objects {
		c.association = object
		if object.Type == dissect.AssociationProtection {
			c.claims.note(protectionUsed, true)
			c.claims.note(protectionInPathRequest, c.request != nil) // which is not judged as a member
		}
		c.run(onAssociation)
	}
}

// removes reports whether the object's R flag is set and has a meaning (RFC 8697 §6.1).
func (c *check) removes(object *dissect.Association) bool {
	return object.Remove && (c.message.Type == dissect.MessagePCRpt || c.message.Type == dissect.MessagePCUpd)
}

// applyMemberships applies a report's associations to its path, and says whether
// any changed.
func (c *check) applyMemberships(p *path, rerouted bool) (changed bool) {
	t, l := c.table, c.lsp
	reportedGroups := t.reportedGroups
	c.confirmProposal(p)

	// Departures first: the report may move the path from one group to another.
	for _, object := range c.entry.Associations {
		if object.Remove {
			t.depart(l, groupKeyOf(object), p.slot|l.dormantSlots())
		}
	}
	c.noteDissolved(reportedGroups)
	for _, object := range c.entry.Associations {
		if !object.Remove {
			changed = c.reportMember(object, groupKeyOf(object), statementOf(object, p.tunnel), p) || changed
		}
	}
	for m := l.memberships; m != nil; m = m.nextOfLSP {
		if m.proposed || m.group.key.kind != dissect.AssociationProtection {
			continue
		}
		if len(c.entry.Associations) == 0 && !c.receiver.sinceOpen && c.echoesUnseenRequest() {
			m.uncount() // that request may have ended the membership
		}
		// Leaving the object out changes nothing, but new identifiers do.
		if m.paths&p.slot != 0 && m.tunnel != p.tunnel && m.counted() && !m.implied {
			said := m.statement
			said.tunnel = p.tunnel
			changed = c.reportMember(nil, m.group.key, said, p) || changed
		}
		if rerouted && m.counted() {
			t.lastReroute.at, t.lastReroute.label = c.at, c.label
		}
	}
	return changed
}

func (l *lsp) dormantSlots() (slots pathSlots) {
	for i := range l.paths {
		if l.paths[i].dormant {
			slots |= l.paths[i].slot
		}
	}
	return slots
}

func (t *lspTable) depart(l *lsp, key groupKey, paths pathSlots) {
	for m := l.memberships; m != nil; {
		next := m.nextOfLSP
		if !m.proposed && key.covers(m.group.key) {
			t.leave(m, paths)
		}
		m = next
	}
}

func (c *check) noteDissolved(reportedGroupsBefore int) {
	if t := c.table; t.reportedGroups < reportedGroupsBefore {
		t.lastDissolved, t.anyDissolved = c.offset, true
	}
}

// reportMember judges and records that a path is in a group, and says whether that is news.
func (c *check) reportMember(object *dissect.Association, key groupKey, said statement, p *path) bool {
	t := c.table
	m := c.lsp.membership(key, false)
	if m != nil {
		m.group.refresh(t.pcc.epoch)
		if m.counted() && m.statement == said && !m.implied {
			m.paths |= p.slot
			m.stating |= p.slot
			return false
		}
	}

	j := c.judgeJoin(object, key, said, m, p.slot)
	if m == nil {
		m = &member{lsp: c.lsp}
		t.link(m, key, j.group)
	}
	m.uncount()
	if j.restated && j.broke == nil && !t.whole() {
		j.broke = m.broke // a gap hides its rival, and does not put it right
	}
	if !j.restated {
		m.at, m.offset = c.at, c.offset
		m.requested = c.exchange != nil && slices.ContainsFunc(c.exchange.joins, func(asked proposedMember) bool {
			return asked.key == key && asked.protecting == said.protecting && asked.scheme == said.scheme
		})
	}
	if m.paths&^p.slot != 0 && m.protecting != said.protecting {
		// Its paths fill both roles and only one is counted, so a 26/10 may be right.
		t.unlimitedGroups, t.surplusDisputed = true, true
	}
	m.statement, m.stating, m.broke, m.implied = said, p.slot, j.broke, false
	m.paths |= p.slot
	if j.broke == nil && !j.inDoubt {
		m.count()
	}
	return true
}
