package present

import (
	"strconv"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// AppendRoute appends at most limit hops of a route, without the SRLGs recorded
// between them. Labels and SRv6 SIDs are a stack, "16002 16009"; the arrow parts all else.
func AppendRoute(dst []byte, route []dissect.Subobject, arrow string, limit int) []byte {
	hops, inStack := 0, false
	for _, hop := range route {
		switch hop := hop.(type) {
		case *dissect.SRLGHop:
			continue
		case *dissect.PrefixHop: // The usual case goes the short way.
			if hops < limit && int(hop.PrefixLength) == hop.Address.BitLen() {
				if hops++; hops > 1 {
					dst = append(dst, arrow...)
				}
				dst, inStack = hop.Address.AppendTo(dst), false
				continue
			}
		}
		stacks := isSID(hop)
		switch hops++; {
		case hops == 1, hops > limit+1:
		case stacks && inStack:
			dst = append(dst, ' ')
		default:
			dst = append(dst, arrow...)
		}
		if inStack = stacks; hops <= limit {
			dst = appendHop(dst, hop)
		}
	}
	if hops > limit {
		dst = append(strconv.AppendInt(append(dst, "... ("...), int64(hops), 10), " hops)"...)
	}
	return dst
}

// Route returns a whole route as AppendRoute writes it.
func Route(route []dissect.Subobject, arrow string) string {
	return string(AppendRoute(nil, route, arrow, len(route)))
}

// Hop returns one hop as AppendRoute writes it.
func Hop(hop dissect.Subobject) string { return string(appendHop(nil, hop)) }

func isSID(hop dissect.Subobject) bool {
	switch hop := hop.(type) {
	case *dissect.SRHop:
		return hop.MPLS && !hop.NoSID
	case *dissect.SRv6Hop:
		return !hop.NoSID
	}
	return false
}

func appendHop(dst []byte, hop dissect.Subobject) []byte {
	switch hop := hop.(type) {
	case *dissect.SRHop:
		if isSID(hop) {
			return appendNumber(dst, hop.Label())
		}
	case *dissect.SRv6Hop:
		if isSID(hop) {
			return hop.SID.AppendTo(dst)
		}
	}
	return append(dst, hop.String()...)
}

func appendNumber(dst []byte, n uint32) []byte { return strconv.AppendUint(dst, uint64(n), 10) }

// SegmentLists returns the intended paths of a route. An ERO alone is one list.
func SegmentLists(route analyze.Route) []analyze.SegmentList {
	if len(route.SegmentLists) > 0 || len(route.Intended) == 0 {
		return route.SegmentLists
	}
	return []analyze.SegmentList{{Weight: 1, Hops: route.Intended}}
}

// AppendSegments appends where a segment list leads: its hops, or the policy that stands for them.
func AppendSegments(dst []byte, list analyze.SegmentList, arrow string, limit int) []byte {
	switch {
	case len(list.Hops) > 0:
		return AppendRoute(dst, list.Hops, arrow, limit)
	case list.Color != 0:
		return appendNumber(append(dst, "the policy of colour "...), list.Color)
	}
	return append(dst, "an empty list"...)
}

// Segments returns a whole list as AppendSegments writes it.
func Segments(list analyze.SegmentList, arrow string) string {
	return string(AppendSegments(nil, list, arrow, len(list.Hops)))
}

// AppendUse appends what a segment list is for: "weight 3", "backup" or "reverse".
func AppendUse(dst []byte, list analyze.SegmentList) []byte {
	switch {
	case list.Reverse:
		return append(dst, "reverse"...)
	case list.Backup:
		return append(dst, "backup"...)
	}
	return appendNumber(append(dst, "weight "...), list.Weight)
}

// Use returns what AppendUse appends.
func Use(list analyze.SegmentList) string { return string(AppendUse(nil, list)) }
