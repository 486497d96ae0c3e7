package rfc8231

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var syncFlag = &judge.Rule{
	ID: "sync-flag", Section: "7.3", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "The S flag does not match the state of synchronization",
	Meaning:    "Every report before the end-of-sync marker must have the flag, and none after it, unless the PCE triggers another synchronization.",
	Why:        "The PCE may think that the synchronization is over, or has begun again, and purge LSPs.",
	UsualCause: "A change during the synchronization is reported at once, or the marker is never sent.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		sync, agreed, phase := &r.Table.Sync, &r.Session.Agreed, r.Table.SyncPhase()
		if agreed.Stateful == track.No || sync.SkippedOnOtherVersion || !v.Knows(phase != track.SyncUnknown) {
			return
		}
		switch mayBeTriggered := sync.Triggered() || agreed.Resync != track.No && !r.Receiver.SinceOpen; {
		case phase == track.SyncDone && r.LSP.Sync && mayBeTriggered, !v.Breaks(r.LSP.Sync == (phase == track.SyncDone)):
		case !r.LSP.Sync && (r.Answers != nil && r.Answers.Kind == track.SyncTrigger && r.Label.ID == r.Answers.Label.ID || agreed.Resync != track.No && r.EchoesUnseenRequest()):
			// The answer to a trigger for one LSP has the flag clear (RFC 8232 §6.2).
		case r.LSP.Sync:
			v.Blame(r.LSP.Span, "%s has the S flag, after the end of the synchronization.", r.Title()).Beside("End of sync", sync.End)
		default:
			v.Blame(r.LSP.Span, "%s lacks the S flag, and no end-of-sync marker has come.", r.Title())
		}
	}),
}

var markerForm = &judge.Rule{
	ID: "sync-marker-form", Section: "5.6", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(6, 9).Or(20, 1), Repeat: judge.OncePerSide,
	Summary: "An end-of-sync marker that is not in the required form",
	Meaning: "The marker has PLSP-ID 0, the S flag clear and an empty ERO. " +
		"Without the ERO it still ends the synchronization; with the S flag it does not.",
	Why:        "A strict PCE refuses it, and never considers the PCC synchronized.",
	UsualCause: "The marker is sent as an LSP object alone.",
	Judge: judge.On(func(v *judge.Verdict, m *track.SyncEnded) {
		switch {
		case m.LSP.Sync:
			v.Blame(m.LSP.Span, "A report with PLSP-ID 0 has the S flag; the end-of-sync marker must not.")
		case m.ERO == nil:
			v.Blame(m.LSP.Span, "The end-of-sync marker has no ERO; an empty one is required.")
		case v.Breaks(m.HasPath()):
			v.Blame(m.ERO.Span, "The end-of-sync marker has hops in its ERO; an empty one is required.")
		}
	}),
}

var markerContents = &judge.Rule{
	ID: "sync-marker-contents", Section: "5.6", Level: judge.Should, Severity: judge.Note,
	Repeat: judge.OncePerSide, Secondary: true,
	Summary:    "An end-of-sync marker with a name or an RRO, or without all-zero identifiers",
	Meaning:    "The marker should have an LSP-IDENTIFIERS TLV of zeros, and neither a SYMBOLIC-PATH-NAME nor an RRO.",
	Why:        "A PCE may take it for an LSP, or answer PCErr 6/11 (LSP-IDENTIFIERS TLV missing).",
	UsualCause: "The marker is built by the code for ordinary reports, or as a bare LSP object.",
	Judge: judge.On(func(v *judge.Verdict, m *track.SyncEnded) {
		switch {
		case m.Name != nil:
			v.Blame(m.Name.Span, "The end-of-sync marker has a SYMBOLIC-PATH-NAME.")
		case m.RRO != nil:
			v.Blame(m.RRO.Span, "The end-of-sync marker has an RRO.")
		case m.Identifiers == nil:
			v.Blame(m.LSP.Span, "The end-of-sync marker has no LSP-IDENTIFIERS TLV; one of zeros is expected.")
		case v.Breaks(!track.AllZero(m.Identifiers)):
			v.Blame(m.Identifiers.Span, "The LSP-IDENTIFIERS TLV of the end-of-sync marker is not all zeros.")
		}
	}),
}

// A syncProgress is a PCC's latest report of a synchronization that has not ended, if any.
type syncProgress struct {
	latest track.Mark
	timed  bool
}

var markerMissing = &judge.Rule{
	ID: "sync-marker-missing", Section: "5.6", Level: judge.Must, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "A synchronization stops without the end-of-sync marker",
	Meaning:    "The end-of-sync marker must follow the last LSP at once (also RFC 8232 §3.2). It is flagged when the answer window (--answer-window) passes with neither.",
	Why:        "A PCE that waits for the marker never updates or initiates an LSP.",
	UsualCause: "The PCC follows an early draft, which had no marker.",
	Judge: judge.On(func(v *judge.Verdict, r *track.FirstReported) {
		progress := track.Note[syncProgress](&r.Sender.Notes)
		if !r.LSP.Sync || r.Table.SyncPhase() == track.SyncDone {
			progress.latest = track.Mark{} // that is for sync-flag
		} else if progress.latest = r.At; !progress.timed {
			progress.awaitMarker(v, r.Sender)
		}
	}).And(judge.On(func(v *judge.Verdict, m *track.SyncEnded) {
		track.Note[syncProgress](&m.Sender.Notes).latest = track.Mark{}
		v.Pass()
	})),
}

func (p *syncProgress) awaitMarker(v *judge.Verdict, pcc *track.Speaker) {
	timed := p.latest
	p.timed = true
	v.At(timed.Time.Add(v.AnswerWindow), func(v *judge.Verdict) {
		switch p.timed = false; {
		case p.latest == track.Mark{}:
		case p.latest != timed:
			p.awaitMarker(v, pcc)
		case v.Knows(pcc.Table.SyncPhase() == track.SyncRunning):
			v.About(pcc, timed, track.Label{}).
				Blame(judge.WholeMessage, "Neither another LSP nor the end-of-sync marker followed this report within %s.", phrase.Seconds(v.AnswerWindow))
		}
	})
}

var updateBeforeSync = &judge.Rule{
	ID: "update-before-sync", Section: "5.6", Level: judge.Should, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "An update before the end of the synchronization",
	Meaning:    "A PCE should wait for the end-of-sync marker. An empty update that accepts or returns a delegation need not wait, nor need any update if both Opens have the same LSP-DB version.",
	Why:        "The path was computed on part of the PCC's state.",
	UsualCause: "The PCE acts on each delegation as it comes.",
	Judge: judge.On(func(v *judge.Verdict, u *track.UpdateRequested) {
		if !u.HasPath() || u.Session.Agreed.Stateful == track.No {
			return
		}
		if phase := u.Table.SyncPhase(); v.Knows(phase != track.SyncUnknown) && v.Breaks(phase != track.SyncDone && u.Table.MarkerAwaited()) {
			v.Blame(u.LSP.Span, "%s was sent before the end of the synchronization.", u.Title())
		}
	}),
}

var requestBeforeSync = &judge.Rule{
	ID: "request-before-sync", Section: "5.6", Level: judge.Should, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "A path request in the middle of the synchronization",
	Meaning:    "A PCC that has begun to synchronize should send the end-of-sync marker before it asks for paths.",
	Why:        "The path is computed on part of the PCC's state.",
	UsualCause: "Requests that were queued while the session was down.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if phase := r.Table.SyncPhase(); r.Table.Reporting && v.Knows(phase != track.SyncUnknown) && v.Breaks(phase == track.SyncRunning) {
			v.Blame(r.Start(), "A path request was sent before the end of the synchronization.")
		}
	}),
}
