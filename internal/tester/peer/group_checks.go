package peer

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// checkGroups returns the PCErr that changing l earns, among the known LSPs,
// which may include l itself.
func (p *speaker) checkGroups(l *LSP, c Change, known []*LSP) code {
	if slices.ContainsFunc(c.Leave, func(m Membership) bool { return m.ID != allGroups && !m.exists(known) }) {
		return groupUnknown // RFC 8697 §6.4
	}
	after := *l
	for _, m := range after.regroup(c).Join {
		if c := cmp.Or(when(slices.ContainsFunc(after.Groups, m.conflictsWith), groupMismatch), checkPairing(&after, m), p.checkPlace(l, m, known)); c != lawful {
			return c
		}
	}
	return lawful
}

func (g Group) exists(known []*LSP) bool {
	return g.configured() || slices.ContainsFunc(known, func(l *LSP) bool { _, in := l.In(g); return in })
}

// conflictsWith compares two memberships of one LSP (RFC 8745 §4.5).
func (m Membership) conflictsWith(other Membership) bool {
	return m.Type == dissect.AssociationProtection && other.Type == m.Type &&
		(m.Protecting != other.Protecting || differ(m.Protection, other.Protection))
}

// checkPlace follows RFC 8745 §4.5 and RFC 8800 §5.1. It counts LSPs and not
// paths, so make-before-break fills no group.
func (p *speaker) checkPlace(l *LSP, m Membership, known []*LSP) code {
	kind, inRole := m.Protection, 0
	for _, other := range known {
		theirs, in := other.In(m.Group)
		switch {
		case !in || other == l:
		case m.Type == dissect.AssociationDisjoint:
			if (m.Disjointness^theirs.Disjointness)&^pcep.ShortestFirst != 0 {
				return groupMismatch
			}
		case isBidirectional(m.Type):
			if c := checkPair(l, m, other, theirs); c != lawful {
				return c
			}
		case differ(l.TunnelID, other.TunnelID) || elsewhere(l.Source, other.Source) || elsewhere(l.Destination, other.Destination):
			return tunnelMismatch
		case differ(m.Protection, theirs.Protection):
			return groupMismatch
		default:
			kind = cmp.Or(kind, theirs.Protection)
			inRole += when(m.Protecting == theirs.Protecting, 1)
		}
	}
	room := p.room(kind, m.Protecting)
	return when(room > 0 && inRole >= room, groupFull)
}

// room returns how many LSPs a protection group may have in one role. 0 is no limit.
func (p *speaker) room(kind pcep.ProtectionType, protecting bool) int {
	if kind == pcep.OneToN && protecting == p.config.Draft {
		return p.config.MaxWorking
	}
	return when(kind == pcep.OneToN || kind == pcep.OnePlusOne || kind == pcep.OnePlusOneBidirectional, 1)
}

// checkColor compares what a change makes of l with the others of its protection groups (RFC 9863 §2).
func checkColor(l *LSP, c Change, candidate Candidate, known []*LSP) code {
	after := *l
	after.Color, after.Candidate = cmp.Or(c.Color, l.Color), cmp.Or(l.Candidate, candidate)
	if len(after.regroup(c).Join) == 0 && after.EffectiveColor() == l.EffectiveColor() {
		return lawful
	}
	for _, m := range after.Groups {
		if m.Type == dissect.AssociationProtection && slices.ContainsFunc(known, func(other *LSP) bool {
			_, in := other.In(m.Group)
			return in && other != l && differ(after.EffectiveColor(), other.EffectiveColor())
		}) {
			return colorInconsistent
		}
	}
	return lawful
}
