package track

import "github.com/pcepdump/pcepdump/dissect"

// AmongAlgorithms is a report, request or reply of a session in which it or an earlier
// one names an SR algorithm (RFC 9933). In other sessions none can be left out.
type AmongAlgorithms struct {
	*PathEntry
	// Constraint is the first SR-ALGORITHM TLV of its LSPA, or nil.
	Constraint *dissect.SRAlgorithm
}

// publishAlgorithms follows publishRoutes, which finds the algorithms of hops.
func (t *Tracker) publishAlgorithms(e *PathEntry, lspa *dissect.LSPA) {
	var constraint *dissect.SRAlgorithm
	if lspa != nil {
		constraint = dissect.FindTLV[*dissect.SRAlgorithm](lspa.TLVs)
	}
	if constraint != nil || e.Session.usesAlgorithms {
		e.Session.usesAlgorithms = true
		PublishFrom(&t.outlets.amongAlgorithms, &t.Bus, AmongAlgorithms{e, constraint})
	}
}
