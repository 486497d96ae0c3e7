package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var setupTypeRules = []*Rule{pstUnsupported, pstReportUnsupported, pstMismatch, pstMissing, pstNoneInCommon, pstListEmpty}

// intendsSetup reports whether the entry is about a path, and so has a setup type
// even when it states none. Real peers leave the TLV out of all others.
func (c *check) intendsSetup() bool {
	switch c.kind {
	case entryUpdate:
		return c.statesSetup || c.entry.SRP != nil && len(intendedHops(c.entry)) > 0
	case entryInstantiate:
		return c.entry.SRP != nil
	case entryPathRequest:
		return c.request.RP != nil
	case entryReport:
		return c.lsp != nil && !c.entry.LSP.Remove
	}
	return false
}

var pstUnsupported = &Rule{
	ID: "pst-unsupported", Citation: rfc("8408", "5"), Level: Must, Severity: Error, Errors: codes(code(21, 1)),
	Summary: "A request for a setup type that the receiver did not list",
	Meaning: "A request without a PATH-SETUP-TYPE TLV is for RSVP-TE. Deletions and empty updates are exempt. " +
		"When the receiver's Open has no list, its peer may infer more than RSVP-TE, and the rule is unknown.",
	Why:        "The receiver must refuse it and close the session.",
	UsualCause: "The TLV is left out of an SR request, or the sender does not read the peer's Open.",
	on:         onUpdate | onInstantiate | onRequest,
	judge: func(c *check) {
		if !c.intendsSetup() || !c.refutes(c.receiver.supports(c.setup)) {
			return
		}
		finding := c.blame(c.entryStart(), "%s is for %s, and the %s supports only %s.",
			c.what(), c.setup, c.receiver.name(), joined(c.receiver.announced().SetupTypes, " and "))
		if !c.statesSetup {
			finding.adding("It has no PATH-SETUP-TYPE TLV, which means RSVP-TE.")
		}
		finding.because("Open", c.receiver.opening.mark, "")
	},
}

var pstReportUnsupported = &Rule{
	ID: "pst-report-unsupported", Citation: rfc("8408", "5"), Level: Advisory, Severity: Warning,
	Summary:    "A report of a setup type that the PCE did not list",
	Meaning:    "A PCC must assume that the PCE supports only the listed types. The RFC names no PCErr for a report; 21/1 is accepted.",
	Why:        "The PCE may drop the LSP, or the session.",
	UsualCause: "A router reports its RSVP-TE LSPs to a PCE that only does SR.",
	on:         onFirstReport, repeat: habit, allows: codes(code(21, 1)),
	judge: func(c *check) {
		if setup := c.apparentSetup(); c.intendsSetup() && c.exchange == nil && c.refutes(c.receiver.supports(setup)) {
			c.blame(start(&c.entry.Entry), "%s is of an LSP set up by %s, and the PCE supports only %s.",
				c.what(), setup, joined(c.receiver.announced().SetupTypes, " and ")).because("Open", c.receiver.opening.mark, "")
		}
	},
}

var pstMismatch = &Rule{
	ID: "pst-mismatch", Citation: rfc("8408", "5"), Level: Must, Severity: Error, Errors: codes(code(21, 2)),
	Summary:    "An answer with another setup type than its request",
	Meaning:    "A report or reply must have the setup type of the request that it answers. Deletions and empty updates are exempt.",
	Why:        "The requester must close the session.",
	UsualCause: "The PATH-SETUP-TYPE TLV is not echoed, which means RSVP-TE.",
	on:         onConfirmation | onReply,
	judge: func(c *check) {
		x := c.exchange
		answersPath := c.reply != nil && c.asked() != nil && (c.statesSetup || len(c.reply.Paths) > 0) || c.reply == nil && c.intendsSetup()
		if !answersPath || !x.intendsSetup {
			return
		}
		if c.setup != x.setup && (x.blamedFor(pstUnsupported) || x.excused.has(pstMissing)) {
			c.excuse() // the request was at fault
		} else if c.breaks(c.setup != x.setup) {
			c.blame(c.entryStart(), "The %s has setup type %s, and %s had %s.", c.message.Type, c.setup, x.what(), x.setup).
				because("Request", x.mark, "")
		}
	},
}

var pstMissing = &Rule{
	ID: "pst-missing", Citation: rfc("8408", "5"), Level: Must, Severity: Warning,
	Summary:    "An SR path without its setup type",
	Meaning:    "A report or request of any path but RSVP-TE must have a PATH-SETUP-TYPE TLV in its SRP, even when the SRP-ID is 0.",
	Why:        "The receiver takes the LSP for an RSVP-TE one.",
	UsualCause: "The SRP object is left out of unsolicited reports.",
	on:         onSegments, repeat: habit, allows: codes(code(21, 0), code(6, 11), code(10, 0)),
	judge: func(c *check) {
		if c.entry == nil || len(c.causes) > 0 || c.segments.recorded || !c.intendsSetup() {
			return
		}
		if c.breaks(!c.statesSetup) {
			c.blame(c.segments.span, "%s has SR hops and no PATH-SETUP-TYPE TLV.", c.what())
		}
	},
}

var pstNoneInCommon = &Rule{
	ID: "pst-none-in-common", Citation: rfc("8408", "5"), Level: Advisory, Severity: Warning,
	Summary:    "The two Opens have no setup type in common",
	Meaning:    "Each side must then answer 21/2 and close. Neither is at fault; the finding stands at the later Open.",
	Why:        "No path can be set up over this session.",
	UsualCause: "An RSVP-TE router is pointed at a controller that only does SR.",
	on:         onOpen, allows: codes(code(21, 2)),
	judge: func(c *check) {
		ours, theirs := c.sender.announced(), c.receiver.announced()
		if ours == nil || theirs == nil || len(ours.SetupTypes) == 0 || len(theirs.SetupTypes) == 0 {
			return
		}
		if c.breaks(!slices.ContainsFunc(ours.SetupTypes, func(t dissect.SetupType) bool { return c.receiver.supports(t) == yes })) {
			c.blame(c.open.Span, "This Open lists %s, and the peer's lists %s.", joined(ours.SetupTypes, " and "), joined(theirs.SetupTypes, " and ")).
				because("Other Open", c.receiver.opening.mark, "")
		}
	},
}

var pstListEmpty = &Rule{
	ID: "pst-list-empty", Citation: rfc("8408", "3"), Level: Must, Severity: Error, Errors: codes(code(10, 11)),
	Summary:    "PATH-SETUP-TYPE-CAPABILITY with no setup type",
	Meaning:    "The TLV must list at least one type. A receiver that sent the TLV itself owes the PCErr; another may not know it.",
	Why:        "The receiver must close the session.",
	UsualCause: "The count is written in the wrong byte.",
	on:         onOpen, allows: codes(code(1, 1)),
	judge: func(c *check) {
		if tlv := dissect.FindTLV[*dissect.SetupTypeCapability](c.open.TLVs); tlv != nil && c.breaks(len(tlv.Types) == 0) {
			c.blame(tlv.Span, "The Open's PATH-SETUP-TYPE-CAPABILITY lists no setup type.")
			c.owedOnlyIf(func(a *Capabilities) bool { return len(a.SetupTypes) > 0 })
		}
	},
}
