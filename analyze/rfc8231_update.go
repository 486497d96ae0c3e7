package analyze

import (
	"math"

	"github.com/pcepdump/pcepdump/dissect"
)

var updateRules = []*Rule{
	updateUnknownLSP, updateNotDelegated, srpIDReserved, srpIDReused, updateFlags, updateUnanswered,
	syncFlag, syncMarkerForm, updateBeforeSync, requestBeforeSync,
}

var updateUnknownLSP = &Rule{
	ID: "update-unknown-lsp", Citation: rfc("8231", "5.8.3"), Level: Must, Severity: Error, Errors: codes(code(19, 3)),
	Summary:    "An update of an LSP that does not exist",
	Meaning:    "The PLSP-ID must be one that the PCC has reported and not removed. An update that crossed the removal is no fault.",
	Why:        "The PCE's database is wrong, and some PCCs crash on it.",
	UsualCause: "A PLSP-ID from an earlier session, or a removal that the PCE missed.",
	on:         onUpdate,
	judge: func(c *check) {
		if c.refutes(c.exists()) {
			c.missingLSP(c.blame(c.entry.LSP.Span, "The update is for PLSP-ID %d, which is not on the PCC.", c.label.id))
		}
	},
}

var updateNotDelegated = &Rule{
	ID: "update-not-delegated", Citation: rfc("8231", "5.7.2.1"), Level: Must, Severity: Error, Errors: codes(code(19, 1)),
	Summary:    "An update of an LSP that is not delegated to this PCE",
	Meaning:    "A PCE may update only an LSP whose latest report has the D flag. An update that crossed the revocation is no fault.",
	Why:        "The PCE believes that it steers an LSP which it does not.",
	UsualCause: "A standby PCE that acts, or a revocation that was missed.",
	on:         onUpdate,
	judge: func(c *check) {
		if c.session.agreed.update != no && (c.lsp != nil || !c.table.complete()) && !c.reclaimPending() && c.refutes(c.isDelegated()) {
			c.blame(c.entry.LSP.Span, "The update is for %s, which is not delegated to this PCE.", c.label).
				because("Latest report", c.lsp.last, "Its D flag is clear.")
		}
	},
}

var srpIDReserved = &Rule{
	ID: "srp-id-reserved", Citation: rfc("8231", "7.2"), Level: Must, Severity: Error,
	Summary:    "A request with SRP-ID 0 or 0xFFFFFFFF",
	Meaning:    "Both values are reserved. In a report, 0 means that no request caused it.",
	Why:        "The answer cannot be told from an unsolicited report.",
	UsualCause: "A counter that starts at 0, or wraps without skipping.",
	on:         onLSPRequest,
	judge: func(c *check) {
		if srp := c.entry.SRP; srp != nil && c.breaks(srp.ID == 0 || srp.ID == math.MaxUint32) {
			c.blame(srp.Span, "%s has the reserved SRP-ID %#x.", c.what(), srp.ID)
		}
	},
}

var srpIDReused = &Rule{
	ID: "srp-id-reused", Citation: rfc("8231", "7.2"), Level: Must, Severity: Error,
	Summary:    "A request with the SRP-ID of one that is still unanswered",
	Meaning:    "An SRP-ID may not be used again until a report or PCErr has acknowledged it, or a higher one for the same LSP.",
	Why:        "The answer may be matched to the wrong request.",
	UsualCause: "A counter for each LSP where one for the session is needed, or a retry that keeps its ID.",
	on:         onUpdate | onInitiate,
	judge: func(c *check) {
		srp, twin := c.entry.SRP, c.exchange
		if srp == nil || twin != nil && !twin.needsAnswer() {
			return
		}
		unanswered := twin != nil && twin.intact() && c.receiver.heard && !twin.tolerant && twin.vagueErrors == c.session.ledger.vagueErrors
		if c.knows(twin == nil || unanswered && (!twin.doubtful || twin.ambiguous)) && c.breaks(twin != nil) {
			c.blame(srp.Span, "%s has SRP-ID %d, which is still unanswered.", c.what(), srp.ID).because("Earlier request", twin.mark, "")
		}
	},
}

// needsAnswer reports whether a PCC must echo the request's SRP-ID. One for all
// LSPs may find none to report on.
func (x *exchange) needsAnswer() bool {
	return x.kind == entryInstantiate || x.label.id != 0 && x.kind != entryControl && x.kind != entryUnclear
}

var updateFlags = &Rule{
	ID: "update-flags", Citation: rfc("8231", "7.3"), Level: Must, Severity: Note,
	Summary:    "The R flag or the O field is set in an update",
	Meaning:    "They have a meaning only in reports, and a PCE must clear them in a PCUpd.",
	Why:        "PCCs ignore them.",
	UsualCause: "The LSP object of the last report is sent back as it is.",
	on:         onUpdate, repeat: habit,
	judge: func(c *check) {
		switch object := c.entry.LSP; {
		case !c.breaks(object.Remove || object.State != dissect.StateDown):
		case object.Remove:
			c.blame(object.Span, "%s has the LSP's R flag, which must be clear.", c.what())
		default:
			c.blame(object.Span, "%s has operational state %d, which must be 0.", c.what(), uint8(object.State))
		}
	},
}

var updateUnanswered = &Rule{
	ID: "update-unanswered", Citation: rfc("8231", "6.2"), Level: Must, Severity: Warning,
	Summary: "An update or initiation gets neither a report nor a PCErr",
	Meaning: "The PCC must echo the SRP-ID within the answer window. " +
		"An answer to a later request for the LSP does as well, and so does a report that revokes or removes it.",
	Why:        "The PCE does not know whether the request took effect.",
	UsualCause: "The PCC says nothing when the request changes nothing, or reports with SRP-ID 0.",
	on:         onOutcome,
	judge: func(c *check) {
		x := c.exchange
		if !x.isRequest() || x.kind == entryPathRequest || !x.needsAnswer() || len(x.owed()) > 0 {
			return
		}
		if c.outcome == actedOn || c.outcome == answeredByError || c.outcome == superseded {
			c.breaks(false)
			return
		}
		// A PCC should drop the updates of an LSP whose delegation it revokes (§5.7.2.1).
		l := c.sender.asPCC.lsp(x.label.id)
		if x.expectsError || x.kind == entryUpdate && (l == nil && c.sender.asPCC.wasRemoved(x.label.id) || l != nil && !l.delegated) {
			return
		}
		if c.knows(c.outcome == windowPassed && c.provesSilence() && (l != nil || x.kind != entryUpdate || c.sender.sinceOpen)) && c.breaks(true) {
			c.blame(x.span, "%s, SRP-ID %d, got neither a report nor a PCErr in %s.", x.what(), x.key.id(), seconds(c.options.AnswerWindow))
		}
	},
}

var syncFlag = &Rule{
	ID: "sync-flag", Citation: rfc("8231", "7.3"), Level: Must, Severity: Warning,
	Summary:    "The S flag does not match the state of synchronization",
	Meaning:    "Every report before the end-of-sync marker must have the flag, and none after it, unless the PCE triggers another synchronization.",
	Why:        "The PCE may think that the synchronization is over, or has begun again, and purge LSPs.",
	UsualCause: "A change during the synchronization is reported at once, or the marker is never sent.",
	on:         onReport, repeat: habit,
	judge: func(c *check) {
		object, t := c.entry.LSP, c.table
		if c.lsp == nil || c.session.agreed.stateful == no || t.sync.skipped {
			return
		}
		phase := t.syncPhase()
		mayBeTriggered := t.sync.triggered || c.session.agreed.resync != no && !c.receiver.sinceOpen
		switch {
		case !c.knows(phase != syncUnknown), phase == syncDone && object.Sync && mayBeTriggered:
		case !c.breaks(object.Sync == (phase == syncDone)):
		case object.Sync:
			c.blame(object.Span, "%s has the S flag, after the end of the synchronization.", c.what()).because("End of sync", t.sync.at, "")
		default:
			c.blame(object.Span, "%s lacks the S flag, and no end-of-sync marker has come.", c.what())
		}
	},
}

var syncMarkerForm = &Rule{
	ID: "sync-marker-form", Citation: rfc("8231", "5.6"), Level: Must, Severity: Warning,
	Summary: "An end-of-sync marker that is not in the required form",
	Meaning: "The marker has PLSP-ID 0, the S flag clear and an empty ERO. " +
		"Without the ERO it still ends the synchronization; with the S flag it does not.",
	Why:        "A strict PCE refuses it, and never considers the PCC synchronized.",
	UsualCause: "The marker is sent as an LSP object alone.",
	on:         onMarker, repeat: habit, allows: codes(code(6, 9), code(20, 1)),
	judge: func(c *check) {
		switch e := c.entry; {
		case !c.breaks(e.LSP.Sync || e.ERO == nil || len(e.ERO.Subobjects) > 0):
		case e.LSP.Sync:
			c.table.sync.epoch = noEpoch // the PCE may or may not take it for the marker
			c.blame(e.LSP.Span, "A report with PLSP-ID 0 has the S flag; the end-of-sync marker must not.")
		case e.ERO == nil:
			c.blame(e.LSP.Span, "The end-of-sync marker has no ERO; an empty one is required.")
		default:
			c.blame(e.ERO.Span, "The end-of-sync marker has hops in its ERO; an empty one is required.")
		}
	},
}

var updateBeforeSync = &Rule{
	ID: "update-before-sync", Citation: rfc("8231", "5.6"), Level: Should, Severity: Warning,
	Summary:    "An update before the end of the synchronization",
	Meaning:    "A PCE should wait for the marker. An empty update that accepts or returns a delegation need not.",
	Why:        "The path was computed on part of the PCC's state.",
	UsualCause: "The PCE acts on each delegation as it comes.",
	on:         onUpdate, repeat: habit,
	judge: func(c *check) {
		if len(intendedHops(c.entry)) == 0 || c.session.agreed.stateful == no {
			return
		}
		if phase := c.table.syncPhase(); c.knows(phase != syncUnknown) && c.breaks(phase != syncDone) {
			c.blame(c.entry.LSP.Span, "%s was sent before the end of the synchronization.", c.what())
		}
	},
}

var requestBeforeSync = &Rule{
	ID: "request-before-sync", Citation: rfc("8231", "5.6"), Level: Should, Severity: Warning,
	Summary:    "A path request in the middle of the synchronization",
	Meaning:    "A PCC that has begun to synchronize should send the marker before it asks for paths.",
	Why:        "The path is computed on part of the PCC's state.",
	UsualCause: "Requests that were queued while the session was down.",
	on:         onRequest, repeat: habit,
	judge: func(c *check) {
		if phase := c.table.syncPhase(); c.table.reporting && c.knows(phase != syncUnknown) && c.breaks(phase == syncRunning) {
			c.blame(start(&c.request.Entry), "A path request was sent before the end of the synchronization.")
		}
	},
}
