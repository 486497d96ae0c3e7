package pcepext

import (
	"slices"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// The flags N and F of pcep.RP (RFC 8306 §3.3.1).
const (
	RequestP2MP       = 0x1000
	RequestFragmented = 0x2000
)

// P2MPCapable returns the TLV by which a PCE says that it computes trees (RFC 8306 §3.1.2).
func P2MPCapable() pcep.TLV { return pcep.RawTLV(6, []byte{0, 0}) }

// The leaf types.
const (
	NewLeaves = 1 + iota
	RemovedLeaves
	ReoptimizableLeaves
	UnchangedLeaves
)

// Leaves returns a P2MP END-POINTS object, with P set (RFC 8306 §3.3.2).
func Leaves(leafType uint32, source string, leaves ...string) pcep.Object {
	return pcep.RawObject(4, byFamily[uint8](source, 3, 4), slices.Concat(words(leafType), addresses(source), addresses(leaves...))).WithP()
}

// S2LS returns an S2LS object. The state is one such as pcep.Up, or 0 (RFC 8623 §7.2).
func S2LS(operational pcep.LSPFlags) pcep.Object {
	return pcep.RawObject(41, 1, words(state(operational)))
}

// SERO returns a secondary explicit route.
func SERO(route ...pcep.Subobject) pcep.Object { return pcep.RawObject(29, 1, slices.Concat(route...)) }

// SRRO returns a secondary recorded route.
func SRRO(route ...pcep.Subobject) pcep.Object { return pcep.RawObject(30, 1, slices.Concat(route...)) }

// P2MPIdentifiers returns a P2MP-LSP-IDENTIFIERS TLV whose Extended Tunnel ID is the source (RFC 8623 §7.1.1).
func P2MPIdentifiers(source string, p2mpID uint32, tunnelID, lspID uint16) pcep.TLV {
	value := slices.Concat(addresses(source), words(uint32(lspID)<<16|uint32(tunnelID)), addresses(source), words(p2mpID))
	return pcep.RawTLV(byFamily[uint16](source, 32, 33), value)
}
