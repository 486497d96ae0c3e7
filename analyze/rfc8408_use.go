package analyze

import "github.com/pcepdump/pcepdump/dissect"

var setupTypeUseRules = []*Rule{pstNotAnnounced, pstEROMismatch, pstSubTLVUnassigned, srMetricNotBound}

var pstNotAnnounced = &Rule{
	ID: "pst-not-announced", Citation: rfc("8408", "3"), Level: Should, Severity: Note,
	Summary:    "A side uses a setup type that its own Open does not list",
	Meaning:    "A speaker that supports anything but RSVP-TE should list it in PATH-SETUP-TYPE-CAPABILITY (also RFC 8664 §4.1.2).",
	Why:        "The peer may assume that it supports only RSVP-TE, and a PCE does not learn its SID depth.",
	UsualCause: "Both ends are configured for SR, and the capability is left out.",
	on:         onFirstReport | onUpdate | onInstantiate | onRequest, repeat: habit,
	judge: func(c *check) {
		if c.setup != dissect.SetupRSVP && !c.blamed && c.knows(c.sender.announced() != nil) && c.breaks(c.sender.supports(c.setup) != yes) {
			c.blame(c.entryStart(), "%s is for %s, which the %s's own Open does not list.", c.what(), c.setup, c.sender.name()).
				because("Open", c.sender.opening.mark, "")
		}
	},
}

var pstEROMismatch = &Rule{
	ID: "pst-ero-mismatch", Citation: rfc("8408", "5"), Level: Must, Severity: Note,
	Summary:    "A path from the PCE is not in the format of its setup type",
	Meaning:    "An SR path must be made of SR hops (RFC 8664 §4.3), and an RSVP-TE path must not. A reply without the TLV is for RSVP-TE.",
	Why:        "The PCC cannot set the path up.",
	UsualCause: "The setup type is copied from the request, whatever was computed.",
	on:         onUpdate | onInstantiate | onReply, repeat: habit, allows: codes(code(10, 0), code(21, 0)),
	judge: func(c *check) {
		// An update or instantiation with SR hops and no TLV is pst-missing.
		if !c.statesSetup && c.reply == nil || c.setup > dissect.SetupSR || c.blamed {
			return
		}
		ero := dissect.FindObject[*dissect.ERO](c.objects())
		if ero == nil {
			return
		}
		isSR := hasHop[*dissect.SRHop](ero.Subobjects)
		isRSVP := hasHop[*dissect.PrefixHop](ero.Subobjects) || hasHop[*dissect.UnnumberedHop](ero.Subobjects)
		if isSR != isRSVP && c.breaks(isSR != (c.setup == dissect.SetupSR)) {
			c.blame(ero.Span, "The %s has setup type %s, and the hops of its ERO are of another kind.", c.message.Type, c.setup)
		}
	},
}

var pstSubTLVUnassigned = &Rule{
	ID: "pst-sub-tlv-unassigned", Citation: rfc("8664", "4.1.1"), Level: Must, Severity: Note,
	Summary:    "A sub-TLV of PATH-SETUP-TYPE-CAPABILITY that is not in its registry",
	Meaning:    "These sub-TLVs have a registry of their own, and no others may be sent.",
	Why:        "The peer ignores it, and with it the capability.",
	UsualCause: "A number from a draft, or a length that takes in the next TLV of the OPEN object.",
	on:         onOpen, repeat: habit,
	judge: func(c *check) {
		list := dissect.FindTLV[*dissect.SetupTypeCapability](c.open.TLVs)
		if list == nil || len(list.TLVs) == 0 {
			return
		}
		// Every registered sub-TLV is typed, and a malformed Open is not judged.
		if raw := dissect.FindTLV[*dissect.RawTLV](list.TLVs); c.breaks(raw != nil) {
			c.blame(raw.Span, "PATH-SETUP-TYPE-CAPABILITY has a sub-TLV of type %d, which is not assigned there.", uint16(raw.TLVType))
		}
	},
}

var srMetricNotBound = &Rule{
	ID: "sr-metric-not-bound", Citation: rfc("8664", "4.5"), Level: Must, Severity: Note,
	Summary:    "A request's SID depth METRIC lacks the B flag",
	Meaning:    "Only a PCC that announced no limit, with the X flag, may ask for the least depth without a bound.",
	Why:        "The PCE ignores the value, and may return a deeper path.",
	UsualCause: "The depth is configured as an objective where a limit is meant.",
	on:         onRequest, repeat: habit,
	judge: func(c *check) {
		for _, metric := range c.request.Attributes.Metrics {
			pcc := c.sender.announced()
			if metric.Type == dissect.MetricSIDDepth && c.knows(pcc != nil) && pcc.SR != nil && c.breaks(!metric.Bound && !pcc.SR.UnlimitedDepth) {
				c.blame(metric.Span, "The SID depth METRIC lacks the B flag, and the PCC's Open lacks the X flag.").because("Open", c.sender.opening.mark, "")
				return
			}
		}
	},
}
