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

// publishRoutes looks only at decoded hops, since deferred ones are all IPv4.
func (t *Tracker) publishRoutes(e *PathEntry) {
	for _, object := range e.Objects {
		switch object := object.(type) {
		case *dissect.ERO:
			t.publishRoute(SegmentRouted{e, object.Span, object.Subobjects, false})
		case *dissect.RRO:
			t.publishRoute(SegmentRouted{e, object.Span, object.Subobjects, true})
		}
	}
}

func (t *Tracker) publishRoute(r SegmentRouted) {
	count := CountSIDs(r.Hops)
	if count == 0 {
		return
	}
	// A receiver may not know a pre-standard hop, or take an SRLG for a hop.
	r.form.note(WithOnlySRHops, count == len(r.Hops) && len(r.Message.Quirks) == 0)
	r.form.note(WithSIDOrNAI, r.FirstSRHop(func(hop *dissect.SRHop) bool { return hop.NoSID && hop.NoNAI }) == nil)
	t.outlets.segmentRouted.Publish(&t.Bus, r)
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

// CountSIDs returns the number of SR hops.
func CountSIDs(hops []dissect.Subobject) (count int) {
	for _, hop := range hops {
		if _, ok := hop.(*dissect.SRHop); ok {
			count++
		}
	}
	return count
}

// HasHop reports whether a hop is of type T.
func HasHop[T dissect.Subobject](hops []dissect.Subobject) bool {
	for _, hop := range hops {
		if _, ok := hop.(T); ok {
			return true
		}
	}
	return false
}
