package pceps

import (
	"crypto/sha256"

	"golang.org/x/crypto/cryptobyte"
)

// The handshake messages that matter here (RFC 8446 §4).
const (
	clientHello      = 1
	serverHello      = 2
	newSessionTicket = 4
	keyUpdate        = 24
)

const (
	handshakeHeaderSize        = 4
	extensionSessionTicket     = 35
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
	// sessionID and ticket name a TLS 1.2 session that can be resumed.
	sessionID, ticket string
}

// readStart reads the fields that both hellos begin with.
func (h *hello) readStart(body *cryptobyte.String) bool {
	var sessionID cryptobyte.String
	ok := body.ReadUint16(&h.version) && body.CopyBytes(h.random[:]) && body.ReadUint8LengthPrefixed(&sessionID)
	h.sessionID = string(sessionID)
	return ok
}

func parseClientHello(body cryptobyte.String) (h hello, ok bool) {
	var skipped cryptobyte.String
	if !h.readStart(&body) {
		return h, false
	}
	if body.ReadUint16LengthPrefixed(&skipped) && body.ReadUint8LengthPrefixed(&skipped) {
		h.ticket = string(findExtension(body, extensionSessionTicket))
	}
	return h, true
}

func parseServerHello(body cryptobyte.String) (h hello, ok bool) {
	var compression uint8
	if !h.readStart(&body) || !body.ReadUint16(&h.suite) || !body.ReadUint8(&compression) {
		return h, false
	}
	h.compressed = compression != 0
	version := findExtension(body, extensionSupportedVersions)
	return h, version.Empty() || version.ReadUint16(&h.version)
}

// findExtension looks in the list of extensions that ends a hello.
func findExtension(body cryptobyte.String, wanted uint16) cryptobyte.String {
	var extensions, value cryptobyte.String
	var kind uint16
	body.ReadUint16LengthPrefixed(&extensions) // before TLS 1.3 there may be none
	for extensions.ReadUint16(&kind) && extensions.ReadUint16LengthPrefixed(&value) {
		if kind == wanted {
			return value
		}
	}
	return nil
}

// parseTicket returns the ticket of a TLS 1.2 NewSessionTicket (RFC 5077 §3.3), if it has one.
func parseTicket(body cryptobyte.String) string {
	const lifetimeSize = 4
	var ticket cryptobyte.String
	if body.Skip(lifetimeSize) {
		body.ReadUint16LengthPrefixed(&ticket)
	}
	return string(ticket)
}

// asksForRetry reports whether a ServerHello is a HelloRetryRequest (RFC 8446 §4.1.3).
func (h hello) asksForRetry() bool { return h.random == sha256.Sum256([]byte("HelloRetryRequest")) }
