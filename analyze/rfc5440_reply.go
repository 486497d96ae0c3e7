package analyze

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var replyRules = []*Rule{
	replyRPMissing, replyUnknownRequest, replyEmpty, replyPFlag, replyLooseHop, replyBoundExceeded,
	notificationRPMissing, rpFlagOutsideRequest,
}

var replyRPMissing = &Rule{
	ID: "reply-rp-missing", Citation: rfc("5440", "6.5"), Level: Must, Severity: Error,
	Summary:    "A path reply without an RP object",
	Meaning:    "Each response of a PCRep must carry the RP object of its request.",
	Why:        "The PCC cannot tell which request is answered.",
	UsualCause: "The PCE identifies the path by its LSP object alone.",
	on:         onReply, allows: codes(code(6, 1)),
	judge: func(c *check) {
		if r := c.reply; c.breaks(lacks(&r.Entry, r.RP != nil, dissect.ClassRP)) {
			c.blame(start(&r.Entry), "The path reply has no RP object.")
		}
	},
}

var replyUnknownRequest = &Rule{
	ID: "reply-unknown-request", Citation: rfc("5440", "7.4.2"), Level: Must, Severity: Error, Errors: codes(code(8, 0)),
	Summary: "A reply to a request that was not made",
	Meaning: "A PCRep must carry the Request-ID of a request of this session that the PCC has not cancelled. " +
		"A second reply to one request is to be discarded, and is no fault.",
	Why:        "The PCC drops the path, and may close the session after several.",
	UsualCause: "A reply from before a reconnect, or an ID in the wrong byte order.",
	on:         onReply,
	judge: func(c *check) {
		rp, x := c.reply.RP, c.exchange
		switch {
		case rp == nil:
		case x != nil && x.path.cancellation != nil:
			if c.knows(x.intact()) && c.hadTimeFor(x.path.cancellation.offset) && c.breaks(true) {
				c.blame(rp.Span, "The reply is to request %d, which the PCC had cancelled.", rp.RequestID).
					because("Cancellation", x.path.cancellation.mark, "")
			}
		case x != nil:
			c.breaks(false)
		case c.receiver.requestIDs.has(rp.RequestID):
			c.excuse()
		case c.knows(c.receiver.sinceOpen && !c.receiver.lostRequest && !c.receiver.doubted.has(requestRPMissing)) && c.breaks(true):
			c.blame(rp.Span, "The reply is to request %d, which the PCC never made.", rp.RequestID).
				adding(swapHint(rp.RequestID, &c.receiver.requestIDs))
		}
	},
}

// swapHint points out an ID that would be known in the other byte order.
func swapHint(id uint32, known *idSet) string {
	if swapped := bits.ReverseBytes32(id); known.has(swapped) {
		return fmt.Sprintf("With its bytes swapped it is %d, which was.", swapped)
	}
	return ""
}

var replyEmpty = &Rule{
	ID: "reply-empty", Citation: rfc("5440", "6.5"), Level: Must, Severity: Warning,
	Summary:    "A path reply with neither an ERO nor NO-PATH",
	Meaning:    "A PCE that finds no path must say so with a NO-PATH object.",
	Why:        "The PCC cannot tell a failure from a reply that it failed to parse.",
	UsualCause: "The failure branch returns only the RP.",
	on:         onReply, allows: codes(code(6, 9)),
	judge: func(c *check) {
		if r := c.reply; r.RP != nil && !c.extended && c.breaks(!r.Has(dissect.ClassERO) && !r.Has(dissect.ClassNoPath)) {
			c.blame(r.RP.Span, "The reply to request %d has neither an ERO nor a NO-PATH object.", r.RP.RequestID)
		}
	},
}

var replyPFlag = &Rule{
	ID: "reply-p-flag", Citation: rfc("5440", "7.4"), Level: Must, Severity: Warning,
	Summary:    "The P flag is clear on the RP of a PCRep",
	Meaning:    "The flag must be set on the RP object in replies as in requests.",
	Why:        "A strict PCC answers 10/1 and drops the path.",
	UsualCause: "An encoder that never sets object flags.",
	on:         onReply, repeat: habit, allows: codes(code(10, 1)),
	judge: func(c *check) {
		if rp := c.reply.RP; rp != nil && c.breaks(!rp.Process) {
			c.blame(rp.Span, "The P flag is clear on the RP object of a path reply.")
		}
	},
}

var replyLooseHop = &Rule{
	ID: "reply-loose-hop", Citation: rfc("5440", "7.4.1"), Level: Advisory, Severity: Warning,
	Summary:    "A loose hop in the reply to a request for a strict path",
	Meaning:    "With the O flag clear, a request asks for strict hops only. SR hops are not judged.",
	Why:        "The PCC may be unable to expand the hop, or may expand it over links that the PCE avoided.",
	UsualCause: "The PCE hides part of its topology, where it should have answered 5/2.",
	on:         onReply, repeat: habit,
	judge: func(c *check) {
		if len(c.reply.Paths) == 0 || !c.knows(c.asked() != nil) || c.asked().loose {
			return
		}
		var hops []dissect.Subobject
		for _, p := range c.reply.Paths {
			if p.ERO != nil {
				hops = append(hops, p.ERO.Subobjects...)
			}
		}
		loose := slices.IndexFunc(hops, func(hop dissect.Subobject) bool {
			_, isPrefix := hop.(*dissect.PrefixHop)
			return isPrefix && hop.Header().Loose
		})
		if c.breaks(loose >= 0) {
			c.blame(hops[loose].Header().Span, "The reply has the loose hop %s, and request %d asked for a strict path.", hops[loose], c.reply.RP.RequestID).
				because("Request", c.exchange.mark, "")
		}
	},
}

var replyBoundExceeded = &Rule{
	ID: "reply-bound-exceeded", Citation: rfc("5440", "7.8"), Level: Must, Severity: Warning,
	Summary: "A reply's path exceeds a bound of the request",
	Meaning: "A METRIC with the B and P flags is a limit that the path must keep. " +
		"It is compared with the metric that the reply states and, for the SID depth, with the hops.",
	Why:        "The PCC sets up a path that its operator ruled out.",
	UsualCause: "The PCE treats the bound as the objective.",
	on:         onReply,
	judge: func(c *check) {
		if len(c.reply.Paths) == 0 || c.asked() == nil {
			return
		}
		for _, limit := range c.asked().bounds {
			for i := range c.reply.Paths {
				if cost, at, stated := costOf(&c.reply.Paths[i], limit.metric); stated && c.breaks(cost > limit.limit) {
					c.blame(at, "The path's %s is %g, and request %d bounds it at %g.", limit.metric, cost, c.reply.RP.RequestID, limit.limit).
						because("Request", c.exchange.mark, "")
				}
			}
		}
	},
}

func costOf(p *dissect.Path, metric dissect.MetricType) (cost float32, at dissect.Span, stated bool) {
	if metric == dissect.MetricSIDDepth && p.ERO != nil {
		return float32(countSIDs(p.ERO.Subobjects)), p.ERO.Span, true
	}
	for _, object := range p.Attributes.Metrics {
		if object.Type == metric {
			return object.Value, object.Span, true
		}
	}
	return 0, wholeMessage, false
}

var notificationRPMissing = &Rule{
	ID: "notification-rp-missing", Citation: rfc("5440", "7.14"), Level: Must, Severity: Warning,
	Summary:    "A cancellation that names no request",
	Meaning:    "A notification of type 1 must come with the RP objects of the requests that it cancels.",
	Why:        "The receiver goes on with them.",
	UsualCause: "The sender takes an empty list to mean all.",
	on:         onNotification, allows: codes(code(6, 1)),
	judge: func(c *check) {
		for _, object := range c.notification.Notifications {
			if object.Type == pccCancels.kind && c.breaks(!c.notification.Has(dissect.ClassRP)) {
				c.blame(object.Span, "The notification cancels requests and names none.")
				return
			}
		}
	},
}

var rpFlagOutsideRequest = &Rule{
	ID: "rp-p-flag-set", Citation: rfc("5440", "7.4"), Level: Must, Severity: Note,
	Summary:    "The P flag is set on the RP of a PCErr or PCNtf",
	Meaning:    "The flag must be clear on the RP object in these two messages.",
	Why:        "Receivers ignore it in practice, though the RFC tells them to answer 10/1.",
	UsualCause: "The request's RP object is copied as it is.",
	on:         onError | onNotification, repeat: habit,
	judge: func(c *check) {
		if rp := dissect.FindObject[*dissect.RP](c.objects()); rp != nil && c.breaks(rp.Process) {
			c.blame(rp.Span, "The P flag is set on the RP object of a %s.", c.message.Type)
		}
	},
}
