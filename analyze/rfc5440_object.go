package analyze

import (
	"math/bits"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var objectRules = []*Rule{objectForeign, errorRequestUnnamed}

// A classSet has a bit for each object class below 64.
type classSet uint64

const (
	// ownMessageClasses are the objects that each have a message of their own.
	ownMessageClasses classSet = 1<<dissect.ClassOpen | 1<<dissect.ClassClose | 1<<dissect.ClassNotification | 1<<dissect.ClassError
	pathQueryClasses  classSet = 1<<dissect.ClassRP | 1<<dissect.ClassSVEC
	// anyClass leaves out vendor information, which has its own rule.
	anyClass = ^classSet(1 << dissect.ClassVendorInformation)
)

// meets reports whether the message has an object of one of the classes.
func (s classSet) meets(m *dissect.Message) bool {
	for ; s != 0; s &= s - 1 {
		if m.Has(dissect.ObjectClass(bits.TrailingZeros64(uint64(s)))) {
			return true
		}
	}
	return false
}

// foreignClasses holds what no RFC allows in each message. A PCErr may echo any object.
var foreignClasses = [...]classSet{
	dissect.MessageOpen:       anyClass &^ (1 << dissect.ClassOpen),
	dissect.MessageKeepalive:  anyClass,
	dissect.MessagePCReq:      ownMessageClasses | 1<<dissect.ClassNoPath,
	dissect.MessagePCRep:      ownMessageClasses,
	dissect.MessagePCNtf:      ownMessageClasses &^ (1 << dissect.ClassNotification),
	dissect.MessageClose:      anyClass &^ (1 << dissect.ClassClose),
	dissect.MessagePCRpt:      ownMessageClasses | pathQueryClasses,
	dissect.MessagePCUpd:      ownMessageClasses | pathQueryClasses,
	dissect.MessagePCInitiate: ownMessageClasses | pathQueryClasses,
	dissect.MessageStartTLS:   ^classSet(0),
}

var objectForeign = &Rule{
	ID: "object-foreign", Citation: rfc("5440", "6"), Level: Must, Severity: Warning,
	Summary: "An object that its message has no place for",
	Meaning: "A Keepalive or StartTLS has no body, and an Open or Close only its one object. " +
		"In other messages only what no RFC allows is told, such as an RP in a report. Unassigned classes are not judged where there is a body.",
	Why:        "The receiver ignores the object, or refuses the message.",
	UsualCause: "A buffer that still holds part of an earlier message, or a wrong message type.",
	on:         onMessage, repeat: habit, allows: codes(code(1, 1)),
	judge: func(c *check) {
		m := c.message
		if int(m.Type) >= len(foreignClasses) || foreignClasses[m.Type] == 0 || len(m.Faults) > 0 || c.blamed {
			return
		}
		foreign, bodiless := foreignClasses[m.Type], m.Type == dissect.MessageKeepalive || m.Type == dissect.MessageStartTLS
		if !bodiless && !foreign.meets(m) {
			c.breaks(false)
			return
		}
		for _, object := range m.Objects {
			h := object.Header()
			if foreign>>h.Class&1 != 0 && h.Class.Assigned() || bodiless && !h.Class.Assigned() {
				c.breaks(true)
				c.blame(h.Span, "The %s has an object of class %d (%s), for which it has no place.", m.Type, uint8(h.Class), h.Class)
				return
			}
		}
		c.breaks(false)
	},
}

// namingClass returns the object that names the request which a code can only be
// about, or 0. Codes that answer a fault are left to error-id-missing.
func namingClass(sent dissect.ErrorCode) dissect.ObjectClass {
	switch {
	case sent.Type == 8:
		return dissect.ClassRP
	case sent.Type == 24, sent == code(19, 6), sent == code(19, 10):
		return dissect.ClassSRP
	}
	return 0
}

var errorRequestUnnamed = &Rule{
	ID: "error-request-unnamed", Citation: rfc("5440", "7.15"), Level: Must, Severity: Note,
	Summary: "A PCC's PCErr about one request does not say which",
	Meaning: "Error-Type 8 must carry the RP object of the unknown reply. " +
		"24/x, 19/6 and 19/10 must carry the SRP object of the PCInitiate (RFC 8281 §5.1).",
	Why:        "With several requests open, the PCE cannot tell which one failed.",
	UsualCause: "Errors are sent by code that no longer has the request.",
	on:         onError, repeat: habit,
	judge: func(c *check) {
		i := slices.IndexFunc(c.answer.codes, func(sent dissect.ErrorCode) bool { return namingClass(sent) != 0 })
		if i < 0 || c.session.pcc != c.sender.side {
			return
		}
		sent := c.answer.codes[i]
		if c.breaks(!c.message.Has(namingClass(sent))) {
			c.blame(c.answer.span, "PCErr %s has no %s object to say which message it answers.", spelled(codes(sent)), namingClass(sent))
		}
	},
}
