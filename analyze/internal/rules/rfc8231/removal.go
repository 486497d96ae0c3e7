package rfc8231

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// recentDeletions are a PCE's latest, whose SRP-IDs several removals may echo.
type recentDeletions struct {
	ring [16]deletion
	next int
}

type deletion struct {
	srpID uint32
	label track.Label
	track.Position
}

func rememberDeletion(_ *judge.Verdict, d *track.DeletionRequested) {
	recent := track.Note[recentDeletions](&d.Sender.Notes)
	recent.ring[recent.next] = deletion{d.SRPID(), d.Label, d.Position()}
	recent.next = (recent.next + 1) % len(recent.ring)
}

// echoedDeletion returns the one that a report names as its cause, or nil.
func echoedDeletion(v *judge.Verdict, r *track.Reported) *deletion {
	if recent := track.Noted[recentDeletions](&r.Receiver.Notes); recent != nil {
		for i := range recent.ring {
			if d := &recent.ring[i]; d.srpID == r.SRP.ID && r.Sender.Received(d.Offset) && r.At.Time.Since(d.Time) <= v.AnswerWindow {
				return d
			}
		}
	}
	return nil
}

// judgeRemoval blames one that is put down to a request which did not ask for it.
func judgeRemoval(v *judge.Verdict, r *track.Removed) {
	l := r.Known
	if r.SRPID() == 0 || l.Deleting || !r.SRP.Remove && !r.IsOfOnlyPath() {
		return
	}
	known := r.Alive && r.Table.AllRequestsSeenFor(l)
	if x := r.Answers; x != nil && x.Kind == track.Update {
		if known && r.SRP.Remove && r.Confirms() && !r.Table.BeingDeleted(l) && !x.HasSuccessor() && !x.Returns && !declines(x.Kind, r.Reported) {
			v.Blame(r.LSP.Span, "The update of %s is answered as if it were a deletion, and the LSP is removed.", r.Label).Beside("Request", x.Mark)
		}
		return
	}
	switch d := echoedDeletion(v, r.Reported); {
	case d == nil, d.label.ID == l.ID, r.Answers != nil && r.Answers.Message != d.Message:
	case d.label.ID == 0:
		if v.Knows(known) && v.Breaks(!l.Created || !l.Delegated && !r.LSP.Delegate && !claimedBefore(r, d)) {
			v.Blame(r.LSP.Span, "%s is removed in answer to a deletion of all LSPs, which covers only those that are PCE-initiated and delegated to this PCE.", r.Label).
				Beside("Request", d.Mark).Beside("Earlier report", l.Last)
		}
	// The SRP-ID of an LSP that another PCE controls may be that PCE's.
	case !r.Table.BeingDeleted(l) && (l.Delegated || !l.Created):
		x := r.Receiver.RequestWithSRPID(d.srpID)
		if !v.Knows(known || x != nil && x.Message == d.Message && x.Intact()) {
			return
		}
		v.Blame(r.LSP.Span, "%s is removed in answer to the deletion of %s.", r.Label, d.label).Beside("Request", d.Mark)
		if x != nil {
			track.Note[strayAnswer](&x.Notes).told = true
		}
	}
}

// claimedBefore reports that the PCC may have granted a claim to the LSP before it read the deletion.
func claimedBefore(r *track.Removed, d *deletion) bool {
	return r.Receiver.FindRequestFor(r.Label.ID, func(x *track.Exchange) bool {
		return x.Kind == track.Reclamation && x.Message <= d.Message
	}) != nil
}

// coveredByDeletionOfAll reports that the LSP lives, and surely was this PCE's when it asked (RFC 8281 §5.4).
func coveredByDeletionOfAll(table *track.Table, l *track.LSP, request track.MessageID) bool {
	return table.Alive(l) && l.Created && l.Delegated && !l.Returned && l.DelegationChanged < request
}

// awaitDeletionOfAll looks, an answer window after its last removal, for the LSPs that it left.
func awaitDeletionOfAll(v *judge.Verdict, r *track.Reported) {
	if !v.Knows(r.Confirms()) || declines(track.Deletion, r) {
		return
	}
	pcc, table, request, stamp := r.Sender, r.Table, r.Answers.Mark, r.Answers.Stamp
	from := r.Session.Now
	var look func(*judge.Verdict)
	look = func(v *judge.Verdict) {
		if last := table.LastInitiatedRemoved(); last != nil && last.Last.Time > from {
			from = last.Last.Time
			v.At(from.Add(v.AnswerWindow), look)
			return
		}
		var left []*track.LSP
		for l := range table.LSPs {
			if coveredByDeletionOfAll(table, l, request.Message) {
				left = append(left, l)
			}
		}
		if !v.Breaks(len(left) > 0) || !v.Knows(pcc.Session.NoGapSince(stamp) && pcc.LastError < request.Message) {
			return
		}
		slices.SortFunc(left, func(a, b *track.LSP) int { return int(a.ID) - int(b.ID) })
		labels := make([]track.Label, len(left))
		for i, l := range left {
			labels[i] = l.Label()
		}
		v.Naming(labels[0])
		v.Blame(judge.WholeMessage, "The deletion of all of this PCE's LSPs is answered, and leaves %s.", phrase.List(labels, ", ")).Beside("Request", request)
	}
	v.At(from.Add(v.AnswerWindow), look)
}
