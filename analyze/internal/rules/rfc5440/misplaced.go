package rfc5440

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// A misplaced object stands on the wrong side of a neighbour that is in its place, or repeats it.
type misplaced struct {
	*dissect.ObjectHeader
	neighbour *dissect.ObjectHeader
}

// A placed object is one whose order is judged.
type placed struct {
	*dissect.ObjectHeader
	position
	// before precedes it in the weightiest orderly run that it ends, which has this weight.
	before *placed
	weight int
}

// backboneClasses are what an entry is built around. Where either of two objects
// could be moved, the other one is out of place.
const backboneClasses classSet = 1<<dissect.ClassLSP | 1<<dissect.ClassERO | 1<<dissect.ClassRRO | 1<<dissect.ClassError | 1<<dissect.ClassNotification

// misplacedIn returns the fewest objects without which the rest are in order: the first of each class.
func misplacedIn(t dissect.MessageType, objects []dissect.Object) (found []misplaced) {
	var all []*placed
	for i, object := range objects {
		header := object.Header()
		if header.Class == dissect.ClassPathAttrib {
			break
		}
		if place := positionOf(t, header.Class, objects, i); place.rank != 0 {
			all = append(all, &placed{ObjectHeader: header, position: place})
		}
	}
	run := orderlyRun(all)
	next := 0
	for _, p := range all {
		if next < len(run) && run[next] == p {
			next++
		} else if !slices.ContainsFunc(found, func(m misplaced) bool { return m.Class == p.Class }) {
			found = append(found, misplaced{p.ObjectHeader, p.clash(run[:next], run[next:])})
		}
	}
	return found
}

// orderlyRun returns the most objects that are in the grammar's order among themselves.
func orderlyRun(all []*placed) (run []*placed) {
	var byRank [len(grammar{})]*placed
	last := &placed{}
	for _, p := range all {
		for _, earlier := range byRank {
			if earlier != nil && p.mayFollow(earlier.rank) && earlier.weight > p.weight {
				p.before, p.weight = earlier, earlier.weight
			}
		}
		if p.weight += 2; backboneClasses>>p.Class&1 != 0 {
			p.weight++
		}
		if best := byRank[p.rank]; best == nil || p.weight > best.weight {
			byRank[p.rank] = p
		}
		if p.weight > last.weight {
			last = p
		}
	}
	for ; last != nil; last = last.before {
		run = append(run, last)
	}
	slices.Reverse(run)
	return run
}

// clash returns the object that keeps p out of the run, which it splits in two.
func (p *placed) clash(earlier, later []*placed) *dissect.ObjectHeader {
	for _, other := range earlier {
		if !p.mayFollow(other.rank) {
			return other.ObjectHeader
		}
	}
	for _, other := range slices.Backward(later) {
		if !other.mayFollow(p.rank) {
			return other.ObjectHeader
		}
	}
	return p.ObjectHeader
}
