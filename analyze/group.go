package analyze

import (
	"encoding/binary"
	"fmt"

	"github.com/pcepdump/pcepdump/dissect"
)

// A groupKey is a GroupID in the form that a map holds well.
type groupKey struct {
	source address
	// extra is empty, or a byte that says if a global source follows, and then the extended ID.
	extra string
	kind  dissect.AssociationType
	id    uint16
}

// allGroups is the ID that, with the R flag, means every group of a type and source.
const allGroups = 0xffff

func groupKeyOf(object *dissect.Association) groupKey {
	key := groupKey{source: addressOf(object.Source), kind: object.Type, id: object.ID}
	global := dissect.FindTLV[*dissect.GlobalAssociationSource](object.TLVs)
	extended := dissect.FindTLV[*dissect.ExtendedAssociationID](object.TLVs)
	if global == nil && (extended == nil || len(extended.ID) == 0) {
		return key
	}
	extra := append(make([]byte, 0, 32), 0)
	if global != nil {
		extra = binary.BigEndian.AppendUint32(append(extra[:0], 1), global.Source)
	}
	if extended != nil {
		extra = append(extra, extended.ID...)
	}
	key.extra = string(extra)
	return key
}

// covers reports whether the R flag on k takes an LSP out of the other group.
func (k groupKey) covers(other groupKey) bool {
	return k == other || k.id == allGroups && k.kind == other.kind && k.source == other.source
}

func (k groupKey) String() string { return fmt.Sprintf("group %d", k.id) }

// A statement is what a message says of one member.
type statement struct {
	tunnel
	protecting bool
	// scheme is the protection type, or the T, S, N and L flags of a disjoint group.
	scheme    uint8
	hasScheme bool
}

func statementOf(object *dissect.Association, t tunnel) statement {
	switch object.Type {
	case dissect.AssociationProtection:
		if tlv := dissect.FindTLV[*dissect.PathProtection](object.TLVs); tlv != nil {
			return statement{t, tlv.Protecting, uint8(tlv.Type), true}
		}
		return statement{tunnel: t}
	case dissect.AssociationDisjoint:
		if tlv := dissect.FindTLV[*dissect.DisjointnessConfiguration](object.TLVs); tlv != nil {
			return statement{scheme: uint8(diversityOf(tlv.Disjointness)), hasScheme: true}
		}
	}
	return statement{}
}

func (s *statement) protectionType() dissect.ProtectionType { return dissect.ProtectionType(s.scheme) }

func (s *statement) role() MemberRole {
	if s.protecting {
		return Protection
	}
	return Working
}

// A trait is something that a member may or may not state.
type trait uint8

const (
	isWorking trait = iota
	isProtecting
	statesScheme
	statesTunnelID
	statesSource
	statesDestination
	traitCount
)

func (s *statement) has(t trait) bool {
	switch t {
	case isWorking:
		return !s.protecting
	case isProtecting:
		return s.protecting
	case statesScheme:
		return s.hasScheme
	case statesTunnelID:
		return s.hasTunnelID
	case statesSource:
		return s.source != address{}
	}
	return s.destination != address{}
}

// A member is one LSP in one group: as reported, or as a pending request proposes.
type member struct {
	group *group
	lsp   *lsp // nil in an instantiation
	// request is nil for a reported membership.
	request    *exchange
	prev, next *member // in the group
	nextOfLSP  *member
	// broke is the rule that it breaks, or nil.
	broke *Rule

	at mark
	// offset is where the PCE could learn of it in the PCC's stream.
	offset int64
	statement
	// countedIn is the epoch in which it is held against later members, if any.
	countedIn epoch
	// changing counts the pending requests that would end or alter it.
	changing int32
	// paths are those in the group, and stating those of them that the statement is of.
	paths, stating pathSlots
	// requested says that the PCE asked for it as it is.
	requested, proposed bool
	// implied says that the report which confirmed the request left it out. It binds only the PCE.
	implied bool
}

func (m *member) label() lspLabel {
	if m.lsp != nil {
		return m.lsp.label()
	}
	return m.request.label
}

// A group is an association group with its members, the last used first.
type group struct {
	key         groupKey
	first, last *member
	sameSlot    *group // in the groupIndex
	// counts is how many counted members have each trait, in epoch.
	counts   [traitCount]int32
	epoch    epoch
	reported int32
}

// refresh drops the members from before a gap out of the counts.
func (g *group) refresh(now epoch) {
	if g.epoch != now {
		g.epoch, g.counts = now, [traitCount]int32{}
	}
}

func (m *member) counted() bool { return m.group != nil && m.countedIn == m.group.epoch }

func (m *member) tally(by int32) {
	for t := range traitCount {
		if m.has(t) {
			m.group.counts[t] += by
		}
	}
}

func (m *member) count() {
	m.countedIn = m.group.epoch
	m.tally(1)
}

func (m *member) uncount() {
	if m.counted() {
		m.tally(-1)
	}
	m.countedIn = noEpoch
}

// withTrait calls visit for each counted member that has the trait, until it
// returns false. Those visited move to the front, so the next search is short
// however large the group.
func (g *group) withTrait(t trait, visit func(*member) bool) {
	left := g.counts[t]
	for m := g.first; m != nil && left > 0; {
		next := m.next
		if m.counted() && m.has(t) {
			left--
			g.detach(m)
			g.attach(m, nil, g.first)
			if !visit(m) {
				return
			}
		}
		m = next
	}
}

func (g *group) attach(m, prev, next *member) {
	m.prev, m.next = prev, next
	if prev != nil {
		prev.next = m
	} else {
		g.first = m
	}
	if next != nil {
		next.prev = m
	} else {
		g.last = m
	}
}

func (g *group) detach(m *member) {
	if m.prev != nil {
		m.prev.next = m.next
	} else {
		g.first = m.next
	}
	if m.next != nil {
		m.next.prev = m.prev
	} else {
		g.last = m.prev
	}
	m.prev, m.next = nil, nil
}

// link puts a member, not yet counted, into its group and its LSP.
func (t *lspTable) link(m *member, key groupKey, g *group) {
	if g == nil {
		g = &group{key: key, epoch: t.pcc.epoch}
		t.groups.add(g)
	}
	m.group, m.countedIn = g, noEpoch
	g.attach(m, g.last, nil)
	t.members++
	if !m.proposed {
		if g.reported++; g.reported == 1 {
			t.reportedGroups++
		}
	}
	if m.lsp != nil {
		m.nextOfLSP, m.lsp.memberships = m.lsp.memberships, m
	}
}

func (t *lspTable) unlink(m *member) {
	g := m.group
	if g == nil {
		return
	}
	m.uncount()
	g.detach(m)
	m.group = nil
	t.members--
	if !m.proposed {
		if g.reported--; g.reported == 0 {
			t.reportedGroups--
		}
	}
	if g.first == nil {
		t.groups.remove(g)
		t.unwatch(g)
	}
	if m.lsp != nil {
		link := &m.lsp.memberships
		for *link != m {
			link = &(*link).nextOfLSP
		}
		*link = m.nextOfLSP
	}
}

// leave ends a membership for some paths, and altogether once it has none.
func (t *lspTable) leave(m *member, paths pathSlots) {
	if m.paths &^= paths; m.paths == 0 {
		t.unlink(m)
	} else if m.stating &^= paths; m.stating == 0 {
		m.uncount() // what is left had another role or type
	}
}

// membership returns the LSP's reported or proposed place in a group, or nil.
func (l *lsp) membership(key groupKey, proposed bool) *member {
	if l == nil {
		return nil
	}
	for m := l.memberships; m != nil; m = m.nextOfLSP {
		if m.proposed == proposed && m.group.key == key {
			return m
		}
	}
	return nil
}
