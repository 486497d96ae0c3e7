package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// joining is a membership under judgement.
type joining struct {
	statement
	key   groupKey
	group *group // nil if it would be the first member
	// object is nil when only the path's identifiers changed.
	object *dissect.Association
	paths  pathSlots
	// restated says that it is a wrong membership which has been told already.
	restated bool

	broke *Rule
	// inDoubt says that it may break a rule, so it is not to count either.
	inDoubt bool
}

func (c *check) judgeJoin(object *dissect.Association, key groupKey, said statement, before *member, paths pathSlots) *joining {
	j := &c.session.lane.joining
	*j = joining{statement: said, key: key, group: c.table.groups.get(key), object: object, paths: paths}
	if j.group != nil {
		j.group.refresh(c.table.pcc.epoch)
	}
	j.restated = before != nil && before.broke != nil && before.statement == said
	c.join = j
	c.run(onJoin)
	if j.broke != nil || j.inDoubt {
		c.table.lastSurplus = c.at.message
	}
	return j
}

func (j *joining) isProtection() bool { return j.key.kind == dissect.AssociationProtection }

// span returns the field to blame for what the ASSOCIATION object states.
func (j *joining) span() dissect.Span {
	switch {
	case j.object == nil:
		return wholeMessage
	case j.isProtection():
		if tlv := dissect.FindTLV[*dissect.PathProtection](j.object.TLVs); tlv != nil {
			return tlv.Span
		}
	}
	return j.object.Span
}

// rivals calls visit for each other member with the trait that can be held
// against the joining one, until it returns false.
func (c *check) rivals(t trait, visit func(*member) bool) {
	if c.join.group == nil {
		return
	}
	c.join.group.withTrait(t, func(m *member) bool {
		switch {
		case m.lsp != nil && m.lsp == c.lsp && c.kind != entryInstantiate:
			return true
		case (m.proposed || m.implied) && c.isReport(), !c.isReport() && c.onItsWayOut(m):
			// The receiver may count it all the same.
			c.excused.add(c.rule)
			return true
		}
		return visit(m)
	})
}

// rival returns one such member, or nil. They all agree on what they state.
func (c *check) rival(t trait) (found *member) {
	c.rivals(t, func(m *member) bool {
		found = m
		return false
	})
	return found
}

// onItsWayOut reports that the PCE has already asked to end or alter a membership.
func (c *check) onItsWayOut(m *member) bool {
	return m.changing > 0 || m.lsp != nil && c.table.beingDeleted(m.lsp)
}

// groupsKnown reports that a member which the capture does not show does not exist.
func (c *check) groupsKnown() bool {
	if c.isReport() {
		return c.table.whole()
	}
	return c.table.complete() && c.sender.sinceOpen
}

// differs decides a rule by which the joining member must agree with a rival.
func (c *check) differs(rival *member, differ func(*member) bool) bool {
	switch {
	case rival == nil:
		c.knows(c.groupsKnown())
		return false
	case !differ(rival):
		return c.breaks(false)
	}
	return c.clashesWith(rival)
}

// clashesWith is told that the joining member cannot stand beside the rivals, and
// reports whether the sender is to be blamed for that.
func (c *check) clashesWith(rivals ...*member) bool {
	j := c.join
	for _, rival := range rivals {
		if c.changedLater(rival) {
			c.excuse() // one message changes both, and only its result counts
			return false
		}
		if !c.isReport() && !c.senderKnewOf(rival) {
			j.inDoubt = true
			return false
		}
	}
	if j.broke == nil {
		j.broke = c.rule
	}
	if j.restated || c.isReport() && c.confirmsFaultyJoin() {
		c.excuse()
		return false
	}
	return c.breaks(true)
}

// senderKnewOf reports that the PCE knew of a rival, and had not asked to end it.
func (c *check) senderKnewOf(rival *member) bool {
	if rival.proposed {
		return c.knows(rival.request.surelyPending())
	}
	// The PCE needs no report to know of a member that it asked for, except for its Tunnel ID.
	ownIdea := rival.requested && (!c.join.hasTunnelID || c.join.tunnelID == rival.tunnelID)
	return c.knows(c.sender.unbrokenSince(rival.lsp.peerEpoch)) && (ownIdea || c.hadTimeFor(rival.offset))
}

// confirmsFaultyJoin reports that the PCE has been blamed for asking for this membership.
func (c *check) confirmsFaultyJoin() bool {
	return c.exchange != nil && slices.ContainsFunc(c.exchange.joins, func(asked proposedMember) bool {
		return asked.key == c.join.key && asked.broke != nil && len(c.exchange.owed()) > 0
	})
}

// changedLater reports that a later entry of the message ends or alters a membership.
func (c *check) changedLater(m *member) bool {
	if m.lsp == nil || c.later == 0 {
		return false
	}
	entries := c.message.Reports
	switch c.message.Type {
	case dissect.MessagePCUpd:
		entries = c.message.Updates
	case dissect.MessagePCInitiate:
		entries = c.message.Initiations
	}
	for i := len(entries) - c.later; i < len(entries); i++ {
		if entry := &entries[i]; entry.LSP != nil && entry.LSP.PLSPID == m.lsp.id && alters(entry, m) {
			return true
		}
	}
	return false
}

func alters(entry *dissect.LSPEntry, m *member) bool {
	if entry.LSP.Remove || entry.SRP != nil && entry.SRP.Remove {
		return true
	}
	t := m.tunnel
	if ids := dissect.FindTLV[*dissect.LSPIdentifiers](entry.LSP.TLVs); ids != nil && m.group.key.kind == dissect.AssociationProtection {
		t = tunnelOf(ids)
	}
	return t != m.tunnel || slices.ContainsFunc(entry.Associations, func(object *dissect.Association) bool {
		return groupKeyOf(object).covers(m.group.key) && (object.Remove || statementOf(object, t) != m.statement)
	})
}

// blameBeside is blame for a fault that lies in the joining member and a rival together.
func (c *check) blameBeside(rival *member, at dissect.Span, format string, args ...any) *Finding {
	owed := len(c.causes)
	finding := c.blame(at, format, args...)
	answerLost := c.receiver.gaps > 0 && c.receiver.lastGap >= rival.at.time
	if c.isReport() && !c.table.whole() && (c.table.surplusDisputed || answerLost) {
		c.causes = c.causes[:owed] // the PCE may have refused the rival already
	}
	if rival.proposed {
		if len(c.causes) > owed {
			c.causes[owed].rival = rival.request
		}
		return finding.because("Pending request", rival.at, "")
	}
	return finding.because("Other member", rival.at, "")
}
