package analyze

import (
	"bytes"
	"hash/maphash"

	"github.com/pcepdump/pcepdump/dissect"
)

var openingRules = []*Rule{sessionIDRepeated, openUnchanged, openProposalMissing, openWaitExceeded, openTimeoutUnfounded}

var (
	noOpenInTime      = code(1, 2)
	negotiable        = code(1, 4)
	noKeepaliveInTime = code(1, 7)
)

type usedSessionID struct {
	id uint8
	at mark
}

// pair returns a hash of its speakerPair, which is a tenth of the size.
func (sp *speaker) pair() uint64 {
	return maphash.Comparable(hashSeed, speakerPair{sp.session.hosts(), sp.address()})
}

// rememberSessionID is told that the speaker's Open was accepted.
func (sp *speaker) rememberSessionID() {
	// Two speakers on one address cannot be told apart.
	if sp.address() != sp.peer.address() {
		remember(&sp.session.lane.known.sessionIDs, sp.pair(), usedSessionID{sp.opening.capabilities.SessionID, sp.opening.mark})
	}
}

var sessionIDRepeated = &Rule{
	ID: "session-id-repeated", Citation: rfc("5440", "7.3"), Level: Advisory, Severity: Note,
	Summary: "A new session has the session ID of the one before",
	Meaning: "A speaker must increment the ID for each session. " +
		"A restart or a counter that wraps looks the same, so it is never more than a note.",
	Why:        "The two sessions cannot be told apart in a log.",
	UsualCause: "The process restarted, or always sends one number.",
	on:         onOpen,
	judge: func(c *check) {
		before, found := c.session.lane.known.sessionIDs[c.sender.pair()]
		first := !c.sender.hasSent(dissect.MessageOpen) && c.sender.fromStart()
		if found && first && c.breaks(before.id == c.open.SessionID) {
			c.blame(c.open.Span, "The Open has session ID %d, as in the session before.", before.id).because("Earlier Open", before.at, "")
		}
	},
}

var openUnchanged = &Rule{
	ID: "open-unchanged", Citation: rfc("5440", "6.2"), Level: Must, Severity: Warning,
	Summary:    "A refused Open is sent again as it was",
	Meaning:    "After PCErr 1/4 a speaker either sends an Open with other values or gives up with 1/6.",
	Why:        "The peer must answer 1/5 and close the connection.",
	UsualCause: "The values that the PCErr proposes are not read.",
	on:         onOpen, allows: codes(code(1, 0)),
	judge: func(c *check) {
		const sessionIDOffset = 7
		body := bytes.Clone(c.message.Bytes(c.open.Span))
		body[sessionIDOffset] = 0
		before, refusal := c.sender.conduct.lastOpen, c.receiver.conduct.counterProposal
		c.sender.conduct.lastOpen, c.receiver.conduct.counterProposal = body, nil
		if refusal != nil && c.knows(c.sender.fromStart() && c.sender.received(refusal.offset)) && c.breaks(bytes.Equal(body, before)) {
			c.blame(c.open.Span, "The %s sent the same Open again after it was refused with 1/4.", c.sender.name()).because("Refusal", refusal.mark, "")
		}
	},
}

var openProposalMissing = &Rule{
	ID: "open-proposal-missing", Citation: rfc("5440", "6.2"), Level: Should, Severity: Note,
	Summary:    "PCErr 1/4 without an OPEN object",
	Meaning:    "A speaker that calls an Open negotiable should say, in an OPEN object, which values it would accept.",
	Why:        "The peer has to guess, and has one more try.",
	UsualCause: "1/4 is sent where 1/3, not negotiable, is meant.",
	on:         onError,
	judge: func(c *check) {
		if !c.answer.has(negotiable) {
			return
		}
		if !c.receiver.opening.accepted {
			c.sender.conduct.counterProposal = &sent{c.at, c.offset}
			c.session.watchUntil(c.session.now)
		}
		if c.breaks(!c.message.Has(dissect.ClassOpen)) {
			c.blame(c.answer.span, "The %s calls the Open negotiable and proposes no other values.", c.sender.name())
		}
	},
}

// awaitedOpen returns the message since which the speaker has heard nothing from a peer that owes it an Open.
func (sp *speaker) awaitedOpen() (since mark, waiting bool) {
	if refusal := sp.conduct.counterProposal; refusal != nil {
		return refusal.mark, !sp.peer.opening.accepted
	}
	return sp.opening.mark, sp.opening.capabilities != nil && sp.peer.messages == 0
}

func (s *Session) checkSetUpWait(sp *speaker) {
	since, waiting := sp.awaitedOpen()
	if waiting && !sp.conduct.waitJudged && sp.conduct.farewell == nil && s.passed(since.time.add(keepWait).add(s.options.AnswerWindow)) {
		sp.conduct.waitJudged = true
		s.checkAt(sp, since).judge(openWaitExceeded)
	}
}

var openWaitExceeded = &Rule{
	ID: "open-wait-exceeded", Citation: rfc("5440", "6.2"), Level: Must, Severity: Note,
	Summary: "A side goes on waiting for an Open after its minute is up",
	Meaning: "When the OpenWait or KeepWait timer runs out, a speaker must send 1/2 or 1/7 and close the connection. " +
		"It is told once the answer window has passed as well.",
	Why:        "The stuck connection keeps a new one from being tried.",
	UsualCause: "The timer is not implemented, or is not restarted after PCErr 1/4.",
	on:         onError,
	judge: func(c *check) {
		if c.answer != nil {
			if c.answer.has(noOpenInTime) || c.answer.has(noKeepaliveInTime) {
				c.breaks(false)
			}
			return
		}
		if c.knows(c.sender.fromStart() && c.receiver.fromStart() && c.receiver.heard) && c.breaks(true) {
			c.blame(wholeMessage, "No Open followed this message in %s, and the %s neither sent a PCErr nor closed the connection.", seconds(keepWait), c.sender.name())
		}
	},
}

var openTimeoutUnfounded = &Rule{
	ID: "open-timeout-unfounded", Citation: rfc("5440", "7.15"), Level: Must, Severity: Warning,
	Summary:    "PCErr 1/2 or 1/7, though the awaited message came in time",
	Meaning:    "1/2 says that no Open came within a minute, and 1/7 that no Keepalive did. The sender had acknowledged that message in TCP.",
	Why:        "The session is refused, and the code sends engineers to the wrong side.",
	UsualCause: "The sender dropped a message that it could not parse, or did not stop its timer.",
	on:         onOtherError,
	judge: func(c *check) {
		sp, peer := c.sender, c.receiver
		var awaited string
		var came bool
		var arrival sent
		switch {
		case c.answer.has(noOpenInTime):
			awaited, came, arrival = "Open", peer.announced() != nil && sp.conduct.counterProposal == nil, peer.opening.sent
		case c.answer.has(noKeepaliveInTime):
			awaited, came, arrival = "Keepalive", sp.opening.accepted && peer.hasSent(dissect.MessageKeepalive), peer.last
		default:
			return
		}
		if !c.knows(sp.fromStart() && peer.fromStart() && sp.announced() != nil) {
			return
		}
		inTime := arrival.time.since(sp.opening.time) < keepWait-c.options.Grace
		if c.breaks(came && inTime && !peer.garbled && sp.hadTimeFor(arrival.offset)) {
			c.blame(c.answer.span, "Answered %s, but the %s's %s came in time.", spelled(c.answer.codes), peer.name(), awaited).
				because("Received", arrival.mark, "").observed(c.answer.codes)
		}
	},
}
