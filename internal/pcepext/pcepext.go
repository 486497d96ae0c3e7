// Package pcepext is test support: it adds SR policies, SRv6, binding SIDs,
// multipath, bidirectional groups and P2MP to the encoder in fixtures/pcep.
// Like that package, it validates nothing and shares no code with package dissect.
package pcepext

import (
	"encoding/binary"
	"net/netip"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// Further flags for pcep.Stateful.
const (
	CanP2MP            pcep.Capabilities = 0x40
	CanUpdateP2MP      pcep.Capabilities = 0x80
	CanInstantiateP2MP pcep.Capabilities = 0x100
	CanColor           pcep.Capabilities = 0x800
	CanRelax           pcep.Capabilities = 0x4000
)

// Further flags for pcep.LSP.
const (
	P2MP          pcep.LSPFlags = 0x100
	Fragmented    pcep.LSPFlags = 0x200
	PCEAllocation pcep.LSPFlags = 0x800
)

func words(values ...uint32) (data []byte) {
	for _, value := range values {
		data = binary.BigEndian.AppendUint32(data, value)
	}
	return data
}

func addresses(literals ...string) (data []byte) {
	for _, literal := range literals {
		data = append(data, netip.MustParseAddr(literal).AsSlice()...)
	}
	return data
}

// byFamily chooses between the IPv4 and the IPv6 code point.
func byFamily[Code uint8 | uint16](literal string, v4, v6 Code) Code {
	if netip.MustParseAddr(literal).Is4() {
		return v4
	}
	return v6
}

func bit(set bool) uint32 {
	if set {
		return 1
	}
	return 0
}

// state moves an operational state, such as pcep.Up, to the lowest bits.
func state(flags pcep.LSPFlags) uint32 { return uint32(flags >> 4 & 7) }
