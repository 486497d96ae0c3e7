package peer

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// FirstConfiguredGroup starts the range of IDs that both speakers announce for
// operator-configured disjoint groups (RFC 8800 §5.1).
const FirstConfiguredGroup = 0x8000

const (
	configuredGroups = 0x1000
	allGroups        = 0xffff
)

// A Group identifies an association group (RFC 8697 §6.1.4).
type Group struct {
	Type   dissect.AssociationType
	ID     uint16
	Source netip.Addr
}

// A Membership is an LSP's place in a group.
type Membership struct {
	Group
	// Protection is 0 if the member states no type.
	Protection   pcep.ProtectionType
	Protecting   bool
	Disjointness pcep.Disjointness
}

func (g Group) configured() bool {
	return g.Type == dissect.AssociationDisjoint && g.ID >= FirstConfiguredGroup && g.ID < FirstConfiguredGroup+configuredGroups
}

// covers reports that leaving g means leaving other (RFC 8697 §6.1).
func (g Group) covers(other Group) bool {
	return g.Type == other.Type && g.Source == other.Source && (g.ID == other.ID || g.ID == allGroups)
}

func (m Membership) object() pcep.Object {
	var tlvs []pcep.TLV
	switch {
	case m.Type == dissect.AssociationDisjoint:
		tlvs = append(tlvs, pcep.DisjointConfiguration(m.Disjointness))
	case m.Protecting:
		tlvs = append(tlvs, pcep.Protecting(m.Protection))
	case m.Protection != 0:
		tlvs = append(tlvs, pcep.Working(m.Protection))
	}
	return pcep.Association(uint16(m.Type), m.ID, m.Source.String(), tlvs...)
}

// associations returns the ASSOCIATION objects that make the change.
func (c Change) associations() (objects []pcep.Object) {
	for _, m := range c.Leave {
		objects = append(objects, m.object().WithR())
	}
	for _, m := range c.Join {
		objects = append(objects, m.object())
	}
	return objects
}

// readGroups returns what the objects ask for. Only a PCRpt or a PCUpd can
// remove a member (RFC 8697 §6.1).
func readGroups(objects []*dissect.Association, canLeave bool) (change Change, c code) {
	for _, a := range objects {
		if isPolicy(a) {
			continue
		}
		m := Membership{Group: Group{a.Type, a.ID, a.Source}}
		switch a.Type {
		case dissect.AssociationProtection:
			if t := dissect.FindTLV[*dissect.PathProtection](a.TLVs); t != nil {
				m.Protection, m.Protecting = pcep.ProtectionType(t.Type), t.Protecting
			}
		case dissect.AssociationDisjoint:
			t := dissect.FindTLV[*dissect.DisjointnessConfiguration](a.TLVs)
			if t == nil {
				return Change{}, disjointnessMissing
			}
			m.Disjointness = when(t.Link, pcep.LinkDiverse) | when(t.Node, pcep.NodeDiverse) | when(t.SRLG, pcep.SRLGDiverse) |
				when(t.ShortestPath, pcep.ShortestFirst) | when(t.Strict, pcep.StrictlyDisjoint)
		default:
			return Change{}, groupTypeUnsupported
		}
		if a.Remove && canLeave {
			change.Leave = append(change.Leave, m)
		} else {
			change.Join = append(change.Join, m)
		}
	}
	return change, lawful
}

// In returns the LSP's place in a group.
func (l *LSP) In(g Group) (Membership, bool) {
	for _, m := range l.Groups {
		if m.Group == g {
			return m, true
		}
	}
	return Membership{}, false
}

// regroup changes the LSP's groups, and returns the part of c that made a difference.
func (l *LSP) regroup(c Change) (done Change) {
	var kept []Membership
	for _, m := range l.Groups {
		if slices.ContainsFunc(c.Leave, func(left Membership) bool { return left.covers(m.Group) }) {
			done.Leave = append(done.Leave, m)
		} else {
			kept = append(kept, m)
		}
	}
	for _, m := range c.Join {
		if !slices.Contains(kept, m) {
			kept = append(slices.DeleteFunc(kept, func(old Membership) bool { return old.Group == m.Group }), m)
			done.Join = append(done.Join, m)
		}
	}
	l.Groups = kept
	return done
}

// checkGroups returns the PCErr that changing l earns, among the known LSPs,
// which may include l itself.
func checkGroups(l *LSP, c Change, known []*LSP) code {
	for _, m := range c.Leave {
		exists := slices.ContainsFunc(known, func(other *LSP) bool { _, in := other.In(m.Group); return in })
		if !exists && !m.configured() && m.ID != allGroups {
			return groupUnknown // RFC 8697 §6.4
		}
	}
	after := *l
	for _, m := range after.regroup(c).Join {
		if slices.ContainsFunc(after.Groups, m.conflictsWith) {
			return groupMismatch
		}
		if c := checkPlace(l, m, known); c != lawful {
			return c
		}
	}
	return lawful
}

// conflictsWith compares two memberships of one LSP (RFC 8745 §4.5).
func (m Membership) conflictsWith(other Membership) bool {
	return m.Type == dissect.AssociationProtection && other.Type == m.Type &&
		(m.Protecting != other.Protecting || differ(m.Protection, other.Protection))
}

// checkPlace follows RFC 8745 §4.5 and RFC 8800 §5.1. It counts LSPs and not
// paths, so make-before-break fills no group.
func checkPlace(l *LSP, m Membership, known []*LSP) code {
	full := false
	for _, other := range known {
		theirs, in := other.In(m.Group)
		switch {
		case !in || other == l:
		case m.Type == dissect.AssociationDisjoint:
			if (m.Disjointness^theirs.Disjointness)&^pcep.ShortestFirst != 0 {
				return groupMismatch
			}
		case differ(l.TunnelID, other.TunnelID) || differ(l.Source, other.Source) || differ(l.Destination, other.Destination):
			return tunnelMismatch
		case differ(m.Protection, theirs.Protection):
			return groupMismatch
		case m.Protecting == theirs.Protecting:
			kind := cmp.Or(m.Protection, theirs.Protection)
			full = full || kind == pcep.OnePlusOne || kind == pcep.OnePlusOneBidirectional || kind == pcep.OneToN && m.Protecting
		}
	}
	return when(full, groupFull)
}

// differ reports that both values are known, and are not the same.
func differ[T comparable](a, b T) bool {
	var unknown T
	return a != unknown && b != unknown && a != b
}
