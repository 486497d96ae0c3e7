package track

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// Joined is a membership that is new or has changed, in a report or a request.
type Joined struct {
	*StatefulEntry
	Statement
	Key GroupKey
	// Group is nil if this would be its first member.
	Group *Group
	// Repeated says that the membership was reported like this before, and was faulty then.
	Repeated bool

	// requested says that it is reported as the PCE asked for it.
	requested bool

	object *dissect.Association // nil when only the path's identifiers changed
	paths  pathSet
}

// JoinedProtection is a Joined of a path protection group.
type JoinedProtection struct{ *Joined }

// JoinedDisjoint is a Joined of a disjoint group, with its object.
type JoinedDisjoint struct {
	*Joined
	Object *dissect.Association
}

// A Standing says whether a new member is to be held against later ones.
type Standing struct {
	// Fault is 0 unless it is faulty.
	Fault Fault
	// InDoubt says that it may be.
	InDoubt bool
}

// A Fault numbers what is wrong with a member. The tracker only keeps it.
type Fault int32

// Sound reports that the member is to count.
func (s Standing) Sound() bool { return s == Standing{} }

// join publishes a membership, and returns it with its standing. before is the
// LSP's reported place in the group, or nil.
func (t *Tracker) join(e *StatefulEntry, object *dissect.Association, key GroupKey, said Statement, before *Member, paths pathSet) (*Joined, Standing) {
	j := &t.joined
	repeated := before != nil && before.Fault != 0 && before.Statement == said
	requested := e.Kind == Report && (e.Answers.proposedFor(key).allows(&said) || before != nil && before.requested && before.Statement == said)
	*j = Joined{e, said, key, e.Table.Group(key), repeated, requested, object, paths}
	switch key.Type {
	case dissect.AssociationProtection:
		PublishFrom(&t.outlets.joinedProtection, &t.Bus, JoinedProtection{j})
	case dissect.AssociationDisjoint:
		Publish(&t.Bus, &JoinedDisjoint{j, object})
	case dissect.AssociationSingleSided, dissect.AssociationDoubleSided:
		Publish(&t.Bus, &JoinedBidirectional{j})
	}
	t.outlets.joined.Publish(j)
	standing := t.Standing()
	if !standing.Sound() {
		e.Table.LastUnsoundJoin, e.Table.unsoundJoinTime = e.At.Message, e.At.Time
	}
	return j, standing
}

// Where returns the field that states a trait of the member.
func (j *Joined) Where(t Trait) dissect.Span {
	switch isEnd := t == Source || t == Destination; {
	case t == TunnelID && j.Identifiers != nil:
		return j.Field(j.Identifiers.Span, "Tunnel ID")
	case isEnd && j.Endpoints != nil && j.Kind != Report:
		return j.Endpoints.Span
	case isEnd && j.Identifiers != nil:
		return j.Identifiers.Span
	case j.object == nil:
		return dissect.Span{}
	}
	if tlv := dissect.FindTLV[*dissect.PathProtection](j.object.TLVs); tlv != nil && j.Key.isProtection() {
		return tlv.Span
	}
	return j.object.Span
}

// Others yields each member that counts and has the trait, in this session and then
// on the other routers of its PCE, but not those of the joining LSP itself.
func (j *Joined) Others(t Trait, yield func(*Member) bool) {
	for m := range j.Group.With(t) {
		if !j.isOwn(m) && !yield(m) {
			return
		}
	}
	if !j.Table.SharesGroups() {
		return
	}
	for _, g := range j.Table.Elsewhere(j.Key) {
		for m := range g.With(t) {
			if !j.isOwnAtAnotherAddress(m) && !yield(m) {
				return
			}
		}
	}
}

// Count returns how many members Others may yield at most.
func (j *Joined) Count(t Trait) int {
	count := j.Group.Count(t)
	if j.Table.SharesGroups() {
		for _, g := range j.Table.Elsewhere(j.Key) {
			count += g.Count(t)
		}
	}
	return count
}

func (j *Joined) isOwn(m *Member) bool {
	return m.LSP != nil && m.LSP == j.Known && j.Kind != Instantiation
}

// isOwnAtAnotherAddress allows for a router that speaks from two addresses, with no ID to show it.
func (j *Joined) isOwnAtAnotherAddress(m *Member) bool {
	return m.Label().Name == j.Label.Name && !j.Table.otherHeadEnd(m.Table())
}

// Unsettled reports that the sender may leave a member out of account, though the
// receiver may count it: one whose place is in doubt, an orphan that the joining LSP
// replaces, and for a PCC what only the PCE has said. What the PCE has asked to end
// or alter binds neither the PCE, nor a PCC that confirms its requests one at a time.
func (j *Joined) Unsettled(m *Member) bool {
	switch table := m.Table(); {
	case !table.Holds(m), table == j.Table && m.LSP != nil && j.mayReplace(m.LSP):
		return true
	case j.Kind == Report && (m.Proposed() || m.tie == implied):
		return true
	case j.Kind == Report && j.Answers == nil:
		return false
	default:
		return m.changing > 0 || m.LSP != nil && table.BeingDeleted(m.LSP)
	}
}

// mayReplace reports that the LSP is an orphan which has the name of the joining one, or may have.
func (j *Joined) mayReplace(l *LSP) bool {
	return l.Orphan() && l != j.Known && (l.Name == j.Label.Name || j.Kind == Instantiation && !l.NameKnown)
}

// SenderKnewOf says whether the sender knew of another member, and had not asked to end it.
func (j *Joined) SenderKnewOf(m *Member) Certainty {
	switch table := m.Table(); {
	case table != j.Table && (m.At.Time > j.At.Time || !table.pcc.Session.AliveAt(j.At.Time)):
		return Unsure
	case j.Kind == Report && j.mayBeDoingOfPCE(m):
		return Unsure
	case j.Kind == Report, m.Proposed() && m.Request.SurelyPending():
		return Yes
	case m.Proposed(), !table.AllRequestsSeenFor(m.LSP):
		return Unsure
	case m.requested && (!j.HasTunnelID || j.TunnelID == m.TunnelID):
		// The PCE needs no report to know of a member that it asked for, except for its Tunnel ID.
		return Yes
	}
	return m.Table().pcc.Peer.learntBy(j.At.Time, m.offset)
}

// mayBeDoingOfPCE reports that a reported clash with the member may be only what the
// PCE asked for: on another router, of which the PCC knows nothing, or in requests
// that the capture lacks.
func (j *Joined) mayBeDoingOfPCE(m *Member) bool {
	if m.Table() != j.Table {
		return j.requested || !j.Receiver.SinceOpen || !j.Table.Whole()
	}
	return j.SRPID() != 0 && !j.Table.AllRequestsSeenFor(m.LSP)
}

// ReceiverKnewOf says whether the receiver must know of another member. A PCC
// knows nothing of other routers'.
func (j *Joined) ReceiverKnewOf(m *Member) Certainty {
	switch table := m.Table(); {
	case table == j.Table && j.Kind == Report && table.refusalMayBeLost(m):
		return Unsure
	case table == j.Table:
		return Yes
	case j.Kind != Report:
		return No
	case table.Whole() && table.pcc.Peer.learntBy(j.At.Time, m.offset) == Yes:
		return Yes
	}
	return Unsure
}

// ConfirmsFaulty reports that the PCE asked for this membership, and that its request was faulty.
func (j *Joined) ConfirmsFaulty() bool {
	asked := j.Answers.proposedFor(j.Key)
	return asked != nil && asked.Fault != 0
}

// ChangedLater reports that a later entry of the message ends or alters a membership.
func (j *Joined) ChangedLater(m *Member) bool {
	entries := j.laterEntries()
	for i := range entries {
		if entry := &entries[i]; m.LSP != nil && m.Table() == j.Table && entry.LSP != nil && entry.LSP.PLSPID == m.LSP.ID && alters(entry, m) {
			return true
		}
	}
	return false
}

func alters(entry *dissect.LSPEntry, m *Member) bool {
	if entry.LSP.Remove || entry.SRP != nil && entry.SRP.Remove {
		return true
	}
	t := m.Tunnel
	if ids := dissect.FindTLV[*dissect.LSPIdentifiers](entry.LSP.TLVs); ids != nil && (m.Group.Key.isProtection() || m.Group.Key.IsBidirectional()) {
		t = tunnelOf(ids)
	}
	return t != m.Tunnel || slices.ContainsFunc(entry.Associations, func(object *dissect.Association) bool {
		return groupKeyOf(object, m.LSP).Covers(m.Group.Key) && (object.Remove || statementOf(object, t) != m.Statement)
	})
}

// An OtherGroup is what stands for the joining path in another path protection group.
type OtherGroup struct {
	Key GroupKey
	Statement
	// SenderKnew is Yes unless the sender is a PCE that may not have known.
	SenderKnew Certainty
}

// maxOtherGroups is how many associations of the entry, and how many of the LSP's
// memberships, OtherGroups looks at. Sound memberships all agree, so a few are enough.
const maxOtherGroups = 64

// OtherGroups yields those that stand earlier in the entry, and then those that
// were reported and that the entry does not change. It yields none unless an
// ASSOCIATION object made the join.
func (j JoinedProtection) OtherGroups(yield func(OtherGroup) bool) {
	if j.object == nil {
		return
	}
	for i := range j.groups.list[:min(maxOtherGroups, len(j.groups.list))] {
		a := &j.groups.list[i]
		if a.Object == j.object {
			break
		}
		if a.Key.isProtection() && a.Key != j.Key && !a.Leaves && !yield(OtherGroup{a.Key, statementOf(a.Object, j.Tunnel), Yes}) {
			return
		}
	}
	if j.Known == nil || j.Kind == Instantiation {
		return
	}
	seen := 0
	for m := range j.Known.ProtectionMemberships {
		if seen++; seen > maxOtherGroups || j.standsElsewhere(m) && !yield(OtherGroup{m.Group.Key, m.Statement, j.SenderKnewOf(m)}) {
			return
		}
	}
}

func (j *Joined) standsElsewhere(m *Member) bool {
	if m.Proposed() || m.Group.Key == j.Key || m.paths&j.paths == 0 || !j.Table.Holds(m) {
		return false
	}
	if j.Kind == Report && m.tie == implied || j.Kind != Report && m.changing > 0 {
		return false
	}
	return !j.groups.mention(m.Group.Key, func(a *Association) bool {
		return a.Leaves || a.Object.Offset < j.object.Offset || statementOf(a.Object, m.Tunnel) != m.Statement
	})
}
