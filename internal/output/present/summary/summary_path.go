package summary

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

const arrow = " > "

// path gives an entry's segment lists, or else its ERO. An empty ERO is worth a
// word only where it tells something, and is not just there because the grammar wants one.
func (s *summary) path(e *dissect.Entry, ero *dissect.ERO, emptyTells bool) {
	if s.multipath && s.segmentLists(e) || ero == nil {
		return
	}
	if hops := ero.Hops(); len(hops) > 0 {
		s.text = present.AppendRoute(s.phrase().add("via "), hops, arrow, hopLimit(hops))
	} else {
		s.sayIf(emptyTells, "empty path")
	}
}

// hopLimit lets a label stack run longer, as labels are short.
func hopLimit(hops []dissect.Subobject) int {
	if len(hops) > maxHops {
		if _, isLabel := hops[0].(*dissect.SRHop); isLabel {
			return maxLabels
		}
	}
	return maxHops
}

// segmentLists gives "via 16002 16009 (weight 3) and 16003 16009 (weight 1)". It
// says nothing, and reports false, where the first ERO says it all.
func (s *summary) segmentLists(e *dissect.Entry) bool {
	var shown [maxEntries]analyze.SegmentList
	count := 0
	for route := range e.Routes() {
		if route.Attrib == nil || route.Recorded() {
			continue
		}
		if count < len(shown) {
			shown[count] = segmentListOf(route)
		}
		count++
	}
	if first := &shown[0]; count <= 1 && first.Color == 0 && !first.Reverse && !first.Backup {
		return false
	}
	t := s.phrase().add("via ")
	for i, list := range shown[:min(count, len(shown))] {
		t = present.AppendSegments(t.addIf(i > 0, " and "), list, arrow, hopLimit(list.Hops))
		t = text(present.AppendUse(t.add(" ("), list)).add(")")
	}
	if count > len(shown) {
		t = t.add(" and ").number(count - len(shown)).add(" more")
	}
	s.text = t
	return true
}

func segmentListOf(route dissect.Route) analyze.SegmentList {
	list, tlvs := analyze.SegmentList{Weight: 1, Reverse: route.Attrib.Reverse, Hops: route.Hops()}, route.Attrib.TLVs
	if tlv := dissect.FindTLV[*dissect.MultipathWeight](tlvs); tlv != nil {
		list.Weight = tlv.Weight
	}
	if tlv := dissect.FindTLV[*dissect.MultipathBackup](tlvs); tlv != nil {
		list.Backup = tlv.PureBackup
	}
	if tlv := dissect.FindTLV[*dissect.Color](tlvs); tlv != nil {
		list.Color = tlv.Color
	}
	return list
}
