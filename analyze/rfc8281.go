package analyze

var initiateRules = []*Rule{
	initiateNotNegotiated, initiateNameMissing, initiateNameInUse, initiatePLSPIDNonzero,
	deleteUnknownLSP, deleteNotDelegated, deleteNotInitiated,
}

var initiateNotNegotiated = &Rule{
	ID: "initiate-not-negotiated", Citation: rfc("8281", "4.1"), Level: Must, Severity: Error,
	Summary:    "A PCInitiate without the I flag in both Opens",
	Meaning:    "Both sides must announce LSP instantiation before it is used. No PCErr is defined.",
	Why:        "The PCC has not agreed to let the PCE create LSPs.",
	UsualCause: "PCE-initiated LSPs are not turned on in the router.",
	on:         onInitiate, repeat: habit, allows: codes(code(19, 0), code(24, 0)),
	judge: func(c *check) {
		if c.refutes(c.session.agreed.instantiation) {
			without := lacking(c.receiver, func(a *Capabilities) bool { return a.Instantiation })
			c.blame(wholeMessage, "A PCInitiate was sent, and the %s's Open lacks the I flag.", without.name()).because("Open", without.opening.mark, "")
		}
	},
}

var initiateNameMissing = &Rule{
	ID: "initiate-name-missing", Citation: rfc("8281", "5.3"), Level: Must, Severity: Error, Errors: codes(code(10, 8)),
	Summary:    "An instantiation without SYMBOLIC-PATH-NAME",
	Meaning:    "The LSP object of an instantiation must have a name that is not empty. Under --profile draft the answer is 6/14.",
	Why:        "The name is what ties the new LSP to the request.",
	UsualCause: "The name is put in the SRP or an association, or left for the PCC to choose.",
	on:         onInstantiate,
	judge: func(c *check) {
		if c.entry.LSP.Fragmented || !c.breaks(c.name == nil || len(c.name.Name) == 0) {
			return
		}
		owed := c.rule.Errors
		if c.options.Profile == ProfileDraft {
			owed = codes(draftNameMissing)
		}
		if c.name != nil {
			// The TLV is there, so "missing" is one right answer and not the only one.
			c.blameOwing(append(codes(code(10, 11), code(24, 1)), owed...), c.name.Span, "The instantiation has an empty SYMBOLIC-PATH-NAME.")
		} else {
			c.blameOwing(owed, c.entry.LSP.Span, "The instantiation has no SYMBOLIC-PATH-NAME.")
		}
	},
}

var draftNameMissing = code(6, 14)

var initiateNameInUse = &Rule{
	ID: "initiate-name-in-use", Citation: rfc("8281", "5.3"), Level: Must, Severity: Error, Errors: codes(code(23, 1)),
	Summary:    "An instantiation with the name of a living LSP",
	Meaning:    "The name must be free on the PCC. That of an orphan may be used, and that of an LSP which the PCE has asked to delete.",
	Why:        "A PCC that accepts it has two LSPs that the PCE cannot tell apart.",
	UsualCause: "The PCE creates its LSPs again after a restart, or retries a request that had succeeded.",
	on:         onInstantiate,
	judge: func(c *check) {
		if c.name == nil || len(c.name.Name) == 0 || c.label.id != 0 {
			return
		}
		t := c.table
		holder := t.holder(c.label.name)
		switch {
		case holder == nil && c.session.ledger.creating[c.label.name] != nil, holder != nil && (holder.orphan() || t.beingDeleted(holder)):
			c.excuse()
		case holder == nil:
			if c.knows(t.complete()) {
				c.breaks(false)
			}
		case c.knows(c.sender.unbrokenSince(holder.peerEpoch)) && c.hadTimeFor(holder.existence) && c.breaks(true):
			c.blame(c.name.Span, "The instantiation asks for the name %s, which is LSP %d's.", c.label, holder.id).because("Other LSP", holder.last, "")
		}
	},
}

var initiatePLSPIDNonzero = &Rule{
	ID: "initiate-plsp-id-nonzero", Citation: rfc("8281", "5.3"), Level: Must, Severity: Error, Errors: codes(code(19, 8)),
	Summary: "An instantiation with a PLSP-ID",
	Meaning: "The PCC assigns the PLSP-ID, so the request must have 0. A request with nothing but SRP and LSP may claim an orphan; " +
		"if the LSP is none, the codes of a refused deletion are right too (§6).",
	Why:        "The PCC must refuse the request.",
	UsualCause: "A PCInitiate is used to change an LSP, or a deletion lacks the SRP's R flag.",
	on:         onInstantiate | onReclaim,
	judge: func(c *check) {
		object := c.entry.LSP
		if c.kind == entryInstantiate {
			if !object.Fragmented && c.breaks(object.PLSPID != 0) {
				c.blame(object.Span, "The instantiation has PLSP-ID %d; 0 is required.", object.PLSPID)
			}
			return
		}
		reason := c.whyNoOrphan()
		if reason != "" && c.breaks(true) {
			c.blameOwing(codes(code(19, 8), code(19, 1), code(19, 3), code(19, 9)), object.Span,
				"The PCInitiate would reclaim %s, which is no orphan: %s.", c.label, reason)
		}
	},
}

// whyNoOrphan says why the LSP cannot be reclaimed, if the capture proves it.
func (c *check) whyNoOrphan() string {
	switch l, exists := c.lsp, c.exists(); {
	case !c.knows(exists != unsure):
	case exists == no:
		return "it is not on the PCC"
	case !l.created:
		return "it is not PCE-initiated"
	case l.orphan():
		c.breaks(false)
	case c.knows(c.sender.unbrokenSince(l.peerEpoch)) && c.hadTimeFor(l.delegation) && c.hadTimeFor(l.existence):
		return "it is delegated to this PCE"
	}
	return ""
}

var deleteUnknownLSP = &Rule{
	ID: "delete-unknown-lsp", Citation: rfc("8281", "5.4"), Level: Must, Severity: Error, Errors: codes(code(19, 3)),
	Summary:    "A deletion of an LSP that does not exist",
	Meaning:    "The PLSP-ID must be a living LSP's, or 0 for all that this PCE controls. A deletion that crossed the removal is no fault.",
	Why:        "The PCE's database is wrong.",
	UsualCause: "A PLSP-ID from an earlier session, or a deletion that is sent twice.",
	on:         onDelete,
	judge: func(c *check) {
		if c.label.id != 0 && c.refutes(c.exists()) {
			c.missingLSP(c.blame(c.entry.LSP.Span, "The deletion is for PLSP-ID %d, which is not on the PCC.", c.label.id))
		}
	},
}

var deleteNotDelegated = &Rule{
	ID: "delete-not-delegated", Citation: rfc("8281", "5.4"), Level: Must, Severity: Error, Errors: codes(code(19, 1)),
	Summary:    "A deletion of an LSP that is not delegated to this PCE",
	Meaning:    "Only what the PCC has reported counts, whatever D flag the request has. An orphan must be reclaimed first.",
	Why:        "The LSP may be another PCE's.",
	UsualCause: "A PCE cleans up LSPs that it no longer controls.",
	on:         onDelete,
	judge: func(c *check) {
		if c.label.id != 0 && (c.lsp != nil || !c.table.complete()) && !c.reclaimPending() && c.refutes(c.isDelegated()) {
			c.blame(c.entry.LSP.Span, "The deletion is for %s, which is not delegated to this PCE.", c.label).
				because("Latest report", c.lsp.last, "Its D flag is clear.")
		}
	},
}

// reclaimPending reports that the PCE has asked for the LSP's delegation and has
// no answer yet, or may have asked in a gap. The PCC works in order, so the LSP
// may be delegated by the time this request is read.
func (c *check) reclaimPending() bool {
	if c.lsp == nil || c.lsp.delegated {
		return false
	}
	pending := c.lsp.created && !c.sender.unbrokenSince(c.lsp.peerEpoch)
	if x := c.session.ledger.byLSP[lspKey{uint32(c.sender.side), c.label.id}].first; x != nil {
		pending = pending || x.kind == entryReclaim && c.lsp.created
	}
	if pending {
		c.excuse()
	}
	return pending
}

var deleteNotInitiated = &Rule{
	ID: "delete-not-initiated", Citation: rfc("8281", "5.4"), Level: Must, Severity: Error, Errors: codes(code(19, 9)),
	Summary:    "A deletion of an LSP that no PCE created",
	Meaning:    "Only an LSP that is reported with the C flag may be deleted by a PCE.",
	Why:        "The LSP belongs to the router's configuration.",
	UsualCause: "The PCE takes every delegated LSP for its own.",
	on:         onDelete,
	judge: func(c *check) {
		if c.label.id != 0 && (c.lsp != nil || !c.table.complete()) && c.knows(c.wasAlive) && c.breaks(!c.lsp.created) {
			c.blame(c.entry.LSP.Span, "The deletion is for %s, which is not PCE-initiated.", c.label).
				because("Latest report", c.lsp.last, "Its C flag is clear.")
		}
	},
}
