package connection

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// stateRefused is when a side said that the LSPs cannot be synchronized or held, or that
// they misuse an extension. It is then to end the session (such as RFC 8231 §5.6, §6.1).
type stateRefused struct{ at track.Instant }

func noteFailedSynchronization(v *judge.Verdict, e *track.ErrorSent) {
	table := &e.Session.PCC().Table
	code, inSync := judge.Code(20, 5), table.SyncPhase() != track.SyncDone
	if !e.Sender.IsPCC() {
		// The PCE may still be reading the reports before the marker.
		code, inSync = judge.Code(20, 1), inSync || e.At.Time.Since(table.Sync.End.Time) <= v.AnswerWindow
	}
	if inSync && e.Error.Says(code) {
		track.Note[stateRefused](&e.Session.Notes).at = e.At.Time
	}
}

func noteResourceLimit(_ *judge.Verdict, n *track.Notified) {
	for _, object := range n.Notifications {
		if track.NoticeOf(object) == track.ResourceLimitExceeded && !n.Sender.IsPCC() {
			track.Note[stateRefused](&n.Session.Notes).at = n.At.Time
		}
	}
}

func noteMisusedExtension(_ *judge.Verdict, e *track.ErrorSent) {
	if answers.EndsForExtension(e.Error) {
		track.Note[stateRefused](&e.Session.Notes).at = e.At.Time
	}
}

// endedForState reports that the session ended soon after that, whichever side was first to close.
func endedForState(s *track.Session) bool {
	refused := track.Noted[stateRefused](&s.Notes)
	return refused != nil && s.Ending.By != nil && s.Ending.At.Time.Since(refused.at) <= s.Network.AnswerWindow
}
