package pcepext

import (
	"slices"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func binding(bindingType uint8, value []byte) pcep.TLV {
	return pcep.RawTLV(55, append([]byte{bindingType, 0, 0, 0}, value...))
}

// BindingLabel returns a TE-PATH-BINDING TLV of type 0 (RFC 9604 §4).
func BindingLabel(label uint32) pcep.TLV { return binding(0, words(label << 12)[:3]) }

// BindingLabelEntry returns one of type 1, with a TTL of 255.
func BindingLabelEntry(label uint32) pcep.TLV { return binding(1, words(label<<12|255)) }

// BindingSID returns one of type 2.
func BindingSID(sid string) pcep.TLV { return binding(2, addresses(sid)) }

// BindingStructuredSID returns one of type 3.
func BindingStructuredSID(sid string, behavior uint16, structure Structure) pcep.TLV {
	return binding(3, slices.Concat(addresses(sid), words(uint32(behavior)), structure[:]))
}

// EmptyBinding returns one with no value, which asks the peer to choose.
func EmptyBinding(bindingType uint8) pcep.TLV { return binding(bindingType, nil) }

// Unbind returns a copy of a TE-PATH-BINDING TLV with the R flag set.
func Unbind(binding pcep.TLV) pcep.TLV { return binding.Patch(5, binding[5]|0x80) }

// EarlyBinding returns a binding label as vendors sent it first: in TLV 31, 60 or 65505.
func EarlyBinding(tlvType uint16, label uint32) pcep.TLV {
	return pcep.RawTLV(tlvType, append([]byte{0, 0}, words(label<<12)...))
}
