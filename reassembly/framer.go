package reassembly

import (
	"slices"

	"github.com/pcepdump/pcepdump/internal/input/pceps"
)

// A framerMode says what a framer does with the next byte.
type framerMode uint8

const (
	framing    framerMode = iota // it is in a message whose start is known or guessed
	skipping                     // it is in a message that lost bytes, and whose end is known
	searching                    // no boundary is known
	foreign                      // the stream did not begin as PCEP
	ciphertext                   // it belongs to TLS
)

// A boundary is guessed until the messages after it add up to this much trust.
const proven = 3

// A framer cuts one direction's bytes, as sent or as decrypted, into messages.
type framer struct {
	c         *conn
	from      Side
	decrypted bool

	mode  framerMode
	trust int
	// begun says that something has been made of the stream's first bytes.
	begun   bool
	partial []byte
	// piece describes the bytes being read.
	piece piece

	// cause is why bytes are being skipped, skip how many are left, and
	// afterGap that none has come since.
	cause    Cause
	skip     int64
	afterGap bool
	search   *search

	// began and beganAt are the packet that brought the first of partial.
	began   Frame
	beganAt instant
}

// A piece is the bytes that one segment or TLS record brought.
type piece struct {
	at   moment
	size int
	end  int64 // in the TCP stream
	// fresh says that a gap or a pause came before it, and afterLong that the
	// piece before was longer than a header.
	fresh, paused, afterLong bool
}

func newFramer(c *conn, from Side) framer { return framer{c: c, from: from, trust: proven} }

// write takes the next bytes, which end at offset end of the TCP stream.
func (f *framer) write(data []byte, end int64, at *moment) {
	p := &f.piece
	p.paused, p.afterLong = p.size > 0 && at.instant.since(p.at.instant) >= pause, p.size > headerSize
	p.at = *at
	p.size, p.end, p.fresh = len(data), end, f.afterGap || p.paused
	f.afterGap = false
	if f.search != nil {
		f.search.earn(len(data))
	}
	f.read(data)
}

// read takes the rest of the current piece.
func (f *framer) read(data []byte) {
	for len(data) > 0 {
		switch f.mode {
		case framing:
			data = f.frame(data)
		case skipping:
			n := min(f.skip, int64(len(data)))
			f.gap()
			f.pass(n)
			data = data[n:]
		case searching:
			f.look(data)
			return
		case foreign:
			if f.c.messages == 0 {
				return
			}
			f.startSearch(Lost) // the peer speaks PCEP, so this side may yet
		case ciphertext:
			f.c.tls.write(f.from, data, f.piece)
			return
		}
	}
}

// frame reads up to the end of one message and returns the rest.
func (f *framer) frame(data []byte) []byte {
	if len(f.partial) == 0 && len(data) >= headerSize {
		if !f.acceptsHeader(data) {
			return f.refuse(data)
		}
		if n := lengthOf(data); n <= len(data) {
			return f.finish(data[:n:n], data[n:])
		}
	} else if len(f.partial) < headerSize {
		if data = f.fill(data, headerSize); len(f.partial) < headerSize {
			return nil
		}
		if !f.acceptsHeader(f.partial) {
			return f.refuse(slices.Concat(f.partial, data))
		}
	}
	header := f.partial
	if len(header) == 0 {
		header = data
	}
	length := lengthOf(header)
	if data = f.fill(data, length); len(f.partial) < length {
		return nil
	}
	message := f.partial
	f.partial = f.partial[:0]
	return f.finish(message, data)
}

// fill moves data to partial until that has size bytes, and returns the rest.
func (f *framer) fill(data []byte, size int) []byte {
	if len(f.partial) == 0 {
		f.began, f.beganAt = f.piece.at.frame, f.piece.at.instant
	}
	n := min(size-len(f.partial), len(data))
	f.partial = append(f.partial, data[:n]...)
	return data[n:]
}

func (f *framer) acceptsHeader(b []byte) bool {
	switch {
	case f.trust < proven:
		return beginsMessage(b[:headerSize])
	case lengthOf(b) < headerSize:
		return false
	case b[0] == versionByte && f.begun:
		return isKnownType(b[1]) || oddities(b) <= 2
	case f.beginsTLS(b):
		return false
	case !f.begun && f.c.messages == 0: // nothing shows yet that this is PCEP
		return oddities(b) <= 1
	}
	return oddities(b) <= 2
}

func (f *framer) beginsTLS(b []byte) bool { return !f.decrypted && pceps.BeginsRecord(b[:headerSize]) }

// refuse deals with bytes that are at a boundary but are no message, and returns those still to be read.
func (f *framer) refuse(data []byte) []byte {
	c, first := f.c, !f.begun
	f.partial, f.begun = f.partial[:0], true
	switch tls := f.beginsTLS(data); {
	case tls && (c.startTLS || c.tls != nil):
		f.enterTLS()
		return data
	case f.trust < proven:
		f.startSearch(f.cause)
		return data
	case tls && first:
		f.mode = foreign
		return nil
	}
	e := c.newEvent(Unframed, f.from, 0, &f.piece.at)
	e.Data, e.Offset = data, f.piece.end
	c.a.handle(e)
	if first && c.messages == 0 && data[0] != versionByte {
		f.mode = foreign
		return nil
	}
	// The event stands for the bytes that are skipped with it.
	c.streams[f.from].lastGap = gapMark{Lost, f.piece.at.instant, c.claims}
	f.startSearch(Lost)
	return data[1:]
}

// finish delivers a whole message, and returns the bytes still to be read.
func (f *framer) finish(message, rest []byte) []byte {
	c := f.c
	if f.trust < proven {
		if !wellFormed(message) {
			f.startSearch(f.cause)
			f.gap()
			return rest
		}
		f.trust += f.trustIn(message)
	}
	if !f.decrypted {
		if isStartTLS(message[1]) {
			c.startTLS = true
		} else {
			c.plainPCEP = true
		}
	}
	if f.search != nil && f.piece.at.step < f.search.overtaken {
		f.gap()
		return rest
	}
	f.begun = true
	c.messages++
	e := c.newEvent(Message, f.from, 0, &f.piece.at)
	if e.Data, e.Offset = message, f.piece.end; !f.decrypted {
		e.Offset -= int64(len(rest))
	}
	c.a.handle(e)
	return rest
}

// trustIn says how unlikely a well-formed message is to be there by chance.
func (f *framer) trustIn(message []byte) int {
	switch {
	case message[1] == typeOpen:
		return proven
	case len(message) > headerSize:
		return 2
	case f.piece.paused || f.trust >= 2:
		return 1
	}
	return 0
}

// unknownSize is the size of a loss that cannot be measured.
const unknownSize = -1

// lose says that the next n bytes are missing.
func (f *framer) lose(n int64, cause Cause) {
	if f.mode == foreign || f.mode == ciphertext {
		return
	}
	if f.mode == framing && len(f.partial) >= headerSize {
		f.mode, f.skip = skipping, int64(lengthOf(f.partial)-len(f.partial))
	}
	f.partial, f.cause, f.begun = f.partial[:0], cause, true
	if f.mode == skipping && n != unknownSize && n <= f.skip {
		f.pass(n)
		return
	}
	f.startSearch(cause)
	f.afterGap = true
}

// pass goes n bytes further in the message being skipped.
func (f *framer) pass(n int64) {
	if f.skip -= n; f.skip == 0 {
		f.mode = framing
	}
}

// gap reports that the current piece has bytes that make no message.
func (f *framer) gap() { f.c.gap(f.from, f.cause, &f.piece.at) }
