package rfc5440

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var grounds = slices.Concat(
	answers.Lacking(judge.Code(6, 1), track.WithRP, "has an RP object"),
	answers.Lacking(judge.Code(6, 2), track.WithRRO, "has an RRO"),
	answers.Lacking(judge.Code(6, 3), track.WithEndpoints, "has an END-POINTS object"),
	answers.Grounds(judge.Code(8, 0), unknownRequest),
)

// unknownRequest disproves a PCC's complaint if each reply was the first to a
// request which it had no cause to forget.
func unknownRequest(c *answers.Complaint) answers.Ground {
	pcc, pce := c.Sender, c.Receiver
	if !c.AllSeen() || !pcc.AllRequestsSeen() {
		return answers.Ground{Unknown: true}
	}
	// A notification names requests too, and may cancel one while its reply is on the way.
	notified := pcc.HasSent(dissect.MessagePCNtf) || pce.HasSent(dissect.MessagePCNtf)
	// The PCC's request timer is its own to set (§8.1), and need not end in a notification.
	timedOut := pce.Answers.Longest >= c.Session.Network.Grace
	if !pce.HasSent(dissect.MessagePCRep) || pce.HasSent(dissect.MessagePCReq) || notified || timedOut ||
		!judge.AlwaysKept(pce, replyRPMissing, replyUnknownRequest) || !judge.AlwaysKept(pcc, requestIDZero, requestIDReused) {
		return answers.Ground{}
	}
	if pce.HasSent(dissect.MessagePCErr) {
		return answers.Ground{} // it may have refused a request, and then replied to it
	}
	return answers.Ground{Disproof: "each reply was to a request that the PCC had made and was waiting on"}
}
