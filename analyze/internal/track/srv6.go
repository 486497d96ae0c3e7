package track

import "github.com/pcepdump/pcepdump/dissect"

// SRv6Routed is an ERO or RRO that has SRv6 hops.
type SRv6Routed struct {
	SegmentRouted
	// Count is the number of those hops.
	Count int
	// First says that no earlier route of the entry has any.
	First bool
}

// FirstSRv6Hop returns the first SRv6 hop that matches, or nil.
func (r *SRv6Routed) FirstSRv6Hop(matches func(*dissect.SRv6Hop) bool) *dissect.SRv6Hop {
	for _, hop := range r.Hops {
		if srv6, ok := hop.(*dissect.SRv6Hop); ok && matches(srv6) {
			return srv6
		}
	}
	return nil
}

func (t *Tracker) publishSRv6Route(r SRv6Routed) {
	r.form.note(WithOnlySRv6Hops, r.Count == len(r.Hops))
	r.form.note(WithSRv6SIDOrNAI, r.FirstSRv6Hop(func(hop *dissect.SRv6Hop) bool { return hop.NoSID && hop.NoNAI }) == nil)
	PublishFrom(&t.outlets.srv6Routed, &t.Bus, r)
}

// ReadsSRv6Hops says whether the speaker knows them. To one that does not, they are
// a malformed object (RFC 9603 §5.2.1).
func (sp *Speaker) ReadsSRv6Hops() Certainty {
	if sp.Form.Ever(WithSRv6SIDOrNAI) {
		return Yes
	}
	return sp.Supports(dissect.SetupSRv6)
}
