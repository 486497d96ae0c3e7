package pcepext

import "github.com/pcepdump/pcepdump/fixtures/pcep"

// PathAttrib returns a PATH-ATTRIB object. The state is one such as pcep.Up, or 0.
func PathAttrib(pathID uint32, operational pcep.LSPFlags, tlvs ...pcep.TLV) pcep.Object {
	return pcep.RawObject(45, 1, words(state(operational), pathID), tlvs...)
}

// ReversePathAttrib is PathAttrib with the R flag set.
func ReversePathAttrib(pathID uint32, operational pcep.LSPFlags, tlvs ...pcep.TLV) pcep.Object {
	return pcep.RawObject(45, 1, words(0x8|state(operational), pathID), tlvs...)
}

// The flags of MultipathCapability.
const (
	MultipathWeight       = 0x01
	MultipathOpposite     = 0x04
	MultipathForwardClass = 0x08
	MultipathComposite    = 0x10
)

// MultipathCapability returns a MULTIPATH-CAP TLV.
func MultipathCapability(maxPaths, flags uint16) pcep.TLV {
	return pcep.RawTLV(60, words(uint32(maxPaths)<<16|uint32(flags)))
}

// Weight returns a MULTIPATH-WEIGHT TLV.
func Weight(weight uint32) pcep.TLV { return pcep.RawTLV(61, words(weight)) }

// Backup returns a MULTIPATH-BACKUP TLV.
func Backup(pure bool, pathIDs ...uint32) pcep.TLV {
	return pcep.RawTLV(62, append(words(uint32(len(pathIDs))<<16|bit(pure)), words(pathIDs...)...))
}

// Opposite returns a MULTIPATH-OPPDIR-PATH TLV. Among the flags, N is 1 and L is 2.
func Opposite(pathID uint32, flags uint16) pcep.TLV {
	return pcep.RawTLV(63, words(uint32(flags), pathID))
}

// ForwardClass returns a MULTIPATH-FORWARD-CLASS TLV.
func ForwardClass(class uint8) pcep.TLV { return pcep.RawTLV(76, words(uint32(class))) }
