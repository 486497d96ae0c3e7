package rfc9863

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

func hasColor(c *track.Capabilities) bool { return c.Color }

var notAdvertised = &judge.Rule{
	ID: "colour-not-advertised", Section: "2", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(19, 31), Repeat: judge.OncePerSide,
	Summary:    "A colour goes to a peer that did not advertise the capability",
	Meaning:    "A speaker whose Open has the colour flag may send the COLOR TLV only to a peer whose Open has it too. One without the flag is not judged.",
	Why:        "The peer ignores the TLV, and no traffic is steered by that colour.",
	UsualCause: "The peer's flags are not read.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Colored) {
		if bound := s.Sender.Announces(hasColor); bound != track.No && v.Refutes(s.Receiver.Announces(hasColor)) && v.Sure(bound) {
			v.Blame(s.TLV.Span, "%s has colour %d, and the %s's Open does not advertise the colour capability.", s.Title(), s.TLV.Color, s.Receiver).
				Beside("Open", s.Receiver.Opening.Mark)
		}
	}),
}

var onPolicyPath = &judge.Rule{
	ID: "colour-tlv-on-sr-path", Section: "2", Level: judge.Must, Severity: judge.Warning,
	Repeat: judge.OncePerSide, Unless: judge.Idle | judge.Echoed,
	Summary:    "A speaker that supports SR Policies sends the COLOR TLV for an SR path",
	Meaning:    "One whose Open has both the colour flag and association type 6 must give the colour of an SR or SRv6 path in its association alone.",
	Why:        "Beside an SR Policy association the TLV is ignored, whatever it says.",
	UsualCause: "Both are sent, to suit any peer.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Colored) {
		bound := s.Sender.Announces(func(c *track.Capabilities) bool { return c.Color && c.ListsPolicies() })
		// Where the peer lacks the capability, the TLV has had its finding.
		if bound == track.No || s.Receiver.Announces(hasColor) == track.No {
			return
		}
		isSR := track.IsPolicySetup(s.Setup) || !s.StatesSetup && (s.HasPolicyAssociation() || s.Alive && track.IsPolicySetup(s.Known.Setup))
		if v.Breaks(isSR) && v.Sure(bound) && v.Sure(s.Receiver.Announces(hasColor)) {
			v.Blame(s.TLV.Span, "%s gives colour %d in a COLOR TLV. For an SR path, a speaker that lists SR Policies must give it only in the association.", s.Title(), s.TLV.Color)
		}
	}),
}

var tlvDuplicate = &judge.Rule{
	ID: "colour-tlv-duplicate", Section: "2", Level: judge.Should, Severity: judge.Warning,
	Repeat: judge.OncePerSide, Unless: judge.Idle | judge.Echoed,
	Summary:    "An LSP object has two COLOR TLVs",
	Meaning:    "It should have one, and only the first counts.",
	Why:        "No traffic is steered by the second colour.",
	UsualCause: "The sender allows an LSP several colours.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Colored) {
		if second := track.SecondTLV[*dissect.Color](s.LSP.TLVs); v.Breaks(second != nil) {
			v.Blame(second.Span, "%s has a second COLOR TLV. Only the first, colour %d, counts.", s.Title(), s.TLV.Color)
		}
	}),
}

var ignored = &judge.Rule{
	ID: "colour-ignored", Section: "2", Level: judge.Must, Severity: judge.Error,
	Summary: "The PCC confirms a request, and reports another colour",
	Meaning: "A PCC that cannot honour a colour must refuse the request with PCErr 19/31 (Invalid Color). It has the answer window (--answer-window) to get there; " +
		"an error, a revocation or a later request ends the comparison. A report without a colour is not judged.",
	Why:        "The PCE believes that the LSP attracts other traffic than it does.",
	UsualCause: "The colour is fixed by the router's configuration.",
	Judge:      judge.On(followDispute).And(judge.On(judgeAnswer)),
}

// A dispute is a colour that the PCC has reported in place of the one asked for.
type dispute struct {
	color uint32
	// path is the LSP ID of the latest report that had it.
	path uint16
	// ended is the latest message that ended the comparison.
	ended track.MessageID
}

func followDispute(_ *judge.Verdict, s *track.Steered) {
	if s.Known == nil {
		return
	}
	d := track.Noted[dispute](&s.Known.Notes)
	if d != nil && (s.Fails() || s.Stated.HasColor && (s.Kind == track.Update || !s.LSP.Remove && s.Stated.Color != d.color)) {
		d.ended = s.At.Message
	} else if d != nil && s.Stated.HasColor && !s.LSP.Remove && !s.IsOfOldPath() {
		d.path = s.PathID()
	}
}

func judgeAnswer(v *judge.Verdict, s *track.Colored) {
	x := s.Answers
	if s.Kind != track.Report || x == nil || !x.StatesColor || !s.Stated.HasColor || s.LSP.Remove || !s.LSP.Delegate || x.Returns || x.HasSuccessor() || s.Fails() {
		return
	}
	agreed, asked := s.Session.InBothOpens(hasColor), x.Label.Steering.Color
	if agreed == track.No || !v.Breaks(s.TLV.Color != asked) || answers.OwedFor(x).ExpectsError || !v.Sure(agreed) || !v.Knows(x.SurelyPending()) {
		return
	}
	pcc, l, report, request, stamp := s.Sender, s.Known, s.At.Message, x.Mark, x.Stamp
	d := track.Note[dispute](&l.Notes)
	d.color, d.path = s.TLV.Color, s.PathID()
	v.Given(v.NotClearedBy(func() bool {
		return d.ended > report || l.HasGivenUp(d.path) || l.IsBeingSignalled() || !pcc.Table.Controlled(l) || !pcc.Session.NoGapSince(stamp) ||
			pcc.LastError > request.Message || pcc.Peer.NewestRequestFor(l.ID) != nil
	}))
	v.Blame(s.TLV.Span, "The PCC reports %s with colour %d; the request was for colour %d. A PCC that cannot honour it must refuse with PCErr %s.",
		s.Label, s.TLV.Color, asked, phrase.Codes(judge.Code(19, 31))).
		Expecting(judge.PCErr(19, 31)).Beside("Request", request)
}
