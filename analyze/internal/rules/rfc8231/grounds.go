package rfc8231

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var grounds = slices.Concat(
	answers.Lacking(judge.Code(6, 8), track.WithLSP, "has an LSP object"),
	answers.Lacking(judge.Code(6, 9), track.WithERO, "has an ERO"),
	answers.Lacking(judge.Code(6, 10), track.WithSRP, "has an SRP object"),
	answers.Lacking(judge.Code(6, 11), track.WithIdentifiers, "has an LSP-IDENTIFIERS TLV"),
	answers.Grounds(judge.Code(19, 2), notStateful),
	answers.Grounds(judge.Code(19, 5), notStateful),
	answers.AboutLSP(judge.Code(19, 1), notDelegated),
	answers.AboutLSP(judge.Code(19, 3), func(*answers.Complaint, *track.LSP) string { return "the PCC has reported it and has not removed it" }),
	answers.Claims(judge.Code(19, 1), answers.Claim{Founded: lostDelegation, Watch: watchDelegation}),
	answers.Claims(judge.Code(19, 3), answers.Claim{Founded: removed, Watch: watchExistence}),
	answers.MayDrop(overtaken),
	answers.MayDrop(metOverwhelm),
	judge.On(noteOverwhelm),
)

func notStateful(c *answers.Complaint) answers.Ground {
	if c.Session.Agreed.Stateful == track.Yes {
		return answers.Ground{Disproof: "both Opens have the stateful capability"}
	}
	return answers.Ground{Unknown: c.Session.Agreed.Stateful == track.Unsure}
}

func notDelegated(c *answers.Complaint, l *track.LSP) string {
	// 19/1 is also the answer when an Open lacks the U flag.
	if c.Session.Agreed.Update == track.Yes && l.Delegated && !l.Returned && c.Sender.Table.AllRequestsSeenFor(l) && l.DelegationChanged < c.Exchange.Message {
		return "the PCC has delegated it"
	}
	return ""
}

// target returns the LSP that a request is for, or that lately was, or nil.
func target(x *track.Exchange) (l *track.LSP, gone bool) {
	table := &x.From.Peer.Table
	if x.Kind == track.Instantiation {
		return nil, false
	}
	if l = table.LSP(x.Label.ID); l != nil {
		return l, false
	}
	l = table.LatelyRemoved(x.Label.ID)
	return l, l != nil
}

// changedSince reports that the PCC was seen to delegate the LSP, or to revoke that, after x was sent.
func changedSince(x *track.Exchange, l *track.LSP) bool {
	return l.DelegationChanged > x.Message && x.From.Peer.NoGapSince(x.Stamp)
}

func lostDelegation(x *track.Exchange) answers.Reason {
	const label = "Report"
	switch l, gone := target(x); {
	case l == nil, gone && l.Last.Message < x.Message:
	case gone:
		return removed(x)
	case l.Delegated && changedSince(x, l):
		return answers.Reason{Text: fmt.Sprintf("The delegation of %s changed while the request was on its way.", l.Label()), Label: label, At: l.Last}
	case !l.Delegated && x.Kind != track.Reclamation && (changedSince(x, l) || x.From.Peer.Table.Whole() && l.DelegationChanged > l.FirstSeen):
		return answers.Reason{Text: fmt.Sprintf("The PCC has revoked the delegation of %s.", l.Label()), Label: "Revocation", At: l.Last}
	default:
		for table, s := range answers.Tables(x) {
			if other := table.Named(l.Name); s != x.From.Session && !s.Over && other != nil && other.Delegated {
				return answers.Reason{Text: fmt.Sprintf("The PCC has delegated %s to %s.", l.Label(), s.PCC().Peer.Address()), Label: label, At: other.Last}
			}
		}
	}
	return answers.Reason{}
}

func removed(x *track.Exchange) answers.Reason {
	l, _ := target(x)
	if l == nil {
		return answers.Reason{}
	}
	for table := range answers.Tables(x) {
		if gone := table.LatelyRemoved(l.ID); gone != nil && gone.Name == l.Name && gone.Last.Message >= l.FirstSeen {
			return answers.Reason{Text: fmt.Sprintf("The PCC has removed %s.", l.Label()), Label: "Removal", At: gone.Last}
		}
	}
	if l.FirstSeen > x.Message && x.From.Peer.Table.Whole() {
		return answers.Reason{Text: fmt.Sprintf("The PCC reported %s only after the request was sent.", l.Label()), Label: "Report", At: l.Last}
	}
	return answers.Reason{}
}

// watchDelegation asks whether the PCC has delegated the LSP since, or may have
// granted an earlier request for it: it works in order, and need answer only the last.
func watchDelegation(x *track.Exchange) func() bool {
	l, _ := target(x)
	if l == nil || x.From.Session.Agreed.Update == track.No {
		return nil
	}
	return func() bool {
		first := x.From.FindRequestFor(l.ID, func(other *track.Exchange) bool {
			return other == x || other.Kind == track.ControlRequest || other.Kind == track.Reclamation
		})
		return l.DelegationChanged > x.Message || first != nil && first != x
	}
}

// watchExistence asks whether the PCC has reported the LSP since.
func watchExistence(x *track.Exchange) func() bool {
	return func() bool {
		l, _ := target(x)
		return l != nil && l.FirstSeen > x.Message && l.Last.Message > x.Message
	}
}

// overtaken reports that an update crossed the revocation or the removal of its
// LSP. The PCC should then ignore it (§5.7.2.1).
func overtaken(x *track.Exchange) bool {
	l, gone := target(x)
	if l == nil || x.Kind != track.Update {
		return false
	}
	if owed := answers.OwedFor(x); owed.CallsFor(judge.Code(19, 1)) || owed.CallsFor(judge.Code(19, 3)) {
		return !gone && !l.Delegated && l.DelegationChanged > x.Message
	}
	return gone || !l.Delegated || l.DelegationChanged > x.Message
}
