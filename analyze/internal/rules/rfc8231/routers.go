package rfc8231

import (
	"fmt"
	"net/netip"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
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
