package answers

import (
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// MayBeQueued reports that the PCC may still be signalling the path of an earlier
// request. It must finish that before it acts on the LSP's next update (RFC 8231 §6.2).
func MayBeQueued(x *track.Exchange) bool {
	table := &x.From.Peer.Table
	l := table.LSP(x.Label.ID)
	if x.Kind != track.Update || l == nil || l.Setup != dissect.SetupRSVP {
		return false
	}
	mayBeAsked := l.Steered || x.From.Session.Creating(l.Name) != nil || !table.Whole() || !x.From.SinceOpen
	return mayBeAsked && l.IsSignalling()
}
