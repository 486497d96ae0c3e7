// Package rfc8232 judges the optimizations of state synchronization: LSP-DB
// versions, triggers and speaker identities.
package rfc8232

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 8232",
	Rules: []*judge.Rule{
		versionMissing, versionReserved, versionUnexpected, syncSkipped, versionUnchanged, versionDecreased,
		triggerNotNegotiated, syncBeforeTrigger, triggerForm, resyncSRPIDMissing,
		speakerIDEmpty, speakerIDDuplicate,
	},
	Observers: answers.Grounds(judge.Code(20, 4), triggerAgreed),
}

// onReportOrMarker returns the same check of both.
func onReportOrMarker(check func(*judge.Verdict, *track.StatefulEntry)) judge.Checks {
	return judge.On(func(v *judge.Verdict, r *track.Reported) { check(v, r.StatefulEntry) }).
		And(judge.On(func(v *judge.Verdict, m *track.SyncEnded) { check(v, m.StatefulEntry) }))
}
