package rfc8231

import (
	"fmt"
	"net/netip"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var delegatedTwice = &judge.Rule{
	ID: "delegated-twice", Section: "9.1", Level: judge.Must, Severity: judge.Error,
	Summary: "An LSP is delegated to two PCEs at once",
	Meaning: "A PCC must take a delegation back before it gives the LSP to another PCE (also §5.7.4). The finding points to the second delegation, " +
		"once both have lasted the grace period (--grace) and the PCC has been heard on both sessions since. LSPs are matched across sessions by name.",
	Why:        "Two controllers steer one LSP, and each overwrites the other's path.",
	UsualCause: "The PCC moves to a preferred PCE and does not tell the one that it leaves.",
	Judge: judge.On(func(v *judge.Verdict, r *track.ReportedBeside) {
		here, there, label := r.Known, r.There, r.Label
		if !here.Delegated || r.LSP.Remove || r.Alive && !r.DelegationChanged || there == nil || !v.Breaks(there.Delegated && !there.Returned) {
			return
		}
		at, otherPCE := r.LSP.Span, pceOf(r.Other)
		v.Once(v.Witnessed(v.Grace, stillDelegated(r.Table, here), stillDelegated(r.Other, there)), func(v *judge.Verdict) {
			v.Blame(at, "%s is delegated to this PCE while it is still delegated to %s.", label, otherPCE).Beside("Other session", there.Last)
		})
	}),
}

func pceOf(t *track.Table) netip.Addr { return t.PCC().Peer.Address() }

func stillDelegated(t *track.Table, l *track.LSP) judge.Witness {
	since := l.DelegationChanged
	return judge.Witness{PCC: t.PCC(), Shows: func() bool { return t.Controlled(l) && l.DelegationChanged == since }}
}

var changes = [...]string{
	track.Appeared: "is new", track.Disappeared: "is removed", track.StateChanged: "has changed its state", track.PathChanged: "has changed its path",
}

var reportWithheld = &judge.Rule{
	ID: "report-withheld", Section: "5.8.1", Level: judge.Must, Severity: judge.Warning,
	Repeat:  judge.OncePerSide,
	Summary: "A change is reported to one PCE and not to another",
	Meaning: "A PCC must send each report to every stateful PCE. The finding points to the report, once a synchronized PCE " +
		"has gone without it for the answer window (--answer-window) and the PCC has been heard on both sessions since. A PCE that does not list the LSP's setup type, or P2MP for a tree, need not get the report.",
	Why:        "After a fail-over the other PCE works from stale state.",
	UsualCause: "The PCC reports only to the PCE that holds the delegation.",
	Judge: judge.On(func(v *judge.Verdict, r *track.ReportedBeside) {
		other := r.Other
		if r.Change == 0 || r.LSP.Sync || other.SyncPhase() != track.SyncDone || !takesReport(other.PCC().Peer, r) ||
			!v.Breaks(!toldAlready(v, r)) || !v.Knows(other.Complete()) {
			return
		}
		label, change, span := r.Label, r.Change, r.LSP.Span
		v.Once(v.Witnessed(v.AnswerWindow, changeStands(r), notTold(r)), func(v *judge.Verdict) {
			v.Cause(pceOf(other).String()).Blame(span, "%s %s, and the PCC did not report that to %s within %s.", label, changes[change], pceOf(other), phrase.Seconds(v.AnswerWindow)).
				Beside("Other session", other.PCC().Opening.Mark)
		})
	}),
}

// takesReport reports that the PCE's Open does not rule out such an LSP (RFC 8408, RFC 8623 §5.2).
func takesReport(pce *track.Speaker, r *track.ReportedBeside) bool {
	// Of a PCE with no list, the PCC need infer no more than RSVP-TE. Its reports show if it does.
	listed := pce.Supports(r.Known.Setup)
	inferred := listed == track.Unsure && (r.There != nil && r.There.Setup == r.Known.Setup || r.Known.Setup == dissect.SetupSR && pce.Peer.SentSRHops())
	return (listed == track.Yes || inferred) && (!r.LSP.P2MP || pce.Session.InBothOpens(func(c *track.Capabilities) bool { return c.P2MP }) == track.Yes)
}

// changeStands allows for a change that is undone, or overtaken by another, and so need not be told.
func changeStands(r *track.ReportedBeside) judge.Witness {
	table, l, change, state, at := r.Table, r.Known, r.Change, r.Known.State, r.At.Message
	return judge.Witness{PCC: r.Sender, Shows: func() bool {
		if change == track.Disappeared {
			return table.Named(l.Name) == nil
		}
		return table.Alive(l) && (change == track.Appeared || change == track.StateChanged && l.State == state || l.Last.Message == at)
	}}
}

func notTold(r *track.ReportedBeside) judge.Witness {
	other, name, change, at := r.Other, r.Label.Name, r.Change, r.At.Time
	return judge.Witness{PCC: other.PCC(), Shows: func() bool {
		if there := other.Named(name); there != nil {
			return change != track.Appeared && there.Last.Time < at
		}
		return change == track.Appeared && !other.HasNamelessLSP && !other.Sync.Resynchronizing() && !other.RemovedSince(name, at)
	}}
}

// toldAlready reports that the other PCE has the change, or has nothing for it to change.
func toldAlready(v *judge.Verdict, r *track.ReportedBeside) bool {
	here, there := r.Known, r.There
	switch {
	case there == nil:
		return r.Change != track.Appeared
	case r.Change == track.Appeared:
		return true
	case r.Change == track.Disappeared:
		return there.FirstSeen > here.FirstSeen && there.ID != here.ID && r.At.Time.Since(there.Last.Time) <= v.AnswerWindow // a successor
	case r.Change == track.StateChanged:
		return there.State == here.State
	}
	// A path may be encoded for each PCE in its own way.
	return r.At.Time.Since(there.Last.Time) <= v.Grace || there.HasIntendedPath(here.LatestPath())
}

var sessionsDisagree = &judge.Rule{
	ID: "sessions-disagree", Section: "7.3", Level: judge.Must, Severity: judge.Warning,
	Repeat:  judge.OncePerSide,
	Summary: "Two PCEs get different reports of one LSP",
	Meaning: "An LSP has the same PLSP-ID, C flag and groups on all sessions that are alive at one time. LSPs are matched across sessions by name. " +
		"The difference must last the answer window (--answer-window), and only groups of a type that both PCEs list, and that the PCC may use with both, are compared.",
	Why:        "PCEs that share their state take one LSP for two, or disagree on who may delete it or what protects it.",
	UsualCause: "The PCC numbers its LSPs afresh in each session, as FRR does.",
	Judge: judge.On(func(v *judge.Verdict, r *track.ReportedBeside) {
		table, other, here, there, label := r.Table, r.Other, r.Known, r.There, r.Label
		if there == nil || r.LSP.Remove {
			return
		}
		what, _ := difference(table, here, other, there)
		if !v.Breaks(what != "") {
			return
		}
		// One finding stands for an LSP for as long as it differs from that of the other session.
		timed := track.Note[timedDifference](&here.Notes)
		if was := track.Noted[timedDifference](&there.Notes); *timed == (timedDifference{there, what}) || was != nil && *was == (timedDifference{here, what}) {
			return
		}
		*timed = timedDifference{there, what}
		span := r.LSP.Span
		stillDiffers := func() bool {
			if now, _ := difference(table, here, other, there); now == what && table.Alive(here) && other.Alive(there) {
				return true
			}
			*timed = timedDifference{}
			return false
		}
		both := []judge.Witness{{PCC: r.Sender, Shows: stillDiffers}, {PCC: other.PCC(), Shows: stillDiffers}}
		v.Once(v.Witnessed(v.AnswerWindow, both...), func(v *judge.Verdict) {
			_, how := difference(table, here, other, there)
			v.Cause(what).Blame(span, "%s %s in the session with %s.", label, how, pceOf(other)).Beside("Other session", there.Last)
		})
	}),
}

// A timedDifference is one that has a finding, or will have if it lasts.
type timedDifference struct {
	from *track.LSP
	what string
}

// difference names the first thing that two sessions' records of an LSP disagree on, and words it.
func difference(table *track.Table, here *track.LSP, other *track.Table, there *track.LSP) (what, how string) {
	if here.ID != there.ID {
		return "PLSP-ID", fmt.Sprintf("has PLSP-ID %d here, and %d", here.ID, there.ID)
	}
	// The C flag is unknown to a PCE without the I flag.
	if here.CreateFlag != there.CreateFlag && table.PCC().Session.Agreed.Instantiation == track.Yes && other.PCC().Session.Agreed.Instantiation == track.Yes {
		if here.CreateFlag {
			return "C flag", "is PCE-initiated here, and not"
		}
		return "C flag", "is not PCE-initiated here, and is"
	}
	if key, found := table.GroupMissing(here, other, there); found {
		return "groups", fmt.Sprintf("is in %s %s here, and not in the same way", key.Type, key)
	}
	if key, found := other.GroupMissing(there, table, here); found {
		return "groups", fmt.Sprintf("is not in %s %s here, and is", key.Type, key)
	}
	return "", ""
}
