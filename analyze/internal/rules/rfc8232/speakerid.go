package rfc8232

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var speakerIDEmpty = &judge.Rule{
	ID: "speaker-id-empty", Section: "3.3.2", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(20, 7).Or(1, 1).Or(10, 11), Repeat: judge.OncePerSide,
	Summary:    "A SPEAKER-ENTITY-ID of length 0",
	Meaning:    "The identifier must have at least one byte.",
	Why:        "Every speaker that sends it looks like the same one.",
	UsualCause: "The TLV is sent although no identifier is configured.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		requireIdentifier(v, dissect.FindTLV[*dissect.SpeakerEntityID](o.Open.TLVs))
	}).
		And(judge.On(func(v *judge.Verdict, r *track.FirstReported) { requireIdentifier(v, r.SpeakerID) })),
}

func requireIdentifier(v *judge.Verdict, tlv *dissect.SpeakerEntityID) {
	if tlv != nil && v.Breaks(len(tlv.ID) == 0) {
		v.Blame(tlv.Span, "The SPEAKER-ENTITY-ID TLV is empty.")
	}
}

// identities holds the ID of the connection that last used each identity.
type identities struct{ judge.Memory[identity, int] }

// An identity is a SPEAKER-ENTITY-ID as one peer sees it.
type identity struct {
	id   string
	peer netip.Addr
}

// maxIdentityLength is the longest SPEAKER-ENTITY-ID that is remembered.
const maxIdentityLength = 256

var speakerIDDuplicate = &judge.Rule{
	ID: "speaker-id-duplicate", Section: "3.3.2", Level: judge.Advisory, Severity: judge.Note,
	Allows: judge.PCErr(20, 7), Repeat: judge.OncePerSide,
	Summary: "An Open with the SPEAKER-ENTITY-ID of another open session",
	Meaning: "The identifier must be unique, and a peer that already has it in an open session answers PCErr 20/7 (Received an invalid Speaker Entity Identifier). " +
		"A speaker that has moved to a new address looks the same, so it is never more than a note.",
	Why:        "The peer refuses the session, or mixes the state of two routers.",
	UsualCause: "A configuration that was copied from another router.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		tlv, network := dissect.FindTLV[*dissect.SpeakerEntityID](o.Open.TLVs), o.Session.Network
		if tlv == nil || len(tlv.ID) == 0 || len(tlv.ID) > maxIdentityLength {
			return
		}
		known, key := track.Note[identities](&network.Notes), identity{string(tlv.ID), o.Receiver.Address()}
		connection, _ := known.Get(key)
		known.Set(key, o.Session.Conn.ID)
		// Between the same two hosts it is a reconnect, or session-duplicate.
		if other := network.Find(connection); v.Breaks(other != nil && !other.Over && other.Hosts() != o.Session.Hosts()) {
			v.Blame(tlv.Span, "The SPEAKER-ENTITY-ID %s is also that of session %d, which has not ended.", track.Quoted(key.id), other.ID).Beside("Other session", other.First)
		}
	}),
}
