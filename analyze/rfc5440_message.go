package analyze

import "github.com/pcepdump/pcepdump/dissect"

var messageRules = []*Rule{
	messageMalformed, messageWrongDirection, messageUnknown, messageIncomplete,
	objectOrder, reservedBits, lengthCountsPadding, legacyCodePoint, privateCodePoint,
}

var messageMalformed = &Rule{
	ID: "message-malformed", Citation: rfc("5440", "7.2"), Level: Must, Severity: Error,
	Summary: "A message, or any part of it, with a wrong version, length or alignment",
	Meaning: "Each message, object, TLV and subobject must fit in what encloses it and match its layout. " +
		"The finding gives the offset. The parts that are whole are still decoded, and any PCErr is a right answer.",
	Why:        "The receiver cannot read the message, and most close the session.",
	UsualCause: "A length that counts the header or padding when it should not, or an object type that does not match the address family.",
	on:         onMessage,
	judge: func(c *check) {
		if c.unframed != nil {
			c.breaks(true)
			c.blame(wholeMessage, "A message should start here, and the bytes % x are no PCEP header.", c.unframed)
		} else if faults := c.message.Faults; c.breaks(len(faults) > 0) {
			c.blame(faults[0].Span, "Malformed %s, at offset %d: %s.", c.message.Type, faults[0].Offset, faults[0].Problem)
		}
	},
}

var messageWrongDirection = &Rule{
	ID: "message-wrong-direction", Citation: rfc("8231", "6"), Level: Must, Severity: Error,
	Summary: "A message that only the other role may send",
	Meaning: "Only a PCC reports, and only a PCE updates, initiates and replies. " +
		"One PCE can be the client of a second, so it may always send a PCReq, and PCRpts once it synchronizes its own state.",
	Why:        "The receiver has no procedure for the message.",
	UsualCause: "A wrong type in the common header, or two ends that are both configured as the PCE.",
	on:         onMessage,
	judge: func(c *check) {
		const directed = commandTypes | 1<<dissect.MessagePCRpt | 1<<dissect.MessagePCRep
		if directed&(1<<c.message.Type) != 0 && c.refutes(c.direction()) {
			c.blame(wholeMessage, "The %s sent a %s, which only a %s may send.", c.sender.name(), c.message.Type, c.receiver.name())
		}
	},
}

var messageUnknown = &Rule{
	ID: "message-unknown", Citation: rfc("5440", "6.9"), Level: Advisory, Severity: Warning,
	Summary:    "A message of a type that is not in the registry",
	Meaning:    "A receiver answers a message that it does not know with Error-Type 2, and may close the session after several.",
	Why:        "Whatever the message was meant to do is not done.",
	UsualCause: "A private extension, or a type from a draft.",
	on:         onMessage, about: unusual, repeat: habit, allows: codes(code(2, 0)),
	judge: func(c *check) {
		if c.breaks(!c.message.Type.Assigned() && !isStartTLS(c.message)) {
			c.blame(dissect.Span{Offset: 1, Length: 1}, "Message type %d is not assigned.", uint8(c.message.Type))
		}
	},
}

// mandatoryObjects gives the one class without which a message says nothing.
var mandatoryObjects = [...]dissect.ObjectClass{
	dissect.MessageOpen:  dissect.ClassOpen,
	dissect.MessagePCNtf: dissect.ClassNotification,
	dissect.MessagePCErr: dissect.ClassError,
	dissect.MessageClose: dissect.ClassClose,
}

var messageIncomplete = &Rule{
	ID: "message-incomplete", Citation: rfc("5440", "6"), Level: Must, Severity: Error,
	Summary:    "An Open, PCNtf, PCErr or Close without its object",
	Meaning:    "These messages must carry an OPEN, NOTIFICATION, PCEP-ERROR and CLOSE object respectively.",
	Why:        "The receiver cannot tell what the message says.",
	UsualCause: "The body was left out, or the message type is wrong.",
	on:         onMessage, about: unusual, allows: codes(code(1, 1), code(6, 0)),
	judge: func(c *check) {
		m := c.message
		if int(m.Type) >= len(mandatoryObjects) || mandatoryObjects[m.Type] == 0 || len(m.Faults) > 0 {
			return
		}
		if class := mandatoryObjects[m.Type]; c.breaks(!m.Has(class)) {
			c.blame(wholeMessage, "The %s has no %s object.", m.Type, class)
		}
	},
}

var objectOrder = &Rule{
	ID: "object-order", Citation: rfc("5440", "6"), Level: Must, Severity: Warning,
	Summary: "Objects out of the grammar's order",
	Meaning: "Each message's grammar fixes the order of its objects, and how often each may stand. " +
		"Objects that later RFCs add to the grammar are not judged.",
	Why:        "Most receivers cope, but a strict parser drops the object or the message.",
	UsualCause: "The order of an early draft: LSPA before the RRO in a report, or the SRP after the error in a PCErr.",
	on:         onLSPEntry | onRequest | onReply | onNotification | onError | onOpen | onClose, repeat: habit,
	judge: func(c *check) {
		if c.extended {
			return
		}
		if late, early := misordered(c.message.Type, c.objects()); c.breaks(late != nil) {
			if late.Class == early.Class {
				c.blame(late.Span, "A second %s stands where the grammar of a %s allows one.", late.Class, c.message.Type)
			} else {
				c.blame(late.Span, "%s stands after %s in a %s; the grammar has it before.", late.Class, early.Class, c.message.Type)
			}
		}
	},
}

// quirk returns the message's first quirk of a kind, or nil.
func (c *check) quirk(kind dissect.QuirkKind) *dissect.Quirk {
	for i := range c.message.Quirks {
		if c.message.Quirks[i].Kind == kind {
			return &c.message.Quirks[i]
		}
	}
	return nil
}

var reservedBits = &Rule{
	ID: "reserved-bits", Citation: rfc("5440", "7.2"), Level: Must, Severity: Warning,
	Summary:    "Reserved bits, unassigned flags or padding that are not zero",
	Meaning:    "A sender must clear them, and a receiver must ignore them.",
	Why:        "They do no harm until a later RFC gives them a meaning.",
	UsualCause: "Memory that was not cleared, or a flag from a draft.",
	on:         onMessage, about: unusual, repeat: habit,
	judge: func(c *check) {
		reserved, padding := c.quirk(dissect.ReservedSet), c.quirk(dissect.PaddingSet)
		rp := c.rpWithUnknownFlag()
		switch {
		case !c.breaks(reserved != nil || padding != nil || rp != nil && c.options.SRLGFlag != 0):
		case reserved != nil:
			c.blame(reserved.Span, "Reserved bits are set in %s, at offset %d.", reserved.Within, reserved.Offset)
		case padding != nil:
			c.blame(padding.Span, "The padding of %s is not zero, at offset %d.", padding.Within, padding.Offset)
		default:
			c.blame(rp.Span, "Unassigned flags 0x%08x are set in RP.", c.unknownFlags(rp))
		}
	},
}

var lengthCountsPadding = &Rule{
	ID: "length-counts-padding", Citation: rfc("8408", "3"), Level: Must, Severity: Warning,
	Summary:    "A TLV's length counts its padding",
	Meaning:    "Without sub-TLVs, the length of PATH-SETUP-TYPE-CAPABILITY must leave out the padding of its list.",
	Why:        "A strict receiver answers 10/11 and closes the session.",
	UsualCause: "The length is taken after the list is padded, as FRR does in a counter-proposal.",
	on:         onMessage, about: unusual, repeat: habit, allows: codes(code(10, 11)),
	judge: func(c *check) {
		if t := c.message.Type; t != dissect.MessageOpen && t != dissect.MessagePCErr {
			return
		}
		if quirk := c.quirk(dissect.PaddingCounted); c.breaks(quirk != nil) {
			c.blame(quirk.Span, "The length of %s counts the padding of its list.", quirk.Within)
		}
	},
}

var legacyCodePoint = &Rule{
	ID: "legacy-code-point", Citation: rfc("5440", "9"), Level: Advisory, Severity: Warning,
	Summary:    "A number or place from before the standard",
	Meaning:    "The piece is decoded and judged as its dialect means it, but the registry has given it another number or place.",
	Why:        "A peer that follows the RFC ignores it, refuses it, or reads it as something else.",
	UsualCause: "Software older than the RFC, or a compatibility mode that was left on.",
	on:         onMessage, about: unusual, repeat: habit,
	judge: func(c *check) {
		if quirk := c.quirk(dissect.PreStandard); c.breaks(quirk != nil) {
			c.blame(quirk.Span, "A pre-standard code point (%s) is used for %s, at offset %d.", quirk.Dialect, quirk.Within, quirk.Offset)
		}
	},
}

var privateCodePoint = &Rule{
	ID: "private-code-point", Citation: rfc("5440", "9"), Level: Advisory, Severity: Note,
	Summary:    "A vendor's own code point",
	Meaning:    "The piece is decoded as its dialect means it. No RFC defines it.",
	Why:        "Another vendor's software will ignore it.",
	UsualCause: "A feature that shipped before it was standardized.",
	on:         onMessage, about: unusual, repeat: habit,
	judge: func(c *check) {
		if quirk := c.quirk(dissect.PrivateUse); c.breaks(quirk != nil) {
			c.blame(quirk.Span, "A private code point (%s) is used for %s, at offset %d.", quirk.Dialect, quirk.Within, quirk.Offset)
		}
	},
}
