// Package members holds a joining LSP against the other members of its group, for
// the rules of any association type. It makes the allowances that they all share:
// for pending requests, for messages that crossed, and for a fault already found.
package members

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// Others returns up to limit other members with the trait that can be held against the joining one.
func Others(v *judge.Verdict, j *track.Joined, trait track.Trait, limit int) (others []*track.Member) {
	each(v, j, trait, func(m *track.Member) bool {
		others = append(others, m)
		return len(others) < limit
	})
	return others
}

// Other returns one such member, or nil. They all agree on what they state.
func Other(v *judge.Verdict, j *track.Joined, trait track.Trait) (other *track.Member) {
	each(v, j, trait, func(m *track.Member) bool {
		other = m
		return false
	})
	return other
}

func each(v *judge.Verdict, j *track.Joined, trait track.Trait, visit func(*track.Member) bool) {
	for m := range j.Group.With(trait) {
		switch {
		case j.IsOwn(m):
		case j.Unsettled(m):
			v.Allow()
		case !visit(m):
			return
		}
	}
}

// Differing decides a rule by which all members that state a trait state it alike.
// It returns the member beside which the sender is to be blamed, or nil.
func Differing(v *judge.Verdict, j *track.Joined, trait track.Trait) *track.Member {
	if !j.States(trait) {
		return nil
	}
	switch other := Other(v, j, trait); {
	case other == nil:
		v.Knows(j.GroupsKnown())
	case v.Breaks(j.Differs(&other.Statement, trait)) && Clashes(v, j, other):
		return other
	}
	return nil
}

// Clashes is told that the joining member cannot stand beside the others, and
// reports whether the sender is to be blamed for that.
func Clashes(v *judge.Verdict, j *track.Joined, others ...*track.Member) bool {
	for _, other := range others {
		if j.ChangedLater(other) {
			v.Excuse() // one message changes both, and only its result counts
			return false
		}
		if !v.Sure(j.SenderKnewOf(other)) {
			v.Doubt()
			return false
		}
	}
	v.Reject()
	if j.Repeated || j.ConfirmsFaulty() && answers.OwedFor(j.Answers).Any() {
		v.Excuse() // it has had its finding
		return false
	}
	return true
}

// Blame is Verdict.Blame for a clash with the other member, at the field that states the trait.
func Blame(v *judge.Verdict, j *track.Joined, other *track.Member, trait track.Trait, format string, args ...any) *judge.Finding {
	finding := v.Blame(j.Where(trait), format, args...)
	if pending := other.Request; pending != nil {
		return finding.Beside("Pending request", other.At).OwedIf(func() track.Certainty { return track.Surely(!pending.Refused) })
	}
	if mayHaveBeenRefused(j) {
		finding.OwedIf(func() track.Certainty { return track.Unsure })
	}
	return finding.Beside("Other member", other.At)
}

// mayHaveBeenRefused reports that a report may only repeat memberships of which the
// PCE refused one where the capture does not show it.
func mayHaveBeenRefused(j *track.Joined) bool {
	const associationError = 26
	return j.Kind == track.Report && !j.Table.Whole() && (!j.Receiver.SinceOpen || j.Receiver.HasSentErrorType(associationError))
}

// Name names a member with the frame that made it one: `"gold" (frame 12)`.
func Name(m *track.Member) string {
	return fmt.Sprintf("%s (frame %d)", m.Label(), m.At.Frame().Number)
}
