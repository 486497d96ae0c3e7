package capture

import "math/bits"

// The start of a PCEP stream (RFC 5440 §6.1, §7.2 and §7.3; RFC 8253 §3.3).
const (
	pcepVersion1 = 0x20 // in the top three bits; the flags beside it are ignored
	versionMask  = 0xe0

	messageOpen     = 1
	messageStartTLS = 13
	classOpen       = 1

	// openBytes is the smallest Open: the common header and an OPEN object.
	openBytes = 12
)

// A verdict says what one direction of a connection carries.
type verdict uint8

const (
	undecided verdict = iota
	isPCEP
	isForeign
)

// judgeOpening decides whether a stream that begins with b begins with an Open or a StartTLS.
func judgeOpening(b []byte) verdict {
	switch {
	case len(b) > 0 && b[0]&versionMask != pcepVersion1,
		len(b) > 1 && b[1] != messageOpen && b[1] != messageStartTLS:
		return isForeign
	case len(b) < 4:
		return undecided
	case b[1] == messageStartTLS:
		return verdictOf(be16(b[2:]) == 4)
	case len(b) < openBytes:
		return undecided
	}
	length, objectType, objectLength := int(be16(b[2:])), b[5]>>4, int(be16(b[6:]))
	return verdictOf(b[4] == classOpen && objectType == 1 && b[8]&versionMask == pcepVersion1 &&
		length%4 == 0 && objectLength%4 == 0 && objectLength >= 8 && objectLength <= length-4)
}

func verdictOf(valid bool) verdict {
	if valid {
		return isPCEP
	}
	return isForeign
}

// An opening gathers the first bytes of one direction, in whatever order they come.
type opening struct {
	anchored bool // start is set
	proven   bool // by a SYN, and not guessed from the bytes
	start    uint32
	head     [openBytes]byte
	have     uint16 // a bit for each byte of head
	verdict  verdict
}

func (o *opening) prove(start uint32) {
	if !o.anchored || o.start != start {
		*o = opening{anchored: true, start: start}
	}
	o.proven = true
}

func (o *opening) add(seq uint32, payload []byte) {
	if len(payload) == 0 || o.verdict != undecided {
		return
	}
	if o.anchored {
		o.place(seq, payload)
	}
	if o.proven || o.verdict == isPCEP {
		return
	}
	if o.verdict == isForeign {
		*o = opening{} // a wrong guess says nothing of where the stream began
	}
	if v := judgeOpening(payload); v == isPCEP || v == undecided && !o.anchored {
		*o = opening{anchored: true, start: seq}
		o.place(seq, payload)
	}
}

func (o *opening) place(seq uint32, payload []byte) {
	if at := seq - o.start; at < openBytes {
		n := copy(o.head[at:], payload)
		o.have |= (1<<n - 1) << at
		o.verdict = judgeOpening(o.head[:bits.TrailingZeros16(^o.have)])
	}
}
