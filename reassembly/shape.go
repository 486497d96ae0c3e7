package reassembly

import "encoding/binary"

// What framing needs to know of PCEP (RFC 5440 §6.1, §7.2).
const (
	headerSize       = 4
	objectHeaderSize = 4
	// versionByte is version 1 with no flags.
	versionByte = 0x20

	typeOpen      = 1
	typeKeepalive = 2
	typeStartTLS  = 13
	// typeOldStartTLS is what OpenDaylight sent before 13 was assigned.
	typeOldStartTLS = 20

	classOpen = 1
	// Assigned object classes end well below lastLikelyClass, but for experiments.
	lastLikelyClass        = 63
	firstExperimentalClass = 248

	// textLength is below the length that any two printable characters make.
	textLength = 0x2000
)

// lengthOf returns the length in the header of a message or an object.
func lengthOf(header []byte) int { return int(binary.BigEndian.Uint16(header[2:])) }

func isStartTLS(kind byte) bool { return kind == typeStartTLS || kind == typeOldStartTLS }

func isKnownType(kind byte) bool { return kind >= typeOpen && kind < typeStartTLS || isStartTLS(kind) }

// oddities counts what is unusual in a header. A faulty message has one or two,
// and text or random bytes have more.
func oddities(header []byte) (n int) {
	length := lengthOf(header)
	for _, odd := range [...]bool{
		header[0]>>5 != 1, header[0]&0x1f != 0, !isKnownType(header[1]), length%4 != 0, length >= textLength,
	} {
		if odd {
			n++
		}
	}
	return n
}

// beginsMessage reports whether b, however short, can be the start of a faultless
// message. It reads the header and that of the first object.
func beginsMessage(b []byte) bool {
	if len(b) > 0 && b[0] != versionByte || len(b) > 1 && !isKnownType(b[1]) {
		return false
	}
	if len(b) < headerSize {
		return true
	}
	length := lengthOf(b)
	if b[1] == typeKeepalive || isStartTLS(b[1]) {
		return length == headerSize
	}
	if length < headerSize+objectHeaderSize || length%4 != 0 {
		return false
	}
	if len(b) < headerSize+objectHeaderSize {
		return true
	}
	class := b[headerSize]
	likely := class <= lastLikelyClass || class >= firstExperimentalClass
	return likely && (b[1] != typeOpen || class == classOpen) && isObject(b[headerSize:], length-headerSize)
}

// isObject reports whether b begins with the header of an object that fits in room.
func isObject(b []byte, room int) bool {
	const reserved = 0x0c
	length := lengthOf(b)
	return b[0] != 0 && b[1]>>4 != 0 && b[1]&reserved == 0 && length >= objectHeaderSize && length%4 == 0 && length <= room
}

// followObjects checks the object headers that b has of a message, from the one
// at offset. It returns the offset of the first that it could not check.
func followObjects(b []byte, offset int) (next int, ok bool) {
	for length := lengthOf(b); offset < length && offset+objectHeaderSize <= len(b); offset += lengthOf(b[offset:]) {
		if !isObject(b[offset:], length-offset) {
			return offset, false
		}
	}
	return offset, true
}

// wellFormed reports whether message is a faultless header and a chain of objects.
func wellFormed(message []byte) bool {
	if !beginsMessage(message) {
		return false
	}
	_, ok := followObjects(message, headerSize)
	return ok
}

// beginsSession reports whether payload begins with an Open or a StartTLS.
func beginsSession(payload []byte) bool {
	if len(payload) < headerSize || !beginsMessage(payload) {
		return false
	}
	return isStartTLS(payload[1]) || payload[1] == typeOpen && len(payload) >= headerSize+objectHeaderSize
}
