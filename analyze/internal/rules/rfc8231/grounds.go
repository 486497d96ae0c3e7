package rfc8231

import (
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
