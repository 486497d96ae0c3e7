package track

import "iter"

// A Group is an association group with its members, the last used first.
type Group struct {
	Key         GroupKey
	table       *Table
	first, last *Member
	sameSlot    *Group // in the groupIndex
	Notes       Notes
	// counts is how many members that count have each trait, in epoch.
	counts [traitCount]int32
	epoch  epoch
	// Reported counts the members that are not merely proposed.
	Reported int32
	// shared says that it is in sharedGroups.
	shared bool
}

// Group returns the one that has a reported or proposed member under the key, or nil.
func (t *Table) Group(key GroupKey) *Group {
	g := t.groups.get(key)
	if g != nil {
		g.refresh(t.pcc.epoch)
	}
	return g
}

// PeekGroup is Group for several readers at once, who ask for no count.
func (t *Table) PeekGroup(key GroupKey) *Group { return t.groups.peek(key) }

// Groups yields them in no particular order.
func (t *Table) Groups(yield func(*Group) bool) { t.groups.all(yield) }

// Members yields all of them, whether they count or not.
func (g *Group) Members(yield func(*Member) bool) {
	for m := g.first; m != nil; m = m.next {
		if !yield(m) {
			return
		}
	}
}

// Count returns how many members that count have the trait. A nil group has none.
func (g *Group) Count(t Trait) int {
	if g == nil {
		return 0
	}
	return int(g.counts[t])
}

// With yields each member that counts and has the trait. Those yielded move to the
// front, so the next search is short however large the group.
func (g *Group) With(t Trait) iter.Seq[*Member] {
	return func(yield func(*Member) bool) {
		left := g.Count(t)
		if left == 0 {
			return
		}
		for m, next := g.first, (*Member)(nil); m != nil && left > 0; m = next {
			if next = m.next; !m.counted() || !m.States(t) {
				continue
			}
			if left--; m != g.first {
				g.detach(m)
				g.attach(m, nil, g.first)
			}
			if !yield(m) {
				return
			}
		}
	}
}

// refresh drops the members from before a gap out of the counts.
func (g *Group) refresh(now epoch) {
	if g.epoch != now {
		g.epoch, g.counts = now, [traitCount]int32{}
	}
}

func (g *Group) attach(m, prev, next *Member) {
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

func (g *Group) detach(m *Member) {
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
