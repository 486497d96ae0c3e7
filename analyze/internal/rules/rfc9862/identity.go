package rfc9862

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/members"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var policyChanged = &judge.Rule{
	ID: "policy-changed", Section: "4.1", Level: judge.Must, Severity: judge.Error, Owes: identifierMismatch.Or(26, 7),
	Unless:  judge.Idle,
	Summary: "A candidate path moves to another SR Policy",
	Meaning: "Its head-end, colour and end point must stay as its originator gave them for the whole session. The move also joins a second policy, " +
		"so PCErr 26/7 (Cannot join the association group) is as correct as 26/20 (SR Policy Identifiers Mismatch; §4). An LSP that leaves the old policy by the R flag is not judged.",
	Why:        "The two sides steer different traffic into the path.",
	UsualCause: "A policy's colour is edited in place, or a PLSP-ID is reused without a report of the removal.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Steered) {
		now, before := compared(v, s)
		if before == nil || !v.Breaks(now.Policy != before.Policy) {
			return
		}
		// A PCC may name itself by another address than the PCE did.
		renamesItself := s.Kind == track.Report && !s.Alive && now.Policy.Color == before.Policy.Color && now.Policy.Endpoint == before.Policy.Endpoint
		if answersForChange(v, s, before, renamesItself) {
			blameChange(v, s, "%s has the SR Policy of %s, where it had %s.", spelled(now.Policy), spelled(before.Policy))
		}
	}),
}

var pathIDChanged = &judge.Rule{
	ID: "policy-path-id-changed", Section: "4.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 21),
	Unless:  judge.Idle,
	Summary: "The identifier of a candidate path changes",
	Meaning: "Its origin, originator and discriminator must stay as its originator gave them for the whole session. " +
		"A PCC built on the drafts may fill them in when it creates the path.",
	Why:        "The receiver takes the path for another, and a tie in preference may fall the other way.",
	UsualCause: "The PCE writes itself in as the originator of a path that was only delegated to it.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Steered) {
		now, before := compared(v, s)
		if before == nil || now.Policy != before.Policy || now.ID == noID || before.ID == noID || !v.Breaks(now.ID != before.ID) {
			return
		}
		fillsIn := s.Kind == track.Report && !s.Alive && s.Session.InBothOpens(hasCapability) != track.Yes
		if answersForChange(v, s, before, fillsIn) {
			blameChange(v, s, "%s has the candidate path identifier %s, where it had %s.", spelledID(now.ID), spelledID(before.ID))
		}
	}),
}

var noID track.CandidateID

func spelledID(id track.CandidateID) string {
	originator := "0.0.0.0"
	if id.Originator != (track.Address{}) {
		originator = id.Originator.String()
	}
	return fmt.Sprintf("(origin %d, AS %d, originator %s, discriminator %d)", id.Origin, id.AS, originator, id.Discriminator)
}

// compared returns the place that the entry gives its LSP, and the one that the
// LSP surely had, or was created with. That is nil if there is nothing to compare.
func compared(v *judge.Verdict, s *track.Steered) (now, before *track.CandidatePath) {
	if now = s.Stated.StatedCandidate(); now == nil || s.Kind != track.Report && s.Kind != track.Update || s.LSP.Remove {
		return nil, nil
	}
	switch x := s.Answers; {
	case s.Alive:
		before = s.Known.Steering.StatedCandidate()
	case x != nil && x.Kind == track.Instantiation && v.Knows(x.SurelyPending()):
		before = x.Label.Steering.StatedCandidate()
	default:
		v.Knows(s.Table.Whole())
	}
	return now, before
}

// unsettled marks an LSP whose PCC has stated two identities, of which the PCE may hold either.
type unsettled struct{ first identity }

type identity struct {
	policy track.PolicyKey
	path   track.CandidateID
}

func identityOf(c *track.CandidatePath) identity { return identity{c.Policy, c.ID} }

// noteLateIdentity takes a PCC that first states a path's identity after it has confirmed the creation.
func noteLateIdentity(_ *judge.Verdict, s *track.Steered) {
	if now := s.Stated.StatedCandidate(); now != nil && s.Kind == track.Report && s.Alive {
		if before := s.Known.Steering.OrNone(); before.Requested && identityOf(&before.Candidate) != identityOf(now) {
			track.Note[unsettled](&s.Known.Notes).first = identityOf(&before.Candidate)
		}
	}
}

// answersForChange reports that the sender is to be blamed for a change of identity.
func answersForChange(v *judge.Verdict, s *track.Steered, before *track.CandidatePath, tolerated bool) bool {
	l := s.Known
	earlier := track.Noted[unsettled](&l.Notes)
	if s.Kind == track.Report && earlier == nil {
		track.Note[unsettled](&l.Notes).first = identityOf(before)
	}
	_, second := joinedPolicies(&s.PathEntry, nil)
	leaves := slices.ContainsFunc(s.Groups(), func(a track.Association) bool { return a.Leaves && a.Key.Type == dissect.AssociationSRPolicy })
	switch {
	case tolerated, leaves, second != nil:
	case s.Kind == track.Report && (wasAskedFor(s) || !s.Alive && answers.OwedFor(s.Answers).Any()):
		// It does as it was asked, or puts a faulty request right.
	case earlier != nil && earlier.first == identityOf(&s.Stated.Candidate):
		// It goes back to what the receiver still holds, if that refused the change.
	case s.Kind == track.Report:
		return v.Knows(!s.Alive || s.Table.AllRequestsSeenFor(l) && !s.EchoesUnseenRequest())
	case earlier != nil, s.Sender.FindRequestFor(l.ID, leavesPolicy) != nil:
	default:
		// The PCE may keep to what it gave the path in an instantiation that the capture lacks.
		return v.Knows(s.Table.AllRequestsSeenFor(l) && (!l.Created || s.Sender.SinceOpen && s.Table.AllReportsSeenOf(l))) &&
			v.Sure(s.SenderKnewWhich())
	}
	v.Allow()
	return false
}

// wasAskedFor reports that an open request gives the LSP the identity that is reported, or none.
func wasAskedFor(s *track.Steered) bool {
	now := &s.Stated.Candidate
	return s.Receiver.FindRequestFor(s.Label.ID, func(x *track.Exchange) bool {
		asked := &x.Label.Steering.OrNone().Candidate
		return leavesPolicy(x) || x.ChangesCandidate && asked.Policy == now.Policy && asked.ID == now.ID
	}) != nil
}

func leavesPolicy(x *track.Exchange) bool {
	return x.ChangesCandidate && !x.Label.Steering.OrNone().Candidate.Exists()
}

func blameChange(v *judge.Verdict, s *track.Steered, format, now, before string) {
	association, _ := joinedPolicies(&s.PathEntry, nil)
	finding := v.Blame(association.Object.Span, format, s.Title(), now, before).OwedIfAnnounced(listsPolicies)
	if s.Kind == track.Report && s.Alive && !s.Table.AllReportsSeenOf(s.Known) {
		finding.OwedIf(func() track.Certainty { return track.Unsure }) // it may take back a change that the capture lacks
	}
	if s.Alive {
		finding.Beside("Latest report", s.Known.Last)
	} else {
		finding.Beside("Request", s.Answers.Mark)
	}
}

// maxPathsCompared keeps the work on a huge policy from growing with its square.
const maxPathsCompared = 256

var pathIDDuplicate = &judge.Rule{
	ID: "policy-path-id-duplicate", Section: "4.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 21),
	Unless:     judge.Idle,
	Summary:    "Two candidate paths of an SR Policy have one identifier",
	Meaning:    "They must differ in origin, originator or discriminator. A path that the PCE has asked for counts, and one that it has asked to delete does not.",
	Why:        "The receiver takes the second path for the first, and may overwrite it.",
	UsualCause: "The discriminator is a constant.",
	Judge: judge.On(func(v *judge.Verdict, j *track.Joined) {
		path := j.Label.Steering.StatedCandidate()
		if j.Key.Type != dissect.AssociationSRPolicy || path == nil || path.ID == noID {
			return
		}
		switch twin := twinOf(v, j, path); {
		case twin == nil && !v.Knows(j.GroupsKnown()):
		case v.Breaks(twin != nil) && members.Clashes(v, j, twin):
			members.Blame(v, j, twin, track.Working, "%s has the same candidate path identifier as %s in the SR Policy of %s: %s.",
				j.Label, members.Name(j, twin), path.Policy, strings.Trim(spelledID(path.ID), "()")).OwedUntil(members.Left(j, twin))
		}
	}),
}

func twinOf(v *judge.Verdict, j *track.Joined, path *track.CandidatePath) (twin *track.Member) {
	left := maxPathsCompared
	j.Others(track.Working, func(m *track.Member) bool {
		if other := m.Label().Steering.StatedCandidate(); other != nil && other.ID == path.ID && other.Policy == path.Policy {
			if j.Unsettled(m) {
				v.Allow()
			} else {
				twin = m
			}
		}
		left--
		return twin == nil && left > 0
	})
	return twin
}
