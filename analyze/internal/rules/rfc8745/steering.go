package rfc8745

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// steering is the PCE's latest request for a member that the PCC has confirmed.
type steering struct {
	request      track.Mark
	confirmation track.MessageID
	route        track.Route
	returns      bool
}

func noteSteering(_ *judge.Verdict, r *track.Confirmed) {
	if x := r.Answers; r.Sender.Form.Ever(track.WithProtectionGroup) || x.ProposesMember() {
		s := track.Note[steering](&r.Known.Notes)
		*s = steering{x.Mark, r.At.Message, append(s.route[:0], x.Route...), x.Returns}
	}
}

// returned reports that the request is what ended the member's delegation.
func (s *steering) returned(m, _ *track.Member) bool {
	return s.returns && !m.LSP.Delegated && m.LSP.DelegationChanged == s.confirmation
}

// routedOnto reports that the member is on the route of the request, and that this
// route itself meets the partner.
func (s *steering) routedOnto(m, partner *track.Member) bool {
	taken := m.LivePath()
	given := track.Path{Route: s.route, Tunnel: taken.Tunnel}
	return !s.returns && taken.Route.BeginsWith(s.route) && given.Overlap(partner.LivePath()).Any()
}
