package rfc8231

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var changes = [...]string{
	track.Appeared: "is new", track.Disappeared: "is removed", track.StateChanged: "has changed its state", track.PathChanged: "has changed its path",
}

var reportWithheld = &judge.Rule{
	ID: "report-withheld", Section: "5.8.1", Level: judge.Must, Severity: judge.Warning,
	Repeat:  judge.OncePerSide,
	Summary: "A change is reported to one PCE and not to another",
	Meaning: "A PCC must send each report to every stateful PCE. The finding points to the report, once a synchronized PCE " +
		"has gone without it for the answer window (--answer-window) and the PCC has been heard on both sessions since. A PCE that does not list the LSP's setup type, or P2MP for a tree, need not get the report. " +
		"Nor need one to which the PCC has not offered SRv6, for an SRv6 path, or has reported no GMPLS LSP, for such an LSP.",
	Why:        "After a fail-over the other PCE works from stale state.",
	UsualCause: "The PCC reports only to the PCE that holds the delegation.",
	Judge: judge.On(func(v *judge.Verdict, r *track.ReportedBeside) {
		other := r.Other
		if r.Change != 0 && !r.LSP.Sync && other.SyncPhase() == track.SyncDone && takesReport(other.PCC().Peer, r) &&
			v.Breaks(!toldAlready(v, r)) && v.Knows(other.Complete()) {
			track.Note[untold](&r.Sender.Notes).add(v, r)
		}
	}),
}

// takesReport reports that the Opens do not rule out such an LSP (RFC 8408, RFC 8623 §5.2).
func takesReport(pce *track.Speaker, r *track.ReportedBeside) bool {
	// Both Opens must offer SRv6 (RFC 9603 §5.2.1) or GMPLS reports (RFC 9504 §6.2.1). The PCC's reports show the latter.
	if pcc := pce.Peer; r.Known.Setup == dissect.SetupSRv6 && pcc.Supports(dissect.SetupSRv6) != track.Yes || r.IsGMPLS() && !pcc.Form.Ever(track.WithGMPLS) {
		return false
	}
	// Of a PCE with no list, the PCC need infer no more than RSVP-TE. Its reports show if it does.
	listed := pce.Supports(r.Known.Setup)
	inferred := listed == track.Unsure && (r.There != nil && r.There.Setup == r.Known.Setup || r.Known.Setup == dissect.SetupSR && pce.Peer.SentSRHops())
	return (listed == track.Yes || inferred) && (!r.LSP.P2MP || pce.Session.InBothOpens(func(c *track.Capabilities) bool { return c.P2MP }) == track.Yes)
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

// untold holds a PCC's latest changes, by the session that has not had them. Nearly all
// are reported there within moments, so only those that outlast the grace get witnesses.
type untold map[*track.Table][]untoldChange

// maxUntold bounds the changes that wait for one session.
const maxUntold = 1 << 12

type untoldChange struct {
	kind  track.Change
	lsp   *track.LSP
	state dissect.OperationalState
	label track.Label
	judge.Place
	// here and there are the stamps of the two sessions, and due the end of the answer window.
	here, there track.Stamp
	due         track.Instant
}

func (u *untold) add(v *judge.Verdict, r *track.ReportedBeside) {
	if *u == nil {
		*u = untold{}
	}
	other, changes := r.Other.PCC(), (*u)[r.Other]
	now := max(r.Session.Now, other.Session.Now)
	if len(changes) == maxUntold || len(changes) == 0 && !u.reviewAfter(v, now.Add(min(v.Grace, v.AnswerWindow)), r.Table, r.Other) {
		return
	}
	(*u)[r.Other] = append(changes, untoldChange{
		kind: r.Change, lsp: r.Known, state: r.Known.State, label: r.Label, Place: judge.Place{Mark: r.At, Span: r.LSP.Span},
		here: r.Session.Stamp(), there: other.Session.Stamp(), due: now.Add(v.AnswerWindow),
	})
}

// reviewAfter hands the changes that are still untold to the witnesses, once the PCC is heard on either session.
func (u untold) reviewAfter(v *judge.Verdict, due track.Instant, table, other *track.Table) (hadRoom bool) {
	review := func(v *judge.Verdict) {
		for _, change := range u[other] {
			if change.notToldTo(other) {
				change.await(v.About(table.PCC(), change.Mark, change.label), table, other)
			}
		}
		delete(u, other)
	}
	return v.WhenHeardAfter(table.PCC(), due, review) && v.WhenHeardAfter(other.PCC(), due, review)
}

func (c untoldChange) await(v *judge.Verdict, table, other *track.Table) {
	proof := v.WitnessedUntil(c.due,
		judge.Witness{PCC: table.PCC(), Shows: func() bool { return c.standsIn(table) }},
		judge.Witness{PCC: other.PCC(), Shows: func() bool { return c.notToldTo(other) }})
	v.Once(proof, func(v *judge.Verdict) {
		v.Cause(pceOf(other).String()).
			Blame(c.Span, "%s %s, and the PCC did not report that to %s within %s.", c.label, changes[c.kind], pceOf(other), phrase.Seconds(v.AnswerWindow)).
			Beside("Other session", other.PCC().Opening.Mark)
	})
}

// standsIn allows for a change that is undone, or overtaken by another, and so need not be told.
func (c untoldChange) standsIn(table *track.Table) bool {
	switch l := c.lsp; {
	case !table.PCC().Session.NoGapSince(c.here):
		return false
	case c.kind == track.Disappeared:
		return table.Named(l.Name) == nil
	default:
		return table.Alive(l) && (c.kind == track.Appeared || c.kind == track.StateChanged && l.State == c.state || l.Last.Message == c.Message)
	}
}

func (c untoldChange) notToldTo(other *track.Table) bool {
	switch there := other.Named(c.label.Name); {
	case !other.PCC().Session.NoGapSince(c.there):
		return false
	case there != nil:
		return c.kind != track.Appeared && there.Last.Time < c.Time
	}
	return c.kind == track.Appeared && !other.HasNamelessLSP && !other.Sync.Resynchronizing() && !other.RemovedSince(c.label.Name, c.Time)
}
