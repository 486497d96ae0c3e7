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
	rerouted event
	// joined is the latest new member, and contested the latest that the PCE may
	// have found one too many although no rule did.
	joined, contested event
	// refused is the latest PCErr for a request of the PCE.
	refused event
	// foreign says that some group was not made by this router, so that other head-ends may be in it.
	foreign bool
	// identifiers is the form of the first reported member's, and uneven says that another's differed.
	identifiers *identifierForm
	uneven      bool
}

// An identifierForm is what no rule compares, and a receiver may: which identifiers are
// left blank, and the Extended Tunnel ID, which is part of a TE tunnel's name (RFC 3209 §2.1).
type identifierForm struct {
	tunnelID, source, destination bool
	extendedID                    track.Address
}

func (known *limits) noteIdentifiers(j *track.Joined) {
	form := identifierForm{j.States(track.TunnelID), j.States(track.Source), j.States(track.Destination), track.AddressOf(j.Identifiers.ExtendedTunnelID)}
	if known.identifiers == nil {
		known.identifiers = new(form)
	}
	known.uneven = known.uneven || form != *known.identifiers
}

// An event is a message about an LSP.
type event struct {
	at    track.Mark
	label track.Label
	srpID uint32
}

func limitsOf(t *track.Table) *limits { return track.Note[limits](&t.Notes) }

var grounds = slices.Concat(
	answers.Grounds(mismatchError, func(c *answers.Complaint) answers.Ground {
		// A request leaves the Tunnel ID, and often the source, to the PCC.
		return against(c, c.Receiver.IsPCC() && !limitsOf(&c.Receiver.Table).uneven, "the members of each path protection group agree on Tunnel ID, source and destination")
	}),
	answers.Grounds(surplusError, func(c *answers.Complaint) answers.Ground {
		table := &c.Session.PCC().Table
		return against(c, !limitsOf(table).unknown, "no path protection group has more members than its type allows")
	}),
	answers.Rivalry(mismatchError, false, func(asked, other *track.Statement) bool {
		return asked.Differs(other, track.TunnelID) || asked.Differs(other, track.Source) || asked.Differs(other, track.Destination)
	}),
	answers.Rivalry(surplusError, true, func(asked, other *track.Statement) bool { return asked.Role() == other.Role() }),
	judge.On(noteJoin),
	judge.On(noteSteering),
	judge.On(noteRefusal),
)

func noteJoin(_ *judge.Verdict, j *track.JoinedProtection) {
	known := limitsOf(j.Table)
	known.joined = event{at: j.At, label: j.Label}
	if j.Kind == track.Report && j.Identifiers != nil {
		known.noteIdentifiers(j.Joined)
	}
	foreign := j.Key.Source != track.AddressOf(j.Session.PCC().Address()) && j.Key.Source != j.Source
	if known.foreign = known.foreign || foreign; foreign || j.Group.Count(j.Role()) > 0 {
		known.contested = known.joined
	}
}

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
	if c.Sender != pcc {
		if mayHoldOtherMembers(c.Sender) {
			return answers.Ground{Unknown: true}
		}
		return answers.Ground{Disproof: disproof}
	}
	if x := c.Exchange; x != nil && len(x.Groups()) > 0 && !x.ProposesMember() && limitsOf(&pcc.Table).joined.at.Message > x.Message {
		return answers.Ground{Unknown: true} // the place that it restates may have gone to another meanwhile
	}
	return answers.Ground{Again: func() answers.Ground {
		// Without its request, nothing shows whether a new member, or another PCE's, stood in the way.
		blind := c.Exchange == nil && (limitsOf(&pcc.Table).joined.at.Message > c.At.Message || len(c.Session.Router.Sessions) > 1)
		if blind || !pcc.Table.Whole() {
			return answers.Ground{Unknown: true}
		}
		return answers.Ground{Disproof: disproof}
	}}
}

// mayHoldOtherMembers reports that a PCE's groups may not be what this session's
// reports say: it has refused a report, or hears from other head-ends too.
func mayHoldOtherMembers(pce *track.Speaker) bool {
	const syncError, associationError = 20, 26
	return pce.HasSentErrorType(associationError) || pce.HasSentErrorType(syncError) ||
		limitsOf(&pce.Peer.Table).foreign || pce.Session.BesideOtherRouters()
}
