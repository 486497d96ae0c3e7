package rfc8231

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// comparePaths says in a sentence how the report's ERO differs from the one asked
// for, if it does. Loose hops leave the PCC a choice, and are not comparable.
func comparePaths(route track.Route, r *track.Reported) (change string, isComparable bool) {
	if change, isComparable, several := compareLists(route, r); several {
		return change, isComparable
	}
	if route.IsIn(r.Message, r.ERO) {
		return "", true
	}
	route.Inspect(func(request track.RouteObjects) {
		asked, reported := withoutSRLGs(request.ERO.Hops()), withoutSRLGs(r.ERO.Hops())
		isComparable = isStrict(asked)
		switch kept := len(reported); {
		case !isComparable, slices.EqualFunc(asked, reported, sameHop):
		case 0 < kept && kept < len(asked) && slices.EqualFunc(asked[:kept], reported, sameHop):
			change = fmt.Sprintf("The PCC reports %s with only the first %d of the %d hops that were asked for. It ends at %s, and lacks %s.",
				r.Label, kept, len(asked), reported[kept-1], phrase.Hops(asked[kept:]))
		default:
			change = fmt.Sprintf("The PCC reports the path of %s as %s; the request was for %s.", r.Label, phrase.Hops(reported), phrase.Hops(asked))
		}
	})
	return change, isComparable
}

func isStrict(hops []dissect.Subobject) bool {
	return len(hops) > 0 && !slices.ContainsFunc(hops, func(hop dissect.Subobject) bool { return hop.Header().Loose })
}

// compareLists is comparePaths where either side has several segment lists, which may come in any order.
func compareLists(route track.Route, r *track.Reported) (change string, isComparable, several bool) {
	if !route.HasPathAttrib() && !r.Has(dissect.ClassPathAttrib) {
		return "", false, false
	}
	route.Inspect(func(request track.RouteObjects) {
		asked, reported := track.ForwardLists(request.All.Objects), track.ForwardLists(r.Objects)
		several = len(asked) != 1 || len(reported) != 1
		isComparable = len(asked) > 0 && max(len(asked), len(reported)) <= track.MaxListsCompared &&
			!slices.ContainsFunc(asked, func(hops []dissect.Subobject) bool { return !isStrict(hops) })
		if !several || !isComparable {
			return
		}
		if lacking := firstNotAmong(asked, reported); lacking != nil {
			change = fmt.Sprintf("The PCC reports %s without the segment list %s, which was asked for.", r.Label, phrase.Hops(lacking))
		} else if extra := firstNotAmong(reported, asked); extra != nil {
			change = fmt.Sprintf("The PCC reports %s with the segment list %s, which was not asked for.", r.Label, phrase.Hops(extra))
		}
	})
	return change, isComparable, several
}

func firstNotAmong(lists, others [][]dissect.Subobject) []dissect.Subobject {
	for _, hops := range lists {
		hops = withoutSRLGs(hops)
		same := func(other []dissect.Subobject) bool { return slices.EqualFunc(hops, withoutSRLGs(other), sameHop) }
		if len(hops) > 0 && !slices.ContainsFunc(others, same) {
			return hops
		}
	}
	return nil
}

func withoutSRLGs(hops []dissect.Subobject) []dissect.Subobject {
	if !track.HasHop[*dissect.SRLGHop](hops) {
		return hops
	}
	return slices.DeleteFunc(slices.Clone(hops), func(hop dissect.Subobject) bool {
		_, isSRLG := hop.(*dissect.SRLGHop)
		return isSRLG
	})
}

// sameHop compares what two hops name, since a PCC may fill in or drop a segment's SID or NAI.
func sameHop(a, b dissect.Subobject) bool {
	switch first := a.(type) {
	case *dissect.SRHop:
		second, alike := b.(*dissect.SRHop)
		return alike && sameSegment(first, second)
	case *dissect.SRv6Hop:
		second, alike := b.(*dissect.SRv6Hop)
		return alike && sameSRv6Segment(first, second)
	}
	return a.String() == b.String()
}

func sameSegment(a, b *dissect.SRHop) bool {
	switch {
	case a.NoSID || b.NoSID || a.MPLS != b.MPLS:
		return a.NoNAI || b.NoNAI || a.Local == b.Local && a.Remote == b.Remote
	case a.MPLS:
		return a.Label() == b.Label()
	}
	return a.SID == b.SID
}

func sameSRv6Segment(a, b *dissect.SRv6Hop) bool {
	if a.NoSID || b.NoSID {
		return a.NoNAI || b.NoNAI || a.Local == b.Local && a.Remote == b.Remote
	}
	return a.SID == b.SID
}

// staysOnPath reports that the report's ERO is one that the LSP had before it, or may have had.
func staysOnPath(r *track.Reported) bool {
	if !r.Alive {
		return r.IsNew != track.Yes
	}
	return slices.ContainsFunc(r.Known.Paths, func(p track.Path) bool { return p.Route.IsIn(r.Message, r.ERO) })
}

// A shortfall is how a report falls short of its request. The zero one is none.
type shortfall struct {
	text string
	span dissect.Span
	// ofPath says that it lies in where the LSP goes, and unchanged that the LSP is as it was before the request.
	ofPath, unchanged bool
}

func shortfallOf(kind track.Kind, asked *track.Asked, r *track.Reported) shortfall {
	switch {
	case kind == track.Deletion:
		return shortfall{text: fmt.Sprintf("The deletion of %s is answered with a report of it as %s, and it is not removed.", r.Label, r.LSP.State), span: r.LSP.Span, unchanged: true}
	case kind == track.Reclamation && !r.LSP.Delegate:
		return shortfall{text: fmt.Sprintf("The PCE's request to take over %s is answered with the D flag clear: it is neither delegated nor refused.", r.Label), span: r.LSP.Span, unchanged: true}
	}
	if ids, wanted := r.Identifiers, asked.Destination; ids != nil && wanted != (track.Address{}) {
		if got := track.AddressOf(ids.Endpoint); got != wanted && got.Addr().BitLen() == wanted.Addr().BitLen() {
			return shortfall{text: fmt.Sprintf("The PCC reports %s with the destination %s; the request was for %s.", r.Label, got, wanted), span: ids.Span, ofPath: true}
		}
	}
	if asked.Segments && r.HasPath() && !r.Extended {
		// An LSP that is down on its old path claims nothing.
		if change, _ := comparePaths(asked.Route, r); change != "" && (track.IsUp(r.LSP.State) || !staysOnPath(r)) {
			return shortfall{text: change, span: r.ERO.Span, ofPath: true, unchanged: staysOnPath(r)}
		}
	}
	return roleShortfall(asked.Roles, r)
}

// mostRolesCompared keeps a message of thousands of groups from taking quadratic time.
const mostRolesCompared = 16

func roleShortfall(roles []track.AskedRole, r *track.Reported) shortfall {
	for _, asked := range roles[:min(len(roles), mostRolesCompared)] {
		for _, a := range r.Groups() {
			if role, stated := a.StatedRole(); stated && a.Key == asked.Group && role != asked.Role {
				return shortfall{
					text: fmt.Sprintf("The PCC reports %s as a %s LSP of group %d; the request was for a %s LSP.", r.Label, role, a.Key.ID, asked.Role),
					span: a.Object.Span, unchanged: r.IsNew != track.Yes,
				}
			}
		}
	}
	return shortfall{}
}
