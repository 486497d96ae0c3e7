package analyze

import (
	"math"

	"github.com/pcepdump/pcepdump/dissect"
)

var statefulRequestRules = []*Rule{
	lspObjectNotNegotiated, replyLSPUnrequested, srpIDNotIncreasing, delegationReturnWithPath, delegationReturnIgnored,
}

var lspObjectNotNegotiated = &Rule{
	ID: "lsp-object-not-negotiated", Citation: rfc("8231", "5.4"), Level: Must, Severity: Warning,
	Summary:    "An LSP object in a PCReq or PCRep, without the stateful capability in both Opens",
	Meaning:    "The object is a stateful extension, so both sides must have announced STATEFUL-PCE-CAPABILITY (§6.4, §6.5).",
	Why:        "A stateless peer does not know the object, and refuses the message if it has the P flag.",
	UsualCause: "The sender does not read the peer's Open.",
	on:         onRequest | onReply, repeat: habit, allows: codes(code(19, 0)),
	judge: func(c *check) {
		if object := dissect.FindObject[*dissect.LSP](c.objects()); object != nil && c.refutes(c.session.agreed.stateful) {
			without := lacking(c.receiver, func(a *Capabilities) bool { return a.Stateful })
			c.blame(object.Span, "The %s has an LSP object, and the %s's Open has no stateful capability.", c.message.Type, without.name()).
				because("Open", without.opening.mark, "")
		}
	},
}

var replyLSPUnrequested = &Rule{
	ID: "reply-lsp-unrequested", Citation: rfc("8231", "6.5"), Level: Advisory, Severity: Note,
	Summary:    "A path reply has an LSP object, and its request had none",
	Meaning:    "The RFC allows the object in a reply only if the request had it.",
	Why:        "The PLSP-ID in it is the PCE's guess.",
	UsualCause: "The PCE builds replies as it builds updates.",
	on:         onReply, repeat: habit,
	judge: func(c *check) {
		if object := c.reply.LSP; object != nil && !c.blamed && c.knows(c.asked() != nil) && c.breaks(!c.requestOf(c.asked()).Has(dissect.ClassLSP)) {
			c.blame(object.Span, "The reply has an LSP object, and request %d had none.", c.reply.RP.RequestID).because("Request", c.exchange.mark, "")
		}
	},
}

var srpIDNotIncreasing = &Rule{
	ID: "srp-id-not-increasing", Citation: rfc("8231", "7.2"), Level: Advisory, Severity: Note,
	Summary:    "A request's SRP-ID is not above the one before",
	Meaning:    "The PCE increments one number for the whole session with each update or initiation (also RFC 8281 §5.1). It may wrap.",
	Why:        "An answer acknowledges every lower ID for its LSP, so a request may count as done when it is not.",
	UsualCause: "A counter for each LSP or each message type, or threads that send out of order.",
	on:         onLSPRequest, repeat: habit,
	judge: func(c *check) {
		srp, before := c.entry.SRP, c.sender.conduct.lastSRPID
		if srp == nil || srp.ID == 0 || srp.ID == math.MaxUint32 {
			return
		}
		c.sender.conduct.lastSRPID = srp.ID
		// A fall of more than a quarter of the range is a wrap, of a signed counter too.
		const wrap = 1 << 30
		if before != 0 && c.exchange == nil && c.breaks(srp.ID <= before && before-srp.ID < wrap) {
			c.blame(srp.Span, "%s has SRP-ID %d, after a request with %d.", c.what(), srp.ID, before)
		}
	},
}

var delegationReturnWithPath = &Rule{
	ID: "delegation-return-with-path", Citation: rfc("8231", "5.7.3"), Level: Should, Severity: Note,
	Summary:    "An update with a path has the D flag clear",
	Meaning:    "A clear flag gives the delegation back, whatever else the update says. A PCE that means to do so should send an empty update.",
	Why:        "A PCE that only meant to change the path loses control of the LSP.",
	UsualCause: "The PCE does not know that it must set the flag in every update.",
	on:         onUpdate, repeat: habit,
	judge: func(c *check) {
		if object := c.entry.LSP; !object.Delegate && !c.blamed && c.breaks(len(intendedHops(c.entry)) > 0) {
			c.blame(object.Span, "%s has a path and no D flag, so it returns the delegation.", c.what())
		}
	},
}

var delegationReturnIgnored = &Rule{
	ID: "delegation-return-ignored", Citation: rfc("8231", "5.7.3"), Level: Must, Severity: Note,
	Summary:    "The answer to a returned delegation still has the D flag",
	Meaning:    "A PCC must take an update without the flag as the return of the delegation. It may delegate again in a later report.",
	Why:        "The PCC waits for a PCE that has given the LSP up.",
	UsualCause: "The PCC does not read the flag in updates.",
	on:         onConfirmation, repeat: habit,
	judge: func(c *check) {
		x, object := c.exchange, c.entry.LSP
		if x.returns && x.kind == entryUpdate && !x.blamed && !object.Remove && c.breaks(object.Delegate) {
			c.blame(object.Span, "%s answers an update that returned the delegation, and has the D flag.", c.what()).because("Request", x.mark, "")
		}
	},
}
