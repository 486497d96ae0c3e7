package analyze

var initiatedLSPRules = []*Rule{
	initiateReportFlags, initiateNameDiffers, initiateDelegationRevoked, deleteReportFlag, speakerIDUnfounded, createFlagUnfounded,
}

var initiateReportFlags = &Rule{
	ID: "initiate-report-flags", Citation: rfc("8281", "5.3"), Level: Must, Severity: Error,
	Summary:    "A PCE-initiated LSP is reported without the C or D flag",
	Meaning:    "The report that answers an instantiation must have both flags, and every later one the C flag (§5.3.1).",
	Why:        "The PCE cannot update or delete the LSP that it made.",
	UsualCause: "The LSP is handled as a configured one once it exists.",
	on:         onReport, about: pceInitiated, repeat: whileWrong,
	judge: func(c *check) {
		if c.lsp == nil {
			return
		}
		switch object := c.entry.LSP; {
		case c.confirmsCreation() && !object.Remove:
			missing := "C flag"
			if !object.Create && !object.Delegate {
				missing = "C and D flags"
			} else if object.Create {
				missing = "D flag"
			}
			if c.breaks(!object.Create || !object.Delegate) {
				c.blame(object.Span, "The first report of %s, which the PCE initiated, lacks the %s.", c.label, missing).
					because("Request", c.exchange.mark, "")
			}
		case c.wasAlive && c.lsp.created && c.breaks(!object.Create):
			c.blame(object.Span, "%s lacks the C flag, though the LSP is PCE-initiated.", c.what()).because("Earlier report", c.lsp.last, "")
		}
	},
}

var initiateNameDiffers = &Rule{
	ID: "initiate-name-differs", Citation: rfc("8281", "5.3"), Level: Advisory, Severity: Warning,
	Summary:    "A PCE-initiated LSP is reported under another name than was asked for",
	Meaning:    "The name in the instantiation is what ties the PLSP-ID to the LSP, so the report has to repeat it.",
	Why:        "After a reconnect the PCE does not know its own LSP, and creates it again.",
	UsualCause: "The PCC cuts the name short, or adds a prefix to it.",
	on:         onConfirmation, about: pceInitiated,
	judge: func(c *check) {
		x := c.exchange
		if c.confirmsCreation() && c.name != nil && x.label.name != "" && len(x.causes) == 0 && c.breaks(c.label.name != x.label.name) {
			c.blame(c.name.Span, "The LSP that was initiated as %s is reported as %s.", x.label, c.label).because("Request", x.mark, "")
		}
	},
}

var initiateDelegationRevoked = &Rule{
	ID: "initiate-delegation-revoked", Citation: rfc("8281", "6"), Level: Must, Severity: Error, Errors: codes(code(19, 7)),
	Summary:    "The PCC takes back the delegation of a PCE-initiated LSP",
	Meaning:    "The D flag must stay set while the LSP lives, unless the PCE returns the delegation.",
	Why:        "Nobody controls the LSP, and it is removed when its state times out.",
	UsualCause: "The PCC moves all its delegations to a PCE that it prefers.",
	on:         onReport, about: pceInitiated,
	judge: func(c *check) {
		l, object := c.lsp, c.entry.LSP
		if !c.wasAlive || !l.created || !l.delegated || object.Remove {
			return
		}
		if object.Delegate || l.returned || c.table.beingDeleted(l) {
			c.breaks(false)
			return
		}
		// A return that the capture lacks may have crossed the report before this one.
		sawNoReturn := c.receiver.unbrokenSince(l.peerEpoch) && !c.echoesUnseenRequest() && !c.receiver.lostRequest
		if c.knows(sawNoReturn) && c.breaks(true) {
			c.blame(object.Span, "The delegation of %s is revoked, though the LSP is PCE-initiated and the PCE did not return it.", c.label).
				because("Earlier report", l.last, "")
		}
	},
}

var deleteReportFlag = &Rule{
	ID: "delete-report-flag", Citation: rfc("8281", "5.4"), Level: Must, Severity: Warning,
	Summary:    "The report of a deletion lacks the SRP's R flag",
	Meaning:    "The report that removes a deleted LSP must echo the deletion's SRP-ID, with the R flag.",
	Why:        "A PCE that looks for the flag goes on waiting.",
	UsualCause: "Only the LSP object's R flag is set.",
	on:         onReport, about: removeFlag, repeat: habit,
	judge: func(c *check) {
		srp, x := c.entry.SRP, c.exchange
		if c.lsp == nil || !c.entry.LSP.Remove || srp == nil {
			return
		}
		echoesDeletion := x != nil && x.kind == entryDelete && !x.ambiguous || c.lsp.deleting && c.lsp.deletionID == srp.ID && srp.ID != 0
		if echoesDeletion && c.breaks(!srp.Remove) {
			c.blame(srp.Span, "The report that removes %s lacks the R flag in its SRP object.", c.label)
		}
	},
}

var speakerIDUnfounded = &Rule{
	ID: "speaker-id-unfounded", Citation: rfc("8281", "5.3.2"), Level: Must, Severity: Error, Errors: codes(code(23, 2)),
	Summary:    "SPEAKER-ENTITY-ID on an LSP that no PCE initiated",
	Meaning:    "In a report the TLV names the PCE that created the LSP, so it needs the C flag. Sessions between two PCEs are not judged.",
	Why:        "The PCE must ignore the LSP.",
	UsualCause: "The PCC puts its own identity in every LSP object.",
	on:         onReport, repeat: whileWrong,
	judge: func(c *check) {
		if c.lsp == nil || c.speakerID == nil && c.lsp.wrong.empty() || c.receiver.asPCC.reporting {
			return
		}
		if c.breaks(c.speakerID != nil && !c.entry.LSP.Create) {
			c.blame(c.speakerID.Span, "%s has a SPEAKER-ENTITY-ID TLV, and its C flag is clear.", c.what())
		}
	},
}

var createFlagUnfounded = &Rule{
	ID: "create-flag-unfounded", Citation: rfc("8281", "5.3.1"), Level: Advisory, Severity: Warning,
	Summary:    "The C flag on an LSP that no PCInitiate created",
	Meaning:    "It is told for an LSP that appears after the synchronization, delegated to this PCE, which did not ask for it.",
	Why:        "The PCE may delete a configured LSP as one of its own.",
	UsualCause: "The PCC sets the flag on every path that a PCE computed.",
	on:         onFirstReport, about: pceInitiated,
	judge: func(c *check) {
		object, ledger := c.entry.LSP, &c.session.ledger
		if !object.Create || !object.Delegate || object.Sync || object.Remove || c.isNew == no {
			return
		}
		srp := c.entry.SRP
		asked := c.exchange != nil || srp != nil && srp.ID != 0 && c.receiver.srpIDs.has(srp.ID) ||
			ledger.creating[c.label.name] != nil || ledger.creating[""] != nil || c.name == nil && len(ledger.creating) > 0
		sawAll := c.isNew == yes && c.table.syncPhase() == syncDone && c.receiver.sinceOpen && !c.receiver.lostRequest && !ledger.lostCreation
		if c.knows(asked || sawAll) && c.breaks(!asked) {
			c.blame(object.Span, "%s is reported as PCE-initiated, and no PCInitiate asked for it.", c.label)
		}
	},
}
