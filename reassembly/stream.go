package reassembly

// A stream is one direction of a connection. Its positions are offsets from
// the first byte that it is known to have, and a FIN takes one.
type stream struct {
	// origin is the sequence number of offset 0, once anchored. It is proven if a SYN gave it.
	origin           uint32
	anchored, proven bool

	// next is the first offset that has been neither delivered nor declared a gap.
	next int64
	// high is the furthest offset that any packet has shown.
	high int64
	// peerHas is the furthest offset that the peer has acknowledged, and
	// peerReported the furthest that an event has said so of.
	peerHas, peerReported int64
	finished              bool

	heard     bool // a packet of this direction has been captured
	lastHeard instant
	// uncaptured says that a hole was waited for in vain, and nothing has ever been heard.
	uncaptured bool

	window   window
	progress progress
	head     head

	// ahead holds the held packets that have bytes, the lowest first.
	ahead packetHeap
	// earlyAcks holds the peer's acknowledgements of bytes not yet delivered, rising.
	earlyAcks []earlyAck
	// lastAck is when the peer last said how much it has while packets were held,
	// and lastBareAck when it did so without data.
	lastAck, lastBareAck instant
	// completed is the last packet to arrive of those whose bytes have been delivered.
	completed moment

	lastGap gapMark
	framer  framer
}

type earlyAck struct {
	offset int64
	at     instant
}

// offset places a sequence number, on the assumption that it is within 2 GiB of the stream.
func (s *stream) offset(seq uint32) int64 {
	return s.high + int64(int32(seq-s.origin-uint32(s.high)))
}

func (s *stream) anchor(seq uint32) {
	if !s.anchored {
		s.origin, s.anchored = seq, true
	}
}

// covers reports whether seq is in what has been seen of the stream, give or take.
func (s *stream) covers(seq uint32, before, after int64) bool {
	offset := s.offset(seq)
	return s.anchored && offset >= max(-before, s.high-maxJump) && offset <= s.high+after
}

// reaches reports whether seq may be in the stream, within reach of what has been seen.
func (s *stream) reaches(seq uint32, reach int64) bool {
	if s.proven {
		return s.covers(seq, 1, reach)
	}
	return !s.anchored || s.covers(seq, reach, reach)
}

// mayStartAt reports whether seq can be that of the stream's first byte.
func (s *stream) mayStartAt(seq uint32) bool {
	if s.proven {
		return seq == s.origin
	}
	return !s.anchored || s.origin-seq <= openingSize
}

// firstAckOfHole returns the peer's first acknowledgement of the byte at next.
func (s *stream) firstAckOfHole() (earlyAck, bool) {
	for ; len(s.earlyAcks) > 0; s.earlyAcks = s.earlyAcks[1:] {
		if s.earlyAcks[0].offset > s.next {
			return s.earlyAcks[0], true
		}
	}
	return earlyAck{}, false
}
