package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var requestRules = []*Rule{
	requestRPMissing, requestEndpointsMissing, requestRROMissing, requestPFlag, requestIDZero,
	metricDuplicate, requestDuringOverload, requestUnanswered,
}

var requestRPMissing = &Rule{
	ID: "request-rp-missing", Citation: rfc("5440", "7.4.2"), Level: Must, Severity: Error, Errors: codes(code(6, 1)),
	Summary:    "A path request without an RP object",
	Meaning:    "Each request of a PCReq must begin with an RP object.",
	Why:        "Without its Request-ID no reply can be matched to it.",
	UsualCause: "The RP is written only for some requests of a message.",
	on:         onRequest,
	judge: func(c *check) {
		if r := c.request; c.breaks(lacks(&r.Entry, r.RP != nil, dissect.ClassRP)) {
			c.blame(start(&r.Entry), "The path request has no RP object.")
		}
	},
}

var requestEndpointsMissing = &Rule{
	ID: "request-endpoints-missing", Citation: rfc("5440", "6.4"), Level: Must, Severity: Error, Errors: codes(code(6, 3)),
	Summary: "A request without END-POINTS",
	Meaning: "Each request of a PCReq must have an END-POINTS object, unless it asks to expand a path key. " +
		"Under --profile draft, so must each instantiation of a PCInitiate.",
	Why:        "The receiver does not know where the path is to lead.",
	UsualCause: "The sender expects the ends to be taken from the LSP object or the ERO.",
	on:         onRequest | onInstantiate,
	judge: func(c *check) {
		entry := &dissect.Entry{Objects: c.objects()}
		if c.extended || c.kind == entryInstantiate && c.options.Profile != ProfileDraft || entry.Has(dissect.ClassPathKey) {
			return
		}
		if c.breaks(!entry.Has(dissect.ClassEndpoints)) {
			c.blame(start(entry), "%s has no END-POINTS object.", c.what())
		}
	},
}

var requestRROMissing = &Rule{
	ID: "request-rro-missing", Citation: rfc("5440", "7.4.2"), Level: Must, Severity: Error, Errors: codes(code(6, 2)),
	Summary:    "A reoptimization request without the RRO",
	Meaning:    "With the R flag, a request for an LSP that holds bandwidth must show its present path in an RRO.",
	Why:        "The PCE would count the LSP's own bandwidth against it.",
	UsualCause: "The PCC relies on a stateful PCE to know the path.",
	on:         onRequest,
	judge: func(c *check) {
		r := c.request
		if r.RP == nil || !r.RP.Reoptimization || c.extended {
			return
		}
		// The existing bandwidth, where it differs, follows the requested one.
		var held float32
		for _, object := range r.Objects {
			if bandwidth, ok := object.(*dissect.Bandwidth); ok {
				held = bandwidth.BytesPerSecond
			}
		}
		if c.breaks(held > 0 && !r.Has(dissect.ClassRRO)) {
			c.blame(r.RP.Span, "Request %d asks to reoptimize an LSP that holds bandwidth, and has no RRO.", r.RP.RequestID)
		}
	},
}

var requestPFlag = &Rule{
	ID: "request-p-flag", Citation: rfc("5440", "7.4"), Level: Must, Severity: Error, Errors: codes(code(10, 1)),
	Summary:    "A PCReq whose RP or END-POINTS lacks the P flag",
	Meaning:    "Both objects must be marked as ones that the PCE has to take into account (§7.4, §7.6).",
	Why:        "The PCE must cancel the request.",
	UsualCause: "An encoder that never sets object flags.",
	on:         onRequest,
	judge: func(c *check) {
		var optional *dissect.ObjectHeader
		if ends := c.request.Endpoints; ends != nil && !ends.Process {
			optional = &ends.ObjectHeader
		}
		if rp := c.request.RP; rp != nil && !rp.Process {
			optional = &rp.ObjectHeader
		}
		if c.breaks(optional != nil) {
			c.blame(optional.Span, "The P flag is clear on the %s object of a path request.", optional.Class)
		}
	},
}

var requestIDZero = &Rule{
	ID: "request-id-zero", Citation: rfc("5440", "7.4.1"), Level: Must, Severity: Warning,
	Summary:    "A path request with Request-ID 0",
	Meaning:    "The value 0 is invalid.",
	Why:        "The PCE may treat the request as unknown.",
	UsualCause: "A counter that starts at 0, or wraps to it.",
	on:         onRequest, allows: codes(code(8, 0)),
	judge: func(c *check) {
		if rp := c.request.RP; rp != nil && c.breaks(rp.RequestID == 0) {
			c.blame(rp.Span, "The path request has Request-ID 0, which is invalid.")
		}
	},
}

var metricDuplicate = &Rule{
	ID: "metric-duplicate", Citation: rfc("5440", "7.8"), Level: Must, Severity: Warning,
	Summary:    "Two METRIC objects of one type and B flag in a request",
	Meaning:    "A request may have one bound and one objective for each metric type. The PCE reads only the first.",
	Why:        "The second constraint is silently ignored.",
	UsualCause: "Constraints from a template and from the LSP are both sent.",
	on:         onRequest, repeat: habit,
	judge: func(c *check) {
		var bounded, optimized [256]bool
		for _, metric := range c.request.Attributes.Metrics {
			seen := &optimized[metric.Type]
			if metric.Bound {
				seen = &bounded[metric.Type]
			}
			if c.breaks(*seen) {
				c.blame(metric.Span, "The path request has a second METRIC of type %d with the same B flag; only the first counts.", uint8(metric.Type))
				return
			}
			*seen = true
		}
	},
}

var requestDuringOverload = &Rule{
	ID: "request-during-overload", Citation: rfc("5440", "7.14"), Level: Should, Severity: Warning,
	Summary:    "A path request to a PCE that said it is overloaded",
	Meaning:    "After notification 2/1 no request should be sent until 2/2 comes or the stated duration has passed.",
	Why:        "It deepens the overload.",
	UsualCause: "The PCC ignores notifications.",
	on:         onRequest, repeat: habit,
	judge: func(c *check) {
		notice := c.receiver.overloaded
		if notice != nil && c.knows(c.receiver.epoch == notice.epoch) && c.breaks(c.at.time < notice.until && c.sender.hadTimeFor(notice.offset)) {
			c.blame(start(&c.request.Entry), "A path request was sent while the PCE was overloaded.").because("Notification", notice.mark, "")
		}
	},
}

var requestUnanswered = &Rule{
	ID: "request-unanswered", Citation: rfc("5440", "6.5"), Level: Advisory, Severity: Warning,
	Summary:    "A path request gets no reply",
	Meaning:    "A PCRep, a PCErr or a cancellation must come within the answer window, and before the PCC gives up.",
	Why:        "The LSP stays down, or on its old path.",
	UsualCause: "A PCE that only does stateful updates, and drops PCReq.",
	on:         onOutcome,
	judge: func(c *check) {
		x := c.exchange
		if x.kind != entryPathRequest || len(x.owed()) > 0 || c.outcome == superseded {
			return
		}
		gaveUp := c.outcome == cancelled && c.sender.hadTimeFor(x.offset)
		switch {
		case c.outcome == actedOn, c.outcome == answeredByError, c.outcome == declined:
			c.breaks(false)
		case !c.knows((c.outcome == windowPassed || gaveUp) && c.provesSilence() && !x.awaitsItsSet()):
		case c.breaks(gaveUp):
			c.blame(x.span, "Path request %d got no reply before the PCC cancelled it, %s later.", x.key.id(), seconds(c.outcomeAt.time.since(x.time))).
				because("Cancellation", c.outcomeAt, "")
		default:
			c.blame(x.span, "Path request %d got no reply in %s.", x.key.id(), seconds(c.options.AnswerWindow))
		}
	},
}

// awaitsItsSet reports that an SVEC has made the PCE wait for requests that came
// later, or not at all (§7.13.3).
func (x *exchange) awaitsItsSet() bool {
	return slices.ContainsFunc(x.from.conduct.vectors, func(v *vector) bool {
		return !v.complete && slices.Contains(v.ids, x.key.id())
	})
}

// provesSilence reports that the capture shows that a request got no answer of any kind.
func (c *check) provesSilence() bool {
	x := c.exchange
	return x.answerWouldShow() && !x.echoedElsewhere && x.vagueErrors == c.session.ledger.vagueErrors
}
