package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// A trace follows one of Options.Traced for a worker. It watches the rule's tally from
// outside, so that rules which nobody traces pay nothing.
type trace struct {
	rule *judge.Rule
	last judge.Tally
}

func (a *Analyzer) newTraces() (traces []trace) {
	if len(a.options.Traced) == 0 {
		return nil
	}
	for _, rule := range slices.Concat(rulebook.Rules, a.judging.Custom) {
		if slices.Contains(a.options.Traced, RuleID(rule.ID)) {
			traces = append(traces, trace{rule: rule})
		}
	}
	return traces
}

// noteTraces credits a session with what its latest event decided.
func (w *worker) noteTraces(s *track.Session) {
	for i := range w.traces {
		t := &w.traces[i]
		now := w.engine.Tally(t.rule)
		if now == t.last {
			continue
		}
		session, id := sessionOf(s), RuleID(t.rule.ID)
		if session.decided == nil {
			session.decided = map[RuleID]bool{}
		}
		always, applied := session.decided[id]
		session.decided[id], t.last = (always || !applied) && now.Unknown == t.last.Unknown, now
	}
}

// Decided reports that a rule of Options.Traced applied in this session, and never lacked evidence there.
func (s *Session) Decided(rule RuleID) bool { return s.decided[rule] }
