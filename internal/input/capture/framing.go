package capture

import (
	"bytes"
	"errors"
	"io"
	"time"
)

// maxTimeStep is how far apart, in seconds, the times of two neighbouring records
// may be for the second to be believed on sight.
const maxTimeStep = 24 * 60 * 60

// maxPadding is the most that writers put between a packet and the next record.
const maxPadding = 7

var (
	errZeros       = errors.New("zeros stand where a packet is due")
	errWrongLength = errors.New("the length of a packet is wrong")
	errOutOfStep   = errors.New("a packet does not end where the next begins")
)

type timestamp struct{ seconds, ticks uint32 }

// A recordHeader is what pcap and snoop say of each packet. With no more than
// four fields, it stays in registers.
type recordHeader struct {
	timestamp
	captured, wire uint32
	room           uint32 // for the packet and its padding
}

func (h recordHeader) isZero() bool { return h.seconds|h.ticks|h.captured|h.wire == 0 }

func (h recordHeader) isNear(other recordHeader) bool {
	return h.seconds-other.seconds+maxTimeStep <= 2*maxTimeStep
}

// fault returns why no writer can have written h, or nil.
func (h recordHeader) fault() error {
	switch {
	case h.room > maxRecordBytes:
		return tooLarge("a packet", h.room)
	case h.isZero():
		return errZeros
	case h.captured > h.room:
		return errWrongLength
	}
	return nil
}

// A framer splits pcap and snoop into records. Neither format marks where one
// ends, so a record is believed when a likely header follows it. Writers break
// every rule of the headers, so an unlikely one only calls for a further look.
type framer struct {
	in          *window
	parse       func(header []byte) recordHeader
	headerBytes int
	tick        time.Duration
	snapLength  uint32 // 0 if the file does not say

	previous recordHeader // zero before the first
	sloppy   bool         // a record that proved good had an unsound header
	broken   error        // is due after the record that was last returned
}

// isSound reports that h keeps the rules of its format.
func (f *framer) isSound(h recordHeader) bool {
	return h.captured > 0 && h.captured <= h.wire && h.wire <= maxRecordBytes &&
		h.room-h.captured <= maxPadding && time.Duration(h.ticks)*f.tick < time.Second
}

func (f *framer) isLikely(h, before recordHeader) bool {
	return (h.isNear(before) || before.isZero()) && f.isInStyle(h)
}

// isInStyle reports that h is sound, or no worse than this file's writer has been.
func (f *framer) isInStyle(h recordHeader) bool {
	return f.isSound(h) || f.sloppy && h.fault() == nil && h.wire <= maxRecordBytes
}

// nextRecord returns a record with its header. io.ErrUnexpectedEOF means that the last
// record is cut, and that nothing else is wrong.
func (f *framer) nextRecord() (recordHeader, []byte, error) {
	if f.broken != nil {
		return recordHeader{}, nil, f.broken
	}
	header, err := f.in.peek(f.headerBytes)
	if err != nil {
		return recordHeader{}, nil, err
	}
	h := f.parse(header)
	if err := h.fault(); err != nil {
		return h, nil, err
	}
	size := f.headerBytes + int(h.room)
	if _, err := f.in.peek(size); err != nil {
		return h, nil, f.explainEnd(h, err)
	}
	isPlain := h.room-h.captured <= maxPadding && (h.captured == h.wire || h.captured == f.snapLength)
	if !isPlain && f.findHeader(f.in.buffered()[f.headerBytes:size], h) >= 0 {
		return h, nil, errWrongLength // it has swallowed the records after it
	}
	if err := f.checkEnd(h, size); err != nil {
		return h, nil, err
	}
	record := f.in.buffered()[:size]
	f.in.skip(size)
	if !f.sloppy && f.in.isExhausted() && time.Duration(h.ticks)*f.tick > maxDisorder {
		h.ticks = 0 // no later packet can show that this fraction of a second is wrong
	}
	f.previous, f.sloppy = h, f.sloppy || !f.isSound(h)
	return h, record, nil
}

func (f *framer) time(h recordHeader) time.Time {
	return time.Unix(int64(h.seconds), int64(h.ticks)*int64(f.tick))
}

// ready reports that nextRecord has all that it may look at.
func (f *framer) ready() bool {
	b := f.in.buffered()
	if len(b) < f.headerBytes {
		return false
	}
	h := f.parse(b)
	size := f.headerBytes + int(min(h.room, maxRecordBytes))
	return len(b) >= size+f.headerBytes && f.isLikely(f.parse(b[size:]), h)
}

// explainEnd tells a cut record from one whose length runs past the end.
func (f *framer) explainEnd(h recordHeader, err error) error {
	if !errors.Is(err, io.ErrUnexpectedEOF) {
		return err
	}
	rest := f.in.buffered()[f.headerBytes:]
	if !f.isLikely(h, f.previous) || f.in.lineEnds.areCRLF() || len(rest) == padded(int(h.captured)) || f.findHeader(rest, f.previous) >= 0 {
		return errWrongLength
	}
	return err
}

// findHeader returns where b holds the header of a record that could follow h, or -1.
func (f *framer) findHeader(b []byte, h recordHeader) int {
	for at := 0; at+f.headerBytes <= len(b); at++ {
		found := f.parse(b[at:])
		if f.isSound(found) && (found.isNear(h) || h.isZero()) && found.captured >= ipv4HeaderBytes &&
			(found.captured == found.wire || found.captured == f.snapLength) {
			return at
		}
	}
	return -1
}

// checkEnd returns an error unless the record of h, which is buffered, ends where it says.
func (f *framer) checkEnd(h recordHeader, size int) error {
	// A live stream is not kept waiting for its next packet without cause.
	if len(f.in.buffered()) < size+f.headerBytes && (f.in.finite || f.in.lineEnds.areCRLF()) {
		_, _ = f.in.peek(size + f.headerBytes)
	}
	rest := f.in.buffered()[size:]
	if len(rest) < f.headerBytes {
		return f.checkLast(h, rest)
	}
	following := f.parse(rest)
	switch {
	case f.isLikely(following, h) || isPcap(rest):
		return nil
	case f.in.lineEnds.areCRLF() && !following.isNear(h) && !f.in.finite:
		return errOutOfStep // a further look could wait for ever
	case f.isBorneOut(following, h, size):
		return nil
	case following.isNear(h) && !following.isZero() && h.isNear(f.previous) && !f.previous.isZero():
		// Its time is in the right place, so the damage begins after this record.
		if f.broken = following.fault(); f.broken == nil {
			f.broken = errWrongLength
		}
		return nil
	case following.isZero():
		return errZeros // which may begin inside this record
	}
	b := f.in.buffered()
	if at := f.findHeader(b[f.headerBytes:size+f.headerBytes], h); at >= 0 && !f.in.lineEnds.sawCRLF {
		if lost := int(h.room) - at; lost <= bytes.Count(b[:size], []byte("\n")) {
			return errConvertedToLF
		}
	}
	return errOutOfStep
}

// checkLast is checkEnd for a record with less than a header after it.
func (f *framer) checkLast(h recordHeader, rest []byte) error {
	if len(rest) == 0 || !errors.Is(f.in.err, io.EOF) {
		return nil
	}
	// What there is of a cut header is completed with that of h.
	header := bytes.Clone(f.in.buffered()[:f.headerBytes])
	copy(header, rest[:len(rest)&^3])
	following := f.parse(header)
	switch {
	case f.in.lineEnds.areCRLF():
		return errOutOfStep
	case h.captured != f.snapLength && h.captured+uint32(len(rest)) == h.wire:
		return errWrongLength
	case !isPcap(header) && (!following.isNear(h) || following.wire > maxRecordBytes):
		return errOutOfStep
	}
	return nil
}

// isBorneOut reports that the unlikely header at an offset leads to another
// header, or to the very end, as after a step of the clock.
func (f *framer) isBorneOut(h, before recordHeader, at int) bool {
	if h.fault() != nil || !h.isNear(before) && !f.isInStyle(h) {
		return false
	}
	end := at + f.headerBytes + int(h.room)
	b, err := f.in.peek(end + f.headerBytes)
	if err != nil {
		return len(f.in.buffered()) == end
	}
	following := f.parse(b[end:])
	return isPcap(b[end:]) || following.fault() == nil && following.wire <= maxRecordBytes &&
		(following.isNear(h) || following.isNear(before) || f.isSound(h) && f.isSound(following))
}
