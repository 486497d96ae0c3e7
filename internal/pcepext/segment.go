package pcepext

import (
	"slices"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// Flags of both SRv6Capability and pcep.SRCapability.
const (
	ResolvesNAI = 0x2
	Algorithms  = 0x4
)

// SRv6Capability returns an SRv6-PCE-CAPABILITY sub-TLV (RFC 9603 §4.1.1). The MSDs are type, value, type, value.
func SRv6Capability(flags uint16, msds ...uint8) pcep.TLV {
	return pcep.RawTLV(27, append(words(uint32(flags)), msds...))
}

// A Structure is the lengths in bits of a SID's block, node, function and argument.
type Structure [4]uint8

// An SRv6 describes an SRv6 hop. Its NAI type and flags follow from what is set.
type SRv6 struct {
	SID      string
	Behavior uint16
	// Local alone is a node. With Remote it is an adjacency, and with an interface a link-local one.
	Local, Remote                   string
	LocalInterface, RemoteInterface uint32
	Structure                       Structure
	Verify                          bool
}

// Hop returns the subobject (RFC 9603 §4.3.1).
func (s SRv6) Hop() pcep.Subobject {
	naiType, body := s.nai()
	if s.SID != "" {
		body = append(addresses(s.SID), body...)
	}
	structured := s.Structure != Structure{}
	if structured {
		body = slices.Concat(body, s.Structure[:], words(0))
	}
	flags := bit(s.Verify)<<3 | bit(structured)<<2 | bit(naiType == 0)<<1 | bit(s.SID == "")
	return pcep.RawSubobject(srv6Subobject, slices.Concat([]byte{naiType << 4, uint8(flags)}, words(uint32(s.Behavior)), body))
}

const srv6Subobject = 40

func (s SRv6) nai() (naiType uint8, nai []byte) {
	switch {
	case s.Local == "":
		return 0, nil
	case s.Remote == "":
		return 2, addresses(s.Local)
	case s.LocalInterface == 0 && s.RemoteInterface == 0:
		return 4, addresses(s.Local, s.Remote)
	}
	return 6, slices.Concat(addresses(s.Local), words(s.LocalInterface), addresses(s.Remote), words(s.RemoteInterface))
}

// SIDs returns an SRv6 hop, with no NAI and the behaviour End, for each SID.
func SIDs(sids ...string) []pcep.Subobject {
	route := make([]pcep.Subobject, len(sids))
	for i, sid := range sids {
		route[i] = SRv6{SID: sid, Behavior: 1}.Hop()
	}
	return route
}

// WithFlags returns a copy of an SR or SRv6 hop with another NAI type and flags, and the same length.
func WithFlags(hop pcep.Subobject, naiType uint8, flags uint16) pcep.Subobject {
	hop = slices.Clone(hop)
	hop[2], hop[3] = naiType<<4|uint8(flags>>8), uint8(flags)
	return hop
}

// WithAlgorithm returns a copy of an SR or SRv6 hop with the A flag and an algorithm (RFC 9933 §4.2, §4.3).
func WithAlgorithm(hop pcep.Subobject, algorithm uint8) pcep.Subobject {
	hop = slices.Clone(hop)
	hop[3] |= 0x10
	if hop[0]&0x7f == srv6Subobject {
		hop[5] = algorithm
		return hop
	}
	hop[1] += 4
	return append(hop, 0, 0, 0, algorithm)
}

// Algorithm returns an SR-ALGORITHM TLV, for an LSPA (RFC 9933 §4.4).
func Algorithm(algorithm uint8, strict bool) pcep.TLV {
	return pcep.RawTLV(66, words(bit(strict)<<8|uint32(algorithm)))
}
