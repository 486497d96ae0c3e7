package rfc8231

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var updateUnanswered = &judge.Rule{
	ID: "update-unanswered", Section: "6.2", Level: judge.Must, Severity: judge.Warning,
	Summary: "An update or initiation gets neither a report nor a PCErr with its SRP-ID",
	Meaning: "The PCC must echo the SRP-ID, for the same LSP, within the answer window (--answer-window). " +
		"An answer to a later request for the LSP does as well, and so does a report that revokes or removes it. " +
		"An update is not flagged while RSVP-TE is still signalling the path of an earlier request, nor one with a bandwidth while the PCC is overwhelmed by auto-bandwidth (RFC 8733 §5.7). " +
		"Nor is an instantiation while its LSP is reported as going-up (RFC 8281 §5.3). " +
		"A synchronization trigger or a deletion for all LSPs is flagged only if the PCC shows no sign of acting on it. " +
		"If the session or the capture ends sooner, a request is flagged only if a report with another SRP-ID showed it carried out, and the grace period (--grace) has passed since.",
	Why:        "The PCE does not know whether the request took effect.",
	UsualCause: "The PCC says nothing when the request changes nothing, or reports with SRP-ID 0.",
	Judge: judge.On(judgeSilence).And(judge.On(judgeSilenceAboutAll),
		judge.On(noteStrayAnswer), judge.On(noteCrossedRevocation), judge.On(noteCreation)),
}

// A strayAnswer is a report that looks like the answer to a request, and is none.
type strayAnswer struct {
	at   track.Mark
	text string
	// otherLSP says that it has the request's SRP-ID, and done that it shows the request carried out.
	otherLSP, done bool
	// told says that a finding stands for the missing answer.
	told bool
}

// revoked is noted on an LSP that the PCC has taken back, or may have.
type revoked struct {
	// crossedBy is the latest update that was sent before the PCE could know that it had the LSP again.
	crossedBy track.MessageID
}

func judgeSilence(v *judge.Verdict, w *answers.RequestEnded) {
	x := w.Exchange
	var stray strayAnswer
	if noted := track.Noted[strayAnswer](&x.Notes); noted != nil {
		stray = *noted
	}
	if x.Kind == track.PathRequest || !x.NeedsAnswer() || stray.told || !v.Breaks(!w.Outcome.IsAnswer() && w.Outcome != track.Superseded) || mayBeDropped(x) {
		return
	}
	unanswered := x.SurelyUnanswered() || stray.otherLSP && x.AnswerWouldShow() && x.NoVagueAnswer()
	timeIsUp := w.Outcome == track.WindowPassed || stray.done && w.Sender.Session.Now.Since(stray.at.Time) > v.Grace
	if v.Knows(timeIsUp && unanswered && !mayBeInSetup(w) && (x.Kind != track.Update || w.Sender.SinceOpen || w.Sender.Table.LSP(x.Label.ID) != nil)) && v.Knows(stray.done || !mayBeAtLimit(x) && !answers.MayBeQueued(x)) {
		blameSilence(v, x, &stray)
	}
}

// mayBeInSetup reports that the LSP of an instantiation is going up, or has time left to.
// The echo is due only once its setup is complete (RFC 8281 §5.3).
func mayBeInSetup(w *answers.RequestEnded) bool {
	if w.Exchange.Kind != track.Instantiation {
		return false
	}
	l := w.Sender.Table.Named(w.Exchange.Label.Name)
	return l != nil && l.Created && !track.IsUp(l.State) && (l.IsSignalling() || w.Outcome != track.WindowPassed)
}

// judgeSilenceAboutAll takes a request with PLSP-ID 0, whose SRP-ID need not be echoed:
// a synchronization may leave it out, and a deletion may find nothing to delete.
func judgeSilenceAboutAll(v *judge.Verdict, w *answers.RequestEnded) {
	x := w.Exchange
	if x.Label.ID != 0 || x.Kind != track.SyncTrigger && x.Kind != track.Deletion || w.Outcome != track.WindowPassed || answers.OwedFor(x).ExpectsError {
		return
	}
	pcc := x.From.Peer
	if pcc.LastError < x.Message && (ignoresTrigger(x) || ignoresDeletionOfAll(x)) && v.Knows(x.SurelyUnanswered() && pcc.SinceOpen && x.From.SinceOpen) {
		blameSilence(v, x, &strayAnswer{})
	}
}

// ignoresTrigger reports that a synchronization is due, and has not begun (RFC 8232 §5.2, §6.2).
func ignoresTrigger(x *track.Exchange) bool {
	table, agreed := &x.From.Peer.Table, &x.From.Session.Agreed
	isDue := table.SyncPhase() == track.SyncDone && agreed.Resync == track.Yes || table.FirstSyncDue() && agreed.TriggeredSync == track.Yes
	if x.Kind != track.SyncTrigger || !isDue || table.Sync.End.Message > x.Message {
		return false
	}
	for l := range table.LSPs {
		if l.Last.Message > x.Message {
			return false
		}
	}
	return true
}

// ignoresDeletionOfAll reports that the PCC has LSPs to delete, and has removed none.
func ignoresDeletionOfAll(x *track.Exchange) bool {
	table := &x.From.Peer.Table
	if last := table.LastInitiatedRemoved(); x.Kind != track.Deletion || last != nil && last.Last.Message > x.Message {
		return false
	}
	for l := range table.LSPs {
		if coveredByDeletionOfAll(table, l, x.Message) && l.Last.Message < x.Message {
			return true
		}
	}
	return false
}

func blameSilence(v *judge.Verdict, x *track.Exchange, stray *strayAnswer) {
	what := "got neither a report nor a PCErr within " + phrase.Seconds(v.AnswerWindow)
	if stray.done {
		what = "was carried out, but no report echoes that SRP-ID"
	}
	v.Blame(x.Span, "%s, SRP-ID %d, %s.", x.Title(), x.ID(), what).Because("Report", stray.at, stray.text)
}

// mayBeDropped reports that the PCC need not report on a request. It should drop the
// updates of an LSP whose delegation it revokes (§5.7.2.1), whatever becomes of the LSP afterwards.
func mayBeDropped(x *track.Exchange) bool {
	if answers.OwedFor(x).ExpectsError {
		return true
	}
	if x.Kind != track.Update {
		return false
	}
	table := &x.From.Peer.Table
	l := table.LSP(x.Label.ID)
	if l == nil {
		return table.WasRemoved(x.Label.ID)
	}
	past := track.Noted[revoked](&l.Notes)
	return !l.Delegated || l.DelegationChanged > x.Message || past != nil && past.crossedBy >= x.Message
}

func noteCrossedRevocation(_ *judge.Verdict, u *track.UpdateRequested) {
	l := u.Known
	if l == nil || track.Noted[revoked](&l.Notes) == nil && u.Table.Whole() && !u.Table.WasRemoved(l.ID) {
		return
	}
	if u.SenderKnewItHolds(l) == track.Crossed || l.MayBeRevoked && u.SenderKnewWhich() == track.Crossed {
		track.Note[revoked](&l.Notes).crossedBy = u.At.Message
	}
}

func noteStrayAnswer(_ *judge.Verdict, r *track.Reported) {
	if r.Alive && r.Known.Delegated && !r.LSP.Delegate {
		track.Note[revoked](&r.Known.Notes)
	}
	if r.Session.OpenRequests() == 0 {
		return
	}
	if r.LSP.Sync || r.LSP.Remove {
		doubtLowerRequests(r)
	}
	if r.LSP.Remove {
		doubtAbandonedCreation(r)
	}
	if r.Answers != nil {
		return
	}
	// Only a complete table shows that an LSP is not the new one under another name.
	if x := r.Receiver.RequestWithSRPID(r.SRPID()); x != nil && x.Label.ID != r.Label.ID && r.Sender.Received(x.Offset) &&
		(x.Kind != track.Instantiation || r.Table.Complete()) {
		if stray := track.Note[strayAnswer](&x.Notes); !stray.otherLSP && !stray.done {
			stray.at, stray.text, stray.otherLSP = r.At, fmt.Sprintf("It echoes the SRP-ID for another LSP, %s.", r.Label), true
		}
	}
	x := r.Receiver.NewestRequestFor(r.Label.ID)
	if x == nil && r.IsNew == track.Yes {
		x = r.Session.Creating(r.Label.Name)
	}
	if x == nil || !x.Waiting() || x.ID() == r.SRPID() || !r.Sender.Received(x.Offset) || !bringsAbout(x, r) {
		return
	}
	if stray := track.Note[strayAnswer](&x.Notes); !stray.done {
		stray.at, stray.text, stray.done = r.At, fmt.Sprintf("It shows what was asked for, under SRP-ID %d.", r.SRPID()), true
	}
}

// doubtLowerRequests takes a report that may answer a request for all LSPs. Its SRP-ID
// acknowledges the lower ones for its LSP (§7.2), which the tracker files apart.
func doubtLowerRequests(r *track.Reported) {
	if id := r.SRPID(); (r.Answers == nil || r.Answers.Label.ID == 0) && r.Receiver.SRPIDs.Has(id) {
		r.Receiver.FindRequestFor(r.Label.ID, func(x *track.Exchange) bool {
			if isLower(x.ID(), id) {
				x.Doubt()
			}
			return false
		})
	}
}

// doubtAbandonedCreation takes a removal. Its SRP-ID acknowledges the lower one of the LSP's
// instantiation (§7.2), which need be echoed only if the setup completes (RFC 8281 §5.3).
func doubtAbandonedCreation(r *track.Reported) {
	if x, id := r.Session.Creating(r.Label.Name), r.SRPID(); x != nil && isLower(x.ID(), id) && r.Receiver.SRPIDs.Has(id) {
		x.Doubt()
	}
}

// isLower compares SRP-IDs, which wrap around (§7.2).
func isLower(a, b uint32) bool { return a < b || int32(a-b) < 0 }

// bringsAbout reports that the report shows a change, and the one that the request asks for.
func bringsAbout(x *track.Exchange, r *track.Reported) bool {
	switch {
	case r.LSP.Sync:
		return false
	case x.Kind == track.Deletion:
		return r.LSP.Remove && r.Alive && (r.SRP != nil && r.SRP.Remove || r.IsOfOnlyPath())
	case r.LSP.Remove || !r.LSP.Delegate:
		return false
	case x.Kind == track.Instantiation:
		return r.LSP.Create
	case x.Kind == track.Reclamation:
		return r.Alive && !r.Known.Delegated
	case x.Kind != track.Update || !r.HasPath() || len(x.Route) == 0 || staysOnPath(r):
		return false
	}
	change, isComparable := comparePaths(x.Route, r)
	return isComparable && change == ""
}

// creating is noted on a table whose PCC has carried out an instantiation.
type creating struct{ at track.Stamp }

func noteCreation(_ *judge.Verdict, r *track.Created) {
	track.Note[creating](&r.Table.Notes).at = r.Session.Stamp()
}

// mayBeAtLimit reports that the capture may lack the PCErr after which a PCC drops instantiations (RFC 8281 §5.3).
func mayBeAtLimit(x *track.Exchange) bool {
	pcc := x.From.Peer
	last := track.Noted[creating](&pcc.Table.Notes)
	return x.Kind == track.Instantiation && !pcc.SinceOpen && (last == nil || !pcc.NoGapSince(last.at))
}
