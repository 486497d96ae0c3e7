package anonymize

import (
	"bytes"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/pcepdump/pcepdump/internal/evidence/tape"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

const (
	// patience is how many bytes may pass while a segment waits for the rest of its
	// message, or a message for a retransmission. Later than that, the bytes are blanked.
	patience = 16 << 20
	// overhead is what a waiting segment or a remembered message costs besides its bytes.
	overhead = 256
	// blockBits sizes the blocks of sequence numbers by which messages are found.
	blockBits = 10
)

// streams puts cleaned messages back into the segments that they came in, however
// those were cut, ordered or repeated.
type streams struct {
	release func(*tape.Entry)
	blanked blanks

	waiting      []*waitingEntry
	waitingBytes int
	// recent becomes earlier when it is full.
	recent, earlier map[block][]*stretch
	recentBytes     int
}

type block struct {
	direction
	number uint32
}

// A stretch is a part of a stream that may be shown as clean: a message, or the first headers of one that is not whole.
type stretch struct {
	start           uint32
	original, clean []byte
	// next is where a message begins or, if these headers are unfinished, where they go on.
	next       uint32
	unfinished bool
}

type waitingEntry struct {
	tape.Entry
	clean   []byte
	covered []bool
	left    int // bytes not covered
}

func newStreams(blanked blanks, release func(*tape.Entry)) *streams {
	return &streams{release: release, blanked: blanked, recent: map[block][]*stretch{}}
}

func (s *streams) addMessage(d direction, start uint32, original, clean []byte) {
	both := slices.Concat(original, clean)
	s.remember(d, &stretch{start: start, original: both[:len(original)], clean: both[len(original):], next: start + uint32(len(original))})
}

func (s *streams) remember(d direction, st *stretch) {
	if s.recentBytes += len(st.original) + overhead; s.recentBytes > patience {
		s.earlier, s.recent, s.recentBytes = s.recent, map[block][]*stretch{}, 0
	}
	for number := range blocks(st.start, int(st.next-st.start)+1) {
		s.recent[block{d, number}] = append(s.recent[block{d, number}], st)
	}
}

// blocks yields those that hold a run of sequence numbers, which may wrap.
func blocks(start uint32, length int) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for at, end := uint64(start)>>blockBits<<blockBits, uint64(start)+uint64(length); at < end && yield(uint32(at)>>blockBits); {
			at += 1 << blockBits
		}
	}
}

// within yields the stretches of a block, the latest first.
func (s *streams) within(b block) iter.Seq[*stretch] {
	return func(yield func(*stretch) bool) {
		for _, stretches := range [...][]*stretch{s.recent[b], s.earlier[b]} {
			for _, st := range slices.Backward(stretches) {
				if !yield(st) {
					return
				}
			}
		}
	}
}

// addEntry takes an entry before its messages come, and releases the earlier ones that are complete.
func (s *streams) addEntry(e *tape.Entry) {
	for len(s.waiting) > 0 && (s.cover(s.waiting[0]) || s.waitingBytes > patience) {
		s.releaseFirst()
	}
	w := &waitingEntry{Entry: tape.Entry{Clock: e.Clock}}
	if !e.IsClock() {
		size := len(e.Segment.Payload)
		w.Segment, w.Packets = e.Segment, make([]capture.Packet, 1)
		w.Segment.Payload, w.clean, w.covered, w.left = bytes.Clone(e.Segment.Payload), make([]byte, size), make([]bool, size), size
	}
	s.waiting, s.waitingBytes = append(s.waiting, w), s.waitingBytes+len(w.clean)+overhead
}

func (s *streams) flush() {
	for len(s.waiting) > 0 {
		s.cover(s.waiting[0])
		s.releaseFirst()
	}
}

func (w *waitingEntry) place() (d direction, start uint32) {
	if start = w.Segment.Seq; w.Segment.Flags&reassembly.SYN != 0 {
		start++
	}
	return direction{w.Segment.Src, w.Segment.Dst}, start
}

// cover fills in what is known of a segment, and reports whether that is all of it.
func (s *streams) cover(w *waitingEntry) bool {
	d, start := w.place()
	for number := range blocks(start, len(w.clean)) {
		for st := range s.within(block{d, number}) {
			if w.left == 0 {
				return true
			}
			w.paint(st, start)
		}
	}
	return w.left == 0
}

// paint goes by the bytes as well as their numbers, which another connection of the same two ends may have too.
func (w *waitingEntry) paint(st *stretch, start uint32) {
	shift := int(int32(st.start - start))
	from, to := max(shift, 0), min(shift+len(st.original), len(w.clean))
	if from >= to || !bytes.Equal(w.Segment.Payload[from:to], st.original[from-shift:to-shift]) {
		return
	}
	for i := from; i < to; i++ {
		if !w.covered[i] {
			w.clean[i], w.covered[i] = st.clean[i-shift], true
			w.left--
		}
	}
}

func (s *streams) releaseFirst() {
	w := s.waiting[0]
	s.waiting[0], s.waiting, s.waitingBytes = nil, s.waiting[1:], s.waitingBytes-len(w.clean)-overhead
	if d, start := w.place(); w.Segment.Flags&reassembly.SYN != 0 {
		s.remember(d, &stretch{start: start, next: start})
	}
	if w.left > 0 {
		s.keepHeaders(w)
	}
	if w.left > 0 {
		s.blanked.add("bytes that are in no whole message", w.left, w.Segment.Frame)
	}
	w.Segment.Payload = w.clean
	s.release(&w.Entry)
}

// keepHeaders keeps the common header and the first object header of each message that lost its rest. Zeros
// would be a fault of the sender's, and after a gap would cast doubt on the message before.
func (s *streams) keepHeaders(w *waitingEntry) {
	d, start := w.place()
	for i, b := range w.Segment.Payload {
		if w.covered[i] {
			continue
		}
		at := start + uint32(i)
		for st := range s.within(block{d, at >> blockBits}) {
			if st.next != at {
				continue
			}
			if header := st.continued(b); header != nil {
				s.remember(d, header)
				w.clean[i], w.covered[i] = b, true
				w.left--
			}
			break
		}
	}
}

// continued returns the headers that b begins or goes on with at st.next, or nil if it can be none.
func (st *stretch) continued(b byte) *stretch {
	const version1, lastType = 0x20, 13
	headers := []byte{b}
	if st.unfinished {
		headers = slices.Concat(st.original, headers)
	}
	if headers[0] != version1 || len(headers) > 1 && headers[1] > lastType {
		return nil
	}
	next := &stretch{start: st.next + 1 - uint32(len(headers)), original: headers, clean: headers, next: st.next + 1, unfinished: true}
	if len(headers) >= headerSize {
		if length := int(binary.BigEndian.Uint16(headers[2:])); len(headers) >= min(length, 2*headerSize) {
			next.next, next.unfinished = next.start+uint32(max(length, len(headers))), false
		}
	}
	return next
}
