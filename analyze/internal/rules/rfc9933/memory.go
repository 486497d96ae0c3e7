package rfc9933

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A request is what an update, an instantiation or a path request said of algorithms.
type request struct {
	// constraint is nil without the TLV, and mandatory is the P flag of its LSPA.
	constraint *dissect.SRAlgorithm
	mandatory  bool
	// paths holds its EROs, if any hop has an algorithm.
	paths []path
	// agreed says that both Opens allow algorithms for its setup type.
	agreed bool
}

// A path is the hops of an ERO.
type path []pathHop

type pathHop struct {
	name      string
	algorithm uint8
	stated    bool
}

// mostPathsCompared keeps a message of thousands of paths from taking quadratic time.
const mostPathsCompared = 64

func pathOf(ero *dissect.ERO) path {
	hops := make(path, len(ero.Hops()))
	for i, hop := range ero.Hops() {
		s, _ := segmentOf(hop)
		hops[i] = pathHop{hop.String(), s.algorithm, s.stated}
	}
	return hops
}

func (p path) hasSameHops(other path) bool {
	return slices.EqualFunc(p, other, func(a, b pathHop) bool { return a.name == b.name })
}

// A reportedConstraint is the one that each report of an LSP has had, since one of them.
type reportedConstraint struct {
	stands bool
	// mandatory is the P flag of the latest LSPA.
	mandatory bool
	algorithm uint8
	since     track.Position
	// lspID is that of the path which had it last. It goes with that path.
	lspID uint16
}

// An awaitedPath is one that the first answer to its request had with other algorithms.
type awaitedPath struct {
	given path
	// reported is the latest report that had it as given.
	reported track.MessageID
}

func remember(_ *judge.Verdict, e *track.AmongAlgorithms) {
	answers.FollowInterim(e.PathEntry)
	switch e.Kind {
	case track.Report:
		followAwaitedPath(e)
		rememberReport(e)
	case track.Update, track.Instantiation, track.PathRequest:
		rememberRequest(e)
	}
}

func followAwaitedPath(e *track.AmongAlgorithms) {
	awaited := track.Noted[awaitedPath](&e.Known.Notes)
	if awaited == nil {
		return
	}
	for route := range routesOf(e.PathEntry) {
		if ero, ok := route.Object.(*dissect.ERO); ok {
			if given, i := firstChange([]path{awaited.given}, pathOf(ero)); given != nil && i < 0 {
				awaited.reported = e.At.Message
			}
		}
	}
}

func rememberReport(e *track.AmongAlgorithms) {
	lsp := dissect.FindObject[*dissect.LSP](e.Objects)
	var lspID uint16
	if ids := dissect.FindTLV[*dissect.LSPIdentifiers](lsp.TLVs); ids != nil {
		lspID = ids.LSPID
	}
	known := track.Noted[reportedConstraint](&e.Known.Notes)
	switch {
	case lsp.Remove && e.Alive && (known == nil || known.lspID != lspID):
		// The attributes of a path that goes say nothing of the one that stays (RFC 8231 §7.3).
	case e.Constraint != nil && !lsp.Remove:
		mandatory := dissect.FindObject[*dissect.LSPA](e.Objects).Process
		if known == nil || !known.stands || !e.Alive || known.algorithm != e.Constraint.Algorithm || mandatory && !known.mandatory {
			known = track.Note[reportedConstraint](&e.Known.Notes)
			*known = reportedConstraint{stands: true, algorithm: e.Constraint.Algorithm, since: e.Position()}
		}
		known.lspID, known.mandatory = lspID, mandatory
	case known != nil:
		known.stands = false
	}
}

func rememberRequest(e *track.AmongAlgorithms) {
	_, inHops := findSegment(e.PathEntry, func(_ dissect.Route, s segment) bool { return s.stated })
	if e.Constraint == nil && !inHops {
		return
	}
	asked := track.Note[request](&e.ForAnswer)
	asked.agreed = agreedFor(e.PathEntry) == track.Yes
	if e.Constraint != nil {
		asked.constraint, asked.mandatory = new(*e.Constraint), dissect.FindObject[*dissect.LSPA](e.Objects).Process
	}
	for route := range routesOf(e.PathEntry) {
		if ero, ok := route.Object.(*dissect.ERO); ok && inHops && len(asked.paths) < mostPathsCompared {
			asked.paths = append(asked.paths, pathOf(ero))
		}
	}
}

// askedIn returns what a lawful request said, or nil. x may be nil.
func askedIn(x *track.Exchange) *request {
	if x == nil || x.Ambiguous || !x.Intact() {
		return nil
	}
	if asked := track.Noted[request](&x.Notes); asked != nil && asked.agreed {
		return asked
	}
	return nil
}
