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
	j.Others(trait, func(m *track.Member) bool {
		if j.Unsettled(m) {
			v.Allow()
			return true
		}
		return visit(m)
	})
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
		if !v.Sure(j.SenderKnewOf(other)) || !v.Knows(!changingForAnotherPCE(j, other) && !mayComeToNothing(v, j, other)) {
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

// mayComeToNothing reports that the other member is only asked for, and need never stand
// beside the joining one: the PCC may drop its request, or the PCE has retried or undone that.
func mayComeToNothing(v *judge.Verdict, j *track.Joined, other *track.Member) bool {
	if !other.Proposed() {
		return false
	}
	x, table := other.Request, other.Table()
	retried := j.Kind == track.Instantiation && table == j.Table && x.Label.Name != "" && x.Label.Name == j.Label.Name
	return x.Kind == track.Instantiation && (retried || table.PrecedesDeletionOfAll(x)) || answers.MayBeDropped(v, x)
}

// changingForAnotherPCE reports that the PCC may be carrying out another PCE's requests
// one at a time, of which one is for the other member.
func changingForAnotherPCE(j *track.Joined, other *track.Member) bool {
	if j.Kind != track.Report || other.Table() != j.Table || other.LSP == nil {
		return false
	}
	for s := range j.Session.Beside {
		l := s.PCC().Table.Named(other.LSP.Name)
		if l == nil {
			continue
		}
		justAnswered := l.Steered && l.Last.Message > other.LSP.Last.Message && j.At.Time.Since(l.Last.Time) < s.Network.Grace
		if justAnswered || s.PCC().Peer.OldestRequestFor(l.ID) != nil {
			return true
		}
	}
	return false
}

// Blame is Verdict.Blame for a clash with the other member, at the field that states the trait.
func Blame(v *judge.Verdict, j *track.Joined, other *track.Member, trait track.Trait, format string, args ...any) *judge.Finding {
	if there, said := other.Table(), other.Statement; there != j.Table {
		// No one message can change the members on two routers, so a request on its way there counts.
		stays := func() bool {
			return there.Holds(other) && other.Statement == said && (other.Proposed() || there.PCC().Peer.OldestRequestFor(other.LSP.ID) == nil)
		}
		v.Given(v.Witnessed(v.Grace, judge.Witness{PCC: there.PCC(), Shows: stays}))
	} else if l := j.Known; j.Kind == track.Report && !j.Alive && j.Identifiers != nil && l.FirstSeen < j.At.Message {
		// A gap may hide that the LSP left on a new path, and this one is then about to go.
		path := j.Identifiers.LSPID
		v.Given(v.NotFollowedBy(func() bool { return l.PathIndex(path) < 0 }))
	}
	finding := v.Blame(j.Where(trait), format, args...)
	owed, label, pending := j.ReceiverKnewOf(other), "Other member", other.Request
	if owed == track.Yes && mayHaveBeenRefused(j) {
		owed = track.Unsure
	}
	if pending != nil {
		label = "Pending request"
	}
	return finding.Beside(label, other.At).OwedIf(func() track.Certainty {
		if pending != nil && pending.Refused {
			return track.No
		}
		return owed
	})
}

// Left returns the question whether the other member has gone, perhaps before the PCC read
// the request. A PCE reads reports in the order in which they changed its groups.
func Left(j *track.Joined, other *track.Member) func() bool {
	table, mayLeave := other.Table(), j.Kind != track.Report && !other.Proposed()
	return func() bool { return mayLeave && !table.Counts(other) }
}

// mayHaveBeenRefused reports that a report may only repeat memberships of which the
// PCE refused one where the capture does not show it.
func mayHaveBeenRefused(j *track.Joined) bool {
	const associationError = 26
	return j.Kind == track.Report && !j.Table.Whole() && (!j.Receiver.SinceOpen || j.Receiver.HasSentErrorType(associationError))
}

// Name names another member with the frame that made it one, and with its router if
// that is another: `"gold" (frame 12)`.
func Name(j *track.Joined, m *track.Member) string {
	if m.Table() != j.Table {
		return fmt.Sprintf("%s on %s (%s)", m.Label(), m.Table().PCC().Address(), m.At.Where())
	}
	return fmt.Sprintf("%s (%s)", m.Label(), m.At.Where())
}
