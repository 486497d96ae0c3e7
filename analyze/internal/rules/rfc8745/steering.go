package rfc8745

import (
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
}

// noteSteering keeps a request whose route the member has yet to take. Keeping every
// request would cost an eighth of the memory.
func noteSteering(_ *judge.Verdict, r *track.Confirmed) {
	x := r.Answers
	if !r.Sender.Form.Ever(track.WithProtectionGroup) && !x.ProposesMember() {
		return
	}
	done := r.LSP.State != dissect.StateDown && r.ERO != nil && x.Route.IsIn(r.Message, r.ERO)
	if !done || track.Noted[steering](&r.Known.Notes) != nil {
		s := track.Note[steering](&r.Known.Notes)
		*s = steering{x.Mark, r.At.Message, append(s.route[:0], x.Route...), x.Returns}
	}
}

// steeringOf returns the request that the report confirms, or else the one that was kept, or nil.
func steeringOf(r *track.Reported) *steering {
	if x := r.Answers; r.Confirms() {
		return &steering{x.Mark, r.At.Message, x.Route, x.Returns}
	}
	return track.Noted[steering](&r.Known.Notes)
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
