package reassembly

import "time"

// The kinds of Event that tell what TCP itself did. They state what the packets
// show, and leave it to the caller to say how long is too long.
//
// A connection may have these events and no Message, so an event does not make
// it a PCEP session. A connection to itself has Ends[0] == Ends[1]; all its
// packets are from Side 0, and its other direction is reported as Gaps.
//
// The first four tell of the handshake. They come only for a connection made to
// a PCEP port (see [Assembler.AddPorts]), and before any Message but one that a
// SYN carries. A session may thus have none: on another port, or if the capture
// started late. What precedes Ended says how an attempt went:
//
//	Attempted Accepted Established   TCP is up; without a Message, it carried no PCEP
//	Attempted Refused                it was reset
//	Attempted ... Quiet              no answer was captured until the last Quiet
//	Attempted, and no Quiet          the capture cannot say
//	Attempted Accepted               the caller was not seen to complete the handshake
//	Attempted Established            it was accepted, and the capture lacks the answer
//
// The last is how a capture of only the caller's direction shows itself. In such
// a capture a refusal looks like no answer, which only the other connections of
// the same two addresses can reveal. A Blind event may hide an answer too.
const (
	// Attempted is a SYN from From, with Evidence.Signature. It comes again for
	// each SYN with the same sequence number until there is an answer, except
	// within 750 ms of the last, which is too soon for TCP. A SYN with another
	// number is another Connection, and the earlier one ends as Replaced: some
	// PCCs never repeat a SYN, and try afresh instead. A mirror's later copy of an
	// unanswered SYN counts as a repeat.
	//
	// A SYN on the addresses and ports of an open connection is reported once it is
	// answered or followed by another. The old ACK that it may draw, and the
	// caller's reset of that, are not reported and are no refusal.
	Attempted EventKind = iota + Ended + 1
	// Accepted is the first SYN-ACK, from From, with Evidence.Signature. No
	// Attempted precedes it if the SYN was not captured.
	Accepted
	// Refused is a reset from From that answers a SYN. It takes the place of Reset,
	// and Ended follows at once, as Closed. No Attempted precedes it if the SYN was
	// not captured. A reset that follows Accepted is a Reset.
	Refused
	// Established is the first packet after the SYNs, from either side, that is no
	// reset. It shows that the handshake was completed.
	Established

	// WindowShut says that From's receive window holds its peer back, for Cause
	// ZeroWindow or SmallWindow. It comes again only if the Cause changes. The
	// state lasts until WindowOpened from the same side, or Ended. It does not say
	// that the peer has anything to send.
	WindowShut
	// WindowOpened ends a WindowShut of From.
	WindowOpened

	// Unacknowledged says that From's stream is stuck at Offset: its peer does not
	// get, or does not acknowledge, the bytes from there on. Cause is Resent or
	// Undelivered, by the side of the trouble that the capture is on. Evidence has
	// Since, Size, Outstanding, Largest and PathAlive. The state lasts until
	// Recovered of the same side, or Ended, and meanwhile the event comes again
	// with newer Evidence. Window probes are not reported.
	//
	// A black hole for large packets has PathAlive, and Size (or, where that is 0,
	// Outstanding) above Largest. Without PathAlive, the path or the peer may be
	// down altogether.
	Unacknowledged
	// Recovered ends an Unacknowledged of From: its peer has acknowledged the
	// bytes that were stuck.
	Recovered

	// CutShort says that From's stream ended inside a message, of which the capture
	// lost nothing. Data is all that came of it, and Evidence has Size, Began and
	// Since. With Cause Closed, From ended the stream itself, and its Finished or
	// Reset is the next event. With Aborted, its peer reset the connection first,
	// and Ended is next. There is none when the input just stops, when the
	// message's start was only guessed, or while From's stream is Unacknowledged.
	// A WindowShut of the peer may be why the rest was never sent.
	CutShort

	// Blind says that the capture may have missed any packet, of either side,
	// from Evidence.Since to Evidence.Until, for Cause Dropped or LinkDown. From
	// means nothing. It does not move the clock: Time is that of the connection's
	// latest event, and Frame that of its latest packet.
	//
	// It comes before every event later than Since, so events from before Until
	// may still follow. Since is never before Time: where the capture owns up to a
	// loss only afterwards, the sequence numbers have already shown as a Gap
	// whatever bytes were lost up to then. Spans may touch or overlap. One outage
	// is usually two, reported as it begins and as it ends. After Blind there is no
	// Quiet until a packet from Until or later shows what the connection lost.
	Blind
)

// The causes of WindowShut.
const (
	// ZeroWindow is a window of 0.
	ZeroWindow Cause = iota + 32
	// SmallWindow is one under both 1460 bytes and half of the widest that its side
	// has offered, into which a sender may decline to send (RFC 9293 §3.8.6.2.1).
	// Short messages still pass, so it can explain a silence but proves no stall.
	// It is reported only if the handshake shows the window's scale.
	SmallWindow
)

// The causes of Unacknowledged.
const (
	// Resent says that the capture holds the bytes, and saw them sent again after
	// 2 s or more with no acknowledgement. Their Messages have been reported,
	// though the peer may never have had them. It takes both directions to tell.
	Resent Cause = iota + 40
	// Undelivered says that the bytes never passed the capture, that later packets
	// from their sender did, and that the peer still lacked them 10 s later. That
	// is the network's loss and not the capture's, so there is no Gap. The event may
	// take 60 s to come, while the connection's other events wait, but it is
	// dated at the first of those later packets. From's later Messages wait, as they
	// do in its peer's TCP: they are reported, at that time, if the hole is ever
	// filled. All other events go on.
	Undelivered
)

// Aborted is a cause of CutShort: the sender's peer reset the connection.
const Aborted Cause = 48

// The causes of Blind.
const (
	Dropped  Cause = iota + 56 // the capture dropped packets
	LinkDown                   // its interface was down or had no carrier
)

// Evidence is the particulars of an Event. Each kind names the fields that it
// sets, and the others are zero. Sizes are bytes of TCP payload.
type Evidence struct {
	// Signature is that of the SYN or SYN-ACK.
	Signature Signature
	// PathAlive says that packets have passed in both directions since the stream
	// got stuck. It is always set for Undelivered. For Resent, it says that the
	// peer spoke at least 10 s ago, and has not had to repeat itself.
	PathAlive bool

	// Since is when the state began. For Resent, that is when the bytes were first
	// sent or, if later, when the peer last acknowledged any. For Undelivered it is
	// the earliest that they can have been sent, which may be long before Time. For
	// CutShort it is the time of Began. Until is the end of a Blind span.
	Since, Until time.Time
	// Began is the packet that brought the first byte of a message cut short.
	Began Frame

	// Size is that of the segment that is Resent, and 0 for Undelivered. For
	// CutShort it is the length in the message's header, or 0 if that was cut too.
	Size int
	// Outstanding is how much From has sent beyond Offset.
	Outstanding int
	// Largest is From's largest segment that its peer has acknowledged, or 0.
	// Offload can show segments larger than they were on the wire.
	Largest int
}

// testify reports an event that has Evidence.
func (c *conn) testify(kind EventKind, from Side, cause Cause, at *moment, evidence Evidence) {
	e := c.newEvent(kind, from, cause, at)
	e.Evidence = &evidence
	c.a.handle(e)
}

// settleUndecided lets out a message that must come before an event of a later time.
func (c *conn) settleUndecided() {
	if c.undecided != nil {
		c.settleSearch(c.undecided.from)
	}
}

// reportCutShort reports the part of a message that a side's stream ends in, if any.
func (c *conn) reportCutShort(side Side, cause Cause, at *moment) {
	f, s := c.messageFramer(side), &c.streams[side]
	if f.mode != framing || len(f.partial) == 0 || f.trust < proven || s.progress.stuck != nil ||
		c.messages == 0 && f.partial[0] != versionByte {
		return
	}
	e := c.newEvent(CutShort, side, cause, at)
	e.Data, e.Offset = f.partial, s.next
	e.Evidence = &Evidence{Began: f.began, Since: f.beganAt.time()}
	if len(f.partial) >= headerSize {
		e.Evidence.Size = lengthOf(f.partial)
	}
	c.a.handle(e)
	f.partial = nil
}
