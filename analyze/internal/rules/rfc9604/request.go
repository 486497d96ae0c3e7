package rfc9604

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var removalInvalid = &judge.Rule{
	ID: "binding-removal-invalid", Section: "5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(32, 4),
	Unless:     judge.Idle,
	Summary:    "An update withdraws a binding that the LSP does not have",
	Meaning:    "A TE-PATH-BINDING TLV with the R flag must give a value that the PCC has reported for the LSP and not withdrawn, or has accepted a request for.",
	Why:        "The PCC must refuse the whole update, with its path.",
	UsualCause: "An empty TLV is taken to mean all bindings, or the flag is set on the new value and not on the old.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Steered) {
		for tlv := range s.BindingTLVs {
			if s.Kind != track.Update || !tlv.Remove {
				continue
			}
			value, ok := track.BindingOf(tlv)
			switch {
			case tlv.Empty:
				blame(v, s, v.Rule().Owes, tlv.Span, "%s withdraws a binding, and gives no value.", s.Title())
				return
			case v.Knows(ok) && v.Refutes(holds(s, value)):
				blame(v, s, v.Rule().Owes, tlv.Span, "%s withdraws the binding %s, which the LSP does not have.", s.Title(), named(value))
				return
			}
			v.Allow() // the PCC may have dropped it by now, or hold it under another type
		}
	}),
}

// holds says whether the LSP of an update has the binding, as far as the PCE had time to know.
func holds(s *track.Steered, value track.Binding) track.Certainty {
	l, pce := s.Known, s.Sender
	switch {
	case !s.Alive:
		return track.Unsure
	case l.Steering.OrNone().Binds(value):
		return track.Yes
	case !allKnown(s.Table, l) || !s.Table.AllRequestsSeenFor(l) || !pce.SinceOpen, new(historyOf(l)).mayHaveAccepted(s.Receiver, value):
		return track.Unsure
	case track.Noted[sentEarlyTLV](&s.Receiver.Notes) != nil:
		return track.Unsure // the update may have crossed a withdrawal that left no trace
	case (l.FirstSeen <= s.Table.Sync.End.Message || l.DelegationChanged > l.FirstSeen) && len(l.Steering.OrNone().Bindings) == 0 && !carriesTraffic(s.Table, l):
		return track.Unsure // an earlier session or another PCE may have asked for a value that is not yet allocated
	case historyOf(l).withdrawal.Message != 0 && pce.LastError > historyOf(l).withdrawal.Message:
		return track.Unsure // a PCErr rejects the whole report, with its withdrawal (§5)
	}
	asksForIt := func(x *track.Exchange) bool { return x.Label.Steering.OrNone().Binds(value) }
	if s.SenderKnewWhich() != track.Yes ||
		!pce.HadTimeFor(historyOf(l).withdrawal.Offset) || pce.FindRequestFor(l.ID, asksForIt) != nil {
		return track.Crossed
	}
	return track.No
}

var notAllocated = &judge.Rule{
	ID: "binding-not-allocated", Section: "5", Level: judge.Must, Severity: judge.Warning,
	Summary: "The PCC confirms a request, and lacks the binding that it asked for",
	Meaning: "A PCC must report the value, or refuse the request with PCErr 32/1, 32/2 or 32/3. It has the answer window (--answer-window) from its confirmation. " +
		"Only a PCC that has sent the TLV is judged, for an LSP that is up and, in a policy of several paths, active.",
	Why:        "Traffic that others steer by that label or SID is dropped, or takes another LSP.",
	UsualCause: "The value is taken or outside the router's range, and the PCC falls back to one of its own.",
	Judge: judge.On(func(v *judge.Verdict, r *track.BindingAnswered) {
		x, l, table, pcc := r.Answers, r.Known, r.Table, r.Sender
		declined := r.LSP.Remove || x.Kind == track.Update && !r.LSP.Delegate || r.Fails()
		if declined || x.Returns || !v.Breaks(lacking(r.Label.Steering, x.Bindings) != "") || x.HasSuccessor() || answers.OwedFor(x).ExpectsError ||
			!v.Knows(x.SurelyPending()) {
			return
		}
		wanted, request, stamp, created, report, span := x.Bindings, x.Mark, x.Stamp, r.ConfirmsCreation(), r.At.Message, r.LSP.Span
		h := track.Note[history](&l.Notes)
		v.At(r.Session.Now.Add(v.AnswerWindow), func(v *judge.Verdict) {
			what := lacking(l.Steering, wanted)
			overtaken := h.request > report || h.withdrawal.Message > report && !h.neverNamed(wanted) || h.failure > report || h.leftToPCC > report || !table.Controlled(l)
			if overtaken || !v.Breaks(what != "") || !carriesTraffic(table, l) || l.IsBeingSignalled() {
				return
			}
			if v.Knows(knowsTLV(pcc) == track.Yes && pcc.Session.NoGapSince(stamp) && !h.refusedSince(pcc, request.Message, report) && (created && !h.overflowed || allKnown(table, l))) {
				v.Blame(span, "The PCC reports %s without %s, and did not refuse the request.", l.Label(), what).Beside("Request", request)
			}
		})
	}),
}

// lacking names the first of the bindings that an LSP does not have, or returns "".
func lacking(has *track.Steering, wanted []track.WantedBinding) string {
	for _, w := range wanted {
		switch {
		case has.OrNone().Grants(w):
		case !w.Any:
			return "the binding " + named(w.Value) + " that was asked for"
		case w.AnyLabel:
			return "the binding label that the PCC was asked to choose"
		default:
			return "the binding SID that the PCC was asked to choose"
		}
	}
	return ""
}

// carriesTraffic allows for a policy, which takes its binding from the active path alone (RFC 9256 §6.2).
func carriesTraffic(t *track.Table, l *track.LSP) bool {
	if c := &l.Steering.OrNone().Candidate; c.Exists() && l.State != dissect.StateActive {
		return track.IsUp(l.State) && t.Whole() && len(t.Policy(c.Policy).Paths) == 1
	}
	return track.IsUp(l.State)
}
