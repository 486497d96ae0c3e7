package track

import "time"

// acknowledgements is how much of its peer's stream a speaker has received, and since when.
type acknowledgements struct {
	acked      int64
	ackCount   int
	recentAcks queue[ack]
	// nextAckEntry is when an acknowledgement gets an entry of its own again.
	nextAckEntry Instant
	// digested was acknowledged at least the grace period ago.
	digested ack
	// unackedSince is when it began to wait for the peer's next acknowledgement.
	unackedSince Instant
}

type ack struct {
	offset int64
	time   Instant
}

// acksPerGrace bounds recentAcks: those in one such part of the grace count as the last of them.
const acksPerGrace = 64

// slowDelivery is longer than any delayed acknowledgement: TCP had to send again.
const slowDelivery = time.Second

// alwaysKnown is the offset of what the peer needed no message to learn.
const alwaysKnown = -1 << 63

func (sp *Speaker) acknowledge(offset int64) {
	now := sp.Session.Now
	if waited := sp.Peer.unackedSince; waited != 0 && now.Since(waited) > slowDelivery {
		sp.Session.restartWaits(sp.Peer, sp.acked, offset)
	}
	if sp.Peer.unackedSince = now; offset >= sp.Peer.Last.Offset {
		sp.Peer.unackedSince = 0
	}
	sp.Heard, sp.acked = true, offset
	sp.ackCount++
	if sp.recentAcks.len() > 0 && (now < sp.nextAckEntry || sp.Backlogged()) {
		*sp.recentAcks.last() = ack{offset, now}
		return
	}
	sp.digest()
	sp.recentAcks.push(ack{offset, now})
	sp.nextAckEntry = now.Add(sp.Session.Network.Grace / acksPerGrace)
}

// assumeReceived lets its next message answer its peer's stream up to offset. They may still have crossed.
func (sp *Speaker) assumeReceived(offset int64) {
	sp.acked, sp.Peer.unackedSince = offset, 0
	sp.ackCount++
}

func (sp *Speaker) digest() {
	s := sp.Session
	for sp.recentAcks.len() > 0 && s.Now.Since(sp.recentAcks.first().time) >= s.Network.Grace && !sp.Backlogged() {
		sp.digested = sp.recentAcks.pop()
	}
}

// Received reports whether it has acknowledged its peer's stream up to offset.
func (sp *Speaker) Received(offset int64) bool { return sp.ackCount > 0 && sp.acked >= offset }

// AcknowledgementLost reports that its data has long been neither acknowledged nor sent
// again, so that the capture lacks packets of its peer.
func (sp *Speaker) AcknowledgementLost() bool {
	const firstRetransmission = 3 * time.Second // RFC 6298 §5.7
	return sp.unackedSince != 0 && sp.Session.Now.Since(sp.unackedSince) > firstRetransmission && !sp.Unacknowledged()
}

// HadTimeFor reports whether it had acknowledged its peer's stream up to offset
// at least the grace period ago, and before any backlog. If not, what it sends now may
// have crossed that part on the wire.
func (sp *Speaker) HadTimeFor(offset int64) bool {
	sp.digest()
	return sp.digested.offset >= offset
}

// learnt returns answer, which rests on the peer's stream up to offset, or else Crossed.
func (sp *Speaker) learnt(answer Certainty, offset int64) Certainty {
	if sp.HadTimeFor(offset) {
		return answer
	}
	return Crossed
}
