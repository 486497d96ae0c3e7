package rfc9059

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var grounds = slices.Concat(
	answers.Rivalry(judge.Code(26, 15), false, func(asked, other *track.Statement) bool { return asked.Differs(other, track.TunnelID) }),
	answers.Rivalry(judge.Code(26, 17), false, sameDirection),
	answers.Rivalry(judge.Code(26, 18), false, routedOtherwise),
	answers.Rivalry(judge.Code(26, 19), false, notReversed),
	answers.Grounds(judge.Code(26, 16), isRSVP),
)

// isRSVP disproves a complaint about the setup type of an instantiation. An update need not state its LSP's.
func isRSVP(c *answers.Complaint) answers.Ground {
	x := c.Named()
	if x == nil || x.Kind != track.Instantiation || x.Setup != dissect.SetupRSVP || x.Segments || len(x.Groups()) == 0 ||
		slices.ContainsFunc(x.Groups(), func(key track.GroupKey) bool { return !key.IsBidirectional() }) {
		return answers.Ground{}
	}
	return answers.Ground{Disproof: "the request is for an RSVP-TE LSP"}
}
