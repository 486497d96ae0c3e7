package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var statefulRules = []*Rule{
	statefulNotNegotiated, updateNotNegotiated, srpMissing, lspMissing, eroMissing,
	statefulObjectFlags, nameNotPrintable, srpIDUnknown,
}

var statefulNotNegotiated = &Rule{
	ID: "stateful-not-negotiated", Citation: rfc("8231", "5.4"), Level: Must, Severity: Error, Errors: codes(code(19, 2), code(19, 5)),
	Summary: "A PCUpd or PCRpt without the stateful capability in both Opens",
	Meaning: "Stateful messages need STATEFUL-PCE-CAPABILITY from both sides. " +
		"A receiver that did not announce it owes 19/2 for a PCUpd and 19/5 for a PCRpt.",
	Why:        "The receiver has said that it keeps no such state.",
	UsualCause: "The sender does not read the peer's Open.",
	on:         onMessage, repeat: habit,
	judge: func(c *check) {
		owed := code(19, 5)
		switch c.message.Type {
		case dissect.MessagePCRpt:
		case dissect.MessagePCUpd:
			owed = code(19, 2)
		default:
			return
		}
		if !c.refutes(c.session.agreed.stateful) {
			return
		}
		without := lacking(c.receiver, func(a *Capabilities) bool { return a.Stateful })
		var owing []dissect.ErrorCode
		if without == c.receiver {
			owing = codes(owed)
		}
		c.blameOwing(owing, wholeMessage, "A %s was sent, and the %s's Open has no stateful capability.", c.message.Type, without.name()).
			because("Open", without.opening.mark, "")
	},
}

var updateNotNegotiated = &Rule{
	ID: "update-not-negotiated", Citation: rfc("8231", "5.4"), Level: Must, Severity: Error, Errors: codes(code(19, 1)),
	Summary:    "An LSP is delegated or updated, though an Open lacks the U flag",
	Meaning:    "Without the flag from both sides the session is passive: LSPs are reported, but not delegated or updated.",
	Why:        "One side believes that the PCE controls an LSP, and the other does not.",
	UsualCause: "One side is configured as passive.",
	on:         onReport | onUpdate, repeat: habit,
	judge: func(c *check) {
		object, agreed := c.entry.LSP, &c.session.agreed
		// A PCE-initiated LSP must be reported as delegated (RFC 8281 §6).
		if agreed.stateful == no || c.isReport() && (object == nil || !object.Delegate || object.Create && agreed.instantiation != no) {
			return
		}
		if !c.refutes(agreed.update) {
			return
		}
		without, did := lacking(c.receiver, func(a *Capabilities) bool { return a.Update }), "updated"
		if c.isReport() {
			did = "delegated"
		}
		c.blame(object.Span, "%s is %s, and the %s's Open lacks the U flag.", c.label, did, without.name()).
			because("Open", without.opening.mark, "")
	},
}

var srpMissing = &Rule{
	ID: "srp-missing", Citation: rfc("8231", "6.2"), Level: Must, Severity: Error, Errors: codes(code(6, 10)),
	Summary:    "An update or initiation request without an SRP object",
	Meaning:    "Each request of a PCUpd or PCInitiate must have its own SRP object.",
	Why:        "No report or error can be matched to the request.",
	UsualCause: "Several requests in one message share one SRP.",
	on:         onLSPRequest,
	judge: func(c *check) {
		if e := c.entry; c.breaks(lacks(&e.Entry, e.SRP != nil, dissect.ClassSRP)) {
			c.blame(start(&e.Entry), "%s has no SRP object.", c.what())
		}
	},
}

var lspMissing = &Rule{
	ID: "lsp-missing", Citation: rfc("8231", "6.1"), Level: Must, Severity: Error, Errors: codes(code(6, 8)),
	Summary:    "A report or request without an LSP object",
	Meaning:    "Each entry of a PCRpt, PCUpd or PCInitiate must have an LSP object.",
	Why:        "The receiver cannot tell which LSP is meant.",
	UsualCause: "An entry was cut short when the message was assembled.",
	on:         onLSPEntry,
	judge: func(c *check) {
		e := c.entry
		if e.LSP == nil && (e.Has(dissect.ClassCCI) || e.Has(dissect.ClassFlowSpec)) {
			return
		}
		if c.breaks(lacks(&e.Entry, e.LSP != nil, dissect.ClassLSP)) {
			c.blame(start(&e.Entry), "An entry of the %s has no LSP object.", c.message.Type)
		}
	},
}

var eroMissing = &Rule{
	ID: "ero-missing", Citation: rfc("8231", "6.1"), Level: Must, Severity: Error, Errors: codes(code(6, 9)),
	Summary:    "A report, update or instantiation without an ERO",
	Meaning:    "Each must have an ERO, which may be empty. Deletions need none, and the end-of-sync marker has a rule of its own.",
	Why:        "The receiver must refuse the entry.",
	UsualCause: "The object is left out when there are no hops.",
	on:         onReport | onUpdate | onInstantiate, repeat: whileWrong,
	judge: func(c *check) {
		if e := c.entry; !c.extended && c.breaks(lacks(&e.Entry, e.ERO != nil, dissect.ClassERO)) {
			c.blame(start(&e.Entry), "%s has no ERO.", c.what())
		}
	},
}

var statefulObjectFlags = &Rule{
	ID: "stateful-object-flags", Citation: rfc("8231", "7"), Level: Must, Severity: Note,
	Summary:    "The P or I flag is set on an SRP or LSP object",
	Meaning:    "Both flags must be clear on these objects, unless both Opens have the R flag of RFC 9753.",
	Why:        "Receivers ignore them, and nearly every implementation sets P.",
	UsualCause: "An encoder that marks every mandatory object.",
	on:         onLSPEntry, repeat: habit,
	judge: func(c *check) {
		var flagged *dissect.ObjectHeader
		if lsp := c.entry.LSP; lsp != nil && (lsp.Process || lsp.Ignore) {
			flagged = &lsp.ObjectHeader
		}
		if srp := c.entry.SRP; srp != nil && (srp.Process || srp.Ignore) {
			flagged = &srp.ObjectHeader
		}
		if c.session.agreed.relax != yes && c.breaks(flagged != nil) {
			c.blame(flagged.Span, "The P or I flag is set on the %s object of a %s.", flagged.Class, c.message.Type)
		}
	},
}

var nameNotPrintable = &Rule{
	ID: "name-not-printable", Citation: rfc("8231", "7.3.2"), Level: Should, Severity: Note,
	Summary:    "A symbolic name that is not printable ASCII",
	Meaning:    "A name should be printable ASCII with no terminating zero.",
	Why:        "Peers may cut or re-encode it, and then disagree on which LSP it names.",
	UsualCause: "The length counts a C string's terminator or the padding.",
	on:         onFirstReport | onInstantiate, about: symbolicName, repeat: habit,
	judge: func(c *check) {
		if c.name != nil && c.breaks(slices.ContainsFunc(c.name.Name, func(b byte) bool { return b < ' ' || b > '~' })) {
			c.blame(c.name.Span, "The name %s is not printable ASCII.", quoted(string(c.name.Name)))
		}
	},
}

var srpIDUnknown = &Rule{
	ID: "srp-id-unknown", Citation: rfc("8231", "7.2"), Level: Must, Severity: Warning,
	Summary:    "An answer with an SRP-ID that the PCE has not used in this session",
	Meaning:    "A report or PCErr carries the SRP-ID of the request that caused it, or else 0.",
	Why:        "The PCE may take it for the answer to a later request.",
	UsualCause: "The PCC keeps an LSP's last SRP-ID across sessions.",
	on:         onReport | onMarker | onError, repeat: whileWrong,
	judge: func(c *check) {
		srp := dissect.FindObject[*dissect.SRP](c.objects())
		// A PCE that refuses a report echoes the PCC's echo.
		if srp == nil || srp.ID == 0 || c.answer != nil && c.session.pcc != c.sender.side {
			return
		}
		known := c.exchange != nil || c.receiver.srpIDs.has(srp.ID)
		if c.knows(known || c.receiver.sinceOpen && !c.receiver.lostRequest) && c.breaks(!known) {
			c.blame(srp.Span, "The %s echoes SRP-ID %d, which no request of this session had.", c.message.Type, srp.ID).
				adding(swapHint(srp.ID, &c.receiver.srpIDs))
		}
	},
}
