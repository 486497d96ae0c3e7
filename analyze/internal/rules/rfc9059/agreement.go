package rfc9059

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/members"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// onJoin judges the members of a group. Where the rule cannot, its PCErr is a right answer:
// a path request makes no member, and one of another setup type has had its finding.
func onJoin(check func(*judge.Verdict, *track.JoinedBidirectional)) judge.Checks {
	return judge.On(func(v *judge.Verdict, j *track.JoinedBidirectional) {
		if j.Setup == dissect.SetupRSVP {
			check(v, j)
		} else {
			v.Allow()
		}
	}).And(judge.On(func(v *judge.Verdict, a *track.BidirectionalAssociated) {
		if t := a.Message.Type; t == dissect.MessagePCReq || t == dissect.MessagePCRep {
			v.Abstain()
		}
	}))
}

// maxPartners is enough for both LSPs as both routers report them.
const maxPartners = 4

// partners returns the other members, those on the same router first. Members of this
// type have no role in protection, so they all count as working.
func partners(v *judge.Verdict, j *track.JoinedBidirectional) []*track.Member {
	others := members.Others(v, j.Joined, track.Working, maxPartners)
	if j.Key.Type == dissect.AssociationSingleSided && j.WasMember() && !isFarEnd(j) {
		return onSameRouter(j, others) // the far end learns of a change by RSVP, and so later (§4.1)
	}
	return others
}

func localPartners(v *judge.Verdict, j *track.JoinedBidirectional) []*track.Member {
	return onSameRouter(j, partners(v, j))
}

func onSameRouter(j *track.JoinedBidirectional, others []*track.Member) []*track.Member {
	return slices.DeleteFunc(others, func(m *track.Member) bool { return m.Table() != j.Table })
}

// clashing decides a rule, and returns the member beside which the sender is to be blamed, or nil.
func clashing(v *judge.Verdict, j *track.JoinedBidirectional, others []*track.Member, clash func(*track.Member) bool) *track.Member {
	i := slices.IndexFunc(others, clash)
	if len(others) == 0 || !v.Breaks(i >= 0) || !members.Clashes(v, j.Joined, others[i]) {
		return nil
	}
	other := others[i]
	mayBeChange := j.WasMember() || j.Kind != track.Instantiation && !j.Table.Whole()
	if mayBeChange && other.Table() == j.Table && !other.Proposed() {
		v.Given(leftBehind(v, j, other))
	}
	return other
}

// leftBehind returns the proof that the other member does not follow a change.
// The two LSPs may be updated independently (§5.1, §5.2), so its turn may be next.
func leftBehind(v *judge.Verdict, j *track.JoinedBidirectional, other *track.Member) *judge.Proof {
	s, table, receiver, at, said, grace := j.Session, j.Table, j.Receiver, j.At, other.Statement, v.Grace
	return v.NotFollowedBy(func() bool {
		cutShort := s.Now.Since(at.Time) < grace && receiver.LastError < at.Message
		asked := table.PCC().Peer.OldestRequestFor(other.LSP.ID) != nil || !table.AllRequestsSeenFor(other.LSP)
		return cutShort || asked || !table.Counts(other) || other.Statement != said
	})
}

func sameDirection(a, b *track.Statement) bool { return a.Direction() == b.Direction() }

var directionMismatch = &judge.Rule{
	ID: "bidir-direction-mismatch", Section: "5.7", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 17),
	Unless:  judge.Idle,
	Summary: "Two LSPs of a bidirectional group are both forward, or both reverse",
	Meaning: "A router has at most one LSP of each direction in a group. One without the TLV is forward. " +
		"Each router calls its own LSP forward, so those of two routers are not compared.",
	Why:        "The receiver cannot tell which LSP leads back.",
	UsualCause: "The TLV or its R flag is left out on the reverse LSP, or two tunnels were given one association ID.",
	Judge: onJoin(func(v *judge.Verdict, j *track.JoinedBidirectional) {
		others := localPartners(v, j)
		v.Knows(len(others) > 0 || j.GroupsKnown() && j.Key.Type == dissect.AssociationSingleSided)
		if other := clashing(v, j, others, func(m *track.Member) bool { return sameDirection(&j.Statement, &m.Statement) }); other != nil {
			members.Blame(v, j.Joined, other, track.Scheme, "%s is a second %s LSP in %s %s, beside %s.",
				j.Label, j.Direction(), j.Key.Type, j.Key, members.Name(j.Joined, other))
		}
	}),
}

// opposites leaves out the members that have the joining one's direction on its
// router. They are no pair, whatever else they differ in, and that has its finding.
func opposites(v *judge.Verdict, j *track.JoinedBidirectional, others []*track.Member) []*track.Member {
	if slices.ContainsFunc(others, func(m *track.Member) bool { return m.Table() == j.Table && sameDirection(&j.Statement, &m.Statement) }) {
		return nil
	}
	v.Knows(len(others) > 0) // the receiver may know the partner from a session that the capture lacks
	return others
}

// pairing is clashing for a rule about a forward and a reverse LSP.
func pairing(v *judge.Verdict, j *track.JoinedBidirectional, others []*track.Member, clash func(*track.Member) bool) *track.Member {
	if slices.ContainsFunc(others, clash) {
		v.Allow()
	}
	return clashing(v, j, opposites(v, j, others), clash)
}

var tunnelMismatch = &judge.Rule{
	ID: "bidir-tunnel-mismatch", Section: "5.7", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 15),
	Unless:  judge.Idle,
	Summary: "The LSPs of a single-sided bidirectional group have different Tunnel IDs",
	Meaning: "On the router that originates them, the forward and the reverse LSP must belong to one tunnel. " +
		"Tunnel ID 0 on a path that is not yet signalled matches any.",
	Why:        "The receiver must refuse the second LSP.",
	UsualCause: "The reverse LSP is reported with the Tunnel ID that the far end gave it.",
	Judge: onJoin(func(v *judge.Verdict, j *track.JoinedBidirectional) {
		// The far end has a tunnel of its own (§3.1.1).
		if j.Key.Type != dissect.AssociationSingleSided || !v.Knows(j.HasTunnelID && !isFarEnd(j)) {
			return
		}
		if other := pairing(v, j, localPartners(v, j), func(m *track.Member) bool { return j.Differs(&m.Statement, track.TunnelID) }); other != nil {
			members.Blame(v, j.Joined, other, track.TunnelID, "%s has Tunnel ID %d in %s %s, where %s has %d.",
				j.Label, j.TunnelID, j.Key.Type, j.Key, members.Name(j.Joined, other), other.TunnelID)
		}
	}),
}

// ends returns the address of the member's own router, and that of the other.
func ends(s *track.Statement) (near, far track.Address) {
	if s.Direction() == track.Reverse {
		return s.Destination, s.Source
	}
	return s.Source, s.Destination
}

// isFarEnd reports that the router may have learnt of the group by RSVP (§4.1): the one at
// the other end made it, or a third party did, such as any PCE, and has not asked this router for the LSP.
func isFarEnd(j *track.JoinedBidirectional) bool {
	near, far := ends(&j.Statement)
	switch maker, own := j.Key.Source, track.AddressOf(j.Session.PCC().Address()); maker {
	case own, track.Address{}:
		return false
	case far:
		return true
	case near:
		return far == own // it keeps the originator's names for the directions (§3.1)
	}
	return j.Kind == track.Report && !j.LSP.Create && j.SRPID() == 0
}

// runsBetween reports that nothing the member states speaks against these ends.
func runsBetween(s *track.Statement, source, destination track.Address) bool {
	other := track.Statement{Tunnel: track.Tunnel{Source: source, Destination: destination}}
	return !s.Differs(&other, track.Source) && !s.Differs(&other, track.Destination)
}

func notReversed(a, b *track.Statement) bool { return !runsBetween(a, b.Destination, b.Source) }

var endpointMismatch = &judge.Rule{
	ID: "bidir-endpoint-mismatch", Section: "5.7", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 19),
	Unless:  judge.Idle,
	Summary: "The LSPs of a bidirectional group do not run between the same two ends",
	Meaning: "Each must start where the other ends, by LSP-IDENTIFIERS or END-POINTS, on one router or on two of the same PCE. " +
		"An unspecified address matches any.",
	Why:        "Traffic and OAM replies come back from another node, or not at all.",
	UsualCause: "The reverse LSP is given the ends of the forward one, or two addresses of one router are used.",
	Judge: onJoin(func(v *judge.Verdict, j *track.JoinedBidirectional) {
		if !v.Knows(j.States(track.Source) || j.States(track.Destination)) {
			return
		}
		other := pairing(v, j, partners(v, j), func(m *track.Member) bool {
			// One router's reverse LSP is the other's forward one, unless a far end keeps the originator's names (§3.1).
			mayBeSame := !sameDirection(&j.Statement, &m.Statement) || j.Key.Type == dissect.AssociationSingleSided
			sameLSP := m.Table() != j.Table && mayBeSame && runsBetween(&j.Statement, m.Source, m.Destination)
			return !sameLSP && notReversed(&j.Statement, &m.Statement)
		})
		if other != nil {
			members.Blame(v, j.Joined, other, track.Destination, "%s runs %s in %s %s, which is not the reverse of %s, %s.",
				j.Label, course(&j.Statement), j.Key.Type, j.Key, members.Name(j.Joined, other), course(&other.Statement))
		}
	}),
}

func course(s *track.Statement) string {
	switch {
	case !s.States(track.Source):
		return "to " + s.Destination.String()
	case !s.States(track.Destination):
		return "from " + s.Source.String()
	}
	return "from " + s.Source.String() + " to " + s.Destination.String()
}

func routedOtherwise(a, b *track.Statement) bool { return a.CoRouted() != b.CoRouted() }

var coRoutedMismatch = &judge.Rule{
	ID: "bidir-corouted-mismatch", Section: "5.7", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 18),
	Unless:  judge.Idle,
	Summary: "Only one LSP of a bidirectional group is co-routed",
	Meaning: "Both LSPs have the C flag, or neither, on one router or on two of the same PCE. " +
		"When the flag changes, the second LSP has the grace period (--grace) to follow.",
	Why:        "The PCE cannot tell whether to keep the two on the same links.",
	UsualCause: "Co-routing is configured at one end, or the TLV is left out on the forward LSP.",
	Judge: onJoin(func(v *judge.Verdict, j *track.JoinedBidirectional) {
		if other := pairing(v, j, partners(v, j), func(m *track.Member) bool { return routedOtherwise(&j.Statement, &m.Statement) }); other != nil {
			own, others := "is", "is not"
			if !j.CoRouted() {
				own, others = others, own
			}
			members.Blame(v, j.Joined, other, track.Scheme, "%s %s co-routed in %s %s, and %s %s.", j.Label, own, j.Key.Type, j.Key, members.Name(j.Joined, other), others)
		}
	}),
}
