package rfc8745

import (
	"cmp"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// steering is the PCE's latest request for a member that the PCC has confirmed.
type steering struct {
	request      track.Mark
	confirmation track.MessageID
	route        track.Route
	returns      bool
	// overlapped says that its route was found to meet a partner's.
	overlapped bool
}

// noteSteering keeps a request that returns the member, or whose route it has yet to take.
// Others are kept only if they make a pair wrong: all would cost an eighth of the memory.
func noteSteering(_ *judge.Verdict, r *track.Confirmed) {
	x := r.Answers
	if !r.Sender.Form.Ever(track.WithProtectionGroup) && !x.ProposesMember() {
		return
	}
	done := r.LSP.State != dissect.StateDown && r.ERO != nil && x.Route.IsIn(r.Message, r.ERO)
	if !done || x.Returns || track.Noted[steering](&r.Known.Notes) != nil {
		keepSteering(r.Reported)
	}
}

// keepSteering notes the request that the report confirms, unless it has been noted.
func keepSteering(r *track.Reported) {
	if x, s := r.Answers, track.Note[steering](&r.Known.Notes); s.confirmation != r.At.Message {
		s.follow(x, r)
	}
}

func (s *steering) follow(x *track.Exchange, r *track.Reported) {
	*s = steering{x.Mark, r.At.Message, append(s.route[:0], x.Route...), x.Returns, false}
}

// keepPendingSteering notes a request whose route the member takes before any report echoes the SRP-ID.
func keepPendingSteering(c *track.MemberChanged) {
	taken := c.Member.LivePath()
	gave := func(x *track.Exchange) bool { return !x.Returns && len(x.Route) > 0 && taken.Route.BeginsWith(x.Route) }
	if taken == nil || c.Answers != nil {
		return
	}
	if x := c.Receiver.FindRequestFor(c.Known.ID, gave); x != nil {
		track.Note[steering](&c.Known.Notes).follow(x, c.Reported)
	}
}

func steeringOf(m *track.Member) *steering { return track.Noted[steering](&m.LSP.Notes) }

// A cause says whose doing the state of a pair is. The zero one is unknown.
type cause struct {
	// steered is the member whose steering brought it about, or nil.
	steered *track.Member
	byPCC   bool
}

func causeOfSplit(c *track.MemberChanged, partner *track.Member) cause {
	delegated, kept := c.Member, partner
	if !delegated.LSP.Delegated {
		delegated, kept = kept, delegated
	}
	if delegated.LSP.Returned {
		return cause{} // the PCE has given both back
	}
	if s := steeringOf(kept); s != nil && s.returns && kept.LSP.DelegationChanged == s.confirmation {
		return cause{steered: kept}
	}
	pending := c.Receiver.NewestRequestFor(kept.LSP.ID)
	if pending != nil && pending.Returns {
		return cause{} // the report may confirm the return without its SRP-ID
	}
	// The PCE created or claimed the one, or put it in the group, beside one that it does not control.
	s := steeringOf(delegated)
	if s != nil && s.confirmation == c.At.Message && (delegated.At == c.At || delegated.LSP.DelegationChanged == s.confirmation) {
		if pending != nil || s.mayHaveCrossed(kept) || s.wasRefusedFor(kept) {
			return cause{}
		}
		return cause{steered: delegated}
	}
	revokes := kept == c.Member && c.Alive && kept.LSP.DelegationChanged == c.At.Message
	// It is for a PCE to claim an LSP that one created (RFC 8281 §6).
	return cause{byPCC: revokes || showsAllSteering(c) && !kept.LSP.Orphan()}
}

func causeOfOverlap(c *track.MemberChanged, partner *track.Member) cause {
	keepPendingSteering(c)
	if s := steeringOf(c.Member); s != nil && s.routedOnto(c.Member, partner) {
		if !s.overlapped && s.tookToBeElsewhere(c.Member, partner) {
			return cause{}
		}
		s.overlapped = true
		return cause{steered: c.Member}
	}
	if s := steeringOf(partner); s != nil && s.routedOnto(partner, c.Member) {
		switch {
		case s.overlapped:
			return cause{steered: partner}
		case s.tookToBeElsewhere(partner, c.Member) && c.Answers != nil:
			return cause{}
		}
	}
	if choosesNoRoute(c, partner) || wasRoutedOnto(c.Member, partner) || wasRoutedOnto(partner, c.Member) {
		return cause{}
	}
	return cause{byPCC: !mayBeRoutedUnseen(c, c.Member) && !mayBeRoutedUnseen(c, partner)}
}

// choosesNoRoute reports that the member only changes hands, or comes back up where it
// was, beside a partner that the PCE may have put there meanwhile.
func choosesNoRoute(c *track.MemberChanged, partner *track.Member) bool {
	changesHands := c.Alive && !c.Moved && c.Known.DelegationChanged == c.At.Message
	return c.Member.At != c.At && (changesHands || c.Resumes && partner.LSP.Steered)
}

// wasRoutedOnto reports that the PCE steered the member in the session before, and that
// the route which it had then meets the partner.
func wasRoutedOnto(m, partner *track.Member) bool {
	before := m.Table().Previous()
	if before == nil {
		return false
	}
	was := cmp.Or(before.Named(m.LSP.Name), before.LSP(m.LSP.ID))
	return was != nil && was.Name == m.LSP.Name && was.Steered && was.LatestPath() != nil && was.LatestPath().Overlap(partner.LivePath()).Any()
}

func showsAllSteering(c *track.MemberChanged) bool { return c.Receiver.SinceOpen && c.Table.Whole() }

// mayBeRoutedUnseen reports that a PCE may have chosen the member's route in another
// way than by its steering: in an earlier session, a gap, a PCRep or another PCE's session.
func mayBeRoutedUnseen(c *track.MemberChanged, m *track.Member) bool {
	l := m.LSP
	if l.Created && !l.Steered || l.Delegated && !showsAllSteering(c) || c.Sender.Form.Ever(track.WithProtectionGroupInPathRequest) {
		return true
	}
	for other := range c.Session.Beside {
		table := &other.PCC().Table
		if there := table.Named(l.Name); !l.Delegated && (there != nil && there.Delegated || !table.Whole()) {
			return true
		}
	}
	return false
}

// routedOnto reports that the member is on the route of the request, and that this
// route itself meets the partner.
func (s *steering) routedOnto(m, partner *track.Member) bool {
	taken := m.LivePath()
	given := track.Path{Route: s.route, Tunnel: taken.Tunnel}
	return !s.returns && taken.Route.BeginsWith(s.route) && given.Overlap(partner.LivePath()).Any()
}

// tookToBeElsewhere reports that the PCE had asked to move the partner out of the
// member's way, or may not have known where it is.
func (s *steering) tookToBeElsewhere(m, partner *track.Member) bool {
	pce := partner.Table().PCC().Peer
	avoids := func(route track.Route) bool {
		meant := track.Path{Route: route, Tunnel: partner.LivePath().Tunnel}
		return !meant.Overlap(m.LivePath()).Any()
	}
	if x := pce.NewestRequestFor(partner.LSP.ID); x != nil && len(x.Route) > 0 {
		return avoids(x.Route)
	}
	if theirs := steeringOf(partner); theirs != nil && !theirs.returns && s.mayHaveCrossed(partner) {
		return avoids(theirs.route)
	}
	return s.wasRefusedFor(partner) || !partner.LSP.Steered && s.mayHaveCrossed(partner)
}

// mayHaveCrossed reports that the PCE may have made the request before it read the partner's latest report.
func (s *steering) mayHaveCrossed(partner *track.Member) bool {
	return s.request.Time.Since(partner.LSP.Last.Time) < partner.Table().PCC().Session.Network.Grace
}

// wasRefusedFor reports that the PCC's latest refusal was for the partner, and came after the request.
func (s *steering) wasRefusedFor(partner *track.Member) bool {
	refused := limitsOf(partner.Table()).refused
	return refused.label.ID == partner.LSP.ID && refused.at.Message > s.request.Message
}

func noteRefusal(_ *judge.Verdict, r *answers.Refusal) {
	if x := r.Exchange; x != nil && !r.Receiver.IsPCC() {
		limitsOf(&r.Session.PCC().Table).refused = event{at: r.At, label: x.Label}
	}
}
