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

// readLists returns the intended forward paths that come with a PATH-ATTRIB.
func (s *Session) readLists(m *dissect.Message, e *dissect.LSPEntry) (lists []SegmentList, c code) {
	var ids []uint32
	for route := range e.Routes() {
		ero, intended := route.Object.(*dissect.ERO)
		if !intended || route.Attrib == nil {
			continue
		}
		list := SegmentList{route.Attrib.PathID, 1, routeOf(m, ero.Subobjects)}
		if t := dissect.FindTLV[*dissect.MultipathWeight](route.Attrib.TLVs); t != nil {
			list.Weight = t.Weight
		}
		repeated := list.PathID != 0 && slices.Contains(ids, list.PathID)
		c = cmp.Or(c, when(!s.speaksMultipath(), multipathNotAgreed), when(repeated, pathIDConflict))
		ids = append(ids, list.PathID)
		if !route.Attrib.Reverse {
			lists = append(lists, list)
		}
	}
	return lists, c
}

// checkInstallable returns the PCErr for sound paths that the router cannot install. It resolves no NAI.
func (s *pccSession) checkInstallable(e *dissect.Entry) (c code) {
	for route := range e.Routes() {
		if !isForward(route) {
			continue
		}
		labels, sids := all[*dissect.SRHop](route.Hops()), all[*dissect.SRv6Hop](route.Hops())
		unresolved := slices.ContainsFunc(labels, func(hop *dissect.SRHop) bool { return hop.NoSID }) ||
			slices.ContainsFunc(sids, func(hop *dissect.SRv6Hop) bool { return hop.NoSID })
		c = cmp.Or(c, when(unresolved, unsupportedParameter), s.ours.checkDepth(dissect.SetupSR, len(labels)), s.ours.checkDepth(dissect.SetupSRv6, len(sids)))
	}
	return c
}

// checkPaths returns the PCErr for the paths of an update or an instantiation.
func (s *pccSession) checkPaths(e *dissect.LSPEntry) code {
	count := 0
	for route := range e.Routes() {
		count += when(isForward(route) && !isPureBackup(route), 1)
	}
	return cmp.Or(s.checkRoutes(&e.Entry), s.checkSRv6Setup(&e.Entry, setupOf(e)), s.checkInstallable(&e.Entry),
		when(!e.LSP.P2MP && count > max(s.ours.maxLists, 1), tooManyLists))
}

func isForward(route dissect.Route) bool {
	_, intended := route.Object.(*dissect.ERO)
	return intended && (route.Attrib == nil || !route.Attrib.Reverse)
}

func isPureBackup(route dissect.Route) bool {
	return route.Attrib != nil && slices.ContainsFunc(all[*dissect.MultipathBackup](route.Attrib.TLVs), func(t *dissect.MultipathBackup) bool { return t.PureBackup })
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
