package rfc8232

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var triggerNotNegotiated = &judge.Rule{
	ID: "sync-trigger-not-negotiated", Section: "6.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(20, 4),
	Allows:  judge.PCErr(19, 1).Or(19, 3),
	Summary: "A PCUpd with the S flag, without the capability to trigger a synchronization",
	Meaning: "The flag asks the PCC to report again, and needs the T flag in both Opens, or F for the first synchronization. " +
		"A PCC that has neither may treat the message as an ordinary update.",
	Why:        "A PCC that knows the flag refuses the update.",
	UsualCause: "The LSP object of a synchronization report is sent back as it is.",
	Judge: judge.On(func(v *judge.Verdict, t *track.SyncTriggered) {
		if !v.Refutes(mayTrigger(t)) {
			return
		}
		var owed judge.Codes
		if t.Receiver.Announces(func(c *track.Capabilities) bool { return c.TriggeredResync || c.TriggeredInitialSync && isFirst(t) }) == track.Yes {
			owed = v.Rule().Owes
		}
		v.BlameOwing(owed, t.LSP.Span, "A PCUpd has the S flag, and the two Opens do not both have the flag that allows it.")
	}),
}

// isFirst reports that it may be for the first synchronization.
func isFirst(t *track.SyncTriggered) bool { return t.Label.ID == 0 && t.Table.Sync.End == track.Mark{} }

func mayTrigger(t *track.SyncTriggered) track.Certainty {
	// The F flag covers only the first synchronization (§5.2).
	agreed, isResync := &t.Session.Agreed, !isFirst(t)
	switch {
	case agreed.Resync == track.Yes, agreed.TriggeredSync == track.Yes && !isResync:
		return track.Yes
	case agreed.Resync == track.No && (agreed.TriggeredSync == track.No || isResync):
		return track.No
	}
	return track.Unsure
}

// triggerAgreed weighs 20/4. The first synchronization needs the F flag (§5.2), and any other the T flag (§6.2).
func triggerAgreed(c *answers.Complaint) answers.Ground {
	x, end := c.Named(), c.Sender.Table.Sync.End
	switch agreed := &c.Session.Agreed; {
	case x == nil || x.Kind != track.SyncTrigger:
	case agreed.Resync == track.Yes && end != (track.Mark{}) && end.Message < x.Message:
		return answers.Ground{Disproof: "both Opens have the T flag"}
	case agreed.TriggeredSync == track.Yes && x.Label.ID == 0 && c.Sender.Table.FirstSyncDue():
		return answers.Ground{Disproof: "both Opens have the F flag"}
	}
	return answers.Ground{}
}

var syncBeforeTrigger = &judge.Rule{
	ID: "sync-before-trigger", Section: "5.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(20, 3),
	Repeat:     judge.OncePerSide,
	Summary:    "The PCC synchronizes before the PCE has asked",
	Meaning:    "With the F flag in both Opens, the PCC must wait for the PCE's trigger.",
	Why:        "The PCE wanted to pace its PCCs.",
	UsualCause: "The flag is set by a PCC that does not implement the procedure.",
	Judge: onReportOrMarker(func(v *judge.Verdict, e *track.StatefulEntry) {
		if e.Session.Agreed.TriggeredSync != track.Yes || e.Table.SyncPhase() == track.SyncDone {
			return
		}
		// With one LSP-DB version on both sides there may be nothing to trigger.
		if e.Kind == track.Report && !e.LSP.Sync && e.Table.Sync.Skippable {
			return
		}
		if v.Breaks(!e.Table.Sync.Triggered()) && v.Knows(e.Receiver.AllRequestsSeen()) {
			v.Blame(e.LSP.Span, "The PCC reports before the PCE has triggered the synchronization, and both Opens have the F flag.")
		}
	}),
}

var triggerForm = &judge.Rule{
	ID: "sync-trigger-form", Section: "6.2", Level: judge.Should, Severity: judge.Note,
	Allows: judge.PCErr(6, 9), Repeat: judge.OncePerSide, Secondary: true,
	Summary:    "A synchronization trigger with attributes, or without its empty ERO",
	Meaning:    "A trigger should have no attributes, and one for all LSPs has an empty ERO (also §5.2).",
	Why:        "The PCC ignores whatever the trigger would change, and may answer PCErr 6/9 (ERO object missing) if the ERO is missing.",
	UsualCause: "The S flag is set on an ordinary update.",
	Judge: judge.On(func(v *judge.Verdict, t *track.SyncTriggered) {
		if a := &t.Intended; a.LSPA != nil || a.Bandwidth != nil || a.IRO != nil || len(a.Metrics) > 0 {
			v.Blame(t.LSP.Span, "%s has attributes, which the PCC must ignore.", t.Title())
		} else if v.Breaks(t.Label.ID == 0 && (t.ERO == nil || t.HasPath())) {
			v.Blame(t.LSP.Span, "%s is for all LSPs, and lacks an empty ERO.", t.Title())
		}
	}),
}

var resyncSRPIDMissing = &judge.Rule{
	ID: "resync-srp-id-missing", Section: "6.2", Level: judge.Should, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "A report of a triggered resynchronization has no SRP-ID",
	Meaning:    "Each report should echo the SRP-ID of the trigger.",
	Why:        "The PCE cannot tell which trigger is being answered.",
	UsualCause: "The code for the first synchronization is run again.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		if agreed := &r.Session.Agreed; agreed.Resync == track.No && agreed.TriggeredSync == track.No {
			return // the trigger was at fault
		}
		if r.LSP.Sync && r.Table.Sync.Triggered() && r.Table.SyncPhase() == track.SyncDone && v.Breaks(r.SRPID() == 0) {
			v.Blame(r.Start(), "%s is part of a resynchronization, and does not echo its trigger's SRP-ID.", r.Title())
		}
	}),
}
