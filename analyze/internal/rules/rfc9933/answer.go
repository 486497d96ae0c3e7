package rfc9933

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var hopChanged = &judge.Rule{
	ID: "algorithm-hop-changed", Section: "5.1", Level: judge.Must, Severity: judge.Warning,
	Summary:    "The report of the PCE's path drops or changes the algorithm of a hop",
	Meaning:    "A PCC that reports the path which it was given must repeat each hop's algorithm. It is judged in the first answer to an update or an instantiation, which a later report within the answer window (--answer-window) may put right.",
	Why:        "A backup PCE cannot verify the SIDs.",
	UsualCause: "The PCC keeps only the SIDs of a path.",
	Judge: judge.On(func(v *judge.Verdict, e *track.AmongAlgorithms) {
		asked := askedIn(e.AcceptedRequest())
		if asked == nil || len(asked.paths) == 0 {
			return
		}
		for route := range routesOf(e.PathEntry) {
			ero, ok := route.Object.(*dissect.ERO)
			if !ok {
				continue
			}
			reported := pathOf(ero)
			given, i := firstChange(asked.paths, reported)
			if given == nil || !v.Breaks(i >= 0) {
				continue
			}
			at := ero.Hops()[i].Header().Span
			if hop := reported[i]; hop.stated {
				v.Given(neverRepeated(v, e, given)).Blame(at, "The PCC reports %s with algorithm %d for %s; the request had algorithm %d.", e.Label, hop.algorithm, hop.name, given[i].algorithm).Beside("Request", e.Answers.Mark)
			} else if s, _ := segmentOf(ero.Hops()[i]); !s.flagged { // else algorithm-field-missing
				v.Given(neverRepeated(v, e, given)).Blame(at, "The PCC reports %s with no algorithm for %s; the request had algorithm %d.", e.Label, hop.name, given[i].algorithm).Beside("Request", e.Answers.Mark)
			}
			return
		}
	}),
}

// neverRepeated returns the proof that no later report has the path as it was given.
func neverRepeated(v *judge.Verdict, e *track.AmongAlgorithms, given path) *judge.Proof {
	awaited, first := track.Note[awaitedPath](&e.Known.Notes), e.At.Message
	awaited.given = given
	return answers.NotPutRight(v, e.PathEntry, func() bool { return awaited.reported > first })
}

// firstChange returns the requested path that has the same hops, or nil, and the index
// of the first whose algorithm the report does not repeat, or -1.
func firstChange(requested []path, reported path) (given path, index int) {
	for _, p := range requested {
		if !p.hasSameHops(reported) {
			continue
		}
		given, index = p, -1
		for i := range p {
			if index < 0 && p[i].stated && p[i] != reported[i] {
				index = i
			}
		}
		if index < 0 {
			break
		}
	}
	return given, index
}

var constraintNotReported = &judge.Rule{
	ID: "algorithm-not-reported", Section: "5.2", Level: judge.Must, Severity: judge.Warning,
	Summary:    "A request has an SR-ALGORITHM TLV, and its report has none",
	Meaning:    "A PCC that accepts an update or an instantiation with the TLV must report it in its LSPA, within the answer window (--answer-window) of its first report.",
	Why:        "The next PCE to take the LSP over computes without the constraint.",
	UsualCause: "The PCC does not keep the TLVs of the LSPA.",
	Judge: judge.On(func(v *judge.Verdict, e *track.AmongAlgorithms) {
		if asked := askedIn(e.AcceptedRequest()); asked != nil && asked.constraint != nil && !passesOver(e, asked.mandatory) && v.Breaks(e.Constraint == nil) {
			v.Given(neverReported(v, e)).Blame(lspaOrStart(e), "The PCC reports %s with no SR-ALGORITHM TLV; the request was for algorithm %d.", e.Label, asked.constraint.Algorithm).Beside("Request", e.Answers.Mark)
		}
	}),
}

// passesOver reports that the sender ignores an LSPA that its peer left optional (§5.2.2, RFC 9753 §3.3).
func passesOver(e *track.AmongAlgorithms, mandatory bool) bool {
	lspa := dissect.FindObject[*dissect.LSPA](e.Objects)
	return !mandatory && e.Session.Agreed.Relax != track.No && (lspa == nil || lspa.Ignore)
}

// neverReported returns the proof that no later report has the TLV.
func neverReported(v *judge.Verdict, e *track.AmongAlgorithms) *judge.Proof {
	l, first := e.Known, e.At.Message
	return answers.NotPutRight(v, e.PathEntry, func() bool {
		later := track.Noted[reportedConstraint](&l.Notes)
		return later != nil && later.since.Message >= first
	})
}

func lspaOrStart(e *track.AmongAlgorithms) dissect.Span {
	if lspa := dissect.FindObject[*dissect.LSPA](e.Objects); lspa != nil {
		return lspa.Span
	}
	return e.Start()
}

var constraintDropped = &judge.Rule{
	ID: "algorithm-not-in-update", Section: "5.2", Level: judge.Must, Severity: judge.Warning,
	Summary:    "An LSP is reported with an SR-ALGORITHM TLV, and its update has none",
	Meaning:    "A PCE that has had the TLV in a report must put it in the LSPA of its updates. One that gives the delegation back is exempt.",
	Why:        "The PCC cannot tell whether the path keeps to the algorithm, and may drop the constraint.",
	UsualCause: "The PCE sends only the ERO in an update.",
	Judge: judge.On(func(v *judge.Verdict, e *track.AmongAlgorithms) {
		if e.Kind != track.Update || e.Known == nil || e.IsIdle() {
			return
		}
		known := track.Noted[reportedConstraint](&e.Known.Notes)
		if known == nil || !known.stands || e.Known.IsReplacing(known.lspID) || agreedFor(e.PathEntry) == track.No || passesOver(e, known.mandatory) || !v.Breaks(e.Constraint == nil) {
			return
		}
		knowsNewest := len(e.Known.Paths) == 1 || e.Table.AllReportsSeenOf(e.Known)
		if v.Knows(e.Alive && knowsNewest && agreedFor(e.PathEntry) == track.Yes && e.SenderTookIn(known.since.Offset) == track.Yes) {
			v.Blame(lspaOrStart(e), "%s has no SR-ALGORITHM TLV, and the LSP is reported with algorithm %d.", e.Title(), known.algorithm).Beside("Report", known.since.Mark)
		}
	}),
}

var constraintBroken = &judge.Rule{
	ID: "algorithm-constraint-broken", Section: "5.2", Level: judge.Must, Severity: judge.Warning,
	Unless:  judge.Idle,
	Summary: "A path under a strict algorithm constraint has a SID of another algorithm",
	Meaning: "With the S flag in the SR-ALGORITHM TLV, the PCE must use that algorithm's SIDs or give no path. Reverse paths and binding SIDs are exempt. " +
		"It is a warning, since a hop does not always show that it is a binding SID.",
	Why:        "Traffic leaves the part of the network that the algorithm confines it to.",
	UsualCause: "The PCE falls back to algorithm 0 whatever the S flag says.",
	Judge: judge.On(func(v *judge.Verdict, e *track.AmongAlgorithms) {
		constraint := constraintOnPCE(e)
		if constraint == nil || !constraint.Strict || agreedFor(e.PathEntry) == track.No {
			return
		}
		hop, found := findSegment(e.PathEntry, func(route dissect.Route, s segment) bool {
			return !route.Recorded() && !e.IsUnused(route.Object.Header().Span) && s.stated && !s.binds && s.algorithm != constraint.Algorithm
		})
		if v.Breaks(found) && v.Knows(agreedFor(e.PathEntry) == track.Yes) {
			v.Blame(hop.Header().Span, "%s has %s of algorithm %d, and the path is strictly constrained to algorithm %d.", e.Subject(), hop, hop.algorithm, constraint.Algorithm)
		}
	}),
}

// constraintOnPCE returns the one that a path from the PCE was computed under, or nil.
func constraintOnPCE(e *track.AmongAlgorithms) *dissect.SRAlgorithm {
	if e.Kind == track.Instantiation {
		return e.Constraint // the I flag means nothing here (RFC 9753 §3.3.3)
	}
	if e.Kind == track.Update {
		return unlessIgnored(e)
	}
	asked := askedIn(e.Answers)
	if asked == nil || e.Message.Type != dissect.MessagePCRep {
		return nil
	}
	// A PCE may ignore an LSPA that the request left optional. By returning it with I clear, it says that it has not (RFC 5440 §7.2).
	if asked.mandatory {
		return asked.constraint
	}
	return unlessIgnored(e)
}

// unlessIgnored returns the entry's constraint, or nil if the PCE says that it relaxed it (RFC 9753 §3.3.1).
func unlessIgnored(e *track.AmongAlgorithms) *dissect.SRAlgorithm {
	// Each path of a reply has attributes of its own (RFC 5440 §6.5).
	ignored := func(object dissect.Object) bool {
		return object.Header().Class == dissect.ClassLSPA && object.Header().Ignore
	}
	if e.Constraint == nil || slices.ContainsFunc(e.Objects, ignored) {
		return nil
	}
	return e.Constraint
}
