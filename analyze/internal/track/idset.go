package track

import (
	"slices"
	"sort"
)

// maxIDRanges bounds an IDSet. Counters need one range; random IDs would need one each.
const maxIDRanges = 256

// An IDSet remembers which request IDs a side has used. When it is full it
// joins neighbours, so it may claim an ID that was never used but never
// forgets one: it cannot cause an accusation.
type IDSet struct {
	ranges []idRange // sorted and disjoint
}

type idRange struct{ first, last uint32 }

// search returns the index of the first range that does not end before id.
func (s *IDSet) search(id uint32) int {
	return sort.Search(len(s.ranges), func(i int) bool { return s.ranges[i].last >= id })
}

// Has reports whether the ID may have been used.
func (s *IDSet) Has(id uint32) bool {
	i := s.search(id)
	return i < len(s.ranges) && s.ranges[i].first <= id
}

func (s *IDSet) add(id uint32) {
	i := s.search(id)
	switch {
	case i < len(s.ranges) && s.ranges[i].first <= id:
	case i > 0 && (s.ranges[i-1].last == id-1 || len(s.ranges) == maxIDRanges):
		s.ranges[i-1].last = id
	case len(s.ranges) == maxIDRanges:
		s.ranges[0].first = id
	default:
		s.ranges = slices.Insert(s.ranges, i, idRange{id, id})
	}
}
