package hextext

import "github.com/pcepdump/pcepdump/dissect"

// HeaderSize is that of a PCEP message, and of an object.
const HeaderSize = 4

// MessageLength reads the length in a header.
func MessageLength(header []byte) int { return int(header[2])<<8 | int(header[3]) }

// StartsMessage reports whether data opens with a faultless PCEP header.
func StartsMessage(data []byte) bool {
	const version1 = 0x20
	return len(data) >= HeaderSize && data[0] == version1 && dissect.MessageType(data[1]).Assigned() && MessageLength(data) >= HeaderSize
}

// WholeMessages reports whether data is PCEP messages from end to end.
func WholeMessages(data []byte) bool {
	for StartsMessage(data) && MessageLength(data) < len(data) {
		data = data[MessageLength(data):]
	}
	return StartsMessage(data) && MessageLength(data) == len(data)
}

// SurelyStartsMessage is StartsMessage where what follows the header bears it out.
// A MAC address or an IPv6 address may look like a header, but hardly like this.
func SurelyStartsMessage(data []byte) bool {
	if !StartsMessage(data) {
		return false
	}
	length, rest := MessageLength(data), data[HeaderSize:]
	if length == HeaderSize {
		return len(rest) == 0 || StartsMessage(rest)
	}
	if len(rest) < HeaderSize {
		return false
	}
	class, objectType, objectLength := rest[0], rest[1]>>4, MessageLength(rest)
	return class != 0 && objectType != 0 && objectLength >= HeaderSize && objectLength%4 == 0 && objectLength < length
}
