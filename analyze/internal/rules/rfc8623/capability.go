package rfc8623

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A capability is the flag that both Opens need for one kind of P2MP entry (§5.2).
type capability struct {
	kind track.Kind
	flag string
	has  func(*track.Capabilities) bool
	// base is its like for any LSP, whose lack has a rule of its own.
	base func(*track.Agreement) track.Certainty
	code dissect.ErrorCode
}

var capabilities = [...]capability{
	{
		track.Report, "N (P2MP)", func(c *track.Capabilities) bool { return c.P2MP },
		func(a *track.Agreement) track.Certainty { return a.Stateful }, judge.Code(19, 11),
	},
	{
		track.Update, "M (P2MP update)", func(c *track.Capabilities) bool { return c.P2MPUpdate },
		func(a *track.Agreement) track.Certainty { return a.Update }, judge.Code(19, 12),
	},
	{
		track.Instantiation, "P (P2MP instantiation)", func(c *track.Capabilities) bool { return c.P2MPInstantiation },
		func(a *track.Agreement) track.Certainty { return a.Instantiation }, judge.Code(19, 13),
	},
}

var notNegotiated = &judge.Rule{
	ID: "p2mp-not-negotiated", Section: "5.2", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(19, 11).Or(19, 12).Or(19, 13).Or(6, 11), Repeat: judge.OncePerSide,
	Summary: "A P2MP LSP is reported, updated or initiated without the flag for that in both Opens",
	Meaning: "Reports need the N flag of STATEFUL-PCE-CAPABILITY, updates the M flag and instantiations the P flag. " +
		"The receiver should answer PCErr 19/11, 19/12 or 19/13, or 6/11 if it does not know trees (§9). Other setup types than RSVP-TE are not judged.",
	Why:        "The receiver may take the tree for a point-to-point LSP, or end the session.",
	UsualCause: "The sender does not read the peer's Open.",
	Judge: judge.On(func(v *judge.Verdict, e *track.TreeEntry) {
		i := slices.IndexFunc(capabilities[:], func(c capability) bool { return c.kind == e.Kind })
		if i < 0 || !isRSVP(e) {
			v.Allow()
			return
		}
		needed := &capabilities[i]
		switch agreed := e.Session.InBothOpens(needed.has); {
		case !v.Sure(agreed):
			v.Allow()
		case !v.Refutes(agreed):
		case needed.base(&e.Session.Agreed) == track.No, slices.Contains(answers.OwedFor(e.Answers).Broken, v.Rule()):
			v.Excuse()
		case e.Kind == track.Report && e.EchoesUnseenRequest() && !e.Receiver.AllRequestsSeen():
			v.Abstain() // it may only confirm a faulty request
		default:
			without := e.Lacking(needed.has)
			v.Cause(needed.flag).Blame(e.LSP.Span, "%s is for a P2MP LSP, and the %s's Open lacks the %s flag.", e.Title(), without, needed.flag).
				Beside("Open", without.Opening.Mark)
		}
	}),
}

// grounds disproves a complaint that a capability was not advertised.
func grounds() (checks judge.Checks) {
	for _, needed := range capabilities {
		checks = checks.And(answers.Grounds(needed.code, func(c *answers.Complaint) answers.Ground {
			agreed := c.Session.InBothOpens(func(open *track.Capabilities) bool { return open.P2MP && needed.has(open) })
			if agreed != track.Yes || needed.base(&c.Session.Agreed) != track.Yes {
				return answers.Ground{Unknown: agreed == track.Unsure}
			}
			return answers.Ground{Disproof: fmt.Sprintf("both Opens have the %s flag", needed.flag)}
		}))
	}
	return checks
}
