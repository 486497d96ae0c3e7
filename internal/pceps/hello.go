package pceps

import (
	"crypto/sha256"

	"golang.org/x/crypto/cryptobyte"
)

// The handshake messages that matter here (RFC 8446 §4).
const (
	clientHello = 1
	serverHello = 2
	keyUpdate   = 24
)

const (
	handshakeHeaderSize        = 4
	extensionSupportedVersions = 43
	// maxKeptHandshake is more than the fields of any hello can hold.
	maxKeptHandshake = 1 << 18
)

// A handshakeReader cuts the content of handshake records into messages.
type handshakeReader struct {
	partial []byte
	skip    int // what is left of a message too long to keep
}

// read calls each with the type and body of every message that data completes.
func (r *handshakeReader) read(data []byte, each func(kind byte, body []byte)) {
	n := min(r.skip, len(data))
	r.skip -= n
	r.partial = append(r.partial, data[n:]...)
	for len(r.partial) >= handshakeHeaderSize {
		b := r.partial
		size := handshakeHeaderSize + (int(b[1])<<16 | int(b[2])<<8 | int(b[3]))
		if size > len(b) {
			if size > maxKeptHandshake {
				r.partial, r.skip = nil, size-len(b)
			}
			return
		}
		r.partial = b[size:]
		each(b[0], b[handshakeHeaderSize:size])
	}
	if len(r.partial) == 0 {
		r.partial = nil
	}
}

// A hello holds what decryption needs of a ClientHello or a ServerHello.
type hello struct {
	random         random
	version, suite uint16
	compressed     bool
}

func parseClientHello(body cryptobyte.String) (h hello, ok bool) {
	ok = body.ReadUint16(&h.version) && body.CopyBytes(h.random[:])
	return h, ok
}

func parseServerHello(body cryptobyte.String) (h hello, ok bool) {
	var sessionID, extensions cryptobyte.String
	var compression uint8
	if !body.ReadUint16(&h.version) || !body.CopyBytes(h.random[:]) ||
		!body.ReadUint8LengthPrefixed(&sessionID) || !body.ReadUint16(&h.suite) || !body.ReadUint8(&compression) {
		return h, false
	}
	h.compressed = compression != 0
	if !body.Empty() && !body.ReadUint16LengthPrefixed(&extensions) {
		return h, false
	}
	for !extensions.Empty() {
		var kind uint16
		var value cryptobyte.String
		if !extensions.ReadUint16(&kind) || !extensions.ReadUint16LengthPrefixed(&value) {
			return h, false
		}
		if kind == extensionSupportedVersions && !value.ReadUint16(&h.version) {
			return h, false
		}
	}
	return h, true
}

// asksForRetry reports whether a ServerHello is a HelloRetryRequest (RFC 8446 §4.1.3).
func (h hello) asksForRetry() bool { return h.random == sha256.Sum256([]byte("HelloRetryRequest")) }
