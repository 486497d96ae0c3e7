package analyze

import (
	"math"

	"github.com/pcepdump/pcepdump/dissect"
)

var syncRules = []*Rule{
	dbVersionMissing, dbVersionReserved, dbVersionUnexpected, syncSkipped,
	syncTriggerNotNegotiated, syncBeforeTrigger,
}

var dbVersionMissing = &Rule{
	ID: "db-version-missing", Citation: rfc("8232", "3.2"), Level: Must, Severity: Error, Errors: codes(code(6, 12)),
	Summary:    "A report without LSP-DB-VERSION, though both Opens ask for it",
	Meaning:    "With the S flag in both Opens, every LSP object of a PCRpt must have the TLV, the marker's too.",
	Why:        "The PCE cannot tell after a reconnect whether its state is current, and must close the session.",
	UsualCause: "The flag is set by a PCC that does not implement the procedure.",
	on:         onReport | onMarker, about: syncOptions, repeat: habit,
	judge: func(c *check) {
		agreed := c.session.agreed.dbVersion
		if c.entry.LSP != nil && agreed != no && c.knows(agreed == yes) && c.breaks(c.dbVersion == nil) {
			c.blame(c.entry.LSP.Span, "%s has no LSP-DB-VERSION TLV, and both Opens have the S flag.", c.what())
		}
	},
}

var dbVersionReserved = &Rule{
	ID: "db-version-reserved", Citation: rfc("8232", "3.2"), Level: Must, Severity: Error, Errors: codes(code(20, 6)),
	Summary:    "An LSP-DB version of 0 or all ones during synchronization",
	Meaning:    "Versions start at 1, and both values are reserved.",
	Why:        "The PCE must close the session.",
	UsualCause: "A counter that starts at 0.",
	on:         onReport | onMarker, about: syncOptions, repeat: habit,
	judge: func(c *check) {
		tlv, agreed := c.dbVersion, c.session.agreed.dbVersion
		if tlv == nil || agreed == no || !c.entry.LSP.Sync && c.kind != entryMarker {
			return
		}
		if c.knows(agreed == yes) && c.breaks(tlv.Version == 0 || tlv.Version == math.MaxUint64) {
			c.blame(tlv.Span, "%s has the reserved LSP-DB version %#x.", c.what(), tlv.Version)
		}
	},
}

var dbVersionUnexpected = &Rule{
	ID: "db-version-unexpected", Citation: rfc("8232", "3.3.1"), Level: Should, Severity: Warning,
	Summary:    "LSP-DB-VERSION where it is to be ignored",
	Meaning:    "In an LSP object the TLV belongs only in reports, and only with the S flag in both Opens.",
	Why:        "The sender may count on a synchronization being skipped that will not be.",
	UsualCause: "The PCC does not read the PCE's flag, or the PCE sends a report's LSP object back.",
	on:         onLSPEntry | onRequest | onReply, about: syncOptions, repeat: habit,
	judge: func(c *check) {
		if c.dbVersion == nil {
			return
		}
		if c.message.Type != dissect.MessagePCRpt {
			c.breaks(true)
			c.blame(c.dbVersion.Span, "A %s has an LSP-DB-VERSION TLV, which belongs only in reports.", c.message.Type)
		} else if c.refutes(c.session.agreed.dbVersion) {
			c.blame(c.dbVersion.Span, "%s has an LSP-DB-VERSION TLV, and the S flag is not in both Opens.", c.what())
		}
	},
}

var syncSkipped = &Rule{
	ID: "sync-skipped", Citation: rfc("8232", "3.2"), Level: Must, Severity: Error, Errors: codes(code(20, 2)),
	Summary:    "The synchronization is skipped, though the LSP-DB versions differ",
	Meaning:    "With the S flag in both Opens, a PCC may begin with an ordinary report only if both carry the same LSP-DB version.",
	Why:        "The PCE goes on with stale state.",
	UsualCause: "The PCC does not compare the PCE's version with its own.",
	on:         onReport, about: syncOptions,
	judge: func(c *check) {
		if c.lsp == nil || c.session.agreed.dbVersion != yes || c.sender.hasSent(dissect.MessagePCRpt) || c.later != len(c.message.Reports)-1 {
			return
		}
		ours, theirs := c.sender.opening.dbVersion, c.receiver.opening.dbVersion
		same := ours != nil && theirs != nil && *ours == *theirs
		if c.knows(c.sender.sinceOpen) && c.breaks(!c.entry.LSP.Sync && !same) {
			c.blame(c.entry.LSP.Span, "The PCC skips the synchronization, and the two Opens do not have the same LSP-DB version.").
				because("PCE's Open", c.receiver.opening.mark, "")
			c.table.sync.skipped = true
		}
	},
}

var syncTriggerNotNegotiated = &Rule{
	ID: "sync-trigger-not-negotiated", Citation: rfc("8232", "6.2"), Level: Must, Severity: Error, Errors: codes(code(20, 4)),
	Summary: "A PCUpd with the S flag, without the capability to trigger a synchronization",
	Meaning: "The flag asks the PCC to report again, and needs the T flag in both Opens, or F for the first synchronization. " +
		"A PCC that has neither may treat the message as an ordinary update.",
	Why:        "A PCC that knows the flag refuses the update.",
	UsualCause: "The LSP object of a synchronization report is sent back as it is.",
	on:         onSyncTrigger, allows: codes(code(19, 1), code(19, 3)),
	judge: func(c *check) {
		agreed := &c.session.agreed
		allowed := unsure
		// The F flag covers only the first synchronization (§5.2).
		isResync := c.label.id != 0 || c.table.syncPhase() == syncDone && c.table.sync.at.message != 0
		switch {
		case agreed.resync == yes, agreed.triggeredSync == yes && !isResync:
			allowed = yes
		case agreed.resync == no && (agreed.triggeredSync == no || isResync):
			allowed = no
		}
		if !c.refutes(allowed) {
			return
		}
		var owed []dissect.ErrorCode
		if pcc := c.receiver.announced(); pcc != nil && (pcc.TriggeredResync || pcc.TriggeredInitialSync) {
			owed = c.rule.Errors
		}
		c.blameOwing(owed, c.entry.LSP.Span, "A PCUpd has the S flag, and the two Opens do not both have the flag that allows it.")
	},
}

var syncBeforeTrigger = &Rule{
	ID: "sync-before-trigger", Citation: rfc("8232", "5.2"), Level: Must, Severity: Error, Errors: codes(code(20, 3)),
	Summary:    "The PCC synchronizes before the PCE has asked",
	Meaning:    "With the F flag in both Opens, the PCC must wait for the PCE's trigger.",
	Why:        "The PCE wanted to pace its PCCs.",
	UsualCause: "The flag is set by a PCC that does not implement the procedure.",
	on:         onReport | onMarker, about: syncOptions, repeat: habit,
	judge: func(c *check) {
		syncs := c.kind == entryMarker || c.entry.LSP != nil && c.entry.LSP.Sync
		if !syncs || c.session.agreed.triggeredSync != yes || c.table.sync.phase == syncDone {
			return
		}
		if triggered := c.table.sync.triggered; c.knows(triggered || c.receiver.sinceOpen && !c.receiver.lostRequest) && c.breaks(!triggered) {
			c.blame(c.entry.LSP.Span, "The PCC synchronizes before the PCE has triggered it, and both Opens have the F flag.")
		}
	},
}
