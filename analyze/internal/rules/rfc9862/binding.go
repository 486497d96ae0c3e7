package rfc9862

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// holders has, for each binding SID, a path of the policy that a PCC first reported with it.
type holders struct {
	judge.Memory[track.Binding, *track.LSP]
}

var bindingConflict = &judge.Rule{
	ID: "policy-binding-conflict", Section: "4", Level: judge.Must, Severity: judge.Warning,
	Summary: "A PCC confirms a binding SID that another of its SR Policies has",
	Meaning: "A PCC must refuse such a request with PCErr 32/2 (Unable to allocate the specified binding value). The finding points to its answer, " +
		"if a path of each policy is active with that value when the answer window (--answer-window) ends. Paths that are only up may not have allocated theirs.",
	Why:        "Traffic for the binding SID enters only one of the two policies.",
	UsualCause: "Two controllers allocate from one range, and the PCC does not check.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Steered) {
		path := s.Label.Steering.StatedCandidate()
		if s.Kind != track.Report || s.LSP.Remove || path == nil {
			return
		}
		active := s.LSP.State == dissect.StateActive
		if !active && s.Answers == nil {
			return
		}
		for _, value := range s.Label.Steering.Bindings { // a report need not repeat them (RFC 9604 §5)
			value.Early = false
			all := track.Note[holders](&s.Table.Notes)
			holder, _ := all.Get(value)
			conflicts := holder != s.Known && carries(s.Table, holder, value) && holder.Steering.Candidate.Policy != path.Policy
			if active && !conflicts && holder != s.Known {
				all.Set(value, s.Known)
			}
			if newlyAsked(s, value) && v.Breaks(conflicts) {
				awaitRelease(v, s, holder, value)
			}
		}
	}),
}

func carries(table *track.Table, l *track.LSP, value track.Binding) bool {
	return table.Alive(l) && l.State == dissect.StateActive && l.Steering.StatedCandidate() != nil && l.Steering.Binds(value)
}

func newlyAsked(s *track.Steered, value track.Binding) bool {
	return s.Answers != nil && s.Answers.Label.Steering.OrNone().Binds(value) && !s.Known.Steering.OrNone().Binds(value)
}

func awaitRelease(v *judge.Verdict, s *track.Steered, holder *track.LSP, value track.Binding) {
	table, l, label, at, request := s.Table, s.Known, s.Label, s.LSP.Span, s.Answers.Mark
	v.IfLasting(func() bool {
		return carries(table, l, value) && carries(table, holder, value) && l.Steering.Candidate.Policy != holder.Steering.Candidate.Policy
	}, func(v *judge.Verdict) {
		v.Blame(at, "The PCC reports %s with binding SID %s, which %s has in the SR Policy of %s. The PCC must refuse the request with PCErr %s.",
			label, value, holder.Label(), holder.Steering.Candidate.Policy, phrase.Codes(judge.Code(32, 2))).
			Expecting(judge.PCErr(32, 2)).Beside("Request", request).Beside("Other policy", holder.Last)
	})
}
