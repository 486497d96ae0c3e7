package rfc8231

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// The notices of RFC 8733 §5.7.
var (
	overwhelmed    = track.Notice{Type: 5, Value: 1}
	notOverwhelmed = track.Notice{Type: 5, Value: 2}
)

// An overwhelm is the latest time in which a speaker takes no auto-bandwidth adjustments.
type overwhelm struct{ until track.Instant }

func noteOverwhelm(_ *judge.Verdict, n *track.Notified) {
	for _, object := range n.Notifications {
		switch track.NoticeOf(object) {
		case overwhelmed:
			track.Note[overwhelm](&n.Sender.Notes).until = track.OverloadEnd(object, n.At.Time)
		case notOverwhelmed:
			o := track.Note[overwhelm](&n.Sender.Notes)
			o.until = min(o.until, n.At.Time)
		}
	}
}

// metOverwhelm reports an update that may be such an adjustment, and that the PCC then had to ignore.
func metOverwhelm(x *track.Exchange) bool {
	o := track.Noted[overwhelm](&x.From.Peer.Notes)
	return o != nil && x.Kind == track.Update && x.Attributes.Bandwidth > 0 && x.Time < o.until
}
