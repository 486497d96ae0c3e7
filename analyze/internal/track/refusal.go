package track

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// The Error-Types by which a PCE refuses a report for its groups.
const (
	unknownObject     = 3
	unsupportedObject = 4
	associationError  = 26
)

// noteRefusal takes a PCErr from the PCE. A membership that it has refused is not
// in its database, so no other is held against it.
func (t *Table) noteRefusal(p *PCErr) {
	if !t.Reporting || !p.SaysType(associationError) && !p.SaysType(unknownObject) && !p.SaysType(unsupportedObject) || len(p.RequestIDs) > 0 {
		return
	}
	since := p.At.Time.Add(-t.pcc.Session.Network.AnswerWindow)
	if l := t.LSP(p.LSP); l != nil {
		refuseMemberships(l, since)
		return
	}
	// A complaint that members clash is for the member that was found to.
	if clash := slices.ContainsFunc(p.Codes, isClash); clash && t.LastUnsoundJoin != 0 && t.unsoundJoinTime >= since {
		return
	}
	if t.refusals.until == 0 {
		t.refusals.since = since
	}
	t.refusals.until = p.At.Message
}

func isClash(code dissect.ErrorCode) bool {
	const informationMismatch, tunnelMismatch, surplus = 6, 9, 10
	return code.Type == associationError && (code.Value == informationMismatch || code.Value == tunnelMismatch || code.Value == surplus)
}

// refuseMemberships marks the LSP's recent ones, unless a faulty one explains the PCErr.
func refuseMemberships(l *LSP, since Instant) {
	recent := slices.DeleteFunc(slices.Collect(l.Memberships), func(m *Member) bool { return m.Proposed() || m.At.Time < since })
	if !slices.ContainsFunc(recent, func(m *Member) bool { return m.Fault != 0 }) {
		for _, m := range recent {
			m.tie = refused
		}
	}
}

func (t *Table) mayBeRefused(m *Member) bool {
	return m.At.Message < t.refusals.until && m.At.Time >= t.refusals.since && !m.Proposed()
}

// refusalMayBeLost reports that a gap hides some of what the PCE sent in answer to a
// member's report. Those of a synchronization are left out, or any early gap would hide all.
func (t *Table) refusalMayBeLost(m *Member) bool {
	pce := t.pcc.Peer
	return pce.Gaps > 0 && m.At.Message > t.Sync.End.Message && m.At.Time <= pce.LastGap && pce.LastGap.Since(m.At.Time) <= pce.Session.Network.AnswerWindow
}
