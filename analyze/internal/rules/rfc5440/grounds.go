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
	answers.MayDrop(cancelledWithSet),
)

const eachReplyAwaited = "each reply was to a request that the PCC had made and was waiting on"

func unknownRequest(c *answers.Complaint) answers.Ground {
	if !c.AllSeen() || !c.Sender.AllRequestsSeen() {
		return answers.Ground{Unknown: true}
	}
	if !awaitedEachReply(c.Sender) {
		return answers.Ground{}
	}
	return answers.Ground{Disproof: eachReplyAwaited}
}

// awaitedEachReply reports that each reply was the first to a request which the PCC had no cause to forget.
func awaitedEachReply(pcc *track.Speaker) bool {
	pce := pcc.Peer
	// A notification names requests too, and may cancel one while its reply is on the way.
	notified := pcc.HasSent(dissect.MessagePCNtf) || pce.HasSent(dissect.MessagePCNtf)
	// The PCC's request timer is its own to set (§8.1), and need not end in a notification.
	timedOut := pce.Answers.Longest >= pcc.Session.Network.Grace
	// The PCE may have refused a request, and then replied to it.
	refused := pce.HasSent(dissect.MessagePCErr)
	return pce.HasSent(dissect.MessagePCRep) && !pce.HasSent(dissect.MessagePCReq) && !notified && !timedOut && !refused &&
		judge.AlwaysKept(pce, replyRPMissing, replyUnknownRequest) && judge.AlwaysKept(pcc, requestIDZero, requestIDReused)
}
