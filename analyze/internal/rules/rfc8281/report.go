package rfc8281

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var reportFlags = &judge.Rule{
	ID: "initiate-report-flags", Section: "5.3", Level: judge.Must, Severity: judge.Error,
	Repeat:     judge.OnceWhileWrong,
	Summary:    "A PCE-initiated LSP is reported without the C or D flag",
	Meaning:    "The report that answers an instantiation must have both flags, and every later one the C flag (§5.3.1). On a removal its absence does no harm, and is not judged.",
	Why:        "The PCE cannot update or delete the LSP that it made.",
	UsualCause: "The LSP is handled as a configured one once it exists.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		switch {
		case r.ConfirmsCreation() && !r.LSP.Remove:
			if missing := missingFlags(r.LSP); v.Breaks(missing != "") {
				v.Blame(r.LSP.Span, "The first report of %s, which the PCE initiated, lacks the %s.", r.Label, missing).Beside("Request", r.Answers.Mark)
			}
		case r.Alive && r.Known.Created && !r.LSP.Remove && v.Breaks(!r.LSP.Create):
			v.Blame(r.LSP.Span, "%s lacks the C flag, though the LSP is PCE-initiated.", r.Title()).Beside("Earlier report", r.Known.Last)
		case r.Answers != nil && completesSetup(r) && (!r.LSP.Create || !r.LSP.Delegate && r.Known.DelegationChanged == r.Known.FirstSeen && !r.Known.Delegated):
			v.Blame(r.LSP.Span, "The report that confirms the instantiation of %s lacks the %s.", r.Label, missingFlags(r.LSP)).Beside("Request", r.Answers.Mark)
		}
	}),
}

// completesSetup reports that an LSP which has been reported before is up, in answer to a sound instantiation.
func completesSetup(r *track.Reported) bool {
	x := r.Answers
	return x.Kind == track.Instantiation && r.Confirms() && track.IsUp(r.LSP.State) && !r.LSP.Remove && !r.LSP.Sync &&
		!answers.OwedFor(x).Any() && !r.Known.Steered && r.Receiver.OldestRequestFor(r.Label.ID) == nil
}

func missingFlags(object *dissect.LSP) string {
	switch {
	case !object.Create && !object.Delegate:
		return "C and D flags"
	case !object.Create:
		return "C flag"
	case !object.Delegate:
		return "D flag"
	}
	return ""
}

var nameDiffers = &judge.Rule{
	ID: "initiate-name-differs", Section: "5.3", Level: judge.Advisory, Severity: judge.Warning,
	Summary:    "A PCE-initiated LSP is reported under another name than was asked for",
	Meaning:    "The name in the instantiation is what ties the PLSP-ID to the LSP, so the report has to repeat it.",
	Why:        "After a reconnect the PCE does not know its own LSP, and creates it again.",
	UsualCause: "The PCC cuts the name short, or adds a prefix to it.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Created) {
		if x := r.Answers; r.Name != nil && x.Label.Name != "" && len(answers.OwedFor(x).Faults) == 0 && v.Breaks(r.Label.Name != x.Label.Name) {
			v.Blame(r.Name.Span, "The LSP that was initiated as %s is reported as %s.", x.Label, r.Label).Beside("Request", x.Mark)
		}
	}),
}

var delegationRevoked = &judge.Rule{
	ID: "initiate-delegation-revoked", Section: "6", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(19, 7),
	Summary:    "The PCC takes back the delegation of a PCE-initiated LSP",
	Meaning:    "The D flag must stay set while the LSP lives, unless the PCE returns the delegation.",
	Why:        "Nobody controls the LSP, and it is removed when its state times out.",
	UsualCause: "The PCC moves all its delegations to a PCE that it prefers.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		l := r.Known
		if !r.Alive || !l.Created || !l.Delegated || r.LSP.Remove || !v.Breaks(!r.LSP.Delegate && !l.Returned && !r.Table.BeingDeleted(l)) {
			return
		}
		// A return that the capture lacks may have crossed the report before this one.
		if v.Knows(r.Table.AllRequestsSeenFor(l) && !r.EchoesUnseenRequest() && !r.Receiver.LostRequest) {
			v.Blame(r.LSP.Span, "The delegation of %s is revoked, though the LSP is PCE-initiated and the PCE did not return it.", r.Label).Beside("Earlier report", l.Last).
				OwedIf(knowsInstantiation(r.Receiver))
		}
	}),
}

// knowsInstantiation returns the question whether the PCE follows this RFC. Another ignores
// the C flag and the TLV (RFC 8231 §7.3, RFC 5440 §7.1), and owes no PCErr for them.
func knowsInstantiation(pce *track.Speaker) func() track.Certainty {
	return func() track.Certainty {
		if pce.HasSent(dissect.MessagePCInitiate) {
			return track.Yes
		}
		return pce.Announces(func(c *track.Capabilities) bool { return c.Instantiation })
	}
}

var speakerIDUnfounded = &judge.Rule{
	ID: "speaker-id-unfounded", Section: "5.3.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(23, 2),
	Repeat:     judge.OnceWhileWrong,
	Summary:    "SPEAKER-ENTITY-ID on an LSP that no PCE initiated",
	Meaning:    "In a report the TLV names the PCE that created the LSP, so it needs the C flag. Sessions between two PCEs are not judged.",
	Why:        "The PCE must ignore the LSP.",
	UsualCause: "The PCC puts its own identity in every LSP object.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		if r.SpeakerID == nil {
			v.RightAgain()
			return
		}
		if !v.Breaks(!r.LSP.Create) || !v.Knows(r.Receiver.SinceOpen) {
			return
		}
		// A PCE that relays LSPs looks the same, until its peer synchronizes too.
		if r.Table.SyncPhase() != track.SyncDone {
			v.Given(v.NotClearedBy(r.Session.BetweenPCEs))
		}
		v.Blame(r.SpeakerID.Span, "%s has a SPEAKER-ENTITY-ID TLV, and its C flag is clear.", r.Title()).OwedIf(knowsInstantiation(r.Receiver))
	}),
}

var createFlagUnfounded = &judge.Rule{
	ID: "create-flag-unfounded", Section: "5.3.1", Level: judge.Advisory, Severity: judge.Warning,
	Summary: "The C flag on an LSP that no PCInitiate created",
	Meaning: "It is flagged for an LSP that appears after the synchronization, delegated to this PCE, which did not ask for it. An instantiation that got no report, in any session of the router, may have created an LSP of its name, which is then not flagged. " +
		"Nor is a PCE-initiated LSP that was delegated in another session.",
	Why:        "The PCE may delete a configured LSP as one of its own.",
	UsualCause: "The PCC sets the flag on every path that a PCE computed.",
	Judge: judge.On(func(v *judge.Verdict, r *track.FirstReported) {
		if !r.LSP.Create || !r.LSP.Delegate || r.LSP.Sync || r.LSP.Remove || r.IsNew == track.No {
			return
		}
		s := r.Session
		asked := r.Answers != nil || r.Receiver.SRPIDs.Has(r.SRPID()) || s.Creating(r.Label.Name) != nil || s.Creating("") != nil || r.Name == nil && s.CreatingAny()
		if v.Breaks(!asked && !mayBeLateCreation(s.Router, r.Label.Name) && !r.HandedOver()) && v.Knows(r.IsNew == track.Yes && r.Table.SyncPhase() == track.SyncDone && r.Receiver.AllRequestsSeen() && !s.ForgotCreation()) {
			v.Blame(r.LSP.Span, "%s is reported as PCE-initiated, and no PCInitiate asked for it.", r.Label)
		}
	}).And(judge.On(noteUnansweredCreation), judge.On(noteSignallingError)),
}

// unfinishedCreations holds the names of a router's instantiations that got no report, and may yet give an LSP.
type unfinishedCreations map[string]bool

// maxUnfinished is how many are kept. Past it, any name may be one of them.
const maxUnfinished = 1 << 12

func noteUnfinished(x *track.Exchange) {
	if x.Kind != track.Instantiation {
		return
	}
	names := track.Note[unfinishedCreations](&x.From.Session.Router.Notes)
	if *names == nil {
		*names = unfinishedCreations{}
	}
	if len(*names) < maxUnfinished {
		(*names)[x.Label.Name] = true
	}
}

func noteUnansweredCreation(_ *judge.Verdict, w *answers.RequestEnded) {
	if !w.Outcome.IsAnswer() {
		noteUnfinished(w.Exchange)
	}
}

// noteSignallingError allows for a PCC that keeps the LSP which it could not signal (§5.3).
func noteSignallingError(_ *judge.Verdict, e *track.ErrorSent) {
	if e.Error.Says(judge.Code(24, 3)) {
		for x := range e.Error.Named {
			noteUnfinished(x)
		}
	}
}

func mayBeLateCreation(router *track.Router, name string) bool {
	names := *track.Note[unfinishedCreations](&router.Notes)
	return names[name] || len(names) == maxUnfinished || slices.ContainsFunc(router.Sessions, func(s *track.Session) bool { return s.Creating(name) != nil })
}
