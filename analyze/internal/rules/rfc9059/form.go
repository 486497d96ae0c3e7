package rfc9059

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/members"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var setupType = &judge.Rule{
	ID: "bidir-setup-type", Section: "5.7", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 16),
	Unless:     judge.Idle,
	Summary:    "A member of a bidirectional group is not signalled with RSVP-TE",
	Meaning:    "Association types 4 and 5 are for setup type 0 alone.",
	Why:        "The receiver must refuse the LSP.",
	UsualCause: "SR paths are paired with the type for RSVP-TE, in place of type 8.",
	Judge: judge.On(func(v *judge.Verdict, j *track.JoinedBidirectional) {
		if v.Breaks(j.Setup != dissect.SetupRSVP) && members.Clashes(v, j.Joined) {
			blameSetup(v, &j.PathEntry, j.Key, j.Where(track.Scheme))
		}
	}).And(judge.On(func(v *judge.Verdict, a *track.BidirectionalAssociated) {
		if a.Kind == track.PathRequest && v.Breaks(a.Setup != dissect.SetupRSVP) {
			blameSetup(v, a.PathEntry, a.Key, a.Object.Span)
		} else if a.Setup != dissect.SetupRSVP || a.Known != nil && a.Known.Setup != dissect.SetupRSVP {
			v.Allow()
		}
	})),
}

func blameSetup(v *judge.Verdict, e *track.PathEntry, key track.GroupKey, at dissect.Span) {
	v.Blame(at, "%s has setup type %d (%s), and %s %s is for RSVP-TE alone.", e.Title(), uint8(e.Setup), e.Setup, key.Type, key)
}

var twoGroups = &judge.Rule{
	ID: "bidir-two-groups", Section: "5.7", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 14),
	Unless:     judge.Idle,
	Summary:    "An LSP is in two bidirectional groups",
	Meaning:    "An LSP may be in one such group, single-sided or double-sided. It may leave one and join another in the same message.",
	Why:        "The LSP would have two partners.",
	UsualCause: "An LSP is moved to a new group without the R flag for the old one.",
	Judge: onJoin(func(v *judge.Verdict, j *track.JoinedBidirectional) {
		key, reported, found := j.OtherGroup()
		if !v.Knows(found || j.Kind == track.Instantiation || j.GroupsKnown()) || !v.Breaks(found) {
			return
		}
		if reported != nil && !v.Sure(j.SenderKnewOf(reported)) {
			v.Doubt()
			return
		}
		if !members.Clashes(v, j.Joined) {
			return
		}
		finding := v.Blame(j.Where(track.Scheme), "%s is in both %s %s and %s %s.", j.Label, key.Type, key, j.Key.Type, j.Key)
		if table := j.Table; reported != nil {
			owed := j.ReceiverKnewOf(reported)
			finding.Beside("Other group", reported.At).OwedIf(func() track.Certainty {
				if owed == track.Yes && !table.Counts(reported) {
					return track.Unsure // it may have left before the message was read
				}
				return owed
			})
		}
	}),
}

var tlvDuplicate = &judge.Rule{
	ID: "bidir-tlv-duplicate", Section: "4.2", Level: judge.Must, Severity: judge.Warning,
	Repeat: judge.OncePerSide, Unless: judge.Idle,
	Summary:    "The Bidirectional LSP Association Group TLV twice in one object",
	Meaning:    "The TLV may appear only once. Only the first counts.",
	Why:        "A receiver that reads the last sees another direction.",
	UsualCause: "One TLV is written for each flag.",
	Judge: judge.On(func(v *judge.Verdict, a *track.BidirectionalAssociated) {
		if dissect.FindTLV[*dissect.Bidirectional](a.Object.TLVs) == nil {
			return
		}
		if second := track.SecondTLV[*dissect.Bidirectional](a.Object.TLVs); v.Breaks(second != nil) {
			v.Blame(second.Span, "The association with %s has a second Bidirectional LSP Association Group TLV; the first counts.", a.Key)
		}
	}),
}
