package answers

import (
	"cmp"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// StaysAway returns the proof that the LSP of a request went with its last path, or nil if none
// is needed. A PCC may keep it, and report it again when a request prompts it (RFC 8231 §6.2, §7.3).
func StaysAway(v *judge.Verdict, r *track.Requested) *judge.Proof {
	table, id, stamp := r.Table, r.Label.ID, r.Session.Stamp()
	gone := table.LatelyRemoved(id)
	if gone == nil || !gone.LostOnlyItsPaths() {
		return nil
	}
	return v.NotFollowedBy(func() bool {
		l := cmp.Or(table.LSP(id), table.LatelyRemoved(id))
		return l != nil && l != gone && l.Resignalled() || !table.PCC().NoGapSince(stamp)
	})
}
