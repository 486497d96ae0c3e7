package rfc5440

import (
	"bytes"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var (
	noOpenInTime      = judge.Code(1, 2)
	negotiable        = judge.Code(1, 4)
	noKeepaliveInTime = judge.Code(1, 7)
)

// A negotiation is one side's part in agreeing on the Opens.
type negotiation struct {
	// lastOpen is its latest OPEN object.
	lastOpen []byte
	// refusal is its PCErr 1/4, until the peer sends another Open.
	refusal *track.Position
	// proposal is the OPEN object of that PCErr, if any.
	proposal []byte
	// waitedTooLong keeps open-wait-exceeded to one verdict.
	waitedTooLong bool
}

func negotiationOf(sp *track.Speaker) *negotiation { return track.Note[negotiation](&sp.Notes) }

// wasTurnedDown reports that the peer has refused the session for good. The side then
// goes back to Idle (Appendix A), and owes the peer's own Open no answer.
func wasTurnedDown(sp *track.Speaker) bool {
	peer := sp.Peer
	refused := !sp.Opening.Accepted && peer.LastError > sp.Opening.Message && negotiationOf(peer).refusal == nil
	return !sp.Session.CameUp() && (refused || answers.FatalErrorOf(peer) != nil)
}

var openUnchanged = &judge.Rule{
	ID: "open-unchanged", Section: "6.2", Level: judge.Must, Severity: judge.Warning,
	Allows:     judge.PCErr(1, 0),
	Summary:    "A refused Open is sent again as it was",
	Meaning:    "After PCErr 1/4 (unacceptable but negotiable) a speaker either sends an Open with other values or gives up with 1/6 (unacceptable proposal). It may repeat its Open if the PCErr proposes just that.",
	Why:        "The peer must answer PCErr 1/5 (second Open still unacceptable) and close the connection.",
	UsualCause: "The values that the PCErr proposes are not read.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		ours, theirs := negotiationOf(o.Sender), negotiationOf(o.Receiver)
		before, refusal := ours.lastOpen, theirs.refusal
		ours.lastOpen, theirs.refusal = bytes.Clone(o.Message.Bytes(o.Open.Span)), nil
		if refusal != nil && v.Knows(o.Sender.FromStart() && o.Sender.Received(refusal.Offset)) && v.Breaks(sameButForSessionID(o, before) && !sameButForSessionID(o, theirs.proposal)) {
			v.Blame(o.Open.Span, "The %s sent the same Open again after it was refused with PCErr %s.", o.Sender, phrase.Codes(judge.Code(1, 4))).Beside("Refusal", refusal.Mark)
		}
	}).And(judge.On(func(_ *judge.Verdict, e *track.ErrorSent) {
		if e.Error.Says(negotiable) {
			n := negotiationOf(e.Sender)
			n.refusal, n.proposal = new(e.Position()), nil
			if open := dissect.FindObject[*dissect.Open](e.Message.Objects); open != nil {
				n.proposal = bytes.Clone(e.Message.Bytes(open.Span))
			}
		}
	})),
}

func sameButForSessionID(o *track.Opened, before []byte) bool {
	id, raw := o.Field(o.Open.Span, "Session ID"), o.Message.Raw
	return len(before) == o.Open.Length && bytes.HasPrefix(before, raw[o.Open.Offset:id.Offset]) && bytes.HasSuffix(before, raw[id.End():o.Open.End()])
}

var openProposalMissing = &judge.Rule{
	ID: "open-proposal-missing", Section: "6.2", Level: judge.Should, Severity: judge.Note,
	Summary:    "PCErr 1/4 calls an Open negotiable, and proposes no values",
	Meaning:    "A speaker that calls an Open negotiable should say, in an OPEN object, which values it would accept.",
	Why:        "The peer has to guess, and has one more try.",
	UsualCause: "PCErr 1/4 is sent where 1/3, not negotiable, is meant.",
	Judge: judge.On(func(v *judge.Verdict, e *track.ErrorSent) {
		if e.Error.Says(negotiable) && v.Breaks(!e.Message.Has(dissect.ClassOpen)) {
			v.Blame(e.Error.Span, "The %s calls the Open negotiable and proposes no other values.", e.Sender)
		}
	}),
}

var openWaitExceeded = &judge.Rule{
	ID: "open-wait-exceeded", Section: "6.2", Level: judge.Must, Severity: judge.Note,
	Summary: "A side goes on waiting for an Open after its 60 s timer has run out",
	Meaning: "When the OpenWait or KeepWait timer runs out, a speaker must send PCErr 1/2 (no Open in time) or 1/7 (no Keepalive in time) and close the connection. " +
		"It is flagged once the answer window (--answer-window) has passed as well.",
	Why:        "The stuck connection keeps a new one from being tried.",
	UsualCause: "The timer is not implemented, or is not restarted after PCErr 1/4 (unacceptable but negotiable).",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		if sp, at := o.Sender, o.At; sp.Peer.Messages == 0 {
			timeOpenWait(v, sp, at, func() bool { return sp.Opening.Mark == at && sp.Peer.Messages == 0 && negotiationOf(sp).refusal == nil })
		}
	}).And(judge.On(func(v *judge.Verdict, e *track.ErrorSent) {
		if e.Error.Says(noOpenInTime) || e.Error.Says(noKeepaliveInTime) {
			v.Pass()
		}
		if sp, at := e.Sender, e.At; e.Error.Says(negotiable) {
			timeOpenWait(v, sp, at, func() bool {
				refusal := negotiationOf(sp).refusal
				return refusal != nil && refusal.Mark == at && !sp.Peer.Opening.Accepted
			})
		}
	})),
}

// timeOpenWait blames a side that still waits for its peer's Open long after a message.
func timeOpenWait(v *judge.Verdict, sp *track.Speaker, since track.Mark, stillWaits func() bool) {
	v.At(since.Time.Add(track.KeepWait).Add(v.AnswerWindow), func(v *judge.Verdict) {
		n := negotiationOf(sp)
		if !stillWaits() || n.waitedTooLong || answers.FatalErrorOf(sp) != nil {
			return
		}
		if n.waitedTooLong = true; v.Knows(sp.FromStart() && sp.Peer.FromStart() && sp.Peer.Heard) {
			v.Blame(judge.WholeMessage, "No Open followed this message within %s, and the %s neither sent a PCErr nor closed the connection.", phrase.Seconds(track.KeepWait), sp)
		}
	})
}

var openTimeoutUnfounded = &judge.Rule{
	ID: "open-timeout-unfounded", Section: "7.15", Level: judge.Must, Severity: judge.Warning,
	Summary:    "A timeout is claimed (PCErr 1/2 or 1/7), though the Open or Keepalive came in time",
	Meaning:    "PCErr 1/2 says that no Open came within a minute, and 1/7 that no Keepalive did. The sender had acknowledged that message in TCP.",
	Why:        "The session is refused, and the code sends engineers to the wrong side.",
	UsualCause: "The sender dropped a message that it could not parse, or did not stop its timer.",
	Judge: judge.On(func(v *judge.Verdict, r *answers.Refusal) {
		sp, peer := r.Sender, r.Receiver
		var awaited string
		var came bool
		var arrival track.Position
		switch {
		case r.Error.Says(noOpenInTime):
			awaited, came, arrival = "Open", peer.Announced() != nil && negotiationOf(sp).refusal == nil, peer.Opening.Position
		case r.Error.Says(noKeepaliveInTime):
			awaited, came, arrival = "Keepalive", sp.Opening.Accepted && peer.HasSent(dissect.MessageKeepalive), peer.Last
		default:
			return
		}
		if !v.Knows(sp.FromStart() && peer.FromStart() && sp.Announced() != nil && r.Session.UnhinderedSince(sp.Opening.Time)) {
			return
		}
		inTime := arrival.Time.Since(sp.Opening.Time) < track.KeepWait-v.Grace
		if v.Breaks(came && inTime && !peer.Garbled && sp.HadTimeFor(arrival.Offset)) {
			v.Blame(r.Error.Span, "The %s sent PCErr %s, but the %s's %s came in time.", r.Sender, phrase.Codes(r.Error.Codes...), peer, awaited).
				Beside("Received", arrival.Mark).Observing(r.Error.Codes...)
		}
	}),
}
