package pcepext

import "github.com/pcepdump/pcepdump/fixtures/pcep"

// A Range is the association IDs of one type that are kept for the operator.
type Range struct{ Type, Start, Count uint16 }

// AssociationRanges returns an OP-CONF-ASSOC-RANGE TLV with any number of ranges (RFC 8697 §5).
func AssociationRanges(ranges ...Range) pcep.TLV {
	var value []byte
	for _, r := range ranges {
		value = append(value, words(uint32(r.Type), uint32(r.Start)<<16|uint32(r.Count))...)
	}
	return pcep.RawTLV(29, value)
}

// Secondary returns the Path Protection Association TLV of a protection LSP with the S flag (RFC 8745 §3.2).
func Secondary(t pcep.ProtectionType) pcep.TLV { return pcep.RawTLV(38, words(uint32(t)<<26|3)) }
