package analyze

import (
	"encoding/binary"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var constraintRules = []*Rule{requestIDReused, requestBandwidthMissing, replyMetricMissing, replyConstraintIgnored, vendorInfoNotEchoed}

// alone returns a PCReq that has only the request in hand.
func (c *check) alone() []byte {
	message := []byte{1 << 5, byte(dissect.MessagePCReq), 0, 0}
	for _, object := range c.request.Objects {
		message = append(message, c.message.Bytes(object.Header().Span)...)
	}
	binary.BigEndian.PutUint16(message[2:], uint16(len(message)))
	return message
}

// requestOf decodes an earlier request. The result is valid until a route is decoded.
func (c *check) requestOf(query *pathQuery) *dissect.PathRequest {
	return &c.session.lane.routeDecoders[0].Decode(query.message).Requests[0]
}

var requestIDReused = &Rule{
	ID: "request-id-reused", Citation: rfc("5440", "7.4.1"), Level: Must, Severity: Warning,
	Summary:    "A new path request with the ID of one that is still unanswered",
	Meaning:    "Only a request that is sent again may keep its ID. One with other end points, or for another LSP, is a new request.",
	Why:        "The PCC may set one LSP up on the path that was computed for the other.",
	UsualCause: "A counter for each LSP where one for the session is needed.",
	on:         onRequest,
	judge: func(c *check) {
		r := c.request
		if r.RP == nil || c.extended {
			return
		}
		twin := c.session.ledger.byKey[keyOf(c.sender, rpRequest, r.RP.RequestID)]
		if twin == nil || twin.list != &c.session.ledger.waiting {
			c.breaks(false)
			return
		}
		unanswered := twin.intact() && !twin.doubtful && c.receiver.heard && twin.vagueErrors == c.session.ledger.vagueErrors
		if c.knows(unanswered) && c.breaks(isAnotherRequest(c.requestOf(twin.path), r)) {
			c.blame(r.RP.Span, "Request-ID %d is used for another path while its first request is unanswered.", r.RP.RequestID).
				because("Earlier request", twin.mark, "")
		}
	},
}

func isAnotherRequest(a, b *dissect.PathRequest) bool {
	if x, y := a.Endpoints, b.Endpoints; x != nil && y != nil && (x.Source != y.Source || x.Destination != y.Destination) {
		return true
	}
	return a.LSP != nil && b.LSP != nil && a.LSP.PLSPID != 0 && b.LSP.PLSPID != 0 && a.LSP.PLSPID != b.LSP.PLSPID
}

var requestBandwidthMissing = &Rule{
	ID: "request-bandwidth-missing", Citation: rfc("5440", "7.4.1"), Level: Must, Severity: Note,
	Summary: "A reoptimization request without the bandwidth that the LSP holds",
	Meaning: "With the R flag, a request for an LSP that holds bandwidth must state it. " +
		"Only the LSP's reports show that it holds any, so the request must have an LSP object.",
	Why:        "The PCE computes a path for no bandwidth.",
	UsualCause: "The PCC relies on a stateful PCE to know the bandwidth.",
	on:         onRequest, repeat: habit,
	judge: func(c *check) {
		r := c.request
		switch {
		case r.RP == nil || !r.RP.Reoptimization || c.extended:
		case r.Has(dissect.ClassBandwidth):
			c.breaks(false)
		case c.knows(c.wasAlive && len(c.lsp.paths) == 1):
			held := c.lsp.latestPath().view().Route().Bandwidth
			if c.breaks(c.lsp.isUp() && held != nil && held.BytesPerSecond > 0) {
				c.blame(r.RP.Span, "Request %d asks to reoptimize %s, which holds bandwidth, and has no BANDWIDTH object.", r.RP.RequestID, c.label).
					because("Latest report", c.lsp.last, "")
			}
		}
	},
}

func (l *lsp) isUp() bool { return l.state == dissect.StateUp || l.state == dissect.StateActive }

var replyMetricMissing = &Rule{
	ID: "reply-metric-missing", Citation: rfc("5440", "7.8"), Level: Advisory, Severity: Note,
	Summary: "A path's cost was asked for, and the reply does not give it",
	Meaning: "A METRIC with the C flag must be answered with a METRIC of its type. " +
		"The PCE's policy may forbid that, so it is never more than a note.",
	Why:        "The PCC cannot compare the path with the one that it has.",
	UsualCause: "The PCE ignores the flag.",
	on:         onReply, repeat: habit,
	judge: func(c *check) {
		if len(c.reply.Paths) == 0 || c.extended || c.asked() == nil {
			return
		}
		for _, asked := range c.requestOf(c.asked()).Attributes.Metrics {
			given := func(object dissect.Object) bool {
				metric, ok := object.(*dissect.Metric)
				return ok && metric.Type == asked.Type
			}
			if asked.Computed && c.breaks(!slices.ContainsFunc(c.reply.Objects, given)) {
				c.blame(c.reply.RP.Span, "Request %d asked for the path's %s, and the reply has no such METRIC.", c.reply.RP.RequestID, asked.Type).
					because("Request", c.exchange.mark, "")
				return
			}
		}
	},
}

var replyConstraintIgnored = &Rule{
	ID: "reply-constraint-ignored", Citation: rfc("5440", "7.2"), Level: Must, Severity: Warning,
	Summary: "A reply says that a mandatory constraint was ignored",
	Meaning: "A PCE must honour an object that has the P flag, or refuse the request with 3/x or 4/x. " +
		"It is told when a reply with a path returns that object with the I flag.",
	Why:        "The PCC sets up a path that its operator ruled out.",
	UsualCause: "The PCE treats every constraint that it does not support as optional.",
	on:         onReply,
	judge: func(c *check) {
		if len(c.reply.Paths) == 0 || c.asked() == nil {
			return
		}
		request := c.requestOf(c.asked())
		for _, object := range c.reply.Objects {
			if h := object.Header(); h.Ignore && isMandatoryIn(request, object) && c.breaks(true) {
				c.blame(h.Span, "The reply marks the %s as ignored, and request %d made it mandatory.", h.Class, c.reply.RP.RequestID).
					because("Request", c.exchange.mark, "")
				return
			}
		}
		c.breaks(false)
	},
}

// isMandatoryIn reports that the request has constraints which the object could stand for, all with the P flag.
func isMandatoryIn(request *dissect.PathRequest, returned dissect.Object) (mandatory bool) {
	class := returned.Header().Class
	if class == dissect.ClassRP || class == dissect.ClassLSP {
		return false
	}
	for _, asked := range request.Objects {
		first, isMetric := asked.(*dissect.Metric)
		second, alsoMetric := returned.(*dissect.Metric)
		if asked.Header().Class != class || isMetric && alsoMetric && first.Type != second.Type {
			continue
		}
		if mandatory = asked.Header().Process; !mandatory {
			break
		}
	}
	return mandatory
}

var vendorInfoNotEchoed = &Rule{
	ID: "vendor-info-not-echoed", Citation: rfc("7470", "2"), Level: Must, Severity: Note,
	Summary: "A path request is refused for its vendor object, which the PCErr leaves out",
	Meaning: "A PCE that does not support the enterprise of a mandatory vendor object must return that object with its 4/x. " +
		"It is told for 4/1 and 4/2 when the request has nothing else that could be unsupported.",
	Why:        "The PCC cannot tell which object to drop from its next request.",
	UsualCause: "The PCErr is built from the RP alone.",
	on:         onOtherError, repeat: habit,
	judge: func(c *check) {
		x, a := c.exchange, c.answer
		if x == nil || x.path == nil || x.tolerant || x.ambiguous || a.guessed || !a.has(code(4, 1)) && !a.has(code(4, 2)) {
			return
		}
		if onlyVendorIsDemanding(c.requestOf(x.path)) && c.breaks(!a.echoesVendor) {
			c.blame(a.span, "Request %d is refused with %s, and the PCErr does not return its VENDOR-INFORMATION object.", x.key.id(), spelled(a.codes)).
				because("Request", x.mark, "")
		}
	},
}

// onlyVendorIsDemanding reports that vendor objects are all that the request makes
// mandatory, beyond what every PCE supports.
func onlyVendorIsDemanding(request *dissect.PathRequest) (found bool) {
	for _, object := range request.Objects {
		switch h := object.Header(); {
		case !h.Process, h.ObjectType == 1 && (h.Class == dissect.ClassRP || h.Class == dissect.ClassEndpoints):
		case h.Class == dissect.ClassVendorInformation:
			found = true
		default:
			return false
		}
	}
	return found
}
