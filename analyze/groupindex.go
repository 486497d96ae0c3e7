package analyze

import "hash/maphash"

// hashSeed keeps a peer from choosing names or groups that collide.
var hashSeed = maphash.MakeSeed()

// A groupIndex finds a session's groups. Those that differ only in their ID are
// neighbours in it, and those whose slots collide are chained through sameSlot.
type groupIndex struct {
	slots pagedMap[group]
}

func (k *groupKey) slot() uint64 {
	scope := maphash.Comparable(hashSeed, k.source) + uint64(k.kind)
	if k.extra != "" {
		scope ^= maphash.String(hashSeed, k.extra)
	}
	return scope<<16 | uint64(k.id)
}

func (g *group) orSameSlot(key groupKey) *group {
	for g != nil && g.key != key {
		g = g.sameSlot
	}
	return g
}

func (x *groupIndex) get(key groupKey) *group  { return x.slots.get(key.slot()).orSameSlot(key) }
func (x *groupIndex) peek(key groupKey) *group { return x.slots.peek(key.slot()).orSameSlot(key) }

func (x *groupIndex) add(g *group) {
	slot := g.key.slot()
	g.sameSlot = x.slots.get(slot)
	x.slots.set(slot, g)
}

func (x *groupIndex) remove(g *group) {
	slot := g.key.slot()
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

func (x *groupIndex) all(yield func(*group) bool) {
	for g := range x.slots.all {
		for ; g != nil; g = g.sameSlot {
			if !yield(g) {
				return
			}
		}
	}
}
