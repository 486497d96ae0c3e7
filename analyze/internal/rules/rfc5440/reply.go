package rfc5440

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var replyRPMissing = &judge.Rule{
	ID: "reply-rp-missing", Section: "6.5", Level: judge.Must, Severity: judge.Error,
	Allows:     judge.PCErr(6, 1),
	Summary:    "A path reply without an RP object",
	Meaning:    "Each response of a PCRep must carry the RP object of its request.",
	Why:        "The PCC cannot tell which request is answered.",
	UsualCause: "The PCE identifies the path by its LSP object alone.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Replied) {
		if v.Breaks(!r.Has(dissect.ClassRP)) {
			v.Blame(r.Start(), "The path reply has no RP object.")
		}
	}),
}

var replyUnknownRequest = &judge.Rule{
	ID: "reply-unknown-request", Section: "7.4.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(8, 0),
	Summary: "A reply to a request that was not made",
	Meaning: "A PCRep must carry the Request-ID of a request of this session. " +
		"A second reply to one request, or a reply to one that was cancelled, may be discarded and is not a fault.",
	Why:        "The PCC drops the path, and may close the session after several.",
	UsualCause: "A reply from before a reconnect, or an ID in the wrong byte order.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Replied) {
		switch rp, x, pcc := r.RP, r.Answers, r.Receiver; {
		case rp == nil:
		case x != nil && x.Query.Cancellation == nil:
			v.Pass()
		case x != nil, pcc.RequestIDs.Has(rp.RequestID):
			v.Excuse()
		case v.Knows(pcc.AllRequestsSeen() && !pcc.NamelessRequest):
			v.Blame(rp.Span, "The reply is to request %d, which the PCC never made.", rp.RequestID).Adding(phrase.SwappedID(rp.RequestID, &pcc.RequestIDs))
		}
	}),
}

var replyEmpty = &judge.Rule{
	ID: "reply-empty", Section: "6.5", Level: judge.Must, Severity: judge.Warning,
	Allows:     judge.PCErr(6, 9),
	Summary:    "A path reply with neither an ERO nor NO-PATH",
	Meaning:    "A PCE that finds no path must say so with a NO-PATH object.",
	Why:        "The PCC cannot tell a failure from a reply that it failed to parse.",
	UsualCause: "The failure branch returns only the RP.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Replied) {
		switch q := r.Asked(); {
		case r.RP == nil || r.Extended || !v.Breaks(!r.Has(dissect.ClassNoPath)):
		case !r.Has(dissect.ClassERO):
			v.Blame(r.RP.Span, "The reply to request %d has neither an ERO nor a NO-PATH object.", r.RP.RequestID)
		case v.Breaks(hasOnlyEmptyERO(r)) && v.Knows(q != nil) && v.Breaks(q.Source != q.Destination):
			v.Blame(r.Paths[0].ERO.Span, "The reply to request %d has an empty ERO and no NO-PATH object.", r.RP.RequestID)
		}
	}),
}

// hasOnlyEmptyERO exempts a path with PATH-ATTRIB, which may be made of other policies (draft-ietf-pce-multipath).
func hasOnlyEmptyERO(r *track.Replied) bool {
	return len(r.Paths) == 1 && r.Paths[0].ERO != nil && len(r.Paths[0].ERO.Hops()) == 0 && !r.Has(dissect.ClassPathAttrib)
}

var replyPFlag = &judge.Rule{
	ID: "reply-p-flag", Section: "7.4", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(10, 1), Repeat: judge.OncePerSide,
	Summary:    "The P flag is clear on the RP of a PCRep",
	Meaning:    "The flag must be set on the RP object in replies as in requests.",
	Why:        "A strict PCC answers PCErr 10/1 (P flag not set) and drops the path.",
	UsualCause: "An encoder that never sets object flags.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Replied) {
		if r.RP != nil && v.Breaks(!r.RP.Process) {
			v.Blame(r.RP.Span, "The P flag is clear on the RP object of a path reply.")
		}
	}),
}

var notificationRPMissing = &judge.Rule{
	ID: "notification-rp-missing", Section: "7.14", Level: judge.Must, Severity: judge.Warning,
	Allows:     judge.PCErr(6, 1),
	Summary:    "A cancellation that names no request",
	Meaning:    "A notification of type 1 must come with the RP objects of the requests that it cancels.",
	Why:        "The receiver goes on with them.",
	UsualCause: "The sender takes an empty list to mean all.",
	Judge: judge.On(func(v *judge.Verdict, n *track.Notified) {
		for _, object := range n.Notifications {
			if track.NoticeOf(object).Cancels() && v.Breaks(!n.Has(dissect.ClassRP)) {
				v.Blame(object.Span, "The notification cancels requests and names none.")
				return
			}
		}
	}),
}

var rpFlagOutsideRequest = &judge.Rule{
	ID: "rp-p-flag-set", Section: "7.4", Level: judge.Must, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "The P flag is set on the RP of a PCErr or PCNtf",
	Meaning:    "The flag must be clear on the RP object in these two messages.",
	Why:        "Receivers ignore it in practice, though the RFC tells them to answer PCErr 10/1 (P flag not set).",
	UsualCause: "The request's RP object is copied as it is.",
	Judge: judge.On(func(v *judge.Verdict, e *track.ErrorSent) { requireOptionalRP(v, e.Entry) }).
		And(judge.On(func(v *judge.Verdict, n *track.Notified) { requireOptionalRP(v, n.Entry) })),
}

func requireOptionalRP(v *judge.Verdict, e *track.Entry) {
	for _, object := range e.Objects {
		if rp, ok := object.(*dissect.RP); ok && v.Breaks(rp.Process) {
			v.Blame(rp.Span, "The P flag is set on the RP object of a %s.", e.Message.Type)
			return
		}
	}
}
