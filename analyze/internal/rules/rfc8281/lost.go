package rfc8281

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var lost = &judge.Rule{
	ID: "initiated-lsp-lost", Section: "6", Level: judge.Advisory, Severity: judge.Note,
	Summary: "A PCE-initiated LSP is gone after a reconnect",
	Meaning: "An LSP that nobody deleted is missing from the next full synchronization with the same PCE. " +
		"A PCC may remove it once its State Timeout Interval has passed, so it is never more than a note.",
	Why:        "Traffic has lost its path, and stays without it until a PCE creates the LSP again.",
	UsualCause: "The session was down for longer than the State Timeout Interval, or the router restarted.",
	Judge: judge.On(func(v *judge.Verdict, m *track.SyncEnded) {
		table, before := m.Table, m.Table.Previous()
		if before == nil || m.LSP.Sync || table.SyncPhase() == track.SyncDone || !v.Knows(table.Whole()) {
			return
		}
		removed := track.Note[removedNames](&m.Session.Router.Notes)
		for _, l := range slices.SortedFunc(before.LSPs, func(a, b *track.LSP) int { return cmp.Compare(a.ID, b.ID) }) {
			if at, _ := removed.Get(l.Name); !l.Created || l.Name == "" || !before.Alive(l) || before.BeingDeleted(l) || at > l.FirstSeen {
				continue
			}
			if v.Breaks(table.Named(l.Name) == nil) {
				v.About(m.Sender, m.At, track.Label{Name: l.Name}).
					Blame(judge.WholeMessage, "%s was PCE-initiated in the session before, nobody deleted it, and it is missing from this synchronization.", l.Label()).
					Beside("Last report", l.Last)
			}
		}
	}).And(judge.On(func(_ *judge.Verdict, r *track.Removed) {
		if r.Known.Created && r.Session.Router.HasOtherSessions() {
			track.Note[removedNames](&r.Session.Router.Notes).Set(r.Label.Name, r.At.Message)
		}
	})),
}

// removedNames holds the PCE-initiated LSPs whose removal any PCE of a router was told of.
type removedNames struct {
	judge.Memory[string, track.MessageID]
}
