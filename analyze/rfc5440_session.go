package analyze

import (
	"fmt"

	"github.com/pcepdump/pcepdump/dissect"
)

var sessionRules = []*Rule{
	sessionOpenFirst, sessionOpenRepeated, openUnanswered, openDeadTimer, sessionDeadTimer,
	sessionAfterClose, sessionDuplicate, sessionEndedWithoutClose, closeUnfounded,
}

var sessionOpenFirst = &Rule{
	ID: "session-open-first", Citation: rfc("5440", "6.2"), Level: Must, Severity: Error, Errors: codes(code(1, 1), code(25, 2)),
	Summary:    "A message before the sender's Open",
	Meaning:    "A side's first message must be an Open or, for PCEPS, a StartTLS. Only a PCErr may come before it.",
	Why:        "The receiver must refuse the session.",
	UsualCause: "The sender kept its session state across a TCP reconnect.",
	on:         onMessage, repeat: habit,
	judge: func(c *check) {
		t := c.message.Type
		if c.sender.hasSentAny(1<<dissect.MessageOpen|1<<dissect.MessageStartTLS) || t == dissect.MessagePCErr {
			return
		}
		if c.knows(c.sender.fromStart()) && c.breaks(t != dissect.MessageOpen && !isStartTLS(c.message)) {
			c.blame(wholeMessage, "The %s sent a %s before its Open.", c.sender.name(), t)
		}
	},
}

var sessionOpenRepeated = &Rule{
	ID: "session-open-repeated", Citation: rfc("5440", "6.2"), Level: Must, Severity: Warning,
	Summary:    "An Open on a session that is already up",
	Meaning:    "A second Open is legal only while the first is being negotiated. After one, the capabilities count as unknown.",
	Why:        "The two ends may now disagree on timers and capabilities.",
	UsualCause: "An attempt to change a setting without closing the session.",
	on:         onOpen, repeat: habit, allows: codes(code(1, 0), code(9, 0)),
	judge: func(c *check) {
		if c.breaks(c.session.established()) {
			c.blame(wholeMessage, "The %s sent another Open after the session was up.", c.sender.name()).
				because("Accepted Open", c.sender.opening.mark, "")
		}
	},
}

var openUnanswered = &Rule{
	ID: "open-unanswered", Citation: rfc("5440", "6.2"), Level: Must, Severity: Warning,
	Summary:    "An Open gets neither a Keepalive nor a PCErr",
	Meaning:    "The receiver of an Open must accept it with a Keepalive or refuse it with a PCErr, within the minute of the KeepWait timer.",
	Why:        "The session never comes up.",
	UsualCause: "The listener accepts TCP while its PCEP process is stuck or not configured for this peer.",
	judge: func(c *check) {
		theirs := &c.receiver.opening
		if c.knows(theirs.answered || c.sender.fromStart() && c.receiver.sinceOpen && c.sender.received(theirs.offset)) && c.breaks(!theirs.answered) {
			c.blame(wholeMessage, "The %s neither accepted nor refused this Open in %s.", c.sender.name(), seconds(keepWait))
		}
	},
}

var openDeadTimer = &Rule{
	ID: "open-dead-timer", Citation: rfc("5440", "7.3"), Level: Should, Severity: Note,
	Summary:    "A dead timer that does not suit the Keepalive interval",
	Meaning:    "With Keepalive 0 the dead timer should be 0 too. Otherwise it has to be longer than the interval; four times is recommended.",
	Why:        "The peer may declare a healthy session dead.",
	UsualCause: "One timer was configured and the other left at its default.",
	on:         onOpen, repeat: habit, allows: codes(code(1, 3), code(1, 4)),
	judge: func(c *check) {
		if o := c.open; c.breaks(o.DeadTimer != 0 && (o.Keepalive == 0 || o.DeadTimer <= o.Keepalive)) {
			c.blame(o.Span, "The Open has a dead timer of %d s with a Keepalive interval of %d s.", o.DeadTimer, o.Keepalive)
		}
	},
}

var sessionDeadTimer = &Rule{
	ID: "session-dead-timer", Citation: rfc("5440", "7.3"), Level: Advisory, Severity: Warning,
	Summary: "A side is silent for longer than its own dead timer",
	Meaning: "A side announces how long it may be silent, and any message restarts that time. " +
		"The finding stands at its last message before the silence. It does not apply with Keepalive 0.",
	Why:        "The peer may drop the session, and with it every delegation.",
	UsualCause: "The Open announces timers that the sender does not use, or its process stalled.",
	on:         onSilence, repeat: habit,
	judge: func(c *check) {
		sp := c.sender
		limit := sp.deadTimer()
		if limit != 0 && c.knows(sp.epoch == sp.silence.epoch) && c.breaks(c.session.now.since(sp.silence.since) > limit) {
			c.blame(wholeMessage, "After this message the %s was silent for longer than the dead timer of %s that it announced.", sp.name(), seconds(limit)).
				because("Open", sp.opening.mark, "")
		}
	},
}

var sessionAfterClose = &Rule{
	ID: "session-after-close", Citation: rfc("5440", "6.8"), Level: Must, Severity: Warning,
	Summary:    "A message after the session was closed",
	Meaning:    "Neither side may send anything after a Close. A message that crossed the peer's Close is no fault.",
	Why:        "The message is lost, and the sender may believe that it took effect.",
	UsualCause: "A send queue that is not emptied on Close.",
	on:         onMessage, repeat: habit,
	judge: func(c *check) {
		closed := c.sender.closed
		if theirs := c.receiver.closed; closed == nil && theirs != nil && c.sender.hadTimeFor(theirs.offset) {
			closed = theirs
		}
		if (closed != nil || c.message.Type == dissect.MessageClose) && c.breaks(closed != nil) {
			c.blame(wholeMessage, "The %s sent a %s after the session was closed.", c.sender.name(), c.message.Type).
				because("Close", closed.mark, "")
		}
	},
}

var sessionDuplicate = &Rule{
	ID: "session-duplicate", Citation: rfc("5440", "7.15"), Level: Must, Severity: Warning,
	Summary: "A second session between the same two peers",
	Meaning: "Two peers may have one session at a time. It is told once the first session proves to be alive still, " +
		"or the peer answers Error-Type 9: a reconnect after a crash is no fault.",
	Why:        "The receiver must keep the first session and ignore the second.",
	UsualCause: "The peer is configured twice, or two processes share an address.",
	on:         onMessage, repeat: habit, allows: codes(code(9, 0)),
	judge: func(c *check) {
		first, second := c.session, c.session.younger
		refused := c.session.elder != nil && len(c.message.Errors) > 0 && len(c.message.Errors[0].Errors) > 0 && c.message.Errors[0].Errors[0].Code.Type == 9
		if refused {
			first, second = c.session.elder, c.session
		}
		if second == nil {
			if c.message.Type == dissect.MessageOpen && c.session.elder == nil {
				c.breaks(false)
			}
			return
		}
		opener := &second.speakers[0]
		sameHost := first.Address(c.sender.side).Addr() == second.Address(0).Addr()
		outlived := sameHost && c.at.time.since(opener.opening.time) >= c.options.Grace
		if first.over || !second.conn.Handshake || opener.opening.capabilities == nil || !refused && (!outlived || second.over) {
			return
		}
		first.younger, second.elder = nil, nil
		about := second.checkAt(opener, opener.opening.mark)
		about.rule = c.rule
		about.breaks(true)
		about.blame(wholeMessage, "The %s opened a second session while session %d was alive.", opener.name(), first.id).
			because("First session", first.first, "")
	},
}

var sessionEndedWithoutClose = &Rule{
	ID: "session-ended-without-close", Citation: rfc("5440", "6.8"), Level: Advisory, Severity: Note,
	Summary:    "The connection ended with no Close",
	Meaning:    "A side that ends a session sends a Close first, or a PCErr that says why. The finding shows the last message that it received.",
	Why:        "A peer that vanishes has often crashed on that message.",
	UsualCause: "The process was killed, or failed.",
	on:         onDisconnect | onClose,
	judge: func(c *check) {
		sp := c.sender
		explained := sp.lastError != 0 && sp.lastError == sp.last.message || c.receiver.lastError != 0 && c.receiver.lastError == c.session.last.message
		if c.close != nil || explained {
			c.breaks(false)
			return
		}
		noneLost := sp.unbrokenSince(sp.silence.epoch) && c.receiver.unbrokenSince(c.receiver.silence.epoch)
		if c.knows(noneLost && !c.session.unreadable()) && c.breaks(true) {
			c.blame(wholeMessage, "The %s ended the connection without a Close.", sp.name()).
				because("Last received", c.receiver.last.mark, "")
		}
	},
}

var closeUnfounded = &Rule{
	ID: "close-unfounded", Citation: rfc("5440", "7.17"), Level: Advisory, Severity: Warning,
	Summary:    "The capture disproves the reason in a Close",
	Meaning:    "The dead timer had not run out, or the peer had sent nothing malformed or unknown.",
	Why:        "The reason sends engineers to the wrong side.",
	UsualCause: "The sender failed to parse a legal message, or did not read its socket in time.",
	on:         onClose,
	judge: func(c *check) {
		if c.close.Reason < dissect.CloseDeadTimer || c.close.Reason > dissect.CloseUnknownMessages || !c.knows(c.receiver.sinceOpen) {
			return
		}
		if truth := c.closeDisproof(); c.breaks(truth != "") {
			c.blame(c.close.Span, "Closed with reason %d (%s), but %s.", uint8(c.close.Reason), c.close.Reason, truth).
				because("Last received", c.receiver.last.mark, "")
		}
	},
}

// closeDisproof returns, as a clause, what the capture shows against the reason of a Close.
func (c *check) closeDisproof() string {
	peer := c.receiver
	switch c.close.Reason {
	case dissect.CloseDeadTimer:
		heard := peer.last
		if !c.sender.received(heard.offset) {
			heard = peer.previous
		}
		quiet := c.at.time.since(heard.time)
		nearMiss := peer.silence.lastLong != 0 && c.session.now.since(peer.silence.lastLong) <= c.options.AnswerWindow
		switch limit := peer.deadTimer(); {
		case peer.announced() == nil || !c.sender.received(heard.offset) || nearMiss:
		case peer.announced().Keepalive == 0:
			return "the " + peer.name() + " announced that it sends no Keepalives"
		case quiet < limit-c.options.Grace:
			return fmt.Sprintf("the %s was heard %s earlier, and its dead timer is %s", peer.name(), seconds(quiet), seconds(limit))
		}
	case dissect.CloseMalformed:
		if !peer.garbled && !peer.oddity && !peer.blamed {
			return "no fault was found in any message from the " + peer.name()
		}
	case dissect.CloseUnknownRequests:
		if !peer.hasSentAny(^negotiationTypes) {
			return "the " + peer.name() + " sent no request or reply"
		}
	case dissect.CloseUnknownMessages:
		if !peer.hasSentAny(^baseTypes) {
			return "every message from the " + peer.name() + " was of a type in RFC 5440"
		}
	}
	return ""
}
