package rfc5440

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var messageMalformed = &judge.Rule{
	ID: "message-malformed", Section: "7.2", Level: judge.Must, Severity: judge.Error,
	Summary: "A message, or any part of it, with a wrong version, length or alignment",
	Meaning: "Each message, object, TLV and subobject must fit in what encloses it and match its layout. " +
		"The finding gives the offset. The parts that are whole are still decoded, and any PCErr is a correct answer.",
	Why:        "The receiver cannot read the message, and most close the session.",
	UsualCause: "A length that counts the header or padding when it should not, or an object type that does not match the address family.",
	Judge: judge.Among[track.Sent]().And(
		judge.On(func(v *judge.Verdict, m *track.Malformed) {
			fault := m.Message.Faults[0]
			v.Blame(fault.Span, "The %s is malformed at offset %d: %s.", m.Message.Type, fault.Offset, fault.Problem)
		}),
		judge.On(func(v *judge.Verdict, u *track.Unframed) {
			v.Blame(judge.WholeMessage, "A message should start here, and the bytes % x are not a PCEP header.", u.Start)
		}),
	),
}

var messageUnknown = &judge.Rule{
	ID: "message-unknown", Section: "6.9", Level: judge.Advisory, Severity: judge.Warning,
	Allows: judge.PCErr(2, 0), Repeat: judge.OncePerSide,
	Summary:    "A message of a type that is not in the registry",
	Meaning:    "A receiver answers a message that it does not know with Error-Type 2, and may close the session after several.",
	Why:        "Whatever the message was meant to do is not done.",
	UsualCause: "A private extension, or a type from a draft.",
	Judge: judge.Among[track.Sent]().And(judge.On(func(v *judge.Verdict, m *track.UnknownSent) {
		v.Cause(m.Message.Type.String()).Blame(m.Field(m.Whole(), "Type"), "Message type %d is not assigned.", uint8(m.Message.Type))
	})),
}

// mandatoryObjects gives the one class without which a message says nothing.
var mandatoryObjects = [...]dissect.ObjectClass{
	dissect.MessageOpen:  dissect.ClassOpen,
	dissect.MessagePCNtf: dissect.ClassNotification,
	dissect.MessagePCErr: dissect.ClassError,
	dissect.MessageClose: dissect.ClassClose,
}

var messageIncomplete = &judge.Rule{
	ID: "message-incomplete", Section: "6", Level: judge.Must, Severity: judge.Error,
	Allows:     judge.PCErr(1, 1).Or(6, 0),
	Summary:    "An Open, PCNtf, PCErr or Close without its object",
	Meaning:    "These messages must carry an OPEN, NOTIFICATION, PCEP-ERROR and CLOSE object respectively.",
	Why:        "The receiver cannot tell what the message says.",
	UsualCause: "The body was left out, or the message type is wrong.",
	Judge: judge.On(func(v *judge.Verdict, sent *track.Sent) {
		m := sent.Message
		if int(m.Type) >= len(mandatoryObjects) || mandatoryObjects[m.Type] == 0 || len(m.Faults) > 0 {
			return
		}
		if class := mandatoryObjects[m.Type]; v.Breaks(!m.Has(class)) {
			v.Blame(judge.WholeMessage, "The %s has no %s object.", m.Type, class)
		}
	}),
}

var reservedBits = &judge.Rule{
	ID: "reserved-bits", Section: "7.2", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "Reserved bits, unassigned flags or padding that are not zero",
	Meaning:    "A sender must clear them, and a receiver must ignore them.",
	Why:        "They do no harm until a later RFC gives them a meaning.",
	UsualCause: "Memory that was not cleared, or a flag from a draft.",
	Judge: judge.On(func(v *judge.Verdict, m *track.Sent) {
		for _, quirk := range distinctQuirks(m.Message, dissect.ReservedSet) {
			v.Cause(quirk.Within).Blame(quirk.Span, "Reserved bits are set in %s, at offset %d.", quirk.Within, quirk.Offset)
		}
		for _, quirk := range distinctQuirks(m.Message, dissect.PaddingSet) {
			v.Cause("padding of "+quirk.Within).Blame(quirk.Span, "The padding of %s is not zero, at offset %d.", quirk.Within, quirk.Offset)
		}
		if rp := rpWithUnknownFlag(v, m.Message); rp != nil {
			v.Cause("RP flags").Blame(rp.Span, "Unassigned flags 0x%08x are set in RP.", v.UnknownRPFlags(rp))
		} else if m.Quirk(dissect.ReservedSet) == nil && m.Quirk(dissect.PaddingSet) == nil {
			v.Pass()
		}
	}),
}

// distinctQuirks returns the message's quirks of a kind, without those that repeat an earlier one.
func distinctQuirks(m *dissect.Message, kind dissect.QuirkKind) (distinct []*dissect.Quirk) {
	for i := range m.Quirks {
		quirk := &m.Quirks[i]
		repeats := func(earlier *dissect.Quirk) bool {
			return earlier.Within == quirk.Within && earlier.Subject == quirk.Subject
		}
		if quirk.Kind == kind && !slices.ContainsFunc(distinct, repeats) {
			distinct = append(distinct, quirk)
		}
	}
	return distinct
}

// rpWithUnknownFlag returns nil while any such flag may be the one that asks for SRLGs.
func rpWithUnknownFlag(v *judge.Verdict, m *dissect.Message) *dissect.RP {
	if v.SRLGFlag == 0 || m.Type != dissect.MessagePCReq && m.Type != dissect.MessagePCRep {
		return nil
	}
	for _, object := range m.Objects {
		if rp, ok := object.(*dissect.RP); ok && v.UnknownRPFlags(rp) != 0 {
			return rp
		}
	}
	return nil
}

var legacyCodePoint = &judge.Rule{
	ID: "legacy-code-point", Section: "9", Level: judge.Advisory, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "A code point, or a TLV's position, from before the standard",
	Meaning:    "The message, object or TLV is decoded and judged as the draft or vendor meant it, but the standard gives it another number or position.",
	Why:        "A peer that follows the RFC ignores it, refuses it, or reads it as something else.",
	UsualCause: "Software older than the RFC, or a compatibility mode that was left on.",
	Judge: judge.Among[track.Sent]().And(judge.On(func(v *judge.Verdict, m *track.Deviated) {
		for _, quirk := range distinctQuirks(m.Message, dissect.PreStandard) {
			v.Cause(quirk.Subject).Blame(quirk.Span, "A pre-standard code point, %s (%s), is used for %s, at offset %d.", quirk.Subject, quirk.Dialect, quirk.Within, quirk.Offset)
		}
	})),
}

var privateCodePoint = &judge.Rule{
	ID: "private-code-point", Section: "9", Level: judge.Advisory, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "A vendor's own code point",
	Meaning:    "The message, object or TLV is decoded as its vendor means it. No RFC defines it.",
	Why:        "Another vendor's software will ignore it.",
	UsualCause: "A feature that shipped before it was standardized.",
	Judge: judge.Among[track.Sent]().And(judge.On(func(v *judge.Verdict, m *track.Deviated) {
		for _, quirk := range distinctQuirks(m.Message, dissect.PrivateUse) {
			v.Cause(quirk.Subject).Blame(quirk.Span, "A private code point, %s (%s), is used for %s, at offset %d.", quirk.Subject, quirk.Dialect, quirk.Within, quirk.Offset)
		}
	})),
}
