package analyze

import (
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

// An epoch counts the gaps in one direction. A fact is stamped with the epoch
// in which it was seen, and proves nothing in a later one.
type epoch int32

// noEpoch stamps a fact that is in doubt.
const noEpoch epoch = -1

// A speaker is one end of a session: what it has said, and how much of that the
// capture holds.
type speaker struct {
	session *Session
	side    reassembly.Side
	peer    *speaker

	epoch     epoch
	gaps      int     // those that the capture is to blame for
	lastGap   instant // when the latest epoch began
	lateStart bool
	// sinceOpen says that every message since its Open was seen and understood.
	sinceOpen bool
	// heard says that the capture holds this direction at all.
	heard bool

	acked      int64 // of the peer's stream
	ackCount   int
	recentAcks queue[ack]
	// unackedSince is when it began to wait for the peer's next acknowledgement.
	unackedSince instant
	digested     int64 // acked at least the grace period ago

	messages       int
	last, previous sent
	silence        silence
	opening        opening
	closed         *sent // its Close
	lastError      MessageID
	sentTypes      uint32
	overloaded     *overload
	conduct        conduct

	// asPCC is the state that it reports. Only between two PCEs do both ends have any.
	asPCC              lspTable
	srpIDs, requestIDs idSet
	// lostRequest says that it sent a request that could not be read.
	lostRequest bool
	answers     AnswerTimes

	// What a complaint about its messages could rest on.
	claims  claims
	doubted ruleSet // rules that it broke, or was not shown to keep
	oddity  bool    // a message with a quirk
	blamed  bool    // a finding that is more than a note
	garbled bool    // a message that is malformed or of an unknown type
}

// sent is a message and its position in the TCP stream.
type sent struct {
	mark
	offset int64
}

type ack struct {
	offset int64
	time   instant
}

// ackResolution bounds recentAcks: acknowledgements this close count as the last of them.
const ackResolution = instant(time.Millisecond)

// slowDelivery is longer than any delayed acknowledgement: TCP had to send again.
const slowDelivery = time.Second

func (sp *speaker) acknowledge(offset int64) {
	now := sp.session.now
	if waited := sp.peer.unackedSince; waited != 0 && now.since(waited) > slowDelivery {
		sp.session.restartWaits(sp.peer, sp.acked, offset)
	}
	if sp.peer.unackedSince = now; offset >= sp.peer.last.offset {
		sp.peer.unackedSince = 0
	}
	sp.heard, sp.acked = true, offset
	sp.ackCount++
	if sp.recentAcks.len() > 0 && sp.recentAcks.last().time/ackResolution == now/ackResolution {
		*sp.recentAcks.last() = ack{offset, now}
		return
	}
	sp.digest()
	sp.recentAcks.push(ack{offset, now})
}

func (sp *speaker) digest() {
	s := sp.session
	for sp.recentAcks.len() > 0 && s.now.since(sp.recentAcks.first().time) >= s.options.Grace {
		sp.digested = sp.recentAcks.pop().offset
	}
}

// received reports whether it has acknowledged its peer's stream up to offset.
func (sp *speaker) received(offset int64) bool { return sp.ackCount > 0 && sp.acked >= offset }

// alwaysKnown is the offset of a fact that the peer needed no message to learn.
const alwaysKnown = -1 << 63

// hadTimeFor reports whether it had acknowledged its peer's stream up to offset
// at least the grace period ago. If not, what it sends now may have crossed that
// part on the wire.
func (sp *speaker) hadTimeFor(offset int64) bool {
	sp.digest()
	return sp.digested >= offset
}

func (sp *speaker) noteGap(cause reassembly.Cause, shown instant) {
	sp.lastGap = max(sp.lastGap, shown)
	if cause != reassembly.LateStart {
		sp.gaps++
		sp.loseTrack()
		return
	}
	sp.lateStart = true
	// The bytes before the capture hide nothing that happened during it,
	// unless the peer has been acknowledging more of them.
	if sp.heard || sp.peer.ackCount > 1 {
		sp.loseTrack()
	}
}

// loseTrack begins a new epoch: the speaker may have said anything.
func (sp *speaker) loseTrack() {
	sp.epoch++
	sp.lastGap = max(sp.lastGap, sp.session.now)
	sp.sinceOpen = false
	sp.opening.interrupt()
	sp.session.agree()
}

// fromStart reports that the capture holds every byte that it has sent.
func (sp *speaker) fromStart() bool { return !sp.lateStart && sp.epoch == 0 }

// recentlyWhole reports that nothing it sent within the answer window is missing.
func (sp *speaker) recentlyWhole() bool {
	s := sp.session
	return sp.sinceOpen || sp.heard && (sp.fromStart() || s.now.since(sp.lastGap) > s.options.AnswerWindow)
}

// unbrokenSince reports that its direction is captured, with no gap since the stamp.
func (sp *speaker) unbrokenSince(stamp epoch) bool { return sp.heard && sp.epoch == stamp }

func (sp *speaker) name() string {
	if sp.session.Role(sp.side) == PCC {
		return "PCC"
	}
	return "PCE"
}
