package analyze

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var protectionRules = []*Rule{
	ppagTunnelMismatch, ppagEndpointMismatch, ppagTypeMismatch, ppagConflict,
	ppagOnePlusOneOverflow, ppagOneToNOverflow, ppagMBBRejected, ppagIgnored,
}

// identifiersSpan returns the field that gives the joining member's tunnel.
func (c *check) identifiersSpan() dissect.Span {
	switch {
	case c.entry.Endpoints != nil && !c.isReport():
		return c.entry.Endpoints.Span
	case c.identifiers != nil:
		return c.identifiers.Span
	}
	return c.join.span()
}

// tunnelIDSpan returns the field after the TLV's header, the sender and the LSP ID.
func tunnelIDSpan(ids *dissect.LSPIdentifiers) dissect.Span {
	return dissect.Span{Offset: ids.Offset + 4 + ids.Sender.BitLen()/8 + 2, Length: 2}
}

var ppagTunnelMismatch = &Rule{
	ID: "ppag-tunnel-mismatch", Citation: rfc("8745", "4.5"), Level: Must, Severity: Error, Errors: codes(code(26, 9)),
	Summary:    "Members of a path protection group have different Tunnel IDs",
	Meaning:    "All LSPs of the group must belong to one TE tunnel. Tunnel ID 0 on a path that is not yet signalled matches any.",
	Why:        "The protection LSP protects another tunnel than the working one.",
	UsualCause: "The PCC gives each LSP a tunnel of its own, or two tunnels were given one association ID.",
	on:         onJoin,
	judge: func(c *check) {
		j := c.join
		if !j.hasTunnelID {
			return
		}
		rival := c.rival(statesTunnelID)
		if c.differs(rival, func(m *member) bool { return m.tunnelID != j.tunnelID }) {
			at := j.span()
			if c.identifiers != nil {
				at = tunnelIDSpan(c.identifiers)
			}
			c.blameBeside(rival, at, "%s has Tunnel ID %d in path protection %s, where %s (frame %d) has %d.",
				c.label, j.tunnelID, j.key, rival.label(), rival.at.number(), rival.tunnelID)
		}
	},
}

var ppagEndpointMismatch = &Rule{
	ID: "ppag-endpoint-mismatch", Citation: rfc("8745", "4.5"), Level: Must, Severity: Error, Errors: codes(code(26, 9)),
	Summary:    "Members of a path protection group have different end points",
	Meaning:    "All LSPs of the group must have one source and one destination, by LSP-IDENTIFIERS or END-POINTS. An unspecified address matches any.",
	Why:        "After a switch-over the traffic would leave at another node.",
	UsualCause: "Two addresses of one router are used, or two tunnels were given one association ID.",
	on:         onJoin,
	judge: func(c *check) {
		if !c.endDiffers(statesDestination, "destination", func(t *tunnel) address { return t.destination }) {
			c.endDiffers(statesSource, "source", func(t *tunnel) address { return t.source })
		}
	},
}

func (c *check) endDiffers(states trait, end string, of func(*tunnel) address) bool {
	j := c.join
	if !j.has(states) {
		return false
	}
	rival := c.rival(states)
	if !c.differs(rival, func(m *member) bool { return of(&m.tunnel) != of(&j.tunnel) }) {
		return false
	}
	c.blameBeside(rival, c.identifiersSpan(), "%s has %s %s in path protection %s, where %s (frame %d) has %s.",
		c.label, end, of(&j.tunnel), j.key, rival.label(), rival.at.number(), of(&rival.tunnel))
	return true
}

func describeType(t dissect.ProtectionType) string { return fmt.Sprintf("0x%02x (%s)", uint8(t), t) }

var ppagTypeMismatch = &Rule{
	ID: "ppag-type-mismatch", Citation: rfc("8745", "4.5"), Level: Must, Severity: Error, Errors: codes(code(26, 6)),
	Summary:    "Members of a path protection group have different protection types",
	Meaning:    "All LSPs of the group must state one type. A member without the Path Protection Association TLV states none.",
	Why:        "The two ends cannot agree on how to switch over, or on how many members are allowed.",
	UsualCause: "The type is filled in only for the protection LSP, and left at 0 for the working one.",
	on:         onJoin,
	judge: func(c *check) {
		j := c.join
		if !j.isProtection() || !j.hasScheme {
			return
		}
		if rival := c.rival(statesScheme); c.differs(rival, func(m *member) bool { return m.scheme != j.scheme }) {
			c.blameBeside(rival, j.span(), "%s has protection type %s in %s, where %s (frame %d) has %s.",
				c.label, describeType(j.protectionType()), j.key, rival.label(), rival.at.number(), describeType(rival.protectionType()))
		}
	},
}

var ppagConflict = &Rule{
	ID: "ppag-conflict", Citation: rfc("8745", "4.5"), Level: Must, Severity: Error, Errors: codes(code(26, 6)),
	Summary:    "Two groups disagree on a path's role or protection type",
	Meaning:    "A path may be in several path protection groups only if they agree on what it is. Two paths of one LSP may differ.",
	Why:        "RSVP-TE signals one role and one type for a path.",
	UsualCause: "An LSP is moved to a new group without the R flag for the old one.",
	on:         onJoin,
	judge: func(c *check) {
		j := c.join
		if !j.isProtection() || j.object == nil {
			return
		}
		for key, other := range c.otherGroups {
			typesDiffer := other.hasScheme && j.hasScheme && other.scheme != j.scheme
			if other.protecting == j.protecting && !typesDiffer {
				c.breaks(false)
				continue
			}
			if !c.clashesWith() {
				return
			}
			if typesDiffer {
				c.blame(j.span(), "%s has protection type %s in %s, and %s in %s.", c.label, describeType(j.protectionType()), j.key, describeType(other.protectionType()), key)
			} else {
				c.blame(j.span(), "%s is a %s LSP in %s, and a %s LSP in %s.", c.label, j.role(), j.key, other.role(), key)
			}
			return
		}
	},
}

// otherGroups yields what stands for the joining path in other path protection
// groups: earlier in this entry, or as reported and not mentioned here.
func (c *check) otherGroups(yield func(groupKey, statement) bool) {
	j := c.join
	for _, object := range c.entry.Associations {
		if object == j.object {
			break
		}
		if key := groupKeyOf(object); key.kind == j.key.kind && key != j.key && !c.removes(object) && !yield(key, statementOf(object, j.tunnel)) {
			return
		}
	}
	if c.lsp == nil || c.kind == entryInstantiate {
		return
	}
	for m := c.lsp.memberships; m != nil; m = m.nextOfLSP {
		key := m.group.key
		m.group.refresh(c.table.pcc.epoch)
		if m.proposed || key.kind != j.key.kind || key == j.key || m.paths&j.paths == 0 || !m.counted() {
			continue
		}
		changes := slices.ContainsFunc(c.entry.Associations, func(a *dissect.Association) bool {
			return groupKeyOf(a).covers(key) && (c.removes(a) || a.Offset < j.object.Offset || statementOf(a, m.tunnel) != m.statement)
		})
		if changes || m.implied && c.isReport() || !c.isReport() && (m.changing > 0 || !c.senderKnewOf(m)) {
			continue
		}
		if !yield(key, m.statement) {
			return
		}
	}
}

var ppagIgnored = &Rule{
	ID: "ppag-ignored", Citation: rfc("8697", "6.3.1"), Level: Must, Severity: Error,
	Summary: "An LSP is created without the path protection group that was asked for",
	Meaning: "An LSP's first report must have all its groups. A PCC that cannot put it in the group must refuse the PCInitiate, " +
		"with 26/1 if it does not support the type (§6.4).",
	Why:        "The PCE believes that the traffic is protected, and it is not.",
	UsualCause: "The PCC skips objects that it does not support.",
	on:         onConfirmation, about: pceInitiated,
	judge: func(c *check) {
		c.judgeIgnored(
			func(key groupKey) bool { return key.kind == dissect.AssociationProtection },
			func(key groupKey, object *dissect.Association) bool { return groupKeyOf(object) == key },
		)
	},
}
