package rfc8408

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var lengthCountsPadding = &judge.Rule{
	ID: "length-counts-padding", Section: "3", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(10, 11), Repeat: judge.OncePerSide,
	Summary:    "A TLV's length counts its padding",
	Meaning:    "The length of PATH-SETUP-TYPE-CAPABILITY must leave out the padding at its end: that of its last sub-TLV, or else of its list.",
	Why:        "A strict receiver answers PCErr 10/11 (Malformed object) and closes the session.",
	UsualCause: "The length is taken after the list is padded, as FRR does in a counter-proposal.",
	Judge: judge.Among[track.Opened]().And(judge.Among[track.ErrorSent]()).And(judge.On(func(v *judge.Verdict, m *track.Deviated) {
		if quirk, t := m.Quirk(dissect.PaddingCounted), m.Message.Type; quirk != nil && (t == dissect.MessageOpen || t == dissect.MessagePCErr) {
			v.Blame(quirk.Span, "The length of %s counts the padding at its end.", quirk.Within)
		}
	})),
}

var noneInCommon = &judge.Rule{
	ID: "pst-none-in-common", Section: "5", Level: judge.Advisory, Severity: judge.Warning, Owes: judge.PCErr(21, 2),
	Allows:  judge.PCErr(1, 4),
	Summary: "The two Opens have no setup type in common",
	Meaning: "Neither Open is at fault; the finding points to the later one. Each side must answer PCErr 21/2 (Mismatched path setup type) and close. " +
		"The receiver of the later Open is held to that if both have PATH-SETUP-TYPE-CAPABILITY, unless it is asked for another Open. It may first negotiate with PCErr 1/4.",
	Why:        "No path can be set up over this session.",
	UsualCause: "An RSVP-TE router is pointed at a controller that only does SR.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		ours, theirs := o.Sender.Announced(), o.Receiver.Announced()
		if ours == nil || theirs == nil || len(ours.SetupTypes) == 0 || len(theirs.SetupTypes) == 0 {
			return
		}
		if v.Breaks(!slices.ContainsFunc(ours.SetupTypes, func(t dissect.SetupType) bool { return slices.Contains(theirs.SetupTypes, t) })) {
			v.Blame(o.Open.Span, "This Open lists %s, and the peer's lists %s. Neither Open is at fault.", listed(o.Sender), listed(o.Receiver)).Beside("Other Open", o.Receiver.Opening.Mark).
				OwedIf(mustRefuse(o.Receiver))
		}
	}),
}

// mustRefuse returns the question whether a side still owes 21/2 to the Open that it has just been sent.
// It does not once it has been asked for another Open of its own, which may list other types.
func mustRefuse(sp *track.Speaker) func() track.Certainty {
	const openRefused = 1
	peer, own := sp.Peer, sp.Opening.Message
	bothList := !sp.Announced().EarlySR && !peer.Announced().EarlySR
	return func() track.Certainty {
		mayChange := sp.Opening.Message != own || peer.LastError > own && peer.HasSentErrorType(openRefused)
		if !bothList || mayChange {
			return track.No
		}
		if !sp.SinceOpen || !peer.SinceOpen {
			return track.Unsure
		}
		return track.Yes
	}
}

func listed(sp *track.Speaker) string { return phrase.List(sp.Announced().SetupTypes, " and ") }

var listEmpty = &judge.Rule{
	ID: "pst-list-empty", Section: "3", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 11),
	Allows:     judge.PCErr(1, 1),
	Summary:    "PATH-SETUP-TYPE-CAPABILITY with no setup type",
	Meaning:    "The TLV must list at least one type. A receiver that sent the TLV itself must send the PCErr; another may not know it.",
	Why:        "The receiver must close the session.",
	UsualCause: "The count is written in the wrong byte.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		if tlv := dissect.FindTLV[*dissect.SetupTypeCapability](o.Open.TLVs); tlv != nil && v.Breaks(len(tlv.Types) == 0) {
			v.Blame(tlv.Span, "The Open's PATH-SETUP-TYPE-CAPABILITY lists no setup type.").
				OwedIfAnnounced(func(c *track.Capabilities) bool { return len(c.SetupTypes) > 0 })
		}
	}),
}
