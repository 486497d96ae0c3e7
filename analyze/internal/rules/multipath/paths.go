package multipath

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var attribMissing = &judge.Rule{
	ID: "multipath-attrib-missing", Section: "4.1", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(19, 36), Repeat: judge.OncePerSide, Unless: judge.Idle | judge.Echoed,
	Summary:    "One of several paths has no PATH-ATTRIB",
	Meaning:    "Where an LSP has several EROs, or several RROs, each must follow a PATH-ATTRIB. If none does, the finding is object-order.",
	Why:        "The receiver may drop the path, or give it another's weight.",
	UsualCause: "The object is left out where it would hold only defaults.",
	Judge: judge.On(func(v *judge.Verdict, m *track.Multipathed) {
		// A reply may offer further paths as alternatives, and a PATH-ATTRIB of another type is not decoded.
		if !hasPaths(m) || m.Message.Type == dissect.MessagePCRep || slices.ContainsFunc(m.Objects, isUnreadAttrib) {
			return
		}
		for _, class := range [...]dissect.ObjectClass{dissect.ClassERO, dissect.ClassRRO} {
			if bare := firstBare(m, class); v.Breaks(bare != nil) {
				v.Blame(bare.Span, "%s has several %ss, and one has no PATH-ATTRIB before it.", subject(m), class)
				return
			}
		}
	}),
}

func isUnreadAttrib(object dissect.Object) bool {
	raw, ok := object.(*dissect.RawObject)
	return ok && raw.Class == dissect.ClassPathAttrib
}

// firstBare returns the first route of the class without a PATH-ATTRIB, if there are several of the class.
func firstBare(m *track.Multipathed, class dissect.ObjectClass) (bare *dissect.ObjectHeader) {
	count, described := 0, false
	for route := range m.EachRoute {
		described = described || route.Attrib != nil
		if route.Object == nil || route.Object.Header().Class != class {
			continue
		}
		if count++; count > 1 && !described {
			return nil // object-order
		}
		if route.Attrib == nil && bare == nil {
			bare = route.Object.Header()
		}
	}
	if count < 2 {
		return nil
	}
	return bare
}

var routeMissing = &judge.Rule{
	ID: "multipath-route-missing", Section: "4.6", Level: judge.Must, Severity: judge.Error,
	Allows: judge.PCErr(6, 9), Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "A PATH-ATTRIB that no ERO or RRO follows",
	Meaning:    "Each PATH-ATTRIB describes the route after it (also §4.1). A composite path, which names a colour, needs an empty ERO. A report or request with no ERO at all is flagged as ero-missing.",
	Why:        "The receiver cannot pair the paths with their attributes.",
	UsualCause: "The ERO is left out when it has no hops, or the object is put after its route.",
	Judge: judge.On(func(v *judge.Verdict, m *track.Multipathed) {
		if !hasPaths(m) || !m.Has(dissect.ClassERO) {
			return
		}
		for route := range m.EachRoute {
			if v.Breaks(route.Object == nil) {
				v.Blame(route.Attrib.Span, "%s has a PATH-ATTRIB, with Path ID %d, that no route follows.", subject(m), route.Attrib.PathID)
				return
			}
		}
	}),
}

var idDuplicate = &judge.Rule{
	ID: "multipath-id-duplicate", Section: "5.2", Level: judge.Should, Severity: judge.Warning,
	Allows: judge.PCErr(10, 38), Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "Two paths of an LSP have one Path ID",
	Meaning:    "A Path ID other than 0 names one path of its LSP. An RRO may have that of its ERO.",
	Why:        "The receiver should refuse the message, and a reference to the path may mean either.",
	UsualCause: "The ID is a constant, or reverse paths are numbered afresh.",
	Judge: judge.On(func(v *judge.Verdict, m *track.Multipathed) {
		if !hasPaths(m) {
			return
		}
		type path struct {
			id       uint32
			recorded bool
		}
		seen := map[path]bool{}
		for route := range m.EachRoute {
			if route.Attrib == nil || route.Attrib.PathID == 0 || route.Object == nil {
				continue
			}
			p := path{route.Attrib.PathID, route.Recorded()}
			if seen[p] {
				v.Blame(m.Field(route.Attrib.Span, "Path ID"), "%s has two paths with Path ID %d.", subject(m), p.id)
				return
			}
			seen[p] = true
		}
		v.Pass()
	}),
}

var oppositeMismatch = &judge.Rule{
	ID: "multipath-opposite-mismatch", Section: "4.5", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(19, 37), Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "Two paths disagree on being each other's opposite",
	Meaning:    "A path that another names as its opposite must name that one too, and just one of them must have the R flag. It is judged only if both paths are in the same report or request.",
	Why:        "Probes of a segment list may return on the wrong path.",
	UsualCause: "The TLV is put on the forward path only.",
	Judge: judge.On(func(v *judge.Verdict, m *track.Multipathed) {
		if !hasPaths(m) {
			return
		}
		claims := oppositesIn(m)
		if len(claims) == 0 {
			return
		}
		paths, named := intendedByID(m), map[[2]uint32]bool{}
		for _, c := range claims {
			named[[2]uint32{c.by.PathID, c.PathID}] = true
		}
		for _, c := range claims {
			switch other := paths[c.PathID]; {
			case !v.Knows(other != nil && (c.by.PathID == 0 || paths[c.by.PathID] != nil) && !slices.ContainsFunc(other.TLVs, isUnreadOpposite)):
			case other.Reverse == c.by.Reverse:
				v.Blame(c.Span, "%s has path %d as the opposite of path %d, and their R flags are the same.", subject(m), c.PathID, c.by.PathID)
				return
			case v.Breaks(!named[[2]uint32{c.PathID, c.by.PathID}]):
				v.Blame(c.Span, "%s has path %d as the opposite of path %d, and not the other way round.", subject(m), c.PathID, c.by.PathID)
				return
			}
		}
	}),
}

// A claim is one path's naming of another as its opposite.
type claim struct {
	*dissect.MultipathOpposite
	by *dissect.PathAttrib
}

func oppositesIn(m *track.Multipathed) (claims []claim) {
	for route := range m.EachRoute {
		if route.Attrib == nil || route.Recorded() {
			continue
		}
		for _, tlv := range route.Attrib.TLVs {
			if opposite, ok := tlv.(*dissect.MultipathOpposite); ok && opposite.PathID != 0 {
				claims = append(claims, claim{opposite, route.Attrib})
			}
		}
	}
	return claims
}

// intendedByID has nil for an ID that two paths have.
func intendedByID(m *track.Multipathed) map[uint32]*dissect.PathAttrib {
	paths := map[uint32]*dissect.PathAttrib{}
	for route := range m.EachRoute {
		if route.Attrib == nil || route.Recorded() {
			continue
		}
		if _, taken := paths[route.Attrib.PathID]; taken {
			paths[route.Attrib.PathID] = nil
		} else {
			paths[route.Attrib.PathID] = route.Attrib
		}
	}
	return paths
}

// isUnreadOpposite reports a MULTIPATH-OPPDIR-PATH TLV in a layout of another version of the draft.
func isUnreadOpposite(tlv dissect.TLV) bool {
	const oppositeType = 63
	_, read := tlv.(*dissect.MultipathOpposite)
	return !read && tlv.Header().TLVType == oppositeType
}

var compositeNotEmpty = &judge.Rule{
	ID: "multipath-composite-not-empty", Section: "4.6", Level: judge.Should, Severity: judge.Warning,
	Allows: judge.PCErr(19, 21), Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "A path has both a colour and hops",
	Meaning:    "A PATH-ATTRIB with a COLOR TLV leads into the policy of that colour, and its ERO should be empty.",
	Why:        "The head-end ignores the hops.",
	UsualCause: "The LSP's own colour is repeated on each of its segment lists.",
	Judge: judge.On(func(v *judge.Verdict, m *track.Multipathed) {
		for route := range m.EachRoute {
			if ero, ok := route.Object.(*dissect.ERO); ok && track.IsComposite(route) && v.Breaks(len(ero.Hops()) > 0) {
				color := dissect.FindTLV[*dissect.Color](route.Attrib.TLVs)
				v.Blame(color.Span, "%s has a path into colour %d whose ERO is not empty.", subject(m), color.Color)
				return
			}
		}
	}),
}
