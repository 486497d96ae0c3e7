package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var reportFormRules = []*Rule{syncMarkerContents, syncMarkerMissing, lspErrorCodeMissing, mbbRemovalSRPID, srpIDEchoedAgain, reportAttributeForm}

var syncMarkerContents = &Rule{
	ID: "sync-marker-contents", Citation: rfc("8231", "5.6"), Level: Should, Severity: Note,
	Summary:    "An end-of-sync marker with a name or an RRO, or without all-zero identifiers",
	Meaning:    "The marker should have an LSP-IDENTIFIERS TLV of zeros, and neither a SYMBOLIC-PATH-NAME nor an RRO.",
	Why:        "A PCE may take it for an LSP, or answer 6/11.",
	UsualCause: "The marker is built by the code for ordinary reports, or as a bare LSP object.",
	on:         onMarker, repeat: habit,
	judge: func(c *check) {
		switch e := c.entry; {
		case c.blamed, !c.breaks(c.name != nil || e.RRO != nil || c.identifiers == nil || !allZero(c.identifiers)):
		case c.name != nil:
			c.blame(c.name.Span, "The end-of-sync marker has a SYMBOLIC-PATH-NAME.")
		case e.RRO != nil:
			c.blame(e.RRO.Span, "The end-of-sync marker has an RRO.")
		case c.identifiers == nil:
			c.blame(e.LSP.Span, "The end-of-sync marker has no LSP-IDENTIFIERS TLV; one of zeros is expected.")
		default:
			c.blame(c.identifiers.Span, "The LSP-IDENTIFIERS TLV of the end-of-sync marker is not all zeros.")
		}
	},
}

func (s *Session) checkSyncEnd(sp *speaker) {
	last := sp.conduct.lastSyncReport
	if last.message == 0 || !s.passed(last.time.add(s.options.AnswerWindow)) {
		return
	}
	sp.conduct.lastSyncReport = mark{}
	c := s.checkAt(sp, last)
	c.rule = syncMarkerMissing
	if c.knows(sp.asPCC.syncPhase() == syncRunning) && c.breaks(true) {
		c.blame(wholeMessage, "Neither another LSP nor the end-of-sync marker followed this report in %s.", seconds(s.options.AnswerWindow))
	}
}

var syncMarkerMissing = &Rule{
	ID: "sync-marker-missing", Citation: rfc("8231", "5.6"), Level: Must, Severity: Note,
	Summary:    "A synchronization stops without the end-of-sync marker",
	Meaning:    "The marker must follow the last LSP at once (also RFC 8232 §3.2). It is told when the answer window passes with neither.",
	Why:        "A PCE that waits for the marker never updates or initiates an LSP.",
	UsualCause: "The PCC follows an early draft, which had no marker.",
	on:         onFirstReport | onMarker, repeat: habit,
	judge: func(c *check) {
		last := &c.sender.conduct.lastSyncReport
		switch {
		case c.kind == entryMarker:
			*last = mark{}
			c.breaks(false)
		case c.entry.LSP.Sync && c.table.sync.phase != syncDone:
			*last = c.at
			c.session.watchUntil(c.at.time.add(c.options.AnswerWindow))
		default:
			*last = mark{} // sync-flag tells this
		}
	},
}

var lspErrorCodeMissing = &Rule{
	ID: "lsp-error-code-missing", Citation: rfc("8231", "7.3.3"), Level: Should, Severity: Note,
	Summary: "An LSP goes down, and its report does not say why",
	Meaning: "The report should have an LSP-ERROR-CODE TLV, also beside an RSVP-ERROR-SPEC (§7.3.4). " +
		"An LSP that is shut down, removed or answering a request is not judged without the latter.",
	Why:        "The PCE cannot tell whether another path would help.",
	UsualCause: "The TLV is not implemented.",
	on:         onReport, repeat: habit,
	judge: func(c *check) {
		object := c.entry.LSP
		if object == nil || object.State != dissect.StateDown || object.Remove {
			return
		}
		unasked := c.entry.SRP == nil || c.entry.SRP.ID == 0
		failed := c.wasAlive && c.lsp.isUp() && len(c.lsp.paths) == 1 && object.Administrative && unasked && c.isOnlyPath()
		if !failed && dissect.FindTLV[*dissect.RSVPErrorSpec](object.TLVs) == nil {
			return
		}
		if c.breaks(dissect.FindTLV[*dissect.LSPErrorCode](object.TLVs) == nil) {
			c.blame(object.Span, "%s has gone down, and its report has no LSP-ERROR-CODE TLV.", c.label)
		}
	},
}

// isOnlyPath reports that a report is about the one path that its LSP has, and not a new one.
func (c *check) isOnlyPath() bool {
	return c.identifiers == nil || c.identifiers.LSPID == 0 || c.identifiers.LSPID == c.lsp.paths[0].id
}

var mbbRemovalSRPID = &Rule{
	ID: "mbb-removal-srp-id", Citation: rfc("8231", "6.2"), Level: Must, Severity: Note,
	Summary:    "The removal of the old path after make-before-break has an SRP-ID",
	Meaning:    "Only the new path's report answers the update. The one that removes the old path must have SRP-ID 0.",
	Why:        "A PCE may read it as the update having removed the LSP.",
	UsualCause: "The PCC puts an LSP's last SRP-ID in all its reports.",
	on:         onReport, about: removeFlag, repeat: habit,
	judge: func(c *check) {
		if !c.wasAlive || !c.entry.LSP.Remove || len(c.lsp.paths) < 2 || c.identifiers == nil || c.table.beingDeleted(c.lsp) {
			return
		}
		srp, index := c.entry.SRP, c.lsp.pathIndex(c.identifiers.LSPID)
		// The removal of a new path that never came up does answer the update.
		isOld := index >= 0 && index < len(c.lsp.paths)-1 && c.exchange == nil && (srp == nil || !srp.Remove)
		if isOld && c.lsp.paths[index].state != dissect.StateGoingUp && !c.blamed && c.breaks(srp != nil && srp.ID != 0) {
			c.blame(srp.Span, "The report that removes the old path of %s has SRP-ID %d; 0 is required.", c.label, srp.ID)
		}
	},
}

var srpIDEchoedAgain = &Rule{
	ID: "srp-id-echoed-again", Citation: rfc("8231", "6.2"), Level: Should, Severity: Note,
	Summary:    "A later report repeats the SRP-ID of a request that was answered",
	Meaning:    "After the first answer, reports should have SRP-ID 0. So many PCCs repeat it that this is judged only under --strict.",
	Why:        "The PCE cannot tell a change in the network from the result of its request.",
	UsualCause: "The PCC puts an LSP's last SRP-ID in all its reports.",
	on:         onReport, repeat: habit, strictOnly: true,
	judge: func(c *check) {
		srp, object := c.entry.SRP, c.entry.LSP
		if srp == nil || object == nil || object.Sync || object.Remove || !c.receiver.srpIDs.has(srp.ID) {
			return
		}
		if c.breaks(c.session.ledger.byKey[keyOf(c.receiver, srpRequest, srp.ID)] == nil) {
			c.blame(srp.Span, "%s repeats SRP-ID %d, which has been answered.", c.what(), srp.ID)
		}
	},
}

var reportAttributeForm = &Rule{
	ID: "report-attribute-form", Citation: rfc("8231", "6.1"), Level: Should, Severity: Note,
	Summary: "A report's BANDWIDTH or METRIC is not marked as actual or intended",
	Meaning: "Before the RRO, BANDWIDTH should be of type 2 and METRIC have the C flag. After it, BANDWIDTH should be of type 1 and " +
		"a METRIC that is no bound have the value 0. Few PCCs keep to this, so it is judged only under --strict.",
	Why:        "A PCE may take what the LSP has for what its operator wants.",
	UsualCause: "One encoder writes both lists.",
	on:         onReport, repeat: habit, strictOnly: true,
	judge: func(c *check) {
		const requested, existing = 1, 2
		if c.entry.RRO == nil {
			return // without it the two lists cannot be told apart
		}
		actual, intended := &c.entry.Actual, &c.entry.Intended
		uncomputed := slices.IndexFunc(actual.Metrics, func(m *dissect.Metric) bool { return !m.Computed })
		valued := slices.IndexFunc(intended.Metrics, func(m *dissect.Metric) bool { return !m.Bound && m.Value != 0 })
		switch {
		case actual.Bandwidth != nil && c.breaks(actual.Bandwidth.ObjectType == requested):
			c.blame(actual.Bandwidth.Span, "The actual bandwidth of %s is in an object of type 1; type 2 is expected.", c.label)
		case intended.Bandwidth != nil && c.breaks(intended.Bandwidth.ObjectType == existing):
			c.blame(intended.Bandwidth.Span, "The intended bandwidth of %s is in an object of type 2; type 1 is expected.", c.label)
		case len(actual.Metrics) > 0 && c.breaks(uncomputed >= 0):
			c.blame(actual.Metrics[uncomputed].Span, "An actual METRIC of %s lacks the C flag.", c.label)
		case len(intended.Metrics) > 0 && c.breaks(valued >= 0):
			c.blame(intended.Metrics[valued].Span, "An intended METRIC of %s is no bound, and its value is not 0.", c.label)
		}
	},
}
