package track

import "hash/maphash"

// hashSeed keeps a peer from choosing names or groups that collide.
var hashSeed = maphash.MakeSeed()

// A groupIndex finds a session's groups. Those that differ only in their ID are
// neighbours in it, and those whose slots collide are chained through sameSlot.
type groupIndex struct {
	slots pagedMap[Group]
}

func (k *GroupKey) slot() uint64 {
	scope := maphash.Comparable(hashSeed, k.Source) + uint64(k.Type)
	if k.extra != "" {
		scope ^= maphash.String(hashSeed, k.extra)
	}
	return scope<<16 | uint64(k.ID)
}

func (g *Group) orSameSlot(key GroupKey) *Group {
	for g != nil && g.Key != key {
		g = g.sameSlot
	}
	return g
}

func (x *groupIndex) get(key GroupKey) *Group  { return x.slots.get(key.slot()).orSameSlot(key) }
func (x *groupIndex) peek(key GroupKey) *Group { return x.slots.peek(key.slot()).orSameSlot(key) }

func (x *groupIndex) add(g *Group) {
	slot := g.Key.slot()
	g.sameSlot = x.slots.get(slot)
	x.slots.set(slot, g)
}

func (x *groupIndex) remove(g *Group) {
	slot := g.Key.slot()
	first := x.slots.get(slot)
	link := &first
	for *link != g {
		link = &(*link).sameSlot
	}
	if *link = g.sameSlot; first != nil {
		x.slots.set(slot, first)
	} else {
		x.slots.delete(slot)
	}
}

func (x *groupIndex) all(yield func(*Group) bool) {
	for g := range x.slots.all {
		for ; g != nil; g = g.sameSlot {
			if !yield(g) {
				return
			}
		}
	}
}
