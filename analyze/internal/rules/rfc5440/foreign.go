package rfc5440

import (
	"math/bits"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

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

var objectForeign = &judge.Rule{
	ID: "object-foreign", Section: "6", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(1, 1), Repeat: judge.OncePerSide, Secondary: true,
	Summary: "An object that does not belong in its message",
	Meaning: "A Keepalive or StartTLS has no body, and an Open or Close only its one object. " +
		"In other messages only what no RFC allows is flagged, such as an RP in a report. Unassigned classes are not judged where there is a body.",
	Why:        "The receiver ignores the object, or refuses the message.",
	UsualCause: "A buffer that still holds part of an earlier message, or a wrong message type.",
	Judge: judge.On(func(v *judge.Verdict, sent *track.Sent) {
		m := sent.Message
		if int(m.Type) >= len(foreignClasses) || foreignClasses[m.Type] == 0 || len(m.Faults) > 0 {
			return
		}
		foreign := foreignIn(m)
		if !v.Breaks(len(foreign) > 0) {
			return
		}
		for _, h := range foreign {
			v.Cause(h.Class.String()+" in "+m.Type.String()).
				Blame(h.Span, "The %s has an object of class %d (%s), which does not belong in that message.", m.Type, uint8(h.Class), h.Class)
		}
	}),
}

// foreignIn returns the first object of each foreign class.
func foreignIn(m *dissect.Message) (found []*dissect.ObjectHeader) {
	foreign, bodiless := foreignClasses[m.Type], m.Type == dissect.MessageKeepalive || m.Type == dissect.MessageStartTLS
	if !bodiless && !foreign.meets(m) {
		return nil
	}
	for _, object := range m.Objects {
		h := object.Header()
		isForeign := foreign>>h.Class&1 != 0 && h.Class.Assigned() || bodiless && !h.Class.Assigned()
		if isForeign && !slices.ContainsFunc(found, func(earlier *dissect.ObjectHeader) bool { return earlier.Class == h.Class }) {
			found = append(found, h)
		}
	}
	return found
}
