package peer

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// FirstConfiguredGroup starts the range of IDs that both speakers announce for
// operator-configured disjoint and bidirectional groups (RFC 8800 §5.1, RFC 9059 §4.1).
const FirstConfiguredGroup = 0x8000

const (
	configuredGroups = 0x1000
	allGroups        = 0xffff
)

// The first and the last objective function for disjointness (RFC 8800 §5.3).
const (
	fewestSharedLinks = 15
	fewestSharedNodes = 17
)

// A Group identifies an association group (RFC 8697 §6.1.4).
type Group struct {
	Type         dissect.AssociationType
	ID           uint16
	Source       netip.Addr
	GlobalSource Optional[uint32]
	ExtendedID   string
}

// A Membership is an LSP's place in a group.
type Membership struct {
	Group
	// Protection is 0 if the member states no type.
	Protection            pcep.ProtectionType
	Protecting, Secondary bool
	Disjointness          pcep.Disjointness
	Reverse, CoRouted     bool
}

func isConfigurable(t dissect.AssociationType) bool {
	return t == dissect.AssociationDisjoint || isBidirectional(t)
}

func (g Group) configured() bool {
	return isConfigurable(g.Type) && g.ID >= FirstConfiguredGroup && g.ID < FirstConfiguredGroup+configuredGroups
}

// covers reports that leaving g means leaving other (RFC 8697 §6.1).
func (g Group) covers(other Group) bool {
	return g == other || g.ID == allGroups && g.Type == other.Type && g.Source == other.Source
}

func (m Membership) object() pcep.Object {
	var tlvs []pcep.TLV
	if m.GlobalSource.Set {
		tlvs = append(tlvs, pcep.GlobalSource(m.GlobalSource.Value))
	}
	if m.ExtendedID != "" {
		tlvs = append(tlvs, pcep.ExtendedID([]byte(m.ExtendedID)))
	}
	switch {
	case m.Reverse || m.CoRouted:
		tlvs = append(tlvs, pcepext.Direction(when[uint32](m.Reverse, pcepext.Reverse)|when[uint32](m.CoRouted, pcepext.CoRouted)))
	case m.Secondary:
		tlvs = append(tlvs, pcepext.Secondary(m.Protection))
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
func (s *Session) readGroups(objects []*dissect.Association, canLeave bool) (change Change, c code) {
	for _, a := range objects {
		if isPolicy(a) {
			continue
		}
		m, fault := readMembership(a)
		if c = cmp.Or(when(!s.ours.lists(a.Type), groupTypeUnsupported), fault); c != lawful {
			return Change{}, c
		}
		if a.Remove && canLeave {
			change.Leave = append(change.Leave, m)
		} else {
			change.Join = append(change.Join, m)
		}
	}
	return change, lawful
}

// readMembership reads the first TLV of each type, which is the one that counts.
func readMembership(a *dissect.Association) (Membership, code) {
	m := Membership{Group: Group{Type: a.Type, ID: a.ID, Source: a.Source}}
	if t := dissect.FindTLV[*dissect.GlobalAssociationSource](a.TLVs); t != nil {
		m.GlobalSource = Some(t.Source)
	}
	if t := dissect.FindTLV[*dissect.ExtendedAssociationID](a.TLVs); t != nil {
		m.ExtendedID = string(t.ID)
	}
	switch a.Type {
	case dissect.AssociationProtection:
		if t := dissect.FindTLV[*dissect.PathProtection](a.TLVs); t != nil {
			m.Protection, m.Protecting, m.Secondary = pcep.ProtectionType(t.Type), t.Protecting, t.Protecting && t.Secondary
			return m, when(!t.Type.Assigned(), protectionUnsupported)
		}
	case dissect.AssociationDisjoint:
		t := dissect.FindTLV[*dissect.DisjointnessConfiguration](a.TLVs)
		if t == nil {
			return m, disjointnessMissing
		}
		m.Disjointness = when(t.Link, pcep.LinkDiverse) | when(t.Node, pcep.NodeDiverse) | when(t.SRLG, pcep.SRLGDiverse) |
			when(t.ShortestPath, pcep.ShortestFirst) | when(t.Strict, pcep.StrictlyDisjoint)
		if list := dissect.FindTLV[*dissect.ObjectiveFunctionList](a.TLVs); list != nil && len(list.Functions) > 0 {
			return m, when(list.Functions[0] < fewestSharedLinks || list.Functions[0] > fewestSharedNodes, objectiveIncompatible)
		}
	default:
		if t := dissect.FindTLV[*dissect.Bidirectional](a.TLVs); t != nil {
			m.Reverse, m.CoRouted = t.Reverse, t.CoRouted
		}
	}
	return m, lawful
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
