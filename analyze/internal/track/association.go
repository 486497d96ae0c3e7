package track

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// An Association is one ASSOCIATION object of an entry.
type Association struct {
	Object *dissect.Association
	Key    GroupKey
	// Leaves says that its R flag is set, in a message where that has a meaning (RFC 8697 §6.1).
	Leaves bool
}

// Associated is any ASSOCIATION object.
type Associated struct {
	*PathEntry
	*Association
}

// ProtectionAssociated is one of a path protection group.
type ProtectionAssociated Associated

// DisjointAssociated is one of a disjoint group.
type DisjointAssociated Associated

// PolicyAssociated is one of an SR Policy, as RFC 9862 has it.
type PolicyAssociated Associated

// Left is an ASSOCIATION object that takes an LSP out of a group, or out of all.
type Left struct {
	*StatefulEntry
	*Association
}

// entryGroups holds the associations of an entry.
type entryGroups struct {
	list []Association
	// byKey indexes a long list.
	byKey map[GroupKey][]*Association
}

// Groups returns the entry's associations, in order.
func (e *PathEntry) Groups() []Association { return e.groups.list }

func (e *PathEntry) readGroups(objects []*dissect.Association) {
	const longestSearched = 8
	g := &e.groups
	g.list, g.byKey = g.list[:0], nil
	mayLeave := e.Message.Type == dissect.MessagePCRpt || e.Message.Type == dissect.MessagePCUpd
	for _, object := range objects {
		g.list = append(g.list, Association{object, groupKeyOf(object, e.Known), mayLeave && object.Remove})
	}
	for i := range g.list {
		e.Session.noteSource(g.list[i].Key.Type, g.list[i].Key.Source)
	}
	if len(g.list) > longestSearched {
		g.byKey = map[GroupKey][]*Association{}
		for i := range g.list {
			key := g.list[i].Key
			if key.ID == AllGroups {
				key = key.allOfSource()
			}
			g.byKey[key] = append(g.byKey[key], &g.list[i])
		}
	}
}

// mention reports whether an association that covers the group matches.
func (g *entryGroups) mention(key GroupKey, matches func(*Association) bool) bool {
	if g.byKey != nil {
		return slices.ContainsFunc(g.byKey[key], matches) || slices.ContainsFunc(g.byKey[key.allOfSource()], matches)
	}
	for i := range g.list {
		if a := &g.list[i]; a.Key.Covers(key) && matches(a) {
			return true
		}
	}
	return false
}

// Names reports whether the entry has an ASSOCIATION object of exactly this group.
func (e *PathEntry) Names(key GroupKey) bool {
	return e.groups.mention(key, func(a *Association) bool { return a.Key == key })
}

// Joins is Names for an object without the R flag.
func (e *PathEntry) Joins(key GroupKey) bool {
	return e.groups.mention(key, func(a *Association) bool { return a.Key == key && !a.Leaves })
}

func (t *Tracker) publishAssociation(e *PathEntry, a *Association) {
	fact := Associated{e, a}
	PublishFrom(&t.outlets.associated, &t.Bus, fact)
	switch a.Key.Type {
	case dissect.AssociationProtection:
		e.form.note(WithProtectionGroup, true)
		e.form.note(WithProtectionGroupInPathRequest, e.Kind == PathRequest)
		PublishFrom(&t.outlets.protectionAssociated, &t.Bus, ProtectionAssociated(fact))
	case dissect.AssociationDisjoint:
		PublishFrom(&t.outlets.disjointAssociated, &t.Bus, DisjointAssociated(fact))
	case dissect.AssociationSingleSided, dissect.AssociationDoubleSided:
		Publish(&t.Bus, &BidirectionalAssociated{e, a})
	case dissect.AssociationSRPolicy:
		PublishFrom(&t.outlets.policyAssociated, &t.Bus, PolicyAssociated(fact))
	}
}

// GroupsKnown reports that a member which the capture does not show does not exist.
func (e *StatefulEntry) GroupsKnown() bool {
	if e.Kind == Report {
		return e.Table.Whole()
	}
	return e.Table.Complete() && e.Sender.SinceOpen
}

// Restates reports that an association says only what the LSP's membership is already.
func (r *Reported) Restates(a Association) bool {
	m := r.Table.places(r.Known, a.Key, false)[roleIn(a.Object)]
	return m != nil && !a.Leaves && m.Statement == statementOf(a.Object, m.Tunnel)
}

// MayRepeatDeparture reports that the R flag may be for a group that has just gone,
// or that requests made and unmade before any report showed it.
func (l *Left) MayRepeatDeparture() bool {
	t := l.Table
	if l.Kind == Report && l.SRPID() != 0 {
		return true
	}
	// A report repeats it for each path, and on removal.
	repeats := l.Kind == Report && (l.LSP.Remove || len(l.Known.Paths) > 1)
	// The texts differ on whether a membership outlasts a break-before-make.
	outlasted := l.Known != nil && l.Known.resignalled
	return t.anyDissolved && (repeats || outlasted || !t.pcc.Peer.HadTimeFor(t.lastDissolved))
}

// noteDissolved is told how many groups there were before the report at offset.
func (t *Table) noteDissolved(before int, offset int64) {
	if t.ReportedGroups < before {
		t.lastDissolved, t.anyDissolved = offset, true
	}
}
