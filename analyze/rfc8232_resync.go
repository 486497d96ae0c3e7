package analyze

import (
	"math"
	"net/netip"

	"github.com/pcepdump/pcepdump/dissect"
)

var resyncRules = []*Rule{dbVersionUnchanged, dbVersionDecreased, speakerIDEmpty, speakerIDDuplicate, syncTriggerForm, resyncSRPIDMissing}

// reportedVersion is a PCC's latest LSP-DB version outside a synchronization, 0 for
// none, and the report that first had it.
type reportedVersion struct {
	number uint64
	at     mark
}

// hasOrderedVersion reports that the entry's version can be compared with others.
// Those within a synchronization may be each LSP's own.
func (c *check) hasOrderedVersion() bool {
	tlv := c.dbVersion
	return tlv != nil && c.session.agreed.dbVersion == yes && !c.entry.LSP.Sync && tlv.Version != 0 && tlv.Version != math.MaxUint64
}

var dbVersionUnchanged = &Rule{
	ID: "db-version-unchanged", Citation: rfc("8232", "3.2"), Level: Must, Severity: Note,
	Summary:    "An LSP appears, and the LSP-DB version stays as it was",
	Meaning:    "The PCC must increment the version for each change. The reports of one message, or of one grace period, may share a version.",
	Why:        "After a reconnect the versions match, and a synchronization that was needed is skipped.",
	UsualCause: "The version is a constant.",
	on:         onFirstReport, about: syncOptions, repeat: habit,
	judge: func(c *check) {
		before := c.sender.conduct.version
		if c.hasOrderedVersion() && before.number != 0 && c.isNew == yes && !c.entry.LSP.Remove &&
			c.breaks(c.dbVersion.Version == before.number && c.at.time.since(before.at.time) > c.options.Grace) {
			c.blame(c.dbVersion.Span, "%s is new, and the LSP-DB version is still %d.", c.label, before.number).because("Earlier report", before.at, "")
		}
	},
}

var dbVersionDecreased = &Rule{
	ID: "db-version-decreased", Citation: rfc("8232", "3.2"), Level: Must, Severity: Warning,
	Summary:    "The LSP-DB version goes backwards",
	Meaning:    "Within a session the version only grows, until it wraps. Reports with the S flag are not compared.",
	Why:        "After a reconnect an old version may match, and the PCE goes on with stale state.",
	UsualCause: "A version for each LSP where one for the PCC is needed.",
	on:         onReport | onMarker, about: syncOptions, repeat: habit, allows: codes(code(20, 6)),
	judge: func(c *check) {
		if !c.hasOrderedVersion() {
			return
		}
		before, now := c.sender.conduct.version, c.dbVersion.Version
		if now != before.number {
			c.sender.conduct.version = reportedVersion{now, c.at}
		}
		if before.number != 0 && c.breaks(int64(now-before.number) < 0) {
			c.blame(c.dbVersion.Span, "%s has LSP-DB version %d, after %d.", c.what(), now, before.number).because("Earlier report", before.at, "")
		}
	},
}

var speakerIDEmpty = &Rule{
	ID: "speaker-id-empty", Citation: rfc("8232", "3.3.2"), Level: Must, Severity: Warning,
	Summary:    "A SPEAKER-ENTITY-ID of length 0",
	Meaning:    "The identifier must have at least one byte.",
	Why:        "Every speaker that sends it looks like the same one.",
	UsualCause: "The TLV is sent although no identifier is configured.",
	on:         onOpen | onFirstReport, about: syncOptions, repeat: habit, allows: codes(code(20, 7), code(1, 1), code(10, 11)),
	judge: func(c *check) {
		tlv := c.speakerID
		if c.open != nil {
			tlv = dissect.FindTLV[*dissect.SpeakerEntityID](c.open.TLVs)
		}
		if tlv != nil && c.breaks(len(tlv.ID) == 0) {
			c.blame(tlv.Span, "The SPEAKER-ENTITY-ID TLV is empty.")
		}
	},
}

// An identity is a SPEAKER-ENTITY-ID as one peer sees it.
type identity struct {
	id   string
	peer netip.Addr
}

// maxIdentityLength is the longest SPEAKER-ENTITY-ID that is remembered.
const maxIdentityLength = 256

var speakerIDDuplicate = &Rule{
	ID: "speaker-id-duplicate", Citation: rfc("8232", "3.3.2"), Level: Advisory, Severity: Note,
	Summary: "An Open with the SPEAKER-ENTITY-ID of another living session",
	Meaning: "The identifier must be unique, and a peer that has it in a living session answers 20/7. " +
		"A speaker that has moved to a new address looks the same, so it is never more than a note.",
	Why:        "The peer refuses the session, or mixes the state of two routers.",
	UsualCause: "A configuration that was copied from another router.",
	on:         onOpen, repeat: habit, allows: codes(code(20, 7)),
	judge: func(c *check) {
		tlv, a := dissect.FindTLV[*dissect.SpeakerEntityID](c.open.TLVs), c.session.lane
		if tlv == nil || len(tlv.ID) == 0 || len(tlv.ID) > maxIdentityLength {
			return
		}
		key := identity{string(tlv.ID), c.receiver.address()}
		other := a.living.get(uint64(a.known.identities[key]))
		remember(&a.known.identities, key, c.session.conn.ID)
		// Between the same two hosts it is a reconnect, or session-duplicate.
		if c.breaks(other != nil && !other.over && other.hosts() != c.session.hosts()) {
			c.blame(tlv.Span, "The SPEAKER-ENTITY-ID %s is also that of session %d, which has not ended.", quoted(key.id), other.id).
				because("Other session", other.first, "")
		}
	},
}

var syncTriggerForm = &Rule{
	ID: "sync-trigger-form", Citation: rfc("8232", "6.2"), Level: Should, Severity: Note,
	Summary:    "A synchronization trigger with attributes, or without its empty ERO",
	Meaning:    "A trigger should have no attributes, and one for all LSPs has an empty ERO (also §5.2).",
	Why:        "The PCC ignores whatever the trigger would change, and may answer 6/9 if the ERO is missing.",
	UsualCause: "The S flag is set on an ordinary update.",
	on:         onSyncTrigger, repeat: habit, allows: codes(code(6, 9)),
	judge: func(c *check) {
		e, forAll := c.entry, c.label.id == 0
		hasAttributes := e.Intended.LSPA != nil || e.Intended.Bandwidth != nil || e.Intended.IRO != nil || len(e.Intended.Metrics) > 0
		switch {
		case c.blamed, !c.breaks(hasAttributes || forAll && (e.ERO == nil || len(e.ERO.Subobjects) > 0)):
		case hasAttributes:
			c.blame(e.LSP.Span, "%s has attributes, which the PCC must ignore.", c.what())
		default:
			c.blame(e.LSP.Span, "%s is for all LSPs, and lacks an empty ERO.", c.what())
		}
	},
}

var resyncSRPIDMissing = &Rule{
	ID: "resync-srp-id-missing", Citation: rfc("8232", "6.2"), Level: Should, Severity: Note,
	Summary:    "A report of a triggered resynchronization has no SRP-ID",
	Meaning:    "Each report should echo the SRP-ID of the trigger.",
	Why:        "The PCE cannot tell which trigger is being answered.",
	UsualCause: "The code for the first synchronization is run again.",
	on:         onReport, about: syncOptions, repeat: habit,
	judge: func(c *check) {
		if sync, e := &c.table.sync, c.entry; sync.triggered && sync.phase == syncDone && e.LSP != nil && e.LSP.Sync && c.breaks(e.SRP == nil || e.SRP.ID == 0) {
			c.blame(start(&e.Entry), "%s is part of a resynchronization, and does not echo its trigger's SRP-ID.", c.what())
		}
	},
}
