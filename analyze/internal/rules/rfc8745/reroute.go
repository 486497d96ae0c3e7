package rfc8745

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var rerouteRejected = &judge.Rule{
	ID: "ppag-mbb-rejected", Section: "4.5", Level: judge.Must, Severity: judge.Error,
	Summary:    "26/10 is sent for a make-before-break",
	Meaning:    "While a member is re-signalled it has two paths under one PLSP-ID. The limit on members must not be applied to them.",
	Why:        "A protected LSP can never be reoptimized.",
	UsualCause: "The receiver counts LSP IDs where it should count PLSP-IDs.",
	Judge: judge.On(func(v *judge.Verdict, r *track.MemberRerouted) {
		rerouted := &limitsOf(r.Table).rerouted
		rerouted.at, rerouted.label = r.At, r.Label
		v.Pass()
	}).And(judge.On(func(v *judge.Verdict, r *answers.Refusal) {
		if !r.Error.Says(surplusError) || answers.OwedFor(r.Exchange).ExpectsError {
			return
		}
		table := &r.Session.PCC().Table
		switch label, at, found := refusedReroute(v, r, table); {
		case !found:
			limitsOf(table).disputed = true
		case v.Knows(table.Whole() && !limitsOf(table).disputed):
			v.Naming(label)
			v.Blame(r.Error.Span, "Answered 26/10 to a make-before-break of %s, to which the limit on members does not apply.", label).
				Beside("New path", at).Observing(r.Error.Codes...)
		}
	})),
}

// refusedReroute returns the make-before-break that a 26/10 must be for, if any:
// an update of a sound member, or the report of its second path.
func refusedReroute(v *judge.Verdict, r *answers.Refusal, table *track.Table) (label track.Label, at track.Mark, found bool) {
	if x := r.Exchange; x != nil && x.Kind == track.Update {
		return x.Label, x.Mark, isSoundMember(table, table.LSP(x.Label.ID)) && !x.ProposesMember() && !r.Error.Guessed
	}
	last := limitsOf(table).rerouted
	recent := last.at.Message > table.LastUnsoundJoin && last.at.Message < r.At.Message && r.At.Time.Since(last.at.Time) <= v.AnswerWindow
	return last.label, last.at, r.Receiver.IsPCC() && recent && (r.Error.LSP == 0 || r.Error.LSP == last.label.ID)
}

func isSoundMember(table *track.Table, l *track.LSP) bool {
	if table.Alive(l) {
		for m := range l.ProtectionMemberships {
			return table.Counts(m)
		}
	}
	return false
}
