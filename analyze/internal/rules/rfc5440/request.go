package rfc5440

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var requestRPMissing = &judge.Rule{
	ID: "request-rp-missing", Section: "7.4.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 1),
	Summary:    "A path request without an RP object",
	Meaning:    "Each request of a PCReq must begin with an RP object.",
	Why:        "Without its Request-ID no reply can be matched to it.",
	UsualCause: "The RP is written only for some requests of a message.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if v.Breaks(!r.Has(dissect.ClassRP)) {
			v.Blame(r.Start(), "The path request has no RP object.")
		}
	}),
}

var requestEndpointsMissing = &judge.Rule{
	ID: "request-endpoints-missing", Section: "6.4", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 3),
	Summary: "A request without END-POINTS",
	Meaning: "Each request of a PCReq must have an END-POINTS object, unless it asks to expand a path key. " +
		"Under --profile draft, so must each instantiation of a PCInitiate.",
	Why:        "The receiver does not know where the path is to lead.",
	UsualCause: "The sender expects the ends to be taken from the LSP object or the ERO.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) { requireEndpoints(v, r.PathEntry) }).And(judge.On(func(v *judge.Verdict, r *track.CreationRequested) {
		if v.Draft {
			requireEndpoints(v, &r.PathEntry)
		}
	})),
}

func requireEndpoints(v *judge.Verdict, e *track.PathEntry) {
	if !e.Extended && !e.Has(dissect.ClassPathKey) && v.Breaks(!e.Has(dissect.ClassEndpoints)) {
		v.Blame(e.Start(), "%s has no END-POINTS object.", e.Title())
	}
}

func reoptimizes(r *track.PathRequested) bool {
	return r.RP != nil && r.RP.Reoptimization && !r.Extended
}

var requestRROMissing = &judge.Rule{
	ID: "request-rro-missing", Section: "7.4.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 2),
	Summary:    "A reoptimization request without the RRO",
	Meaning:    "With the R flag, a request for an LSP that holds bandwidth must show its present path in an RRO.",
	Why:        "The PCE would count the LSP's own bandwidth against it.",
	UsualCause: "The PCC relies on a stateful PCE to know the path.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if !reoptimizes(r) {
			return
		}
		if r.Has(dissect.ClassRRO) {
			v.Pass()
			return
		}
		holds := holdsBandwidth(r)
		if holds == track.No && r.Label.ID != 0 {
			v.Allow() // the PCE may take the requested bandwidth for the present one
		}
		if v.Sure(holds) && v.Breaks(holds == track.Yes) {
			v.Blame(r.RP.Span, "Request %d asks to reoptimize an LSP that holds bandwidth, and has no RRO.", r.RP.RequestID)
		}
	}),
}

// holdsBandwidth says whether the LSP to be reoptimized has any. A request states that after
// the bandwidth that it wants, if they differ (§7.7), but one of zero may go unstated (§7.4.1).
func holdsBandwidth(r *track.PathRequested) track.Certainty {
	const existingType = 2
	var stated *dissect.Bandwidth
	for _, object := range r.Objects {
		if bandwidth, ok := object.(*dissect.Bandwidth); ok {
			stated = bandwidth
		}
	}
	switch {
	case stated == nil || !(stated.BytesPerSecond > 0):
		return track.No
	case stated.ObjectType == existingType || r.Label.ID == 0:
		return track.Yes
	case !r.Alive || len(r.Known.Paths) != 1:
		return track.Unsure
	}
	if reported := r.Known.LatestPath().Route.Decode().Bandwidth; reported != nil {
		return track.Surely(reported.BytesPerSecond > 0)
	}
	return track.Unsure
}

var requestBandwidthMissing = &judge.Rule{
	ID: "request-bandwidth-missing", Section: "7.4.1", Level: judge.Must, Severity: judge.Note,
	Repeat:  judge.OncePerSide,
	Summary: "A reoptimization request without the bandwidth that the LSP holds",
	Meaning: "With the R flag, a request for an LSP that holds bandwidth must state it. " +
		"Only the LSP's reports show that it holds any, so the request must have an LSP object.",
	Why:        "The PCE computes a path for no bandwidth.",
	UsualCause: "The PCC relies on a stateful PCE to know the bandwidth.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if !reoptimizes(r) || !v.Breaks(!r.Has(dissect.ClassBandwidth)) || !v.Knows(r.Alive && len(r.Known.Paths) == 1) {
			return
		}
		if held := r.Known.LatestPath().Route.Decode().Bandwidth; v.Breaks(track.IsUp(r.Known.State) && held != nil && held.BytesPerSecond > 0) {
			v.Blame(r.RP.Span, "Request %d asks to reoptimize %s, which holds bandwidth, and has no BANDWIDTH object.", r.RP.RequestID, r.Label).
				Beside("Latest report", r.Known.Last)
		}
	}),
}

var requestPFlag = &judge.Rule{
	ID: "request-p-flag", Section: "7.4", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 1),
	Summary:    "A PCReq whose RP or END-POINTS lacks the P flag",
	Meaning:    "Both objects must be marked as ones that the PCE has to take into account (§7.4, §7.6).",
	Why:        "The PCE must cancel the request.",
	UsualCause: "An encoder that never sets object flags.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		var optional *dissect.ObjectHeader
		if r.RP != nil && !r.RP.Process {
			optional = &r.RP.ObjectHeader
		} else if r.Endpoints != nil && !r.Endpoints.Process {
			optional = &r.Endpoints.ObjectHeader
		}
		if v.Breaks(optional != nil) {
			v.Blame(optional.Span, "The P flag is clear on the %s object of a path request.", optional.Class)
		}
	}),
}

var requestIDZero = &judge.Rule{
	ID: "request-id-zero", Section: "7.4.1", Level: judge.Must, Severity: judge.Warning,
	Allows:     judge.PCErr(8, 0),
	Summary:    "A path request with Request-ID 0",
	Meaning:    "The value 0 is invalid.",
	Why:        "The PCE may treat the request as unknown.",
	UsualCause: "A counter that starts at 0, or wraps to it.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if r.RP != nil && v.Breaks(r.RP.RequestID == 0) {
			v.Blame(r.RP.Span, "The path request has Request-ID 0, which is invalid.")
		}
	}),
}

var requestIDReused = &judge.Rule{
	ID: "request-id-reused", Section: "7.4.1", Level: judge.Must, Severity: judge.Warning,
	Summary:    "A new path request with the ID of one that is still unanswered",
	Meaning:    "Only a request that is sent again may keep its ID. One with other end points, or for another LSP, is a new request.",
	Why:        "The PCC may set one LSP up on the path that was computed for the other.",
	UsualCause: "A counter for each LSP where one for the session is needed.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		first := r.SameID
		if r.RP == nil || r.Extended || !v.Breaks(first != nil && first.Waiting() && !first.Query.Fragment) {
			return
		}
		unanswered := first.Intact() && !first.Doubtful && r.Receiver.Heard && first.NoVagueAnswer()
		if v.Knows(unanswered) && v.Breaks(isAnotherRequest(first, r)) {
			v.Blame(r.RP.Span, "Request-ID %d is used for another path while its first request is unanswered.", r.RP.RequestID).
				Beside("Earlier request", first.Mark)
		}
	}),
}

func isAnotherRequest(first *track.Exchange, r *track.PathRequested) bool {
	if q, ends := first.Query, r.Endpoints; q.Source.IsValid() && ends != nil && (q.Source != ends.Source || q.Destination != ends.Destination) {
		return true
	}
	return first.Label.ID != 0 && r.Label.ID != 0 && first.Label.ID != r.Label.ID
}

var metricDuplicate = &judge.Rule{
	ID: "metric-duplicate", Section: "7.8", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "Two METRIC objects of one type and B flag in a request",
	Meaning:    "A request may have one bound and one objective for each metric type. The PCE reads only the first.",
	Why:        "The second constraint is silently ignored.",
	UsualCause: "Constraints from a template and from the LSP are both sent.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		var bounded, optimized [256]bool
		for _, metric := range r.Attributes.Metrics {
			seen := &optimized[metric.Type]
			if metric.Bound {
				seen = &bounded[metric.Type]
			}
			if v.Breaks(*seen) {
				v.Blame(metric.Span, "The path request has a second METRIC of type %d with the same B flag; only the first counts.", uint8(metric.Type))
				return
			}
			*seen = true
		}
	}),
}

var requestDuringOverload = &judge.Rule{
	ID: "request-during-overload", Section: "7.14", Level: judge.Should, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "A path request to a PCE that said it is overloaded",
	Meaning:    "After notification 2/1 (PCE overloaded) no request should be sent until 2/2 (no longer overloaded) comes or the stated duration has passed.",
	Why:        "It deepens the overload.",
	UsualCause: "The PCC ignores notifications.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		notice := r.Receiver.Overload
		if notice != nil && v.Knows(r.Receiver.NoGapSince(notice.Stamp)) && v.Breaks(notice.Binds(r.Sender, r.At.Time)) {
			v.Blame(r.Start(), "A path request was sent while the PCE was overloaded.").Beside("Notification", notice.Mark)
		}
	}),
}

var requestUnanswered = &judge.Rule{
	ID: "request-unanswered", Section: "6.5", Level: judge.Advisory, Severity: judge.Warning,
	Summary: "A path request gets no reply",
	Meaning: "A PCRep, a PCErr or a cancellation must come within the answer window (--answer-window), and before the PCC gives up. " +
		"A PCC that cancels in the first half of the window has not given up: it may have had its path from another PCE. " +
		"None is due from a PCE that had announced an overload, or that still waits for the PCC's LSPs, " +
		"nor for an SR path from one whose SRPOLICY-CAPABILITY lacks the L flag (RFC 9862 §5.3).",
	Why:        "The LSP stays down, or on its old path.",
	UsualCause: "A PCE that only does stateful updates, and drops PCReq.",
	Judge: judge.On(func(v *judge.Verdict, w *answers.RequestEnded) {
		x := w.Exchange
		if x.Kind != track.PathRequest || w.Outcome == track.Superseded || x.IsFragment() || declined(x) == track.Yes || !v.Breaks(!w.Outcome.IsAnswer()) {
			return
		}
		gaveUp := w.Outcome == track.Cancelled && w.Sender.HadTimeFor(x.Offset) && w.By.Time.Since(x.Time) >= v.AnswerWindow/2
		switch {
		case !v.Knows((w.Outcome == track.WindowPassed || gaveUp) && x.SurelyUnanswered() && !mayBeHeld(v, x) && declined(x) == track.No):
		case gaveUp:
			v.Blame(x.Span, "Path request %d got no reply before the PCC cancelled it, %s later.", x.ID(), phrase.Seconds(w.By.Time.Since(x.Time))).
				Beside("Cancellation", w.By)
		default:
			v.Blame(x.Span, "Path request %d got no reply within %s.", x.ID(), phrase.Seconds(v.AnswerWindow))
		}
	}),
}

// declined says whether the PCE's Open rules out such a request, which is for an SR path.
func declined(x *track.Exchange) track.Certainty {
	if !track.IsPolicySetup(x.Setup) {
		return track.No
	}
	return x.From.Peer.Announces(func(c *track.Capabilities) bool { return c.Policy != nil && !c.Policy.Stateless })
}

// mayBeHeld reports that the PCE had cause to put the request off. Only those that it had before an
// overload "will be served" (§7.14), and it may want every LSP before it computes (RFC 8231 §5.6, RFC 8232 §6.2).
func mayBeHeld(v *judge.Verdict, x *track.Exchange) bool {
	table := &x.From.Table
	phase := table.SyncPhase()
	synchronizing := x.From.Session.Agreed.Stateful == track.Yes && x.From.IsPCC() &&
		(phase == track.SyncAwaited || phase == track.SyncRunning || table.Sync.End.Time > x.Time.Add(v.AnswerWindow/2))
	resynchronizing := table.Sync.Resynchronizing() && x.From.Session.Agreed.Resync != track.No
	return x.Query.MetOverload || synchronizing || resynchronizing || heldBySet(x)
}
