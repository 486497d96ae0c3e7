package analyze_test

import (
	"crypto/tls"
	"slices"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// hello is a TLS record with a handshake message of this type, which has one cipher suite and no extensions.
func hello(handshakeType byte, version uint16, choices ...byte) pcep.Message {
	body := slices.Concat([]byte{byte(version >> 8), byte(version)}, make([]byte, 32), []byte{0}, choices)
	return append(pcep.Message{22, 3, 1, 0, byte(4 + len(body)), handshakeType, 0, 0, byte(len(body))}, body...)
}

// negotiateTLS has the PCC offer TLS 1.2, and the PCE choose a version.
func (x *exchange) negotiateTLS(version uint16, earns ...expectation) {
	x.connect()
	x.pcc(pcep.StartTLS())
	x.pce(pcep.StartTLS())
	x.pcc(hello(1, tls.VersionTLS12, 0, 2, 0, 0x2f, 1, 0))
	x.pce(hello(2, version, 0, 0x2f, 0), earns...)
}

func tlsPairs() []pair {
	return []pair{
		{"starttls-late", func(x *exchange) {
			x.open(pcep.Open(), pcep.Open())
			x.pcc(pcep.StartTLS(), fault("starttls-late", "25/1"))
			x.pce(pcerr(25, 1), rightly())
		}, func(x *exchange) {
			x.connect()
			x.Cross(pcep.StartTLS(), pcep.Open())
		}},
		{"starttls-wrong-answer", func(x *exchange) {
			x.connect()
			x.pcc(pcep.StartTLS())
			x.pce(pcerr(25, 1), warning("starttls-wrong-answer"))
		}, func(x *exchange) {
			x.connect()
			x.pcc(pcep.StartTLS())
			x.pce(pcerr(25, 4), blameless())
		}},
		{"tls-version-old", func(x *exchange) {
			x.negotiateTLS(tls.VersionTLS11, fault("tls-version-old"))
		}, func(x *exchange) {
			x.negotiateTLS(tls.VersionTLS12)
		}},
	}
}
