package rfc8745

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var (
	mismatchError = judge.Code(26, 9)
	surplusError  = judge.Code(26, 10)
)

// limits is what is known of the limits on a PCC's groups.
type limits struct {
	// unknown says that some group's type sets none that we know.
	unknown bool
	// disputed says that a 26/10 was sent for a member that may be beyond such a limit.
	disputed bool
	// rerouted is the latest make-before-break of a member that broke no rule.
	rerouted struct {
		at    track.Mark
		label track.Label
	}
}

func limitsOf(t *track.Table) *limits { return track.Note[limits](&t.Notes) }

var grounds = slices.Concat(
	answers.Grounds(mismatchError, func(c *answers.Complaint) answers.Ground {
		// A request leaves the Tunnel ID, and often the source, to the PCC.
		return against(c, c.Receiver.IsPCC(), "the members of each path protection group agree on Tunnel ID, source and destination")
	}),
	answers.Grounds(surplusError, func(c *answers.Complaint) answers.Ground {
		table := &c.Session.PCC().Table
		return against(c, !limitsOf(table).unknown, "no path protection group has more members than its type allows")
	}),
)

// against disproves a complaint about a group. That needs the whole session, in
// which no member was ever at fault or in doubt.
func against(c *answers.Complaint, applies bool, disproof string) answers.Ground {
	pcc, form := c.Session.PCC(), c.Receiver.Form
	if !c.AllSeen() || !c.Sender.SinceOpen {
		return answers.Ground{Unknown: true}
	}
	alwaysSound := func(sp *track.Speaker) bool {
		return judge.AlwaysKept(sp, tunnelMismatch, endpointMismatch, typeMismatch, onePlusOneOverflow, oneToNOverflow, identifiersMissing)
	}
	// The groups of a path request are not judged as memberships.
	if !applies || !pcc.Table.Whole() || !form.Ever(track.WithProtectionGroup) || form.Ever(track.WithProtectionGroupInPathRequest) ||
		!alwaysSound(pcc) || !alwaysSound(pcc.Peer) {
		return answers.Ground{}
	}
	return answers.Ground{Disproof: disproof}
}
