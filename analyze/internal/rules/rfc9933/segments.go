package rfc9933

import (
	"iter"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A segment is what SR and SRv6 hops have in common.
type segment struct {
	dissect.Subobject
	setup dissect.SetupType
	// flagged is the A flag, and stated says that the algorithm is there too.
	flagged, stated bool
	algorithm       uint8
	// binds says that it is known to be a binding SID.
	binds bool
}

// bindingBehaviors are End.B6.Encaps, End.BM and End.B6.Encaps.Red (RFC 8986 §10.2),
// and the same with NEXT-CSID and with REPLACE-CSID (RFC 9800).
var bindingBehaviors = []uint16{14, 15, 27, 93, 94, 95, 114, 115, 127}

func segmentOf(hop dissect.Subobject) (s segment, isSegment bool) {
	switch hop := hop.(type) {
	case *dissect.SRHop:
		// Nothing is decoded after an NAI of unknown length.
		stated := hop.HasAlgorithm && !hop.AlgorithmMissing && (hop.NoNAI || hop.Local.IsValid())
		return segment{hop, dissect.SetupSR, hop.HasAlgorithm, stated, hop.Algorithm, false}, true
	case *dissect.SRv6Hop:
		return segment{hop, dissect.SetupSRv6, hop.HasAlgorithm, hop.HasAlgorithm, hop.Algorithm, slices.Contains(bindingBehaviors, hop.Behavior)}, true
	}
	return s, false
}

func routesOf(e *track.PathEntry) iter.Seq[dissect.Route] {
	return (&dissect.Entry{Objects: e.Objects}).Routes()
}

// findSegment returns the first that matches, in any route of the entry.
func findSegment(e *track.PathEntry, matches func(dissect.Route, segment) bool) (_ segment, found bool) {
	for route := range routesOf(e) {
		for _, hop := range route.Hops() {
			if s, ok := segmentOf(hop); ok && matches(route, s) {
				return s, true
			}
		}
	}
	return segment{}, false
}

// setupOf returns the setup type of the entry's LSP. Real peers often leave it unstated.
func setupOf(e *track.PathEntry) (setup dissect.SetupType, known bool) {
	if e.StatesSetup {
		return e.Setup, true
	}
	if s, found := findSegment(e, func(dissect.Route, segment) bool { return true }); found {
		return s.setup, true
	}
	switch {
	case e.Answers != nil && e.Answers.IntendsSetup:
		return e.Answers.Setup, true
	case e.Kind == track.PathRequest, e.Kind == track.Instantiation, len(dissect.FindObject[*dissect.ERO](e.Objects).Hops()) > 0:
		return dissect.SetupRSVP, true
	case e.Alive && e.Known.Setup != dissect.SetupRSVP:
		return e.Known.Setup, true
	}
	return setup, false
}

func isSegmentRouting(setup dissect.SetupType) bool {
	return setup == dissect.SetupSR || setup == dissect.SetupSRv6
}
