package reassembly

import "github.com/pcepdump/pcepdump/internal/input/pceps"

// A search looks for a message boundary. The earliest candidate that is still
// possible has precedence, so that nothing inside a true message is framed.
type search struct {
	// bytes begins at the candidate, and came in pieces.
	bytes  []byte
	pieces []searchPiece
	// checked is how far the candidate's objects have been followed.
	checked int
	// overtaken is the step at which the peer last sent data. A message that was
	// whole before then would now be out of order.
	overtaken int64
	// credit keeps the work linear, however many candidates the bytes hold.
	credit int
}

type searchPiece struct {
	piece
	left int // how many of its bytes are still in the search
}

const (
	creditPerByte = 16
	maxCredit     = 1 << 20
	// maxBareRun is how many messages without objects confirm the first of them.
	maxBareRun = 16
)

// A verdict is what is made of a candidate.
type verdict uint8

const (
	rejected verdict = iota
	incomplete
	unconfirmed // whole, but what follows it has not come
	foundMessage
	foundRecord
)

func (s *search) earn(bytes int) { s.credit = min(s.credit+bytes*creditPerByte, maxCredit) }

// drop gives up the first n bytes, which lie in one piece.
func (s *search) drop(n int) {
	s.bytes, s.checked = s.bytes[n:], 0
	if s.pieces[0].left -= n; s.pieces[0].left == 0 {
		s.pieces = s.pieces[1:]
	}
}

func (f *framer) startSearch(cause Cause) {
	f.mode, f.trust, f.cause = searching, 0, cause
	if f.search == nil {
		f.search = &search{credit: maxCredit}
	}
}

// look adds bytes to the search.
func (f *framer) look(data []byte) {
	s := f.search
	if s.credit < 0 && len(s.bytes) == 0 {
		f.gap()
		return
	}
	s.credit -= len(data)
	s.bytes = append(s.bytes, data...)
	s.pieces = append(s.pieces, searchPiece{f.piece, len(data)})
	f.scan(false)
}

// scan goes through the candidates until one is found or needs more bytes.
// If final, no more are expected.
func (f *framer) scan(final bool) {
	c, s := f.c, f.search
	v, skipped := rejected, false
	for len(s.bytes) > 0 {
		if v = f.examine(final); v != rejected {
			break
		}
		n := 1
		for n < s.pieces[0].left && s.bytes[n] != versionByte {
			n++
		}
		s.drop(n)
		skipped = true
	}
	// The rest of an incomplete message may never come, so a Gap stands for it meanwhile.
	if skipped || v == incomplete {
		f.gap()
	}
	if c.undecided == f {
		c.undecided = nil
	}
	switch v {
	case rejected:
		s.bytes, s.pieces = nil, nil
	case unconfirmed:
		c.undecided = f
		fallthrough
	case incomplete:
		c.searching = true
		c.a.watch(c)
	case foundMessage:
		f.mode = framing
		f.replay()
	case foundRecord:
		f.enterTLS()
		f.replay()
	}
	if c.undecided == nil {
		c.reportDeferred(c.step)
	}
}

// replay reads the bytes of a search that has ended, each as of its own packet.
func (f *framer) replay() {
	s := f.search
	bytes, pieces := s.bytes, s.pieces
	s.bytes, s.pieces, s.checked = nil, nil, 0
	for _, p := range pieces {
		f.piece = p.piece
		f.read(bytes[:p.left])
		bytes = bytes[p.left:]
	}
}

// examine judges the candidate.
func (f *framer) examine(final bool) verdict {
	s, c := f.search, f.c
	b, first := s.bytes, &s.pieces[0]
	aligned := first.left == first.size
	v := rejected
	switch {
	case s.credit < 0:
	case b[0] == versionByte && (f.decrypted || c.tls == nil):
		v = s.examineMessage(aligned, final)
	case aligned && !f.decrypted && (c.startTLS || !c.plainPCEP):
		v = examineRecord(b)
	}
	if v == incomplete && final {
		return rejected
	}
	return v
}

func (s *search) examineMessage(aligned, final bool) verdict {
	b, first := s.bytes, &s.pieces[0]
	if !beginsMessage(b) {
		return rejected
	}
	if len(b) < headerSize {
		return incomplete
	}
	from := max(s.checked, headerSize)
	next, ok := followObjects(b, from)
	s.checked, s.credit = next, s.credit-(next-from)/objectHeaderSize
	length := lengthOf(b)
	switch {
	case !ok:
		return rejected
	case len(b) < length:
		return incomplete
	case length == headerSize:
		// Any four bytes may look like a Keepalive, so how they were sent must tell.
		if alone := first.size == headerSize && first.afterLong; !aligned || !first.fresh && !alone {
			return rejected
		}
	case aligned && first.fresh && len(b) == length:
		return foundMessage
	}
	v := examineSequel(b[:length], b[length:])
	if v == unconfirmed && final {
		return foundMessage
	}
	return v
}

// examineSequel judges a well-formed message by the bytes that follow it.
func examineSequel(message, sequel []byte) verdict {
	for range maxBareRun {
		switch {
		case len(sequel) >= headerSize && isStartTLS(message[1]) && pceps.BeginsRecord(sequel):
			return foundMessage
		case !beginsMessage(sequel) && (!isStartTLS(message[1]) || !pceps.BeginsRecord(sequel)):
			return rejected
		case len(sequel) < headerSize:
			return unconfirmed
		case lengthOf(sequel) > headerSize && len(sequel) < headerSize+objectHeaderSize:
			return unconfirmed
		case lengthOf(sequel) > headerSize || len(message) > headerSize:
			return foundMessage
		}
		sequel = sequel[headerSize:]
	}
	return foundMessage
}

// examineRecord looks for a TLS record that ends with the bytes or before another.
func examineRecord(b []byte) verdict {
	switch {
	case !pceps.BeginsRecord(b):
		return rejected
	case len(b) < pceps.HeaderSize || len(b) < pceps.RecordSize(b):
		return incomplete
	case pceps.RecordSize(b) > pceps.HeaderSize && pceps.BeginsRecord(b[pceps.RecordSize(b):]):
		return foundRecord
	}
	return rejected
}
