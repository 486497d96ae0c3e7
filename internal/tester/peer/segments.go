package peer

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// A SegmentList is one of several routes that share an LSP's traffic (draft-ietf-pce-multipath-14 §5.3).
type SegmentList struct {
	PathID, Weight uint32
	Route          Route
}

func (l SegmentList) equal(other SegmentList) bool {
	return l.PathID == other.PathID && l.Weight == other.Weight && l.Route.equal(other.Route)
}

func (s *Session) speaksMultipath() bool { return s.ours.maxLists > 0 && s.theirs.maxLists > 0 }

// routeObjects encodes a path as EROs or RROs. Without multipath, a session has only its first list.
func (s *Session) routeObjects(path Path, encode func(Route) pcep.Object) (objects []pcep.Object) {
	if len(path.Lists) == 0 || !s.speaksMultipath() {
		return []pcep.Object{encode(path.Route)}
	}
	for _, list := range path.Lists {
		var tlvs []pcep.TLV
		if list.Weight != 1 || s.owner.statesDefaults {
			tlvs = append(tlvs, pcepext.Weight(list.Weight))
		}
		objects = append(objects, pcepext.PathAttrib(list.PathID, pcep.LSPFlags(path.State)<<4, tlvs...), encode(list.Route))
	}
	return objects
}

// readLists returns the intended paths that come with a PATH-ATTRIB.
func (s *Session) readLists(m *dissect.Message, e *dissect.LSPEntry) (lists []SegmentList, c code) {
	for route := range e.Routes() {
		ero, intended := route.Object.(*dissect.ERO)
		if !intended || route.Attrib == nil {
			continue
		}
		list := SegmentList{route.Attrib.PathID, 1, routeOf(m, ero)}
		if t := dissect.FindTLV[*dissect.MultipathWeight](route.Attrib.TLVs); t != nil {
			list.Weight = t.Weight
		}
		repeated := list.PathID != 0 && slices.ContainsFunc(lists, func(other SegmentList) bool { return other.PathID == list.PathID })
		c = cmp.Or(c, when(!s.speaksMultipath(), multipathNotAgreed), when(repeated, pathIDConflict))
		lists = append(lists, list)
	}
	return lists, c
}

// checkRoutes returns the PCErr for a request's paths that the router cannot install.
func (s *pccSession) checkRoutes(e *dissect.LSPEntry) (c code) {
	count := 0
	for route := range e.Routes() {
		if ero, intended := route.Object.(*dissect.ERO); intended {
			count++
			c = cmp.Or(c, s.checkSegments(setupTypeOf(e.SRP.TLVs), ero))
		}
	}
	return cmp.Or(c, when(count > max(s.ours.maxLists, 1), tooManyLists))
}

// checkSegments follows RFC 8664 §5.2.1 and RFC 9603 §5.2.1, for a PCC that resolves no NAI.
func (s *pccSession) checkSegments(setup dissect.SetupType, ero *dissect.ERO) code {
	labels, sids := 0, 0
	for _, hop := range ero.Subobjects {
		switch segment := hop.(type) {
		case *dissect.SRHop:
			if labels++; segment.NoSID {
				return cmp.Or(when(segment.NoNAI, sidAndNAIAbsent), unsupportedParameter)
			}
		case *dissect.SRv6Hop:
			if sids++; segment.NoSID {
				return cmp.Or(when(segment.NoNAI, srv6SIDAndNAIAbsent), unsupportedParameter)
			}
		}
	}
	return cmp.Or(
		when(sids > 0 && setup != dissect.SetupSRv6, srv6NotAgreed),
		when(sids > 0 && sids < len(ero.Subobjects), mixedSRv6ERO),
		when(labels > 0 && labels < len(ero.Subobjects), mixedERO),
		s.ours.checkDepth(dissect.SetupSR, labels), s.ours.checkDepth(dissect.SetupSRv6, sids))
}

// checkDepth compares a number of hops with the limit in a router's Open.
func (o offer) checkDepth(setup dissect.SetupType, hops int) code {
	return cmp.Or(
		when(setup == dissect.SetupSR && o.msd > 0 && hops > o.msd, tooManySIDs),
		when(setup == dissect.SetupSRv6 && o.srv6MSD > 0 && hops > o.srv6MSD, tooManySRv6SIDs))
}

// checkLimits returns the PCErr that the router would answer a PCE's path with.
func (s *pceSession) checkLimits(setup dissect.SetupType, route Route, lists []SegmentList) code {
	c := s.theirs.checkDepth(setup, len(route))
	for _, list := range lists {
		c = cmp.Or(c, s.theirs.checkDepth(setup, len(list.Route)))
	}
	return cmp.Or(c, when(len(lists) > 0 && !s.speaksMultipath(), multipathNotAgreed), when(len(lists) > s.theirs.maxLists, tooManyLists))
}
