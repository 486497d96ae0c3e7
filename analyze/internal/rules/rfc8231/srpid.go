package rfc8231

import (
	"math"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var srpIDUnknown = &judge.Rule{
	ID: "srp-id-unknown", Section: "7.2", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OnceWhileWrong,
	Summary:    "An answer with an SRP-ID that the PCE has not used in this session",
	Meaning:    "A report or PCErr carries the SRP-ID of the request that caused it, or else 0.",
	Why:        "The PCE may take it for the answer to a later request.",
	UsualCause: "The PCC keeps an LSP's last SRP-ID across sessions.",
	Judge: judge.On(func(v *judge.Verdict, e *track.StatefulEntry) {
		if !e.Kind.IsRequest() {
			requireKnownID(v, &e.Sent, e.SRP, e.Answers != nil)
		}
	}).And(judge.On(func(v *judge.Verdict, e *track.ErrorSent) {
		if !e.Sender.IsPCC() {
			return // a PCE that refuses a report echoes the PCC's echo
		}
		for _, object := range e.Objects {
			if srp, ok := object.(*dissect.SRP); ok {
				requireKnownID(v, &e.Sent, srp, false)
			}
		}
	})),
}

func requireKnownID(v *judge.Verdict, m *track.Sent, srp *dissect.SRP, isOpen bool) {
	if pce := m.Receiver; srp != nil && srp.ID != 0 && v.Breaks(!isOpen && !pce.SRPIDs.Has(srp.ID)) && v.Knows(pce.AllRequestsSeen()) {
		v.Blame(srp.Span, "The %s echoes SRP-ID %d, which no request of this session had.", m.Message.Type, srp.ID).Adding(phrase.SwappedID(srp.ID, &pce.SRPIDs)).
			Because("Other session", m.Session.RequestElsewhere(srp.ID), "Another PCE's request had that ID.")
	}
}

func isReserved(srpID uint32) bool { return srpID == 0 || srpID == math.MaxUint32 }

var srpIDReserved = &judge.Rule{
	ID: "srp-id-reserved", Section: "7.2", Level: judge.Must, Severity: judge.Error,
	Summary:    "A request with SRP-ID 0 or 0xFFFFFFFF",
	Meaning:    "Both values are reserved. In a report, 0 means that no request caused it.",
	Why:        "The answer cannot be distinguished from an unsolicited report.",
	UsualCause: "A counter that starts at 0, or wraps without skipping.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Requested) {
		if r.SRP != nil && v.Breaks(isReserved(r.SRP.ID)) {
			v.Blame(r.SRP.Span, "%s has the reserved SRP-ID %#x.", r.Title(), r.SRP.ID)
		}
	}),
}

var srpIDReused = &judge.Rule{
	ID: "srp-id-reused", Section: "7.2", Level: judge.Must, Severity: judge.Error,
	Summary:    "A request with the SRP-ID of one that is still unanswered",
	Meaning:    "An SRP-ID may not be used again until a report or PCErr has acknowledged it, or a higher one for the same LSP.",
	Why:        "The answer may be matched to the wrong request.",
	UsualCause: "A counter for each LSP where one for the session is needed, or a retry that keeps its ID.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Requested) {
		first := r.SameID
		if r.SRP == nil || !r.Kind.ChangesLSP() && r.Kind != track.SyncTrigger || first != nil && !first.NeedsAnswer() || !v.Breaks(first != nil) {
			return
		}
		if v.Knows(first.Intact() && r.Receiver.Heard && !first.Unusable && first.NoVagueAnswer() && (!first.Doubtful || first.Ambiguous)) {
			v.Blame(r.SRP.Span, "%s has SRP-ID %d, which is still unanswered.", r.Title(), r.SRP.ID).Beside("Earlier request", first.Mark)
		}
	}),
}

// lastSRPID is that of a PCE's latest request.
type lastSRPID struct{ id uint32 }

var srpIDNotIncreasing = &judge.Rule{
	ID: "srp-id-not-increasing", Section: "7.2", Level: judge.Advisory, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "A request's SRP-ID is not above the one before",
	Meaning:    "The PCE increments one number for the whole session with each update or initiation (also RFC 8281 §5.1). It may wrap.",
	Why:        "An answer acknowledges every lower ID for its LSP, so a request may count as done when it is not.",
	UsualCause: "A counter for each LSP or each message type, or threads that send out of order.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Requested) {
		if isReserved(r.SRPID()) {
			return
		}
		last := track.Note[lastSRPID](&r.Sender.Notes)
		before, id := last.id, r.SRP.ID
		// A fall of more than a quarter of the range is a wrap, of a signed counter too.
		const wrap = 1 << 30
		if last.id = id; before != 0 && r.SameID == nil && !r.Continues && v.Breaks(id <= before && before-id < wrap) {
			v.Blame(r.SRP.Span, "%s has SRP-ID %d, after a request with %d.", r.Title(), id, before)
		}
	}),
}

var srpIDEchoedAgain = &judge.Rule{
	ID: "srp-id-echoed-again", Section: "6.2", Level: judge.Should, Severity: judge.Note,
	Repeat: judge.OncePerSide, StrictOnly: true,
	Summary:    "A later report repeats the SRP-ID of a request that was answered",
	Meaning:    "After the first answer, reports should have SRP-ID 0. So many PCCs repeat it that this is judged only under --strict.",
	Why:        "The PCE cannot tell a change in the network from the result of its request.",
	UsualCause: "The PCC puts an LSP's last SRP-ID in all its reports.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		if id := r.SRPID(); !r.LSP.Sync && !r.LSP.Remove && r.Receiver.SRPIDs.Has(id) && v.Breaks(r.Receiver.RequestWithSRPID(id) == nil) {
			v.Blame(r.SRP.Span, "%s repeats SRP-ID %d, which has been answered.", r.Title(), id)
		}
	}),
}

var oldPathSRPID = &judge.Rule{
	ID: "mbb-removal-srp-id", Section: "6.2", Level: judge.Must, Severity: judge.Note,
	Repeat: judge.OncePerSide, Secondary: true,
	Summary:    "The removal of the old path after make-before-break has an SRP-ID",
	Meaning:    "Only the new path's report answers the update. The one that removes the old path must have SRP-ID 0.",
	Why:        "A PCE may read it as the update having removed the LSP.",
	UsualCause: "The PCC puts an LSP's last SRP-ID in all its reports.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Removed) {
		l := r.Known
		// The removal of a new path that never came up does answer the update.
		if !r.Alive || r.Identifiers == nil || r.Table.BeingDeleted(l) || r.Answers != nil || r.SRP != nil && r.SRP.Remove {
			return
		}
		index := l.PathIndex(r.Identifiers.LSPID)
		if isOld := index >= 0 && index < len(l.Paths)-1; isOld && l.Paths[index].State != dissect.StateGoingUp && v.Breaks(r.SRPID() != 0) {
			v.Blame(r.SRP.Span, "The report that removes the old path of %s has SRP-ID %d; 0 is required.", r.Label, r.SRP.ID)
		}
	}),
}

var errorIDMissing = &judge.Rule{
	ID: "error-id-missing", Section: "6.3", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "The right PCErr, without the ID of the request",
	Meaning:    "A PCErr that answers a request must carry its SRP or RP object (also RFC 5440 §6.7).",
	Why:        "With several requests open, the sender cannot tell which one failed.",
	UsualCause: "Errors are sent by code that no longer has the request.",
	Judge: judge.On(func(v *judge.Verdict, a *answers.Answered) {
		// A PCC cannot echo what it cannot read, nor use an SRP object without the capability (§5.4, §6.3).
		if x := a.Exchange; x.Kind.IsRequest() && x.ID() != 0 && answers.Accepts(x, a.Error) && !answers.DisownsMessage(x, a.Error) && !refusesSession(a) && v.Breaks(!a.Error.NamesRequest()) {
			v.Blame(a.Error.Span, "The PCErr answers %s, and does not carry its ID, %d.", x.Title(), x.ID()).Beside("Request", x.Mark)
		}
	}),
}

// refusesSession reports a PCErr of the initialization phase, which names no request (RFC 5440 §6.7).
func refusesSession(a *answers.Answered) bool {
	return a.Owed.CallsFor(judge.Code(1, 1)) && (a.Error.Says(judge.Code(1, 1)) || a.Error.Says(judge.Code(25, 2)))
}
