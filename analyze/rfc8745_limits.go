package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// groupType returns the protection type that limits the joining member's group.
// introduced says that the joining member is the first to state it.
func (c *check) groupType() (t dissect.ProtectionType, introduced, known bool) {
	j := c.join
	if rival := c.rival(statesScheme); rival != nil {
		if j.hasScheme && j.scheme != rival.scheme {
			c.excuse() // under either type the receiver may see a surplus
			return 0, false, false
		}
		return rival.protectionType(), false, true
	}
	return j.protectionType(), true, j.hasScheme
}

// judgeLimit blames a member that makes more than limit LSPs in a role.
func (c *check) judgeLimit(role trait, limit int, scheme, hint string) bool {
	j := c.join
	room := limit
	if j.has(role) {
		room--
	}
	var rivals []*member
	if j.group != nil && int(j.group.counts[role]) > room {
		c.rivals(role, func(m *member) bool {
			rivals = append(rivals, m)
			return len(rivals) <= room
		})
	}
	if len(rivals) <= room {
		if c.knows(c.groupsKnown()) {
			c.breaks(false)
		}
		return false
	}
	if !c.clashesWith(rivals...) {
		return true
	}
	// A pending request is the rival to name, since the fault falls if it is refused.
	rival, name := rivals[max(0, slices.IndexFunc(rivals, func(m *member) bool { return m.proposed }))], rivals[0].role()
	var finding *Finding
	switch {
	case !j.has(role):
		finding = c.blameBeside(rival, j.span(), "%s makes %s a %s group, which has more than %d %s LSP already.", c.label, j.key, scheme, limit, name)
	case limit == 1:
		finding = c.blameBeside(rival, j.span(), "%s is a second %s LSP in %s %s, beside %s (frame %d).", c.label, name, scheme, j.key, rival.label(), rival.at.number())
	default:
		finding = c.blameBeside(rival, j.span(), "%s is %s LSP number %d in %s %s, where N is %d.", c.label, name, limit+1, scheme, j.key, limit)
	}
	finding.adding(hint)
	return true
}

var ppagOnePlusOneOverflow = &Rule{
	ID: "ppag-1plus1-overflow", Citation: rfc("8745", "4.5"), Level: Must, Severity: Error, Errors: codes(code(26, 10)),
	Summary: "A second working or protection LSP in a 1+1 group",
	Meaning: "Under protection type 0x08 or 0x10 a group has at most one LSP in each role. " +
		"The two paths of a make-before-break share a PLSP-ID, and count as one LSP. A member without the protection TLV is working.",
	Why:        "1+1 bridges the traffic onto exactly two paths. With a third, the two ends disagree on which they are.",
	UsualCause: "A replacement LSP joins before the old one has left, or the P flag is missing on the protection LSP.",
	on:         onJoin,
	judge: func(c *check) {
		j := c.join
		if !j.isProtection() {
			return
		}
		t, introduced, known := c.groupType()
		if !known || t != dissect.ProtectionOnePlusOne && t != dissect.ProtectionOnePlusOneBidirectional {
			c.table.unlimitedGroups = c.table.unlimitedGroups || t != dissect.ProtectionOneToN
			return
		}
		if !c.judgeLimit(j.roleTrait(), 1, "1+1", "") && introduced && j.protecting {
			c.judgeLimit(isWorking, 1, "1+1", "")
		}
	},
}

func (s *statement) roleTrait() trait {
	if s.protecting {
		return isProtecting
	}
	return isWorking
}

var ppagOneToNOverflow = &Rule{
	ID: "ppag-1ton-overflow", Citation: rfc("8745", "4.5"), Level: Must, Severity: Error, Errors: codes(code(26, 10)),
	Summary: "Too many LSPs in a 1:N group",
	Meaning: "Under protection type 0x04 a group has one protection LSP and at most N working LSPs. N is not on the wire: give it with --max-working. " +
		"Under --profile draft the roles are the other way round.",
	Why:        "The group promises protection that it cannot give.",
	UsualCause: "The sender follows the drafts, in which 1:N meant one working LSP and N protection LSPs.",
	on:         onJoin,
	judge: func(c *check) {
		j := c.join
		if !j.isProtection() {
			return
		}
		if t, _, known := c.groupType(); !known || t != dissect.ProtectionOneToN {
			return
		}
		single := isProtecting
		if c.options.Profile == ProfileDraft {
			single = isWorking
		}
		switch role := j.roleTrait(); {
		case role == single:
			fitsDrafts := j.group != nil && j.group.counts[isWorking] <= 1
			c.judgeLimit(role, 1, "1:N", c.draftHint(fitsDrafts, "The drafts allowed one working and N protection LSPs"))
		case c.options.MaxWorking > 0:
			c.judgeLimit(role, c.options.MaxWorking, "1:N", "")
		case c.knows(c.rival(role) == nil && c.groupsKnown()):
			c.breaks(false)
		}
	},
}

var ppagMBBRejected = &Rule{
	ID: "ppag-mbb-rejected", Citation: rfc("8745", "4.5"), Level: Must, Severity: Error,
	Summary:    "26/10 is sent for a make-before-break",
	Meaning:    "While a member is re-signalled it has two paths under one PLSP-ID. The limit on members must not be applied to them.",
	Why:        "A protected LSP can never be reoptimized.",
	UsualCause: "The receiver counts LSP IDs where it should count PLSP-IDs.",
	on:         onOtherError | onReport,
	judge: func(c *check) {
		if c.answer == nil {
			if c.wasAlive && c.lsp.memberships != nil && c.identifiers != nil && c.lsp.pathIndex(c.identifiers.LSPID) < 0 {
				c.breaks(false)
			}
			return
		}
		if x := c.exchange; !c.answer.has(code(26, 10)) || x != nil && x.expectsError || c.suspicion != nil {
			return
		}
		t := c.session.table()
		label, at, found := c.refusedReroute(t)
		if !found {
			t.surplusDisputed = true
		} else if c.knows(t.whole() && !t.surplusDisputed) && c.breaks(true) {
			c.label = label
			c.blame(c.answer.span, "Answered 26/10 to a make-before-break of %s, to which the limit on members does not apply.", label).
				because("New path", at, "").observed(c.answer.codes)
		}
	},
}

// refusedReroute returns the make-before-break that a 26/10 must be for, if any:
// an update of a sound member, or the report of its second path.
func (c *check) refusedReroute(t *lspTable) (label lspLabel, at mark, found bool) {
	if x := c.exchange; x != nil && x.kind == entryUpdate {
		l := t.lsp(x.label.id)
		isMember := t.alive(l) && l.memberships != nil && l.memberships.counted() && l.memberships.group.key.kind == dissect.AssociationProtection
		return x.label, x.mark, isMember && len(x.joins) == 0 && !c.answer.guessed
	}
	reroute := t.lastReroute
	recent := reroute.at.message > t.lastSurplus && reroute.at.message < c.at.message && c.at.time.since(reroute.at.time) <= c.options.AnswerWindow
	return reroute.label, reroute.at, c.receiver == t.pcc && recent && (c.answer.lsp == 0 || c.answer.lsp == reroute.label.id)
}
