package rfc8745

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var rerouteRejected = &judge.Rule{
	ID: "ppag-mbb-rejected", Section: "4.5", Level: judge.Must, Severity: judge.Error,
	Summary:    "A make-before-break is refused as one LSP too many (PCErr 26/10)",
	Meaning:    "While a member is re-signalled it has two paths under one PLSP-ID. The limit on members must not be applied to them.",
	Why:        "A protected LSP can never be reoptimized.",
	UsualCause: "The receiver counts LSP IDs where it should count PLSP-IDs.",
	Judge: judge.On(func(v *judge.Verdict, r *track.MemberRerouted) {
		limitsOf(r.Table).rerouted = event{r.At, r.Label, r.SRPID()}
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
			v.Blame(r.Error.Span, "The %s refused a make-before-break of %s with PCErr %s, but the limit on members does not apply to one.", r.Sender, label, phrase.Codes(surplusError)).
				Beside("New path", at).Observing(r.Error.Codes...)
		}
	})),
}

// refusedReroute returns the make-before-break that a 26/10 must be for, if any:
// an update of a sound member, or the report of its second path.
func refusedReroute(v *judge.Verdict, r *answers.Refusal, table *track.Table) (label track.Label, at track.Mark, found bool) {
	if x := r.Exchange; x != nil && x.Kind == track.Update {
		return x.Label, x.Mark, staysSoundMember(table, x) && !x.ProposesMember() && !r.Error.Guessed
	}
	known := limitsOf(table)
	last := known.rerouted
	recent := last.at.Message > table.LastUnsoundJoin && last.at.Message < r.At.Message && r.At.Time.Since(last.at.Time) <= v.AnswerWindow
	return last.label, last.at, r.Receiver.IsPCC() && recent && known.canOnlyMeanReroute(v, r)
}

// canOnlyMeanReroute reports that a PCE's 26/10 names the rerouted LSP, or names
// nothing and has no other member's report to answer.
func (known *limits) canOnlyMeanReroute(v *judge.Verdict, r *answers.Refusal) bool {
	last, sent := known.rerouted, r.Error
	mayMean := func(e event) bool {
		return e.at.Message != 0 && e.at != last.at && r.At.Time.Since(e.at.Time) <= v.AnswerWindow
	}
	switch {
	case r.Exchange != nil && r.Exchange.Label.ID != last.label.ID, len(sent.RequestIDs) > 0:
		return false
	case len(sent.SRPIDs) > 0:
		return slices.Contains(sent.SRPIDs, last.srpID) && (sent.LSP == 0 || sent.LSP == last.label.ID)
	case sent.LSP != 0:
		return sent.LSP == last.label.ID && (!mayMean(known.contested) || known.contested.label.ID != sent.LSP)
	}
	joinedSince := known.joined.at.Message >= last.at.Message && known.joined.label.ID != last.label.ID
	return !joinedSince && !mayMean(known.contested) && !r.Session.BesideOtherRouters()
}

// staysSoundMember reports that the update is for a sound member, whose place has not changed since it was sent.
func staysSoundMember(table *track.Table, x *track.Exchange) bool {
	if l := table.LSP(x.Label.ID); table.Alive(l) {
		for m := range l.ProtectionMemberships {
			return table.Counts(m) && m.At.Message < x.Message
		}
	}
	return false
}
