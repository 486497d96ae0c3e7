package pcepext

import "github.com/pcepdump/pcepdump/fixtures/pcep"

// SingleSided returns a single-sided bidirectional association (RFC 9059 §4.1).
func SingleSided(id uint16, source string, tlvs ...pcep.TLV) pcep.Object {
	return pcep.Association(4, id, source, tlvs...)
}

// DoubleSided returns a double-sided bidirectional association.
func DoubleSided(id uint16, source string, tlvs ...pcep.TLV) pcep.Object {
	return pcep.Association(5, id, source, tlvs...)
}

// The flags of Direction. With neither, the LSP is the forward one.
const (
	Reverse  = 0x1
	CoRouted = 0x2
)

// Direction returns a Bidirectional LSP Association Group TLV (RFC 9059 §4.2).
func Direction(flags uint32) pcep.TLV { return pcep.RawTLV(54, words(flags)) }
