package track

import "github.com/pcepdump/pcepdump/dissect"

// SegmentRouted is an ERO or RRO that has SR hops.
type SegmentRouted struct {
	*PathEntry
	Span dissect.Span
	Hops []dissect.Subobject
	// Recorded says that it is an RRO.
	Recorded bool
}

// FirstSRHop returns the first SR hop that matches, or nil.
func (r *SegmentRouted) FirstSRHop(matches func(*dissect.SRHop) bool) *dissect.SRHop {
	for _, hop := range r.Hops {
		if sr, ok := hop.(*dissect.SRHop); ok && matches(sr) {
			return sr
		}
	}
	return nil
}

// IsToBeSetUp reports that the route is one that a PCE gives to a PCC.
func (r *SegmentRouted) IsToBeSetUp() bool {
	return !r.Recorded && r.Kind != Report && r.Kind != PathRequest
}

// Subject names the entry within a sentence. A path request or reply may be of no LSP.
func (e *PathEntry) Subject() string {
	if t := e.Message.Type; t == dissect.MessagePCReq || t == dissect.MessagePCRep {
		return "the " + t.String()
	}
	return e.Title().String()
}

// publishRoutes looks only at decoded hops, since deferred ones are all IPv4.
func (t *Tracker) publishRoutes(e *PathEntry) {
	first := true
	for _, object := range e.Objects {
		var r SegmentRouted
		switch object := object.(type) {
		case *dissect.ERO:
			r = SegmentRouted{e, object.Span, object.Subobjects, false}
		case *dissect.RRO:
			r = SegmentRouted{e, object.Span, object.Subobjects, true}
		default:
			continue
		}
		kinds := countHops(r.Hops)
		if kinds.withAlgorithm {
			e.Session.usesAlgorithms = true
		}
		// The setup type says which of the two kinds is out of place.
		if kinds.mpls > 0 && (kinds.srv6 == 0 || e.Setup != dissect.SetupSRv6) {
			t.publishSRRoute(r, kinds.mpls)
		}
		if kinds.srv6 > 0 {
			t.publishSRv6Route(SRv6Routed{r, kinds.srv6, first})
			first = false
		}
	}
}

// hopCount is how many segments of each kind a route has.
type hopCount struct {
	mpls, srv6    int
	withAlgorithm bool
}

func countHops(hops []dissect.Subobject) (count hopCount) {
	for _, hop := range hops {
		switch hop := hop.(type) {
		case *dissect.SRHop:
			count.mpls++
			count.withAlgorithm = count.withAlgorithm || hop.HasAlgorithm
		case *dissect.SRv6Hop:
			count.srv6++
			count.withAlgorithm = count.withAlgorithm || hop.HasAlgorithm
		}
	}
	return count
}

func (t *Tracker) publishSRRoute(r SegmentRouted, count int) {
	// A receiver may not know a pre-standard hop, or take an SRLG for a hop.
	r.form.note(WithOnlySRHops, count == len(r.Hops) && len(r.Message.Quirks) == 0)
	r.form.note(WithSIDOrNAI, r.FirstSRHop(func(hop *dissect.SRHop) bool { return hop.NoSID && hop.NoNAI }) == nil)
	PublishFrom(&t.outlets.segmentRouted, &t.Bus, r)
}

// SentSRHops reports that an earlier entry of the speaker had any.
func (sp *Speaker) SentSRHops() bool { return sp.Form.Ever(WithSIDOrNAI) }

// ReadsSRHops says whether the speaker knows them. To one that does not, they are
// a malformed object (RFC 8664 §5.2.1).
func (sp *Speaker) ReadsSRHops() Certainty {
	if sp.SentSRHops() {
		return Yes
	}
	return sp.Supports(dissect.SetupSR)
}

// SentForeignHops reports that it has sent SR or SRv6 hops to a peer that has shown no
// support for them, and to which they are malformed (RFC 8664 §5.2.1, and likewise RFC 9603).
// So are an EXRS (RFC 5521 §2.2.2) and the subobjects for domains (RFC 7897 §3.4.3.2).
func (sp *Speaker) SentForeignHops() bool {
	peer := sp.Peer
	return sp.SentSRHops() && peer.ReadsSRHops() != Yes || sp.Form.Ever(WithDomainOrEXRS) ||
		sp.Form.Ever(WithSRv6SIDOrNAI) && !peer.Form.Ever(WithSRv6SIDOrNAI) && peer.Supports(dissect.SetupSRv6) != Yes
}

// CountSIDs returns the number of SR hops.
func CountSIDs(hops []dissect.Subobject) int { return countHops(hops).mpls }

// HasHop reports whether a hop is of type T.
func HasHop[T dissect.Subobject](hops []dissect.Subobject) bool {
	for _, hop := range hops {
		if _, ok := hop.(T); ok {
			return true
		}
	}
	return false
}
