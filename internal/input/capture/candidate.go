package capture

import (
	"unsafe"

	"github.com/pcepdump/pcepdump/reassembly"
)

// A candidate is a connection on another port that has yet to show what it
// carries. Its segments are held, so that if it is PCEP it is seen whole.
type candidate struct {
	flow         flow
	portKey      uint16
	sides        [2]opening
	held         []heldSegment
	store        packetStore
	older, newer *candidate
}

type heldSegment struct {
	segment  reassembly.Segment
	carriers []Packet
}

func (c *candidate) observe(s *reassembly.Segment, from reassembly.Side) {
	seq := s.Seq
	if s.Flags&reassembly.SYN != 0 {
		seq++
		c.sides[from].prove(seq)
		if peer := &c.sides[from.Peer()]; s.Flags&reassembly.ACK != 0 && !peer.proven {
			peer.prove(s.Ack)
		}
	}
	c.sides[from].add(seq, s.Payload)
}

// isReplacedBy reports that s begins another connection between the same ends.
func (c *candidate) isReplacedBy(s *reassembly.Segment, from reassembly.Side) bool {
	side := &c.sides[from]
	if s.Flags&reassembly.SYN != 0 {
		return side.anchored && side.start != s.Seq+1
	}
	return side.proven && s.Seq-side.start > maxCandidateBytes && judgeOpening(s.Payload) == isPCEP
}

// isHopeless reports that no Open can come after s. One foreign direction is not
// enough: it may be the very fault that the other direction's PCErr is about.
func (c *candidate) isHopeless(s *reassembly.Segment) bool {
	a, b := &c.sides[0], &c.sides[1]
	refused := s.Flags&reassembly.RST != 0 && len(c.held) <= 1
	return refused || !a.anchored && !b.anchored || a.verdict == isForeign && b.verdict == isForeign
}

// footprint is the memory that c has taken for segments, in use or not.
func (c *candidate) footprint() int {
	return cap(c.store.bytes) + cap(c.store.packets)*int(unsafe.Sizeof(Packet{})) + cap(c.held)*int(unsafe.Sizeof(heldSegment{}))
}

// candidates is a table of bounded size that gives up its oldest entry first. It
// recycles entries, so that foreign connections cost no allocation.
type candidates struct {
	index          map[flow]*candidate
	byPorts        [1 << 16]uint16 // how many have each portKey
	oldest, newest *candidate
	spare          []*candidate
	footprint      int  // of all candidates, spare ones too
	shed           bool // a limit has cost a candidate its segments
}

// portKey is a hint, the same for both directions, that spares most packets a map lookup.
func portKey(src, dst uint16) uint16 { return src + dst }

func (t *candidates) mayHave(src, dst uint16) bool { return t.byPorts[portKey(src, dst)] != 0 }

func (t *candidates) start(f flow, s *reassembly.Segment) *candidate {
	if len(t.index) == maxCandidates {
		t.shed = true
		t.release(t.oldest)
	}
	c := t.takeSpare()
	if c == nil {
		c = new(candidate)
	}
	c.flow, c.portKey, c.sides, c.held = f, portKey(s.Src.Port(), s.Dst.Port()), [2]opening{}, c.held[:0]
	c.store.reset()
	if c.older, c.newer = t.newest, nil; c.older != nil {
		c.older.newer = c
	} else {
		t.oldest = c
	}
	t.newest, t.index[f] = c, c
	t.byPorts[c.portKey]++
	return c
}

// hold keeps a copy of s, unless c has reached its limit.
func (t *candidates) hold(c *candidate, s *reassembly.Segment, carriers []Packet) bool {
	if len(c.held) == maxCandidateSegments || len(c.store.bytes)+len(s.Payload)+totalBytes(carriers) > maxCandidateBytes {
		return false
	}
	before := c.footprint()
	held := heldSegment{*s, c.store.add(carriers)}
	held.segment.Payload = c.store.keep(s.Payload)
	c.held = append(c.held, held)
	t.footprint += c.footprint() - before
	for t.footprint > maxHeldBytes {
		if spare := t.takeSpare(); spare != nil {
			t.footprint -= spare.footprint()
		} else {
			t.shed = true
			t.release(t.oldest)
		}
	}
	return true
}

func (t *candidates) release(c *candidate) {
	if c.older != nil {
		c.older.newer = c.newer
	} else {
		t.oldest = c.newer
	}
	if c.newer != nil {
		c.newer.older = c.older
	} else {
		t.newest = c.older
	}
	c.older, c.newer = nil, nil
	delete(t.index, c.flow)
	t.byPorts[c.portKey]--
	t.spare = append(t.spare, c)
}

func (t *candidates) takeSpare() *candidate {
	last := len(t.spare) - 1
	if last < 0 {
		return nil
	}
	c := t.spare[last]
	t.spare[last], t.spare = nil, t.spare[:last]
	return c
}
